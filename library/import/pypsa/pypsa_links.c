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
    pypsa_lose_if_set(import, item, NAMES("p_set", "ramp_limit_up", "ramp_limit_down"), NAN);
    if (pypsa_flag(item, "committable", false) || pypsa_flag(item, "maintainable", false))
        pypsa_lose(import, item, "a link's commitment or maintenance");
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
        if (pypsa_is_active(import, item) && pypsa_bus(import, item, "bus0") >= 0 &&
            pypsa_bus(import, item, "bus1") >= 0)
            add_link(import, item);
    }
}
