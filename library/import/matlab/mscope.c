#include "library/import/matlab/mscope.h"

#include "common/input/arithmetic.h"
#include "library/import/matpower/matpower_columns.h"

#include <math.h>

/* Characters evaluated in one file: some thirty times what converting the largest case takes. */
static const double MOST_WORK = 2e8;

struct MScope {
    GHashTable *tables;    /* a name to its MTable */
    GHashTable *constants; /* a name to its value, which is above 0 */
    double work;
    /* While a part of a table is worked out: its rows and columns, and the place in it. */
    int shape[2];
    int place[2];
    int end; /* what `end` stands for in the index that is being read */
};

/* Some of a table's rows or columns. */
typedef struct {
    int count;
    int chosen; /* the only one, or the one at the scope's place; counted from 0 */
} Index;

MScope *mscope_new(void)
{
    MScope *scope = g_new0(MScope, 1);
    scope->tables = g_hash_table_new(g_str_hash, g_str_equal);
    scope->constants = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    return scope;
}

void mscope_destroy(MScope *scope)
{
    g_hash_table_unref(scope->tables);
    g_hash_table_unref(scope->constants);
    g_free(scope);
}

void mscope_bind(MScope *scope, const char *name, MTable *table)
{
    g_hash_table_insert(scope->tables, (char *)name, table);
}

static char *take_name(Arithmetic *reader)
{
    const char *start = reader->next += strspn(reader->next, " ");
    while (g_ascii_isalnum(*reader->next) || *reader->next == '_' ||
           (*reader->next == '.' && g_ascii_isalpha(reader->next[1])))
        reader->next++;
    reader->failed |= !g_ascii_isalpha(*start);
    return g_strndup(start, (size_t)(reader->next - start));
}

static int take_position(Arithmetic *reader, int size)
{
    ((MScope *)reader->data)->end = size;
    Operand at = arithmetic_evaluate(reader);
    ((MScope *)reader->data)->end = 0;
    reader->failed |=
        at.of_matrix || !(at.value >= 1 && at.value <= size) || at.value != floor(at.value);
    return reader->failed ? 0 : (int)at.value - 1;
}

/* ":", "3", "3:5", or a list of the last two in square brackets. */
static Index take_index(Arithmetic *reader, int size, int place)
{
    if (arithmetic_skip(reader, ":"))
        return (Index){size, size == 1 ? 0 : place};
    Index index = {0, -1};
    bool listed = arithmetic_skip(reader, "[");
    do {
        int first = take_position(reader, size);
        int last = arithmetic_skip(reader, ":") ? take_position(reader, size) : first;
        reader->failed |= last < first || index.count > size;
        if (index.count <= place)
            index.chosen = MIN(first + place - index.count, last);
        index.count += last - first + 1;
        if (listed)
            arithmetic_skip(reader, ",");
    } while (listed && !reader->failed && !arithmetic_skip(reader, "]"));
    return index;
}

/* Reads "(ROWS, COLUMNS)" into `shape`. Returns the cell at the scope's place, or NULL. */
static MCell *take_cell(Arithmetic *reader, const MTable *table, int shape[2])
{
    const MScope *scope = reader->data;
    reader->failed |= !table || table->count == 0 || !arithmetic_skip(reader, "(");
    if (reader->failed || !table)
        return NULL;
    Index row = take_index(reader, table->count, scope->place[0]);
    reader->failed |= !arithmetic_skip(reader, ",");
    Index column = take_index(reader, table->rows->count, scope->place[1]);
    reader->failed |= !arithmetic_skip(reader, ")") || row.chosen >= table->count ||
                      column.chosen >= table->rows[row.chosen].count;
    shape[0] = row.count;
    shape[1] = column.count;
    return reader->failed ? NULL : &table->rows[row.chosen].cells[column.chosen];
}

static Operand take_from_table(Arithmetic *reader, MTable *table)
{
    const MScope *scope = reader->data;
    if (table->is_single) {
        table->taken = true;
        reader->failed |= isnan(table->rows->cells->number);
        return (Operand){table->rows->cells->number, false};
    }
    int shape[2] = {0};
    const MCell *cell = take_cell(reader, table, shape);
    bool of_matrix = shape[0] > 1 || shape[1] > 1;
    reader->failed |= of_matrix && (shape[0] != scope->shape[0] || shape[1] != scope->shape[1]);
    return (Operand){cell ? cell->number : NAN, of_matrix};
}

