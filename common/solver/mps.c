#include "common/solver/mps.h"

#include "common/input/atomic_file.h"
#include "common/input/number.h"

/* Cbc's reader overflows at 160 characters; this leaves room for a number that makes a name unique.
 */
enum { LONGEST_NAME = 100 };

static const char OBJECTIVE[] = "cost";

/* The model with its tangents as rows, and its entries in the order of their columns. */
typedef struct {
    const Model *model;
    GArray *rows;    /* ModelRow, with MPS names; the objective is the last */
    GArray *entries; /* ModelEntry */
    char **columns;
    GHashTable *names; /* owns every name given out */
} Matrix;

/* Bytes that a reader could take for a separator, a comment or a keyword's quotes become %XX. */
static GString *safe_name(const char *text)
{
    GString *name = g_string_new(g_ascii_isalpha(*text) ? "" : "_");
    for (; *text && name->len < LONGEST_NAME; text++) {
        if (g_ascii_isalnum(*text) || strchr("_.-:/,()[]", *text))
            g_string_append_c(name, *text);
        else if (*text == ' ')
            g_string_append_c(name, '_');
        else
            g_string_append_printf(name, "%%%02X", (unsigned char)*text);
    }
    return name;
}

static char *unique_name(Matrix *matrix, const char *text, const char *fallback)
{
    GString *name = safe_name(text && *text ? text : fallback);
    if (g_hash_table_contains(matrix->names, name->str))
        g_string_append_printf(name, "~%u", g_hash_table_size(matrix->names));
    g_hash_table_add(matrix->names, name->str);
    return g_string_free(name, FALSE);
}

static void add_row(Matrix *matrix, ModelRow row, Terms terms)
{
    for (int i = 0; i < terms.count; i++) {
        ModelEntry entry = {(Row)matrix->rows->len, terms.items[i]};
        g_array_append_val(matrix->entries, entry);
    }
    g_array_append_val(matrix->rows, row);
}

static void add_tangents(Matrix *matrix, const Square *square)
{
    g_autoptr(GArray) points = square_file_points(square);
    for (guint piece = 0; piece < points->len; piece++) {
        Term terms[3];
        int count = 0;
        double lower = square_tangent(square, g_array_index(points, double, piece), terms, &count);
        g_autofree char *name =
            g_strdup_printf("tangent%u:%s", piece, matrix->columns[square->result]);
        add_row(matrix, (ModelRow){lower, INFINITY, unique_name(matrix, name, ""), ROW_PLAIN},
                (Terms){terms, count});
    }
}

static int by_column(const void *left, const void *right)
{
    const ModelEntry *a = left;
    const ModelEntry *b = right;
    return a->term.var != b->term.var ? a->term.var - b->term.var : a->row - b->row;
}

