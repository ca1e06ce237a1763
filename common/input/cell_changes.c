#include "common/input/cell_changes.h"

#include "common/input/names.h"

#include <math.h>

typedef struct {
    char *place; /* as faults name it */
    char *table;
    guint row; /* counted from 1; 0 if it names none */
    char *id;  /* or NULL */
    char *column;
    bool scales;
    char *value;
} Change;

struct CellChanges {
    GArray *list; /* Change */
};

static void change_clear(void *data)
{
    Change *change = data;
    g_free(change->place);
    g_free(change->table);
    g_free(change->id);
    g_free(change->column);
    g_free(change->value);
}

/* An id may hold dots, and a table's or a column's name cannot. */
void cell_changes_add(CellChanges **changes, const char *text, const char *key, const char *value,
                      Faults *faults)
{
    const char *first = strchr(key, '.');
    const char *last = strrchr(key, '.');
    bool scales = g_str_has_suffix(key, "*");
    Change change = {.place = g_strconcat("--set ", text, NULL),
                     .table = g_strndup(key, strcspn(key, "#.")),
                     .id = first < last ? g_strndup(first + 1, (size_t)(last - first - 1)) : NULL,
                     .column = g_strndup(last + 1, strlen(last + 1) - scales),
                     .scales = scales,
                     .value = g_strchomp(g_strdup(value))};
    const char *mark = key + strlen(change.table);
    g_autofree char *digits = mark < first ? g_strndup(mark + 1, (size_t)(first - mark - 1)) : NULL;
    guint64 row = 0;
    if (digits && (change.id || !g_ascii_string_to_unsigned(digits, 10, 1, G_MAXINT, &row, NULL))) {
        faults_add(faults, change.place, 0, "expected TABLE#N.COLUMN, with rows counted from 1");
        change_clear(&change);
        return;
    }
    change.row = (guint)row;
    if (!*changes) {
        *changes = g_new(CellChanges, 1);
        (*changes)->list = g_array_new(FALSE, FALSE, sizeof(Change));
        g_array_set_clear_func((*changes)->list, change_clear);
    }
    g_array_append_val((*changes)->list, change);
}

void cell_changes_destroy(CellChanges *changes)
{
    if (changes)
        g_array_unref(changes->list);
    g_free(changes);
}

static gboolean is_same_name(const void *a, const void *b)
{
    return names_match(a, b);
}

void cell_changes_check(const CellChanges *changes, const GPtrArray *tables, Faults *faults)
{
    for (guint i = 0; changes && i < changes->list->len; i++) {
        const Change *change = &g_array_index(changes->list, Change, i);
        if (g_ptr_array_find_with_equal_func((GPtrArray *)tables, change->table, is_same_name,
                                             NULL))
            continue;
        g_autofree char *hint = names_hint_or_list(change->table, tables);
        faults_add(faults, change->place, 0, "unknown table '%s'%s", change->table, hint);
    }
}

static Origin *row_at(GArray *rows, guint row)
{
    return (Origin *)(void *)(rows->data + (size_t)row * g_array_get_element_size(rows));
}

/* Adds the rows (guint) whose id, or else whose first cell, is the change's. */
static void select_by_id(const Change *change, const Body *body, GArray *rows, GArray *selected)
{
    const Field *key = body->fields->pdata[MAX(fields_find(body->fields, "id"), 0)];
    g_autoptr(GPtrArray) ids = g_ptr_array_new();
    for (guint row = 0; key->type == FIELD_TEXT && row < rows->len; row++) {
        char *id = G_STRUCT_MEMBER(char *, row_at(rows, row), key->offset);
        g_ptr_array_add(ids, id ? id : "");
    }
    int meant = names_find(change->id, ids);
    for (guint row = 0; meant >= 0 && row < ids->len; row++)
        if (g_str_equal(ids->pdata[row], ids->pdata[meant]))
            g_array_append_val(selected, row);
    g_autofree char *hint = meant < 0 ? names_hint(change->id, ids) : NULL;
    if (hint)
        faults_add(body->faults, change->place, 0, "no row has the %s '%s'%s", key->name,
                   change->id, hint);
}

