#include "electricity_agent/electricity.h"

#include "electricity_agent/demand.h"
#include "electricity_agent/dispatch.h"
#include "electricity_agent/generator.h"
#include "electricity_agent/line.h"

/* Lines come last: the bound on their flows counts what every other kind can withdraw. */
static const AssetKind *const kinds[] = {
    &generator_kind,
    &line_kind,
};

const TableSpec *const electricity_tables[] = {
    &bus_table,         &line_table, &generator_table, &cost_curve_table, &load_block_table,
    &load_growth_table, NULL,
};

const Field electricity_fields[] = {
    {"second_fuel", FIELD_CHOICE, offsetof(PowerSystem, second_fuel), .fallback = "blend",
     .choices = (const char *const[]){"blend", "daily", "off", NULL},
     .help = "blend: any mix of fuels in any block; daily: each generator row burns one fuel for "
             "a whole slot; off: gas only"},
    {"base_mva", FIELD_NUMBER, offsetof(PowerSystem, base_mva), .fallback = "100",
     .range = RANGE_POSITIVE, .unit = "MVA",
     .help = "the base of per-unit reactances; it matters only to phase shifts and angle limits"},
    {0},
};

static void add_operation(const Operator *self, Operation *operation)
{
    const PowerSystem *system = (const PowerSystem *)self;
    Dispatch dispatch = dispatch_open(system, operation);
    for (size_t kind = 0; kind < G_N_ELEMENTS(kinds); kind++)
        kinds[kind]->add(system->assets[kind], &dispatch);
    dispatch_close(&dispatch);
}

static void destroy(Operator *self)
{
    PowerSystem *system = (PowerSystem *)self;
    for (size_t kind = 0; kind < G_N_ELEMENTS(kinds); kind++)
        kinds[kind]->destroy(system->assets[kind]);
    table_destroy(system->buses);
    table_destroy(system->profile);
    g_free(system->growth);
    g_free((void *)system->assets);
    g_free(system);
}

Operator *electricity_read(const Study *study, const char *folder, Overrides overrides,
                           Faults *faults)
{
    int earlier_faults = faults_count(faults);
    PowerSystem *system = g_new0(PowerSystem, 1);
    operator_init(&system->base, ROLE_ELECTRICITY, study);
    system->base.add_operation = add_operation;
    system->base.destroy = destroy;

    g_autofree char *settings = g_build_filename(folder, "operator.yaml", NULL);
    settings_read(settings, electricity_fields, operator_fields, system, "electricity", overrides,
                  faults);
    demand_read(system, folder, faults);
    system->assets = g_new(void *, G_N_ELEMENTS(kinds));
    for (size_t kind = 0; kind < G_N_ELEMENTS(kinds); kind++)
        system->assets[kind] = kinds[kind]->read(system, folder, faults);

    if (faults_count(faults) > earlier_faults) {
        operator_destroy(&system->base);
        return NULL;
    }
    return &system->base;
}