static Matrix matrix_of(const Model *model, Terms objective)
{
    Matrix matrix = {model, g_array_new(FALSE, FALSE, sizeof(ModelRow)),
                     g_array_new(FALSE, FALSE, sizeof(ModelEntry)),
                     g_new0(char *, model->vars->len + 1),
                     g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
    g_array_append_vals(matrix.entries, model->entries->data, model->entries->len);
    ModelRow cost = {-INFINITY, INFINITY, unique_name(&matrix, OBJECTIVE, ""), ROW_PLAIN};
    for (Var var = 0; var < (int)model->vars->len; var++)
        matrix.columns[var] = unique_name(&matrix, model_var_at(model, var)->name, "x");
    for (Row index = 0; index < (int)model->rows->len; index++) {
        ModelRow row = *model_row_at(model, index);
        row.name = unique_name(&matrix, row.name, "row");
        add_row(&matrix, row, NO_TERMS);
    }
    for (guint i = 0; i < model->squares->len; i++)
        add_tangents(&matrix, &g_array_index(model->squares, Square, i));
    add_row(&matrix, cost, objective);
    g_array_sort(matrix.entries, by_column);
    return matrix;
}

static const ModelRow *row_at(const Matrix *matrix, Row row)
{
    return &g_array_index(matrix->rows, ModelRow, row);
}

/* A row without bounds says nothing, and some readers would take it for the objective. */
static bool is_free(const ModelRow *row)
{
    return isinf(row->lower) && isinf(row->upper);
}

static void write_card(FILE *out, const char *first, const char *second, double value)
{
    g_autofree char *number = number_format(value);
    fprintf(out, " %s %s %s\n", first, second, number);
}

static void write_rows(FILE *out, const Matrix *matrix)
{
    fprintf(out, "ROWS\n N %s\n", OBJECTIVE);
    for (Row index = 0; index < (int)matrix->rows->len; index++) {
        const ModelRow *row = row_at(matrix, index);
        const char *sense = row->lower == row->upper ? "E" : isinf(row->lower) ? "L" : "G";
        if (!is_free(row))
            fprintf(out, " %s %s\n", sense, row->name);
    }
}

/* Writes the column's entries, which start at `next`, and returns where the next column's start. */
static guint write_column(FILE *out, const Matrix *matrix, Var var, guint next)
{
    const ModelEntry *entries = (const void *)matrix->entries->data;
    guint count = matrix->entries->len;
    bool written = false;
    while (next < count && entries[next].term.var == var) {
        const ModelEntry *first = &entries[next];
        double sum = 0;
        for (; next < count && by_column(first, &entries[next]) == 0; next++)
            sum += entries[next].term.coefficient;
        bool is_objective = first->row == (int)matrix->rows->len - 1;
        if (sum != 0 && (is_objective || !is_free(row_at(matrix, first->row)))) {
            write_card(out, matrix->columns[var], row_at(matrix, first->row)->name, sum);
            written = true;
        }
    }
    if (!written)
        write_card(out, matrix->columns[var], OBJECTIVE, 0);
    return next;
}

static void write_columns(FILE *out, const Matrix *matrix)
{
    fputs("COLUMNS\n", out);
    guint next = 0;
    for (Var var = 0; var < (int)matrix->model->vars->len; var++) {
        bool integer = model_var_at(matrix->model, var)->integer;
        if (integer)
            fputs(" MARKER 'MARKER' 'INTORG'\n", out);
        next = write_column(out, matrix, var, next);
        if (integer)
            fputs(" MARKER 'MARKER' 'INTEND'\n", out);
    }
}

static void write_sides(FILE *out, const Matrix *matrix)
{
    fputs("RHS\n", out);
    for (Row index = 0; index < (int)matrix->rows->len; index++) {
        const ModelRow *row = row_at(matrix, index);
        double side = isinf(row->lower) ? row->upper : row->lower;
        if (!is_free(row) && side != 0)
            write_card(out, "RHS", row->name, side);
    }
    fputs("RANGES\n", out);
    for (Row index = 0; index < (int)matrix->rows->len; index++) {
        const ModelRow *row = row_at(matrix, index);
        if (isfinite(row->upper - row->lower) && row->upper != row->lower)
            write_card(out, "RANGE", row->name, row->upper - row->lower);
    }
}

static void write_bounds(FILE *out, const ModelVar *var, const char *name)
{
    if (var->lower == var->upper) {
        write_card(out, "FX BOUND", name, var->lower);
        return;
    }
    if (isinf(var->lower))
        fprintf(out, " %s BOUND %s\n", isinf(var->upper) ? "FR" : "MI", name);
    else if (var->lower != 0)
        write_card(out, "LO BOUND", name, var->lower);
    if (isfinite(var->upper))
        write_card(out, "UP BOUND", name, var->upper);
    else if (var->integer && isfinite(var->lower))
        fprintf(out, " PL BOUND %s\n", name); /* or readers assume an upper bound of 1 */
}

bool mps_write(const Model *model, Terms objective, const char *title, const char *remark,
               const char *file, GError **error)
{
    AtomicFile *target = atomic_file_open(file, FILE_SHARED, error);
    if (!target)
        return false;
    FILE *out = atomic_file_stream(target);
    Matrix matrix = matrix_of(model, objective);
    g_autoptr(GString) name = safe_name(title && *title ? title : "model");
    if (remark)
        fprintf(out, "* %s\n", remark);
    fprintf(out, "NAME %s FREE\n", name->str);
    write_rows(out, &matrix);
    write_columns(out, &matrix);
    write_sides(out, &matrix);
    fputs("BOUNDS\n", out);
    for (Var var = 0; var < (int)model->vars->len; var++)
        write_bounds(out, model_var_at(model, var), matrix.columns[var]);
    fputs("ENDATA\n", out);
    g_array_unref(matrix.rows);
    g_array_unref(matrix.entries);
    g_free(matrix.columns);
    g_hash_table_unref(matrix.names);
    return atomic_file_commit(target, error);
}
