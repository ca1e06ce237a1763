/* Reading and changing a case's tables through coplan.h. */
#include "library/api/case.h"
#include "library/api/error.h"
#include "library/api/table.h"
#include "library/case/operator_formats.h"
#include "library/solve/c_locale.h"

/* NULL if the case cannot have a table of this name. */
static const TableSpec *find_spec(const CoplanCase *input, const char *name, Role *role,
                                  CoplanError **error)
{
    if (!api_table_is_among(name, input->tables, error))
        return NULL;
    *role = g_str_has_prefix(name, role_name(ROLE_GAS)) ? ROLE_GAS : ROLE_ELECTRICITY;
    const TableSpec *const *spec = operator_formats[*role].tables;
    while (*spec && !g_str_equal((*spec)->name, strchr(name, '.') + 1))
        spec++;
    return *spec;
}

bool coplan_case_set_cell(CoplanCase *input, const char *table, size_t row, const char *column,
                          const char *value, CoplanError **error)
{
    Role role = ROLE_ELECTRICITY;
    const TableSpec *spec = find_spec(input, table, &role, error);
    if (!spec)
        return false;
    g_autoptr(GPtrArray) fields = fields_join(spec->fields, spec->shared_fields);
    int index = fields_find(fields, column);
    if (index < 0) {
        g_autofree char *hint = fields_hint(fields, column);
        return api_refuse(error, "%s: unknown column '%s'%s", table, column, hint);
    }
    const Field *field = fields->pdata[index];
    g_autofree char *change = g_strdup_printf("%s#%zu.%s=%s", table, row + 1, field->name, value);
    coplan_case_set(input, change);
    return true;
}

static void add_cell(CoplanTable *table, guint column, const Field *field, const void *row)
{
    if (field_is_numeric(field)) {
        api_table_add_number(table, column, field_number(field, row));
        return;
    }
    Field stated = *field;
    stated.required = true; /* so that a default is spelt out */
    g_autofree char *text = field_format(&stated, row);
    api_table_add_text(table, column, text ? text : "");
}

static CoplanTable *copy_of(const TableSpec *spec, const Table *source)
{
    CoplanTable *table = api_table_new();
    g_autoptr(GPtrArray) fields = fields_join(spec->fields, spec->shared_fields);
    const char *rows = table_rows(source);
    for (guint column = 0; column < fields->len; column++) {
        const Field *field = fields->pdata[column];
        api_table_add_column(table, field->name, field_is_numeric(field));
        for (int row = 0; row < table_count(source); row++)
            add_cell(table, column, field, rows + (size_t)row * spec->row_size);
    }
    return table;
}

/* The operator's own rows will not do: preparing the model has changed some, and dropped others. */
static Table *read_again(const CoplanCase *input, Role role, const TableSpec *spec, Faults *faults)
{
    const Operator *owner = input->whole->operators[role];
    g_autofree char *folder = api_case_folder(input, role);
    Notation notation = owner ? owner->notation : (Notation){0};
    return table_read(spec, folder, &notation, faults);
}

CoplanTable *coplan_case_table(CoplanCase *input, const char *name, CoplanError **error)
{
    g_auto(CLocale) locale = c_locale_enter();
    Role role = ROLE_ELECTRICITY;
    const TableSpec *spec = find_spec(input, name, &role, error);
    if (!spec)
        return NULL;
    TableSpec may_be_absent = *spec;
    may_be_absent.optional = true;
    g_autoptr(Faults) faults = faults_new();
    g_autoptr(Table) table = input->whole || api_case_read(input, faults)
                                 ? read_again(input, role, &may_be_absent, faults)
                                 : NULL;
    if (faults_count(faults) == 0)
        return copy_of(spec, table);
    api_fail_with_faults(error, g_steal_pointer(&faults));
    return NULL;
}
