/* Expressions of numbers, + - * / ^ and brackets, as spreadsheets and MATLAB write them. */
#pragma once

#include <stdbool.h>

typedef struct {
    double value;
    bool of_matrix; /* it is one element of a matrix, each of whose elements is worked out alone */
} Operand;

typedef struct Arithmetic Arithmetic;
struct Arithmetic {
    const char *next;
    /* Reads an operand that is no number, such as a name or a call, or sets `failed`. */
    Operand (*take_operand)(Arithmetic *reader);
    void *data;
    int depth;
    bool failed;
};

/* Reads as much as is an expression. It fails on a product or a power of matrices, which does not
 * go element by element as .* and .^ do. */
Operand arithmetic_evaluate(Arithmetic *reader);

/* Passes over spaces, and then over `sign` if it comes next. */
bool arithmetic_skip(Arithmetic *reader, const char *sign);
