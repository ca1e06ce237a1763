/* Targets for what planners hand in. Where a reader needs several files, the input's first byte
 * says which of them the rest replaces. */
#include "common/input/sheets/workbook.h"
#include "common/report/plan_file.h"
#include "common/report/results.h"
#include "electricity_agent/generation/generator.h"
#include "library/case/case.h"
#include "library/import/gaspowermodels.h"
#include "library/import/psse/psse.h"
#include "library/import/pypsa/pypsa.h"
#include "library/studies/days/time_series.h"
#include "tests/fuzzing/targets.h"

typedef struct {
    const char *folder; /* in the project */
    const char *name;
} Part;

#define CASE "tests/fixtures/format-1/negotiation/case"
#define SEEDS "tests/fuzzing/seeds"

static const Part case_parts[] = {
    {CASE, "study.yaml"},
    {CASE, "electricity/operator.yaml"},
    {CASE, "gas/operator.yaml"},
    {"tests/fixtures/format-1/negotiation/run/public", "outages-gas.csv"},
    {CASE, "electricity/buses.csv"},
    {CASE, "electricity/lines.csv"},
    {CASE, "electricity/generators.csv"},
    {CASE, "electricity/profile.csv"},
    {CASE, "gas/nodes.csv"},
    {CASE, "gas/pipes.csv"},
    {CASE, "gas/supplies.csv"},
    {CASE, "gas/profile.csv"},
    {0},
};
enum { YAML_PARTS = 3, CASE_PARTS = G_N_ELEMENTS(case_parts) - 1 };

static const Part import_parts[] = {
    {SEEDS, "power.m"}, {SEEDS, "gas.m"}, {SEEDS, "links.json"}, {0}};

static const Part pypsa_parts[] = {
    {SEEDS, "pypsa/buses.csv"},
    {SEEDS, "pypsa/snapshots.csv"},
    {SEEDS, "pypsa/network.csv"},
    {SEEDS, "pypsa/loads.csv"},
    {SEEDS, "pypsa/loads-p_set.csv"},
    {SEEDS, "pypsa/generators.csv"},
    {SEEDS, "pypsa/generators-p_max_pu.csv"},
    {SEEDS, "pypsa/lines.csv"},
    {SEEDS, "pypsa/transformers.csv"},
    {SEEDS, "pypsa/links.csv"},
    {SEEDS, "pypsa/storage_units.csv"},
    {SEEDS, "pypsa/stores.csv"},
    {SEEDS, "pypsa/carriers.csv"},
    {SEEDS, "pypsa/global_constraints.csv"},
    {0},
};
enum { PYPSA_PARTS = G_N_ELEMENTS(pypsa_parts) - 1 };

static GBytes *read_part(const Part *part)
{
    g_autofree char *file = g_build_filename(part->folder, part->name, NULL);
    return fuzz_read(file);
}

static void seed_parts(GPtrArray *seeds, const Part *parts, int count)
{
    for (int index = 0; index < count; index++) {
        GByteArray *seed = g_bytes_unref_to_array(read_part(&parts[index]));
        g_byte_array_prepend(seed, &(guint8){(guint8)index}, 1);
        g_ptr_array_add(seeds, g_byte_array_free_to_bytes(seed));
    }
}

static void restore(const Part *part)
{
    g_autoptr(GBytes) bytes = read_part(part);
    g_free(fuzz_write(part->name, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes)));
}

/* Lays out `all`, with `changed` replaced, and puts that back after `read`. */
static bool run_parts(const Part *all, const Part *changed, const uint8_t *data, size_t size,
                      bool (*read)(Faults *))
{
    g_autofree char *first = fuzz_scratch_path(all->name);
    if (!g_file_test(first, G_FILE_TEST_EXISTS))
        for (const Part *part = all; part->name; part++)
            restore(part);
    g_free(fuzz_write(changed->name, data, size));
    g_autoptr(Faults) faults = faults_new();
    bool accepted = read(faults) && faults_count(faults) == 0;
    g_free(faults_text(faults));
    restore(changed);
    return accepted;
}

static bool read_case(Faults *faults)
{
    g_autofree char *folder = fuzz_scratch_path("");
    g_autoptr(Case) whole = case_read(folder, NULL, faults);
    return whole != NULL;
}

