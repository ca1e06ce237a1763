#include "common/study/register.h"

#include <math.h>

static const Field fields[] = {
    {"label", FIELD_TEXT, offsetof(RegisterEntry, label), .required = true,
     .help = "A random name for the outage."},
    {"outage_rate", FIELD_NUMBER, offsetof(RegisterEntry, rate), .required = true,
     .range = RANGE_BELOW_ONE, .help = "Its forced outage rate."},
    {"repair_hours", FIELD_NUMBER, offsetof(RegisterEntry, repair_hours),
     .range = RANGE_NON_NEGATIVE, .unit = "hours a year",
     .help = "How long it lasts. Blank: all of the outage days."},
    {0},
};

static const TableSpec specs[OPERATOR_COUNT] = {
    {.name = "outages-electricity", .row_size = sizeof(RegisterEntry), .fields = fields},
    {.name = "outages-gas", .row_size = sizeof(RegisterEntry), .fields = fields},
};

static void entry_clear(void *entry)
{
    g_free(((RegisterEntry *)entry)->label);
}

GArray *register_new(void)
{
    GArray *entries = g_array_new(FALSE, TRUE, sizeof(RegisterEntry));
    g_array_set_clear_func(entries, entry_clear);
    return entries;
}

GArray *register_copy(const GArray *entries)
{
    GArray *copy = register_new();
    for (guint i = 0; entries && i < entries->len; i++) {
        RegisterEntry entry = g_array_index(entries, RegisterEntry, i);
        entry.label = g_strdup(entry.label);
        g_array_append_val(copy, entry);
    }
    return copy;
}

int register_compare(const RegisterEntry *a, const RegisterEntry *b)
{
    if (a->rate != b->rate)
        return a->rate < b->rate ? -1 : 1;
    double a_hours = isnan(a->repair_hours) ? INFINITY : a->repair_hours;
    double b_hours = isnan(b->repair_hours) ? INFINITY : b->repair_hours;
    return (a_hours > b_hours) - (a_hours < b_hours);
}

static int compare_entries(const void *a, const void *b)
{
    return register_compare(a, b);
}

char *register_path(const char *study_file, Role role)
{
    g_autofree char *folder = g_path_get_dirname(study_file);
    return table_path(&specs[role], folder);
}

GArray *register_read(const char *study_file, Role role, Faults *faults)
{
    g_autofree char *file = register_path(study_file, role);
    if (!g_file_test(file, G_FILE_TEST_EXISTS))
        return NULL;
    int before = faults_count(faults);
    g_autoptr(Table) table = table_read_file(&specs[role], file, faults);
    if (faults_count(faults) > before)
        return NULL;
    GArray *entries = register_new();
    const RegisterEntry *rows = table_rows(table);
    for (int i = 0; i < table_count(table); i++) {
        RegisterEntry entry = rows[i];
        entry.origin.file = g_intern_string(file);
        entry.label = g_strdup(entry.label);
        g_array_append_val(entries, entry);
    }
    g_array_sort(entries, compare_entries);
    return entries;
}

bool register_write(const char *study_file, Role role, const GArray *entries, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(study_file);
    return table_write(&specs[role], folder, entries->data, (int)entries->len, error);
}

bool register_matches(const GArray *a, const GArray *b)
{
    guint count = a ? a->len : 0;
    if (count != (b ? b->len : 0))
        return false;
    for (guint i = 0; i < count; i++)
        if (register_compare(&g_array_index(a, RegisterEntry, i),
                             &g_array_index(b, RegisterEntry, i)) != 0)
            return false;
    return true;
}
