#include "gas_agent/arc.h"

void arc_prepare(Gas *gas, Asset *asset, Faults *faults)
{
    Arc *arc = (Arc *)asset;
    Origin at = asset->origin;
    asset->from = table_resolve(gas->tables[GAS_NODES], arc->from, at, "from", faults);
    asset->to = table_resolve(gas->tables[GAS_NODES], arc->to, at, "to", faults);
    if (asset->from >= 0 && asset->from == asset->to)
        faults_add(faults, at.file, at.line, "from and to are the same node, '%s'", arc->from);
    else if (asset->from >= 0 && asset->to >= 0)
        g_ptr_array_add(gas->arcs, arc);
    if (arc->minimum > asset->capacity || isinf(arc->minimum))
        faults_add(faults, at.file, at.line,
                   "minimum %g must be finite and no more than capacity %g", arc->minimum,
                   asset->capacity);
    if (gas->flow == FLOW_TRANSPORT || asset->candidate == CANDIDATE_NO)
        return;
    if (asset->candidate == CANDIDATE_SIZED)
        faults_add(faults, at.file, at.line,
                   "candidate: 'sized' needs flow 'transport'; under a pressure law, use 'yes'");
    else
        asset->switched = asset->shapes_choice = true;
}

Range arc_flow_range(const Arc *arc)
{
    double capacity = arc->asset.capacity;
    if (arc->one_way || arc->minimum > 0)
        return (Range){arc->minimum, capacity};
    return (Range){isnan(arc->reverse_capacity) ? -capacity : -arc->reverse_capacity, capacity};
}

Range arc_finite_range(const Gas *gas, const Arc *arc)
{
    /* As much again as enters the network may circle through its compressors. */
    double most = fmax(2 * gas->throughput, arc->minimum);
    if (arc->asset.candidate == CANDIDATE_SIZED)
        most = INFINITY;
    return range_meet(arc_flow_range(arc), (Range){-most, most});
}

int arc_copies(const Arc *arc)
{
    return (int)most_units(&arc->asset);
}

void arc_carry(SteadyState *steady, const Arc *arc, Var var, double scale, double units)
{
    double capacity = arc->asset.capacity * units;
    flow_cost_charge(steady->operation, arc->cost, (Term){var, scale}, 1, arc->asset.id);
    steady_state_record(steady, "flows", arc->asset.id, "flow", var, scale);
    if (capacity > 0 && isfinite(capacity))
        steady_state_record(steady, "flows", arc->asset.id, "loading", var, scale / capacity);
}

void arc_add_transport(SteadyState *steady, const Asset *asset)
{
    const Arc *arc = (const Arc *)asset;
    Var units = steady_state_units(steady, asset, 0);
    Range range = units == NO_VAR ? arc_flow_range(arc) : arc_finite_range(steady->gas, arc);
    Var flow = steady_state_amount(steady, range, units, "flow", asset->id);
    operation_on_outage(steady->operation, asset, flow, 0, 0);
    steady_state_transfer(steady, asset->from, asset->to, flow, 1);
    arc_carry(steady, arc, flow, 1, most_units(asset));
}

static Corridor *corridor_between(Gas *gas, GHashTable *known, int from, int to)
{
    gint64 key = (gint64)MIN(from, to) * gas->node_count + MAX(from, to);
    int index = GPOINTER_TO_INT(g_hash_table_lookup(known, &key)) - 1;
    if (index < 0) {
        index = (int)gas->corridors->len;
        Corridor corridor = {from, to, g_ptr_array_new()};
        g_array_append_val(gas->corridors, corridor);
        g_array_append_val(gas->corridors_at[from], index);
        g_array_append_val(gas->corridors_at[to], index);
        g_hash_table_insert(known, g_memdup2(&key, sizeof key), GINT_TO_POINTER(index + 1));
    }
    return &g_array_index(gas->corridors, Corridor, index);
}

/* All arcs share one table of results, so one id may not serve two kinds. */
static void check_id(GHashTable *ids, Asset *asset, Faults *faults)
{
    if (!asset->id)
        return;
    const Asset *other = g_hash_table_lookup(ids, asset->id);
    if (!other)
        g_hash_table_insert(ids, asset->id, asset);
    else if (other->table != asset->table)
        faults_add(faults, asset->origin.file, asset->origin.line,
                   "duplicate id '%s': line %d of %s has it too", asset->id, other->origin.line,
                   other->table);
}

void arcs_connect(Gas *gas, Faults *faults)
{
    g_autoptr(GHashTable) known = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL);
    g_autoptr(GHashTable) ids = g_hash_table_new(g_str_hash, g_str_equal);
    gas->corridors_at = g_new0(GArray *, (size_t)gas->node_count + 1);
    for (int node = 0; node < gas->node_count; node++)
        gas->corridors_at[node] = g_array_new(FALSE, FALSE, sizeof(int));
    for (guint i = 0; i < gas->arcs->len; i++) {
        Asset *asset = gas->arcs->pdata[i];
        check_id(ids, asset, faults);
        g_ptr_array_add(corridor_between(gas, known, asset->from, asset->to)->arcs, asset);
    }
}
