/* PyPSA's lines and transformers. In a network of buses whose carrier is not AC, resistance takes
 * the place of reactance. */
#include "library/import/pypsa/pypsa_parts.h"

static const double BASE_MVA = 100;
/* What stands for no impedance, as a share of the least other one. */
static const double NEGLIGIBLE = 1e-6;

typedef struct {
    Item item;
    Size size;
    double impedance; /* per unit on 1 MVA */
    double tap;
    double shift;
} Branch;

static bool is_alternating(Item bus)
{
    return g_str_equal(pypsa_text(bus, "carrier", "AC"), "AC");
}

static Branch read_line(const Pypsa *import, Item item, Item bus)
{
    const char *type = pypsa_text(item, "type", NULL);
    double ohms = 0;
    if (type) {
        LineType each = pypsa_line_type(import, item, type);
        ohms = (is_alternating(bus) ? each.x : each.r) * pypsa_number(item, "length", 0) /
               pypsa_number(item, "num_parallel", 1);
    } else {
        ohms = pypsa_number(item, is_alternating(bus) ? "x" : "r", 0);
    }
    return (Branch){item, pypsa_size(import, item, "s_nom", import->power_scale),
                    ohms / pow(pypsa_number(bus, "v_nom", 1), 2), 1, 0};
}

static Branch read_transformer(const Pypsa *import, Item item, Item bus)
{
    Branch branch = {item, pypsa_size(import, item, "s_nom", import->power_scale), 0, 1, 0};
    const char *name = pypsa_text(item, "type", NULL);
    if (name) {
        TransformerType type = pypsa_transformer_type(import, item, name);
        double percent =
            is_alternating(bus) ? sqrt(pow(type.vsc, 2) - pow(type.vscr, 2)) : type.vscr;
        branch.impedance = percent / 100 / pypsa_number(item, "num_parallel", 1) / type.s_nom;
        branch.tap =
            1 + (pypsa_number(item, "tap_position", 0) - type.tap_neutral) * type.tap_step / 100;
        branch.shift = type.phase_shift;
        if (!pypsa_flag(item, "s_nom_extendable", false))
            branch.size.fixed = type.s_nom;
    } else {
        branch.impedance =
            pypsa_number(item, is_alternating(bus) ? "x" : "r", 0) / pypsa_number(item, "s_nom", 0);
        branch.tap = pypsa_number(item, "tap_ratio", 1);
        branch.shift = pypsa_steady(import, item, "phase_shift", 0);
    }
    if (pypsa_number(item, "phase_shift_min", 0) < pypsa_number(item, "phase_shift_max", 0))
        pypsa_lose(import, item, "a phase shift that is optimised");
    if (branch.shift != 0 && import->version < 10300) {
        draft_omit(import->draft, item.origin,
                   "a phase shift, which PyPSA's optimisation ignored before version 1.3");
        branch.shift = 0;
    }
    return branch;
}

static void read_table(const Pypsa *import, const char *name,
                       Branch (*read)(const Pypsa *, Item, Item), GArray *branches)
{
    Components *table = pypsa_components(import->folder, name);
    for (int row = 0; row < pypsa_count(table); row++) {
        Item item = pypsa_item(table, row);
        if (!pypsa_is_active(import, item))
            continue;
        int from = pypsa_bus(import, item, "bus0");
        int to = pypsa_bus(import, item, "bus1");
        if (from < 0 || to < 0)
            continue;
        Item bus = pypsa_item(import->buses, from);
        if (is_alternating(bus) != is_alternating(pypsa_item(import->buses, to)))
            faults_add(import->faults, item.origin.file, item.origin.line,
                       "it joins an AC bus to one of another carrier, which takes a link");
        Branch branch = read(import, item, bus);
        if (isfinite(branch.impedance))
            g_array_append_val(branches, branch);
        else
            faults_add(import->faults, item.origin.file, item.origin.line,
                       "its impedance is not finite; s_nom, v_nom and num_parallel must not be 0");
    }
}

static void add_branch(const Pypsa *import, const Branch *branch, double least_impedance)
{
    Item item = branch->item;
    Components *lines = pypsa_components(import->folder, "lines");
    bool clashes = item.table != lines && pypsa_find(lines, item.id) >= 0;
    g_autofree char *id = g_strconcat(clashes ? "transformer " : "", item.id, NULL);
    double share = pypsa_steady(import, item, "s_max_pu", 1);
    DraftRow *row = pypsa_fixed_row(import, item, "electricity/lines", id, branch->size);
    draft_text(row, "from", "%s", pypsa_text(item, "bus0", ""));
    draft_text(row, "to", "%s", pypsa_text(item, "bus1", ""));
    double impedance = branch->impedance != 0 ? branch->impedance : NEGLIGIBLE * least_impedance;
    if (branch->impedance == 0)
        draft_assume(import->draft, item.origin,
                     "a branch without impedance has a millionth of the least other one");
    draft_number(row, "reactance", BASE_MVA * impedance);
    draft_number(row, "capacity", share * branch->size.fixed);
    pypsa_set(row, "tap", branch->tap, 1);
    pypsa_set(row, "phase_shift", branch->shift, 0);

    double unit = 0;
    DraftRow *more =
        pypsa_part_row(import, item, "electricity/upratings", id, branch->size, PART_EXTRA, &unit);
    if (more) {
        draft_text(more, "line", "%s", id);
        draft_number(more, "capacity", share * unit);
    }
}

static int root_of(int *parent, int bus)
{
    while (parent[bus] != bus)
        bus = parent[bus] = parent[parent[bus]];
    return bus;
}

/* PyPSA lets the flows round a loop without any impedance divide freely. */
static void check_loops(const Pypsa *import, const Branch *branches, guint count)
{
    g_autofree int *parent = g_new(int, (gsize)pypsa_count(import->buses));
    for (int bus = 0; bus < pypsa_count(import->buses); bus++)
        parent[bus] = bus;
    for (const Branch *branch = branches; branch < branches + count; branch++) {
        if (branch->impedance != 0)
            continue;
        int from = root_of(parent, pypsa_bus(import, branch->item, "bus0"));
        int to = root_of(parent, pypsa_bus(import, branch->item, "bus1"));
        if (from == to)
            pypsa_lose(import, branch->item, "the free flows round a loop without impedance");
        parent[from] = to;
    }
}

void pypsa_add_branches(const Pypsa *import)
{
    draft_table(import->draft, "electricity/lines", "id,from,to,reactance,capacity");
    g_autoptr(GArray) list = g_array_new(FALSE, FALSE, sizeof(Branch));
    read_table(import, "lines", read_line, list);
    read_table(import, "transformers", read_transformer, list);
    if (list->len == 0)
        return;
    const Branch *branches = &g_array_index(list, Branch, 0);
    double least = 1;
    for (guint i = 0; i < list->len; i++)
        least = branches[i].impedance != 0 ? fmin(least, fabs(branches[i].impedance)) : least;
    for (guint i = 0; i < list->len; i++)
        add_branch(import, &branches[i], least);
    check_loops(import, branches, list->len);
}
