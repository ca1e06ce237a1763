#include "common/input/arithmetic.h"

#include <glib.h>
#include <math.h>

enum { DEEPEST = 64 };

bool arithmetic_skip(Arithmetic *reader, const char *sign)
{
    reader->next += strspn(reader->next, " ");
    if (reader->failed || strncmp(reader->next, sign, strlen(sign)) != 0)
        return false;
    reader->next += strlen(sign);
    return true;
}

static double take_signs(Arithmetic *reader)
{
    double sign = 1;
    for (;;) {
        if (arithmetic_skip(reader, "-"))
            sign = -sign;
        else if (!arithmetic_skip(reader, "+"))
            return sign;
    }
}

static Operand take_primary(Arithmetic *reader)
{
    if (arithmetic_skip(reader, "(")) {
        Operand inner = arithmetic_evaluate(reader);
        reader->failed |= !arithmetic_skip(reader, ")");
        return inner;
    }
    if (reader->failed)
        return (Operand){NAN, false};
    if (!g_ascii_isdigit(reader->next[*reader->next == '.']))
        return reader->take_operand(reader);
    char *end = NULL;
    double value = g_ascii_strtod(reader->next, &end);
    reader->next = end - (end[-1] == '.' && *end && strchr("*/^", *end)); /* as in 2.*x */
    return (Operand){value, false};
}

static Operand take_power(Arithmetic *reader)
{
    double sign = take_signs(reader);
    Operand base = take_primary(reader);
    for (bool dotted; (dotted = arithmetic_skip(reader, ".^")) || arithmetic_skip(reader, "^");) {
        double exponent_sign = take_signs(reader);
        Operand exponent = take_primary(reader);
        base = (Operand){pow(base.value, exponent_sign * exponent.value),
                         base.of_matrix || exponent.of_matrix};
        reader->failed |= base.of_matrix && !dotted;
    }
    base.value *= sign;
    return base;
}

static Operand take_product(Arithmetic *reader)
{
    Operand left = take_power(reader);
    for (;;) {
        bool dotted = arithmetic_skip(reader, ".");
        bool divides = arithmetic_skip(reader, "/");
        if (!divides && !arithmetic_skip(reader, "*")) {
            reader->failed |= dotted;
            return left;
        }
        Operand right = take_power(reader);
        reader->failed |= !dotted && right.of_matrix && (divides || left.of_matrix);
        left = (Operand){divides ? left.value / right.value : left.value * right.value,
                         left.of_matrix || right.of_matrix};
    }
}

Operand arithmetic_evaluate(Arithmetic *reader)
{
    reader->failed |= ++reader->depth > DEEPEST;
    Operand left = take_product(reader);
    /* The sign between two terms is read as the second's own. */
    while (!reader->failed && (*reader->next == '+' || *reader->next == '-')) {
        Operand right = take_product(reader);
        left = (Operand){left.value + right.value, left.of_matrix || right.of_matrix};
    }
    reader->depth--;
    return left;
}