static Operand take_call(Arithmetic *reader, const char *name)
{
    static const struct {
        const char *name;
        double (*of)(double);
    } functions[] = {{"sqrt", sqrt}, {"abs", fabs},  {"sin", sin},   {"cos", cos}, {"tan", tan},
                     {"asin", asin}, {"acos", acos}, {"atan", atan}, {"exp", exp}, {"log", log}};
    for (size_t i = 0; i < G_N_ELEMENTS(functions); i++) {
        if (!g_str_equal(name, functions[i].name) || !arithmetic_skip(reader, "("))
            continue;
        Operand argument = arithmetic_evaluate(reader);
        reader->failed |= !arithmetic_skip(reader, ")");
        return (Operand){functions[i].of(argument.value), argument.of_matrix};
    }
    reader->failed = true;
    return (Operand){NAN, false};
}

static Operand take_operand(Arithmetic *reader)
{
    static const struct {
        const char *name;
        double value;
    } built_in[] = {{"pi", G_PI}, {"Inf", INFINITY}, {"inf", INFINITY}, {"true", 1}, {"false", 0}};
    const MScope *scope = reader->data;
    g_autofree char *name = take_name(reader);
    MTable *table = g_hash_table_lookup(scope->tables, name);
    if (table)
        return take_from_table(reader, table);
    int constant = g_str_equal(name, "end")
                       ? scope->end
                       : GPOINTER_TO_INT(g_hash_table_lookup(scope->constants, name));
    if (constant > 0)
        return (Operand){constant, false};
    for (size_t i = 0; i < G_N_ELEMENTS(built_in); i++)
        if (g_str_equal(name, built_in[i].name))
            return (Operand){built_in[i].value, false};
    return take_call(reader, name);
}

static Arithmetic reader_of(MScope *scope, const char *text)
{
    scope->work += (double)strlen(text);
    return (Arithmetic){text, take_operand, scope, 0, scope->work > MOST_WORK};
}

bool mscope_evaluate(MScope *scope, const char *text, double *value)
{
    Arithmetic reader = reader_of(scope, text);
    *value = arithmetic_evaluate(&reader).value;
    return !reader.failed && !*reader.next && !isnan(*value);
}

typedef struct {
    MCell *cell;
    double value;
} Change;

/* Every cell is worked out before any changes, as the right side may read the left. */
static bool assign_cells(MScope *scope, const char *statement)
{
    g_autoptr(GArray) changes = g_array_new(FALSE, FALSE, sizeof(Change));
    bool sound = true;
    do {
        Arithmetic reader = reader_of(scope, statement);
        g_autofree char *name = take_name(&reader);
        int shape[2] = {0};
        Change change = {take_cell(&reader, g_hash_table_lookup(scope->tables, name), shape), 0};
        memcpy(scope->shape, shape, sizeof shape);
        sound = arithmetic_skip(&reader, "=") && mscope_evaluate(scope, reader.next, &change.value);
        g_array_append_val(changes, change);
        scope->place[1] = scope->place[1] + 1 < shape[1] ? scope->place[1] + 1 : 0;
        scope->place[0] += scope->place[1] == 0;
    } while (sound && scope->place[0] < scope->shape[0]);
    for (guint i = 0; sound && i < changes->len; i++)
        g_array_index(changes, Change, i).cell->number = g_array_index(changes, Change, i).value;
    scope->shape[0] = scope->shape[1] = scope->place[0] = scope->place[1] = 0;
    return sound;
}

static void define(MScope *scope, const char *name, int value)
{
    g_hash_table_remove(scope->tables, name);
    g_hash_table_insert(scope->constants, g_strdup(name), GINT_TO_POINTER(value));
}

/* The names on the left take the function's values in their order, whatever they are called. */
static bool define_listed(MScope *scope, const char *statement)
{
    Arithmetic reader = reader_of(scope, statement);
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    for (arithmetic_skip(&reader, "["); !reader.failed && !arithmetic_skip(&reader, "]");) {
        g_ptr_array_add(names, arithmetic_skip(&reader, "~") ? g_strdup("~") : take_name(&reader));
        arithmetic_skip(&reader, ",");
    }
    reader.failed |= !arithmetic_skip(&reader, "=");
    g_autofree char *function = take_name(&reader);
    arithmetic_skip(&reader, "()");
    g_autoptr(GArray) known = matpower_constants(function);
    if (reader.failed || *reader.next || names->len > known->len)
        return false;
    for (guint i = 0; i < names->len; i++)
        define(scope, names->pdata[i], g_array_index(known, MatpowerConstant, i).value);
    return true;
}

bool mscope_run(MScope *scope, const char *statement)
{
    if (*statement == '[')
        return define_listed(scope, statement);
    if (!g_str_equal(statement, "define_constants"))
        return assign_cells(scope, statement);
    g_autoptr(GArray) known = matpower_constants(NULL);
    for (guint i = 0; i < known->len; i++)
        define(scope, g_array_index(known, MatpowerConstant, i).name,
               g_array_index(known, MatpowerConstant, i).value);
    return true;
}
