#include "electricity_agent/electricity.h"

#include "common/model/behaviour.h"
#include "common/model/day_sequence.h"
#include "common/model/event_effects.h"
#include "common/model/limit_share.h"
#include "common/model/price_ceiling.h"
#include "common/model/security/criterion.h"
#include "common/model/timing.h"
#include "electricity_agent/check/power_check.h"
#include "electricity_agent/dc_line.h"
#include "electricity_agent/demand.h"
#include "electricity_agent/dispatch.h"
#include "electricity_agent/generation/fuel.h"
#include "electricity_agent/generation/plant.h"
#include "electricity_agent/generation/pollutant.h"
#include "electricity_agent/line.h"
#include "electricity_agent/policy.h"
#include "electricity_agent/power_to_gas.h"
#include "electricity_agent/private_values.h"
#include "electricity_agent/reserve.h"
#include "electricity_agent/series.h"
#include "electricity_agent/storage.h"
#include "electricity_agent/storage_levels.h"
#include "electricity_agent/uprating.h"

/* Lines come last: the bound on their flows counts what every other kind can withdraw. */
static const AssetKind *const kinds[] = {
    &generator_kind, &power_storage_kind, &power_to_gas_kind,
    &reserve_kind,   &dc_line_kind,       &line_kind,
};

const TableSpec *const electricity_tables[] = {
    &bus_table,
    &line_table,
    &uprating_table,
    &dc_line_table,
    &generator_table,
    &cost_curve_table,
    &load_block_table,
    &load_growth_table,
    &series_table,
    &fuel_table,
    &other_fuel_table,
    &pollutant_table,
    &pollutant_rate_table,
    &power_storage_table,
    &storage_level_table,
    &power_to_gas_table,
    &reserve_table,
    &capex_table,
    &budget_table,
    &day_sequence_table,
    &event_table,
    NULL,
};

const Field electricity_fields[] = {
    {"second_fuel", FIELD_CHOICE, offsetof(PowerSystem, second_fuel), .fallback = "blend",
     .choices = (const char *const[]){"blend", "daily", "off", NULL},
     .help = "`blend`: any mix of fuels in any block. `daily`: each generator row burns one fuel "
             "for a whole slot. `off`: gas only. It holds for `other_fuels` too."},
    {"flow", FIELD_CHOICE, offsetof(PowerSystem, flow), .fallback = "dc",
     .choices = (const char *const[]){"dc", "transport", NULL},
     .help = "`dc`: flows follow the reactances. `transport`: capacities only."},
    {"commitment", FIELD_CHOICE, offsetof(PowerSystem, commitment), .fallback = "whole",
     .choices = (const char *const[]){"whole", "linear", NULL},
     .help = "`whole`: a unit with a minimum output or a no-load term is on or off. `linear`: any "
             "share of it may be on, which is approximate and much faster."},
    {"days_repeat", FIELD_FLAG, offsetof(PowerSystem, days_repeat), .fallback = "yes",
     .help = "`no`: a day's first block follows no other, so it has no ramp limit and no starts."},
    {"reserve_margin", FIELD_NUMBER, offsetof(PowerSystem, reserve_margin),
     .range = RANGE_NON_NEGATIVE,
     .help =
         "Firm capacity must be (1 + this) × peak demand in each period. Absent: no such rule."},
    {"demand_interval", FIELD_NUMBER, offsetof(PowerSystem, demand_interval), .fallback = "0",
     .range = RANGE_FRACTION,
     .help =
         "Generators must be able to follow a demand this fraction higher or lower, in any block."},
    {"availability_interval", FIELD_NUMBER, offsetof(PowerSystem, availability_interval),
     .fallback = "0", .range = RANGE_FRACTION,
     .help = "On top of that, to make up for this fraction of what generators with an "
             "`availability` could give."},
    {"interval_shortfall_cost", FIELD_NUMBER, offsetof(PowerSystem, interval_shortfall_cost),
     .range = RANGE_NON_NEGATIVE, .unit = "money per MWh",
     .help = "The cost of each MW of those intervals that they cannot follow. Absent: they must."},
    {"emission_price", FIELD_NUMBER, offsetof(PowerSystem, emission_price), .fallback = "0",
     .range = RANGE_NON_NEGATIVE, .unit = "money per t",
     .help = "What generators pay for emissions."},
    {"emission_price_series", FIELD_TEXT, offsetof(PowerSystem, emission_price_series_id),
     .help = "A series that multiplies `emission_price`."},
    {"emission_cap", FIELD_NUMBER, offsetof(PowerSystem, emission_cap.value), .fallback = "inf",
     .range = RANGE_NON_NEGATIVE, .unit = "t a year",
     .help = "The most that all generators together emit."},
    {"emission_cap_series", FIELD_TEXT, offsetof(PowerSystem, emission_cap.series_id),
     .help = "A series whose mean over the year multiplies `emission_cap`."},
    {"renewable_share", FIELD_NUMBER, offsetof(PowerSystem, renewable_share.value),
     .range = RANGE_FRACTION,
     .help = "Generators that are not `renewable` give at most the rest of a year's demand. "
             "Absent: no such rule."},
    {"renewable_share_series", FIELD_TEXT, offsetof(PowerSystem, renewable_share.series_id),
     .help = "A series whose mean over the year multiplies `renewable_share`."},
    {"base_mva", FIELD_NUMBER, offsetof(PowerSystem, base_mva), .fallback = "100",
     .range = RANGE_POSITIVE, .unit = "MVA",
     .help = "The base of per-unit reactances; it matters only to phase shifts and angle limits."},
    {0},
};

