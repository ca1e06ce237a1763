/* PyPSA's links as DC lines. A link takes p from bus0 and gives efficiency × p to bus1, also where
 * p is negative. */
#include "library/import/pypsa/pypsa_parts.h"

/* What one end can send for each MW of nominal size, and the share that arrives. */
typedef struct {
    const char *bus;
    double least;
    double most;
    double efficiency;
} End;

static void list_losses(const Pypsa *import, Item item)
{
    for (int port = 2;; port++) {
        g_autofree char *column = g_strdup_printf("bus%d", port);
        if (!pypsa_has_column(item.table, column))
            break;
        if (*pypsa_text(item, column, ""))
            pypsa_lose(import, item, "a link's third and further buses");
    }
    pypsa_lose_if_set(import, item, NAMES("marginal_cost_quadratic", "delay"), 0);
    pypsa_lose_if_set(import, item, NAMES("ramp_limit_up", "ramp_limit_down"), NAN);
    if (pypsa_flag(item, "committable", false) || pypsa_flag(item, "maintainable", false))
        pypsa_lose(import, item, "a link's commitment or maintenance");
}

bool pypsa_link_is_scheduled(const Pypsa *import, Item link, Values *flow)
{
    *flow = pypsa_set_point(import, link, "p_set");
    for (int i = 0; i < import->count; i++)
        if (isnan(values_at(*flow, i)))
            return false;
    return true;
}

/* The least size that carries the flow; NAN if none does. */
static double size_for(const Pypsa *import, Item item, Size size, Values flow)
{
    static const double ROUNDING = 1e-9;
    Values least = pypsa_values(item, "p_min_pu", 0);
    Values most = pypsa_values(item, "p_max_pu", 1);
    double needed = size.fixed;
    for (int i = 0; i < import->count; i++) {
        double share = values_at(values_at(flow, i) > 0 ? most : least, i);
        needed = share != 0 ? fmax(needed, values_at(flow, i) / share) : needed;
    }
    if (size.module > 0)
        needed = size.module * ceil(needed / size.module - ROUNDING);
    needed = fmin(needed, size.fixed + size.extra);
    for (int i = 0; i < import->count; i++)
        if (values_at(flow, i) < (values_at(least, i) - ROUNDING) * needed ||
            values_at(flow, i) > (values_at(most, i) + ROUNDING) * needed)
            return NAN;
    return needed;
}

/* Nothing is left to choose, so a row that carries nothing bears the cost. */
static void add_scheduled_link(const Pypsa *import, Item item, Values flow)
{
    Size size = pypsa_size(import, item, "p_nom", INFINITY);
    double cost = size.cost * size_for(import, item, size, flow);
    list_losses(import, item);
    if (isnan(cost)) {
        faults_add(import->faults, item.origin.file, item.origin.line,
                   "p_set: lies outside the link's limits");
        return;
    }
    Values price = pypsa_values(item, "marginal_cost", 0);
    for (int i = 0; i < import->count; i++)
        cost += import->snapshots[i].weight * values_at(price, i) * values_at(flow, i);
    draft_assume(import->draft, item.origin,
                 "a link whose p_set fixes its flow is part of the demand at its buses, and any "
                 "cost stands in a row 'NAME (cost)' of electricity/dc_lines.csv");
    if (cost < 0 || size.cost < 0)
        pypsa_lose(import, item, "what a link earns by its p_set or its size");
    if (cost <= 0)
        return;
    DraftRow *row = draft_row(import->draft, "electricity/dc_lines", item.origin);
    draft_text(row, "id", "%s (cost)", item.id);
    draft_text(row, "from", "%s", pypsa_text(item, "bus0", ""));
    draft_text(row, "to", "%s", pypsa_text(item, "bus1", ""));
    draft_number(row, "capacity", 0);
    draft_number(row, "fixed_cost", cost);
}

static void add_link(const Pypsa *import, Item item)
{
    double efficiency = pypsa_steady(import, item, "efficiency", 1);
    double least = pypsa_steady(import, item, "p_min_pu", 0);
    double most = pypsa_steady(import, item, "p_max_pu", 1);
    double cost = pypsa_steady(import, item, "marginal_cost", 0);
    Size size = pypsa_size(import, item, "p_nom", import->power_scale);
    list_losses(import, item);
    if (efficiency <= 0) {
        pypsa_lose(import, item, "a link with an efficiency of 0 or less");
        return;
    }
    End from = {pypsa_text(item, "bus0", ""), fmax(least, 0), fmax(most, 0), efficiency};
    End to = {pypsa_text(item, "bus1", ""), fmax(-most, 0) * efficiency,
              fmax(-least, 0) * efficiency, 1 / efficiency};
    if (cost < 0 || (cost != 0 && least < 0)) {
        pypsa_lose(import, item, "what a link earns by a negative marginal_cost or a reverse flow");
        cost = fmax(cost, 0);
    }
    /* Only a DC line's reverse flow can gain power, and only its forward one has a minimum. */
    if (efficiency > 1 || (efficiency == 1 && to.least > 0)) {
        End first = from;
        from = to;
        to = first;
    }
    if (to.least > 0)
        pypsa_lose(import, item, "the least flow of a link that gains power");
    for (Part part = 0; part < PART_COUNT; part++) {
        double unit = 0;
        DraftRow *row =
            pypsa_part_row(import, item, "electricity/dc_lines", item.id, size, part, &unit);
        if (!row)
            continue;
        draft_text(row, "from", "%s", from.bus);
        draft_text(row, "to", "%s", to.bus);
        draft_number(row, "capacity", from.most * unit);
        draft_number(row, "reverse_capacity", to.most * unit);
        pypsa_set(row, "minimum", from.least * unit, 0);
        pypsa_set(row, "loss_share", 1 - from.efficiency, 0);
        pypsa_set(row, "reverse_loss_share", to.most > 0 ? 1 - to.efficiency : 0, 0);
        pypsa_set(row, "variable_cost", cost, 0);
    }
}

void pypsa_add_links(const Pypsa *import)
{
    Components *table = pypsa_components(import->folder, "links");
    for (int row = 0; row < pypsa_count(table); row++) {
        Item item = pypsa_item(table, row);
        Values flow = {0};
        if (!pypsa_is_active(import, item) || pypsa_bus(import, item, "bus0") < 0 ||
            pypsa_bus(import, item, "bus1") < 0)
            continue;
        if (pypsa_link_is_scheduled(import, item, &flow)) {
            add_scheduled_link(import, item, flow);
            continue;
        }
        if (!isnan(flow.low))
            pypsa_lose(import, item, "a link's 'p_set' for only some snapshots");
        add_link(import, item);
    }
}
