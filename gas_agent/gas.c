#include "gas_agent/gas.h"

#include "common/model/behaviour.h"
#include "common/model/day_sequence.h"
#include "common/model/event_effects.h"
#include "common/model/limit_share.h"
#include "common/model/price_ceiling.h"
#include "common/model/security/criterion.h"
#include "common/model/timing.h"
#include "gas_agent/assets/kinds.h"
#include "gas_agent/calendar.h"
#include "gas_agent/nodes.h"
#include "gas_agent/pipe_law.h"
#include "gas_agent/private_values.h"
#include "gas_agent/throughput.h"
#include "gas_agent/verify.h"

static const AssetKind *const kinds[GAS_TABLE_COUNT] = {
    [GAS_SUPPLIES] = &supply_kind,
    [GAS_STORES] = &gas_store_kind,
    [GAS_PIPES] = &pipe_kind,
    [GAS_RESISTORS] = &resistor_kind,
    [GAS_SHORT_PIPES] = &short_pipe_kind,
    [GAS_VALVES] = &valve_kind,
    [GAS_REGULATORS] = &regulator_kind,
    [GAS_COMPRESSORS] = &compressor_kind,
};

const TableSpec *const gas_tables[] = {
    [GAS_NODES] = &node_spec,
    [GAS_SUPPLIES] = &supply_kind.spec,
    [GAS_STORES] = &gas_store_kind.spec,
    [GAS_PIPES] = &pipe_kind.spec,
    [GAS_RESISTORS] = &resistor_kind.spec,
    [GAS_SHORT_PIPES] = &short_pipe_kind.spec,
    [GAS_VALVES] = &valve_kind.spec,
    [GAS_REGULATORS] = &regulator_kind.spec,
    [GAS_COMPRESSORS] = &compressor_kind.spec,
    [GAS_PROFILE] = &gas_profile_spec,
    [GAS_GROWTH] = &gas_growth_spec,
    [GAS_PRICES] = &supply_price_spec,
    [GAS_CAPEX] = &capex_table,
    [GAS_BUDGETS] = &budget_table,
    [GAS_EVENTS] = &event_table,
    [GAS_TABLE_COUNT] = &day_sequence_table, /* which the Operator keeps */
    NULL,
};

const Field gas_fields[] = {
    {"flow", FIELD_CHOICE, offsetof(Gas, flow), .fallback = "transport",
     .choices = (const char *const[]){"transport", "relaxed", "weymouth", NULL},
     .help = "transport: capacities only; relaxed: f² ≤ K²·Δ(p²) in the direction of flow; "
             "weymouth: f·|f| = K²·Δ(p²)."},
    {"sound_speed", FIELD_NUMBER, offsetof(Gas, sound_speed), .range = RANGE_POSITIVE,
     .unit = "m/s", .help = "The speed of sound in the gas. Diameters and power limits need it."},
    {"unit_mass", FIELD_NUMBER, offsetof(Gas, unit_mass), .range = RANGE_POSITIVE, .unit = "kg",
     .help = "The mass of one gas unit. Diameters and power limits need it."},
    {"pressure_unit", FIELD_NUMBER, offsetof(Gas, pascals), .range = RANGE_POSITIVE, .unit = "Pa",
     .help = "The size of one pressure unit, such as `1 psi`. Absent: a bar. Diameters need it, "
             "and so do pressures in several units."},
    {"heat_capacity_ratio", FIELD_NUMBER, offsetof(Gas, heat_capacity_ratio), .fallback = "1.3",
     .range = RANGE_POSITIVE, .help = "The gas's cp / cv, for compressors' power."},
    {"emission_rate", FIELD_NUMBER, offsetof(Gas, emission_rate), .fallback = "0",
     .range = RANGE_NON_NEGATIVE, .unit = "t per gas unit",
     .help =
         "What its customers and compressors emit, under the study's `emission_cap`. Power plants "
         "count their own."},
    {0},
};

static Asset *asset_at(const Gas *gas, int table, int row)
{
    char *rows = table_rows(gas->tables[table]);
    return (Asset *)(void *)(rows + (size_t)row * kinds[table]->spec.row_size);
}

static void add_operation(const Operator *self, Operation *operation)
{
    const Gas *gas = (const Gas *)self;
    SteadyState steady = steady_state_begin(gas, operation);
    nodes_deliver(&steady);
    for (int table = 0; table < GAS_TABLE_COUNT; table++)
        for (int row = 0; kinds[table] && row < table_count(gas->tables[table]); row++)
            if (!operation_is_out(operation, asset_at(gas, table, row)))
                kinds[table]->add(&steady, asset_at(gas, table, row));
    if (steady.pressure) {
        for (guint i = 0; i < gas->corridors->len; i++)
            pipe_law_add_corridor(&steady, &g_array_index(gas->corridors, Corridor, i));
        steady_state_cut_directions(&steady);
    }
    steady_state_clear(&steady);
}

static void destroy(Operator *self)
{
    Gas *gas = (Gas *)self;
    for (GArray **nodes = gas->link_nodes; *nodes; nodes++)
        g_array_unref(*nodes);
    for (int node = 0; node < gas->node_count; node++)
        g_array_unref(gas->corridors_at[node]);
    for (guint i = 0; i < gas->corridors->len; i++)
        g_ptr_array_unref(g_array_index(gas->corridors, Corridor, i).arcs);
    for (int table = 0; table < GAS_TABLE_COUNT; table++)
        table_destroy(gas->tables[table]);
    calendar_destroy(gas->calendar);
    g_array_unref(gas->corridors);
    g_ptr_array_unref(gas->arcs);
    g_free((void *)gas->corridors_at);
    g_free((void *)gas->link_nodes);
    g_free(gas);
}