/* Rows (guint); none, with a fault, if the change names none. */
static GArray *select_rows(const Change *change, const Body *body, GArray *rows)
{
    GArray *selected = g_array_new(FALSE, FALSE, sizeof(guint));
    if (rows->len < MAX(change->row, 1))
        faults_add(body->faults, change->place, 0, "the table has %u row%s", rows->len,
                   rows->len == 1 ? "" : "s");
    else if (change->id)
        select_by_id(change, body, rows, selected);
    else if (change->row > 0)
        g_array_append_vals(selected, &(guint){change->row - 1}, 1);
    else
        for (guint row = 0; row < rows->len; row++)
            g_array_append_val(selected, row);
    return selected;
}

/* As in YAML, a point is the decimal mark and "1,500" stays ambiguous. */
static DecimalMark mark_of(const char *text)
{
    return strchr(text, ',') ? MARK_NONE : MARK_POINT;
}

static bool set_cell(const Change *change, const Body *body, const Field *field, Origin *row,
                     const char *text)
{
    CellContext context = {{change->place, 0},
                           mark_of(text),
                           body->notation,
                           .capacity_field = body->header->capacity};
    if (!field_is_blank(field, text))
        return field_parse(field, row, text, &context, body->faults);
    if (field->required) {
        faults_add(body->faults, change->place, 0, "%s cannot be blank", field->name);
        return false;
    }
    field_clear(field, row);
    field_preset(field, row);
    return true;
}

/* NAN, with a fault, if it has none or the column takes none. */
static double factor_of(const Change *change, const Field *field, Faults *faults)
{
    Number factor = number_parse(change->value, mark_of(change->value));
    if (!field_is_numeric(field))
        faults_add(faults, change->place, 0, "%s holds no numbers to multiply", field->name);
    else if (factor.state != NUMBER_VALID || !isfinite(factor.value) ||
             (factor.percent && strchr("+-", *change->value)))
        faults_add(faults, change->place, 0, "the factor must be a number such as 1.2, not '%s'",
                   change->value);
    else
        return factor.value;
    return NAN;
}

/* Rounds to 15 digits, so that 1.1 times 10 is a whole number. */
static void scale_cells(const Change *change, const Body *body, const Field *field, GArray *rows,
                        const GArray *selected)
{
    double factor = factor_of(change, field, body->faults);
    bool any = false;
    for (guint i = 0; !isnan(factor) && i < selected->len; i++) {
        Origin *row = row_at(rows, g_array_index(selected, guint, i));
        double number = field_number(field, row);
        if (!isfinite(number) || number == 0)
            continue;
        any = true;
        char text[G_ASCII_DTOSTR_BUF_SIZE];
        if (!set_cell(change, body, field, row,
                      g_ascii_formatd(text, sizeof text, "%.15g", number * factor)))
            return;
    }
    if (!any && !isnan(factor) && selected->len > 0)
        faults_warn(body->faults, change->place, 0,
                    "this changes nothing, as each %s is blank, 0 or unlimited", field->name);
}

/* NULL, with a fault, unless the change names a column that can be changed. */
static const Field *find_column(const Change *change, const Body *body)
{
    int index = fields_find(body->fields, change->column);
    g_autofree char *hint = index < 0 ? fields_hint(body->fields, change->column) : NULL;
    if (index < 0)
        faults_add(body->faults, change->place, 0, "unknown column '%s'%s", change->column, hint);
    else if (index == fields_find(body->fields, "id"))
        faults_add(body->faults, change->place, 0, "an id cannot be changed");
    else
        return body->fields->pdata[index];
    return NULL;
}

static void apply(const Change *change, const Body *body, const Field *field, GArray *rows)
{
    g_autoptr(GArray) selected = select_rows(change, body, rows);
    if (change->scales)
        scale_cells(change, body, field, rows, selected);
    for (guint i = 0; !change->scales && i < selected->len; i++)
        if (!set_cell(change, body, field, row_at(rows, g_array_index(selected, guint, i)),
                      change->value))
            break;
    for (guint i = 0; field == body->header->capacity && i < selected->len; i++) {
        guint row = g_array_index(selected, guint, i);
        body_follow_capacity(body, body->first_row + (int)row, row_at(rows, row));
    }
}

/* Capacities come first, as other cells may be in terms of them. */
void cell_changes_apply(const char *name, const Body *body, GArray *rows)
{
    const CellChanges *changes = body->notation->changes;
    for (int pass = 0; changes && pass < 2; pass++) {
        for (guint i = 0; i < changes->list->len; i++) {
            const Change *change = &g_array_index(changes->list, Change, i);
            const Field *field =
                names_match(change->table, name) ? find_column(change, body) : NULL;
            if (field && (field == body->header->capacity) == (pass == 0))
                apply(change, body, field, rows);
        }
    }
}