/* A further seed, in the place of the part with this index. */
static void seed_text(GPtrArray *seeds, int index, const char *text)
{
    char *seed = g_strconcat(" ", text, NULL);
    seed[0] = (char)index;
    g_ptr_array_add(seeds, g_bytes_new_take(seed, 1 + strlen(text)));
}

static void seed_yaml(GPtrArray *seeds)
{
    seed_parts(seeds, case_parts, YAML_PARTS);
    g_autoptr(GBytes) study = read_part(case_parts);
    g_autofree char *heated =
        g_strdup_printf("%.*sheating_value: 1037 Btu/scf HHV\n", (int)g_bytes_get_size(study),
                        (const char *)g_bytes_get_data(study, NULL));
    seed_text(seeds, 0, heated);
    seed_text(seeds, 1,
              "curtailment_cost: USD 9.5/kWh\nemission_cap: 2 Mt p.a.\nencoding: cp1251\n");
    seed_text(seeds, 2, "curtailment_cost: 90 $/GJ\npressure_unit: 1 psi\nunserved_limit: n/a\n");
}

static bool run_yaml(const uint8_t *data, size_t size)
{
    return size > 0 &&
           run_parts(case_parts, &case_parts[data[0] % YAML_PARTS], data + 1, size - 1, read_case);
}

static void seed_tables(GPtrArray *seeds)
{
    seed_parts(seeds, case_parts + YAML_PARTS, CASE_PARTS - YAML_PARTS);
    seed_text(seeds, 3,
              "id,bus,capacity [GW],variable_cost,candidate,capex (2020 US$ '000s/MW),"
              "quadratic_cost ($/MWh²),emission_rate (kg CO2e/(10^3 kWh))\n"
              "a,ZQNORTHBUS,0.5,3 ct/kWh,yes,800,0.01,400\nb,ZqSouthbus,1e-1 "
              "GW,$20,-,n/a,,\nTotal,,0.6,,,,,\n");
}

static bool run_tables(const uint8_t *data, size_t size)
{
    return size > 0 &&
           run_parts(case_parts, &case_parts[YAML_PARTS + data[0] % (CASE_PARTS - YAML_PARTS)],
                     data + 1, size - 1, read_case);
}

static void seed_workbook(GPtrArray *seeds)
{
    fuzz_seed(seeds, SEEDS "/stored.xlsx");
    fuzz_seed(seeds, SEEDS "/deflated.xlsx");
    fuzz_seed(seeds, SEEDS "/merged.xlsx");
}

static bool run_workbook(const uint8_t *data, size_t size)
{
    g_autofree char *file = fuzz_write("tables.xlsx", data, size);
    g_autoptr(Faults) faults = faults_new();
    g_autoptr(Workbook) workbook = workbook_open(file, faults);
    for (guint sheet = 0; workbook && sheet < workbook_sheets(workbook)->len; sheet++)
        grid_destroy(workbook_read(workbook, (int)sheet, faults));
    g_autoptr(Faults) of_table = faults_new();
    table_destroy(table_read_file(&generator_table, file, of_table));
    return workbook && faults_count(faults) == 0;
}

static void seed_plan(GPtrArray *seeds)
{
    fuzz_seed(seeds, "tests/fixtures/format-1/negotiation/run/plan.csv");
}

static bool run_plan(const uint8_t *data, size_t size)
{
    static Case *whole;
    g_autoptr(Faults) faults = faults_new();
    g_autofree char *folder = fuzz_project_path(CASE);
    whole = whole ? whole : case_read(folder, NULL, faults);
    g_autofree char *file = fuzz_write("plan.csv", data, size);
    GArray *plans[OPERATOR_COUNT] = {0};
    plan_file_read(file, whole->study, whole->operators, plans, faults);
    for (int role = 0; role < OPERATOR_COUNT; role++)
        g_array_unref(plans[role]);
    return faults_count(faults) == 0;
}

static void seed_result(GPtrArray *seeds)
{
    fuzz_seed(seeds, "tests/fixtures/format-1/negotiation/run/result.json");
}

static bool run_result(const uint8_t *data, size_t size)
{
    g_free(fuzz_write("result.json", data, size));
    g_autofree char *folder = fuzz_scratch_path("");
    g_autofree char *text = results_text(folder, NULL);
    return text != NULL;
}