static void add_operation(const Operator *self, Operation *operation)
{
    const PowerSystem *system = (const PowerSystem *)self;
    Dispatch dispatch = dispatch_open(system, operation);
    pollutants_open(&dispatch);
    plant_open_room(&dispatch);
    for (size_t kind = 0; kind < G_N_ELEMENTS(kinds); kind++)
        kinds[kind]->add(system->assets[kind], &dispatch);
    dispatch_close(&dispatch);
}

static void set_price_ceiling(PowerSystem *system, const char *settings, Faults *faults)
{
    const Operator *owner = &system->base;
    g_autoptr(GArray) prices = g_array_new(FALSE, FALSE, sizeof(StatedPrice));
    StatedPrice curtailment = {owner->curtailment_cost, {settings, 0}, "curtailment_cost", true};
    g_array_append_val(prices, curtailment);
    for (guint i = 0; i < owner->assets->len; i++) {
        const Generator *generator = owner->assets->pdata[i];
        const Asset *asset = owner->assets->pdata[i];
        if (asset->table != generator_table.name)
            continue;
        StatedPrice price = {generator->cost.linear + generator->cost.quadratic, asset->origin,
                             "variable_cost", false};
        if (generator->link >= 0)
            price.value += generator->heat.linear * owner->study->links[generator->link].tariff;
        if (generator->fuel >= 0)
            price.value += generator->fuel_rate *
                           ((const Stock *)table_rows(system->fuels))[generator->fuel].price;
        if (generator->cost_curve.count > 0)
            price.value += generator->cost_curve.segments[generator->cost_curve.count - 1].slope;
        g_array_append_val(prices, price);
    }
    price_ceiling_set(&system->base, prices, faults);
}

static void destroy(Operator *self)
{
    PowerSystem *system = (PowerSystem *)self;
    for (size_t kind = 0; kind < G_N_ELEMENTS(kinds); kind++)
        kinds[kind]->destroy(system->assets[kind]);
    demand_clear(system);
    table_destroy(system->upratings);
    table_destroy(system->fuels);
    table_destroy(system->other_fuels);
    table_destroy(system->pollutants);
    g_array_unref(system->credits);
    g_free(system->emission_price_series_id);
    g_free(system->emission_cap.series_id);
    g_free(system->renewable_share.series_id);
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
    system->base.verify = power_verify;
    system->base.list_private_values = power_list_private_values;
    system->base.destroy = destroy;
    system->base.days_share_models = true;

    g_autofree char *settings = g_build_filename(folder, "operator.yaml", NULL);
    operator_read_settings(&system->base, settings, electricity_fields, overrides, faults);
    table_check_changes(electricity_tables, &system->base.notation, faults);
    demand_read(system, folder, faults);
    day_sequence_read(&system->base, folder, faults);
    system->emission_price_series =
        series_resolve(system, system->emission_price_series_id, (Origin){settings, 0},
                       "emission_price_series", faults);
    policy_prepare(system, settings, faults);
    limit_share_unserved(&system->base);
    fuels_read(system, folder, faults);
    pollutants_read(system, folder, faults);
    system->credits = g_array_new(FALSE, FALSE, sizeof(Credit));
    system->assets = g_new(void *, G_N_ELEMENTS(kinds));
    for (size_t kind = 0; kind < G_N_ELEMENTS(kinds); kind++)
        system->assets[kind] = kinds[kind]->read(system, folder, faults);
    behaviour_check(&system->base, settings, faults);
    criterion_check(&system->base, settings, faults);
    g_autoptr(Table) capex = table_read(&capex_table, folder, &system->base.notation, faults);
    g_autoptr(Table) budgets = table_read(&budget_table, folder, &system->base.notation, faults);
    timing_prepare(&system->base, capex, budgets, faults);
    g_autoptr(Table) events = table_read(&event_table, folder, &system->base.notation, faults);
    event_effects_prepare(&system->base, events, bus_table.name, generator_table.name, faults);

    if (faults_count(faults) > earlier_faults) {
        operator_destroy(&system->base);
        return NULL;
    }
    if (study->path_count > 0)
        set_price_ceiling(system, settings, faults);
    return &system->base;
}
