#include "tests/common/input/sample.h"

static const Field fields[] = {
    {"id", FIELD_TEXT, offsetof(Plant, id), .required = true},
    {"capacity", FIELD_NUMBER, offsetof(Plant, capacity), .fallback = "inf",
     .range = RANGE_NON_NEGATIVE, .unit = "MW"},
    {"outage_rate", FIELD_NUMBER, offsetof(Plant, rate), .fallback = "0", .range = RANGE_BELOW_ONE},
    {"cost", FIELD_NUMBER, offsetof(Plant, cost), .unit = "money/MWh"},
    {"units", FIELD_INTEGER, offsetof(Plant, units), .fallback = "1"},
    {"firm", FIELD_FLAG, offsetof(Plant, firm), .fallback = "no"},
    {"fuel", FIELD_CHOICE, offsetof(Plant, fuel), .fallback = "gas",
     .choices = (const char *const[]){"gas", "oil", "off", NULL}},
    {0},
};

const TableSpec plant_table = {.name = "plants", .row_size = sizeof(Plant), .fields = fields};

static void free_table(void *table)
{
    table_destroy(table);
}

Plants plants_in(const char *folder)
{
    g_autoptr(Faults) faults = faults_new();
    const Table *table = test_keep(table_read(&plant_table, folder, NULL, faults), free_table);
    return (Plants){table_rows(table), table_count(table), faults_count(faults),
                    test_keep(faults_text(faults), g_free)};
}

Plants plants_of_bytes(const char *bytes, size_t size)
{
    const char *folder = test_folder();
    cr_assert(g_file_set_contents_full(test_path(folder, "plants.csv"), bytes, (gssize)size,
                                       G_FILE_SET_CONTENTS_NONE, 0600, NULL));
    return plants_in(folder);
}

Plants plants_of(const char *text)
{
    return plants_of_bytes(text, strlen(text));
}

void assert_usual_plants(Plants plants, const char *variant)
{
    cr_assert_str_eq(plants.faults, "", "%s\ngave %s", variant, plants.faults);
    cr_assert_eq(plants.count, 2, "%s", variant);
    const Plant *first = &plants.rows[0];
    const Plant *second = &plants.rows[1];
    cr_assert_str_eq(first->id, "Süd", "%s", variant);
    cr_assert(first->capacity == 1500.5 && first->rate == 0.05 && first->firm, "%s", variant);
    cr_assert_str_eq(second->id, "b", "%s", variant);
    cr_assert(isinf(second->capacity) && second->rate == 0 && !second->firm, "%s", variant);
}

void replace_in(const char *folder, const char *file, const char *old, const char *new)
{
    g_autoptr(GString) text = g_string_new(test_read(folder, file));
    cr_assert_eq(g_string_replace(text, old, new, 1), 1, "%s has no '%s'", file, old);
    test_write(folder, file, text->str);
}

const char *starter_with(const char *file, const char *old, const char *new)
{
    const char *folder = test_copy(test_project("tests/fixtures/format-1/case"));
    replace_in(folder, file, old, new);
    return folder;
}