static bool convert(Faults *faults)
{
    g_autofree char *power_file = fuzz_scratch_path("power.m");
    g_autofree char *gas_file = fuzz_scratch_path("gas.m");
    g_autofree char *links_file = fuzz_scratch_path("links.json");
    MFile *power = mfile_read(power_file, faults);
    MFile *gas = mfile_read(gas_file, faults);
    Draft *draft = import_draft_new();
    if (power && gas)
        gaspowermodels_convert(power, gas, links_file, (MatpowerOptions){0}, draft, faults);
    g_free(draft_remarks(draft));
    g_autoptr(Faults) losses = faults_new();
    draft_refuse_losses(draft, losses);
    import_draft_destroy(draft);
    mfile_destroy(power);
    mfile_destroy(gas);
    return true;
}

#define IMPORT_TARGET(name, index)                                                                 \
    static void seed_##name(GPtrArray *seeds)                                                      \
    {                                                                                              \
        g_ptr_array_add(seeds, read_part(&import_parts[index]));                                   \
    }                                                                                              \
    static bool run_##name(const uint8_t *data, size_t size)                                       \
    {                                                                                              \
        return run_parts(import_parts, &import_parts[index], data, size, convert);                 \
    }
IMPORT_TARGET(matpower, 0)
IMPORT_TARGET(matgas, 1)
IMPORT_TARGET(links, 2)

static bool convert_with(void (*read)(const char *, Draft *, Faults *), const char *name,
                         Faults *faults)
{
    g_autofree char *path = fuzz_scratch_path(name);
    g_autoptr(Draft) draft = import_draft_new();
    read(path, draft, faults);
    g_free(draft_remarks(draft));
    return faults_count(faults) == 0;
}

static bool convert_pypsa(Faults *faults)
{
    return convert_with(pypsa_convert, "pypsa", faults);
}

static void seed_pypsa(GPtrArray *seeds)
{
    seed_parts(seeds, pypsa_parts, PYPSA_PARTS);
}

static bool run_pypsa(const uint8_t *data, size_t size)
{
    return size > 0 && run_parts(pypsa_parts, &pypsa_parts[data[0] % PYPSA_PARTS], data + 1,
                                 size - 1, convert_pypsa);
}

static void seed_psse(GPtrArray *seeds)
{
    fuzz_seed(seeds, SEEDS "/version-33.raw");
    fuzz_seed(seeds, SEEDS "/version-35.raw");
}

static bool run_psse(const uint8_t *data, size_t size)
{
    g_free(fuzz_write("case.raw", data, size));
    g_autoptr(Faults) faults = faults_new();
    return convert_with(psse_convert, "case.raw", faults);
}

static void seed_series(GPtrArray *seeds)
{
    const char *daily = "date;demand;north\n28.02.2024;0,5;1\n29.02.2024;0,75;2\n";
    g_ptr_array_add(seeds, g_bytes_new_static(daily, strlen(daily)));
    GString *hourly = g_string_new("time,demand,wind\n");
    for (int hour = 0; hour < 48; hour++)
        if (hour != 26)
            g_string_append_printf(hourly, "2024-03-%dT%02d:00+01:00,%d,0.3\n", 30 + hour / 24,
                                   hour % 24, 100 + hour);
    g_ptr_array_add(seeds, g_string_free_to_bytes(hourly));
}

static bool run_series(const uint8_t *data, size_t size)
{
    g_autofree char *file = fuzz_write("hourly.csv", data, size);
    g_autoptr(Faults) faults = faults_new();
    g_autoptr(TimeSeries) series = time_series_read(file, faults);
    g_free(faults_text(faults));
    if (series)
        time_series_per_peak(series);
    return series != NULL;
}

const FuzzTarget input_targets[] = {
    {"yaml", seed_yaml, run_yaml},
    {"tables", seed_tables, run_tables},
    {"workbook", seed_workbook, run_workbook},
    {"plan", seed_plan, run_plan},
    {"result", seed_result, run_result},
    {"matpower", seed_matpower, run_matpower},
    {"matgas", seed_matgas, run_matgas},
    {"links", seed_links, run_links},
    {"pypsa", seed_pypsa, run_pypsa},
    {"psse", seed_psse, run_psse},
    {"series", seed_series, run_series},
    {0},
};
