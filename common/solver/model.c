#include "common/solver/model.h"

#include <stdarg.h>

Model *model_new(bool named)
{
    Model *model = g_new0(Model, 1);
    model->vars = g_array_new(FALSE, FALSE, sizeof(ModelVar));
    model->rows = g_array_new(FALSE, FALSE, sizeof(ModelRow));
    model->entries = g_array_new(FALSE, FALSE, sizeof(ModelEntry));
    model->squares = g_array_new(FALSE, FALSE, sizeof(Square));
    model->two_ways = g_array_new(FALSE, FALSE, sizeof(TwoWay));
    model->prefix = named ? g_strdup("") : NULL;
    model->one = NO_VAR;
    return model;
}

void model_destroy(Model *model)
{
    if (!model)
        return;
    for (Var var = 0; var < (int)model->vars->len; var++)
        g_free(model_var_at(model, var)->name);
    for (Row row = 0; row < (int)model->rows->len; row++)
        g_free(model_row_at(model, row)->name);
    g_array_unref(model->vars);
    g_array_unref(model->rows);
    g_array_unref(model->entries);
    g_array_unref(model->squares);
    g_array_unref(model->two_ways);
    g_free(model->prefix);
    g_free(model);
}

void model_prefix(Model *model, const char *format, ...)
{
    if (!model->prefix)
        return;
    va_list arguments;
    va_start(arguments, format);
    g_free(model->prefix);
    model->prefix = g_strdup_vprintf(format, arguments);
    va_end(arguments);
}

static G_GNUC_PRINTF(2, 0) char *full_name(const Model *model, const char *name, va_list arguments)
{
    if (!model->prefix)
        return NULL;
    GString *text = g_string_new(model->prefix);
    g_string_append_vprintf(text, name, arguments);
    return g_string_free(text, FALSE);
}

static Var append_var(Model *model, ModelVar var)
{
    g_array_append_val(model->vars, var);
    return (Var)model->vars->len - 1;
}

Var model_var(Model *model, double lower, double upper, const char *name, ...)
{
    va_list arguments;
    va_start(arguments, name);
    char *text = full_name(model, name, arguments);
    va_end(arguments);
    return append_var(model, (ModelVar){lower, upper, false, text, VAR_PLAIN});
}

Var model_integer(Model *model, double lower, double upper, const char *name, ...)
{
    va_list arguments;
    va_start(arguments, name);
    char *text = full_name(model, name, arguments);
    va_end(arguments);
    return append_var(model, (ModelVar){lower, upper, true, text, VAR_PLAIN});
}

Var model_one(Model *model)
{
    if (model->one == NO_VAR)
        model->one = append_var(
            model, (ModelVar){1, 1, false, model->prefix ? g_strdup("one") : NULL, VAR_PARAMETER});
    return model->one;
}

Row model_row(Model *model, double lower, double upper, Terms terms, const char *name, ...)
{
    va_list arguments;
    va_start(arguments, name);
    ModelRow added = {lower, upper, full_name(model, name, arguments), ROW_PLAIN};
    va_end(arguments);
    Row row = (Row)model->rows->len;
    g_array_append_val(model->rows, added);
    for (int i = 0; i < terms.count; i++)
        model_add_term(model, row, terms.items[i].var, terms.items[i].coefficient);
    return row;
}

void model_add_term(Model *model, Row row, Var var, double coefficient)
{
    ModelEntry entry = {row, {var, coefficient}};
    if (coefficient != 0)
        g_array_append_val(model->entries, entry);
}

void model_add_square(Model *model, Square square)
{
    g_array_append_val(model->squares, square);
}

ModelVar *model_var_at(const Model *model, Var var)
{
    return &g_array_index(model->vars, ModelVar, var);
}

ModelRow *model_row_at(const Model *model, Row row)
{
    return &g_array_index(model->rows, ModelRow, row);
}

static double even_point(const Square *square, double piece)
{
    return square->low + (square->high - square->low) * piece / SQUARE_PIECES;
}

double square_touch(const Square *square, double point)
{
    enum { FINE_BITS = 12, SMALLEST_PART = 64 };
    if (square->size == 0) {
        double place = (point - square->low) / (square->high - square->low);
        return even_point(square, round(fmin(fmax(place, 0), 1) * SQUARE_PIECES));
    }
    point = fmin(fmax(point, square->low), square->high);
    if (point == square->low || point == square->high)
        return point;
    double step = ldexp(1, ilogb(fmax(fabs(point), square->size / SMALLEST_PART)) - FINE_BITS);
    return fmin(fmax(step * round(point / step), square->low), square->high);
}

double square_height(const Square *square)
{
    double reach = square->size > 0 ? square->size : fmax(fabs(square->low), fabs(square->high));
    return square->coefficient * reach * reach;
}

GArray *square_file_points(const Square *square)
{
    enum { SMALLEST_PART = 8, STEPS = 2 * SQUARE_PIECES, STEPS_BEYOND = 4 };
    GArray *points = g_array_new(FALSE, FALSE, sizeof(double));
    for (int piece = 0; square->size == 0 && piece <= SQUARE_PIECES; piece++)
        g_array_append_vals(points, &(double){even_point(square, piece)}, 1);
    for (double point = square->low; square->size > 0;) {
        g_array_append_vals(points, &(double){fmin(point, square->high)}, 1);
        if (point >= square->high)
            break;
        double reach = fmax(fabs(point), square->size / SMALLEST_PART);
        point += reach / (reach > 2 * square->size ? STEPS_BEYOND : STEPS);
    }
    return points;
}

double square_tangent(const Square *square, double point, Term terms[3], int *count)
{
    double height = square->coefficient * point * point;
    terms[0] = (Term){square->result, 1};
    terms[1] = (Term){square->argument, -2 * square->coefficient * point};
    terms[2] = (Term){square->units, height};
    *count = square->units == NO_VAR ? 2 : 3;
    return square->units == NO_VAR ? -height : 0;
}

Terms terms_of(const GArray *terms)
{
    return (Terms){(const Term *)(const void *)terms->data, (int)terms->len};
}

void terms_append(GArray *terms, Var var, double coefficient)
{
    Term term = {var, coefficient};
    if (coefficient != 0)
        g_array_append_val(terms, term);
}

double terms_value(Terms terms, const double *values)
{
    double sum = 0;
    for (int i = 0; i < terms.count; i++)
        sum += terms.items[i].coefficient * values[terms.items[i].var];
    return sum;
}

bool squares_any_exact(const GArray *squares)
{
    for (guint i = 0; i < squares->len; i++)
        if (g_array_index(squares, Square, i).exact)
            return true;
    return false;
}