static void read_settings(Gas *gas, const char *folder, Overrides overrides, Faults *faults)
{
    g_autofree char *file = g_build_filename(folder, "operator.yaml", NULL);
    operator_read_settings(&gas->base, file, gas_fields, overrides, faults);
    table_check_changes(gas_tables, &gas->base.notation, faults);
    if (!isnan(gas->pascals))
        notation_state_pressure(&gas->base.notation, gas->pascals);
    if ((gas->emission_rate > 0) != gas->base.study->caps_emissions)
        faults_warn(
            faults, file, 0, "%s",
            gas->emission_rate > 0
                ? "emission_rate counts only under an emission_cap in study.yaml"
                : "without an emission_rate, the study's emission_cap leaves out gas's customers");
    if (gas->heat_capacity_ratio <= 1)
        faults_add(faults, file, 0, "heat_capacity_ratio %g must be above 1",
                   gas->heat_capacity_ratio);
}

static void read_tables(Gas *gas, const char *folder, Faults *faults)
{
    int earlier_faults = faults_count(faults);
    for (int table = 0; table < GAS_TABLE_COUNT; table++)
        gas->tables[table] =
            table == GAS_PIPES
                ? table_read_connections(gas_tables[table], folder, gas->tables[GAS_NODES],
                                         &gas->base.notation, faults)
                : table_read(gas_tables[table], folder, &gas->base.notation, faults);
    gas->pascals = notation_pascals(&gas->base.notation);
    if (table_count(gas->tables[GAS_NODES]) == 0 && faults_count(faults) == earlier_faults)
        faults_add(faults, table_file(gas->tables[GAS_NODES]), 0, "the network has no node");
}

static void prepare_assets(Gas *gas, Faults *faults)
{
    for (int table = 0; table < GAS_TABLE_COUNT; table++) {
        for (int row = 0; kinds[table] && row < table_count(gas->tables[table]); row++) {
            Asset *asset = asset_at(gas, table, row);
            asset->table = kinds[table]->spec.name;
            kinds[table]->prepare(gas, asset, faults);
            operator_add_asset(&gas->base, asset, faults);
        }
    }
    for (guint i = 0; i < gas->arcs->len; i++) {
        Arc *arc = gas->arcs->pdata[i];
        arc->reverse_capacity *= behaviour_share_left(&gas->base, &arc->asset);
    }
}

static void set_price_ceiling(Gas *gas, const char *settings, Faults *faults)
{
    g_autoptr(GArray) prices = g_array_new(FALSE, FALSE, sizeof(StatedPrice));
    for (const Node *node = gas->nodes; node < gas->nodes + gas->node_count; node++) {
        bool own = node->curtailment_cost != gas->base.curtailment_cost;
        StatedPrice price = {node->curtailment_cost, own ? node->origin : (Origin){settings, 0},
                             "curtailment_cost", true};
        g_array_append_val(prices, price);
    }
    const Supply *supplies = table_rows(gas->tables[GAS_SUPPLIES]);
    for (int i = 0; i < table_count(gas->tables[GAS_SUPPLIES]); i++) {
        StatedPrice price = {supplies[i].price + supplies[i].handling_cost,
                             supplies[i].asset.origin, "price", false};
        g_array_append_val(prices, price);
    }
    price_ceiling_set(&gas->base, prices, faults);
}

Operator *gas_read(const Study *study, const char *folder, Overrides overrides, Faults *faults)
{
    int earlier_faults = faults_count(faults);
    Gas *gas = g_new0(Gas, 1);
    operator_init(&gas->base, ROLE_GAS, study);
    gas->base.add_operation = add_operation;
    gas->base.days_share_models = true;
    gas->base.verify = gas_verify;
    gas->base.list_private_values = gas_list_private_values;
    gas->base.destroy = destroy;
    gas->arcs = g_ptr_array_new();
    gas->corridors = g_array_new(FALSE, FALSE, sizeof(Corridor));

    read_settings(gas, folder, overrides, faults);
    read_tables(gas, folder, faults);
    day_sequence_read(&gas->base, folder, faults);
    nodes_prepare(gas, faults);
    prepare_assets(gas, faults);
    limit_share_unserved(&gas->base);
    g_autofree char *settings = g_build_filename(folder, "operator.yaml", NULL);
    behaviour_check(&gas->base, settings, faults);
    criterion_check(&gas->base, settings, faults);
    timing_prepare(&gas->base, gas->tables[GAS_CAPEX], gas->tables[GAS_BUDGETS], faults);
    event_effects_prepare(&gas->base, gas->tables[GAS_EVENTS], node_spec.name,
                          supply_kind.spec.name, faults);
    arcs_connect(gas, faults);
    gas->calendar = calendar_new(gas, faults);
    if (faults_count(faults) > earlier_faults) {
        operator_destroy(&gas->base);
        return NULL;
    }
    gas->base.has_pressure_law = gas->flow != FLOW_TRANSPORT;
    gas->base.has_exact_curves = gas->base.has_pressure_law;
    gas->base.has_stations = table_count(gas->tables[GAS_VALVES]) +
                                 table_count(gas->tables[GAS_REGULATORS]) +
                                 table_count(gas->tables[GAS_COMPRESSORS]) >
                             0;
    gas->throughput = throughput_of(gas);
    if (study->path_count > 0)
        set_price_ceiling(gas, settings, faults);
    return &gas->base;
}
