/* What all of PyPSA's assets have: a size that may be extendable, and its cost. */
#include "library/import/pypsa/pypsa_parts.h"

/* A case needs a limit on each candidate: this many times the system's scale, at least. */
static const double ROOM = 100;

void pypsa_lose(const Pypsa *import, Item item, const char *what)
{
    draft_lose(import->draft, item.origin, "%s", what);
}

void pypsa_lose_if_set(const Pypsa *import, Item item, const char *const *names, double fallback)
{
    for (; *names; names++) {
        Values values = g_str_has_suffix(*names, "_set") ? pypsa_set_point(import, item, *names)
                                                         : pypsa_values(item, *names, fallback);
        if (!isnan(values.low) && (values.low != fallback || values.high != fallback))
            draft_lose(import->draft, item.origin, "'%s'", *names);
    }
}

double pypsa_steady(const Pypsa *import, Item item, const char *name, double fallback)
{
    Values values = pypsa_values(item, name, fallback);
    if (!values.each)
        return values.low;
    draft_lose(import->draft, item.origin, "the changes of '%s' in time", name);
    double mean = 0;
    for (int i = 0; i < import->count; i++)
        mean += values.each[i] * import->snapshots[i].weight / import->hours;
    return mean;
}

/* Before 1.0 only a series counted, and until 1.2.3 a cell only if some row had a series. */
Values pypsa_set_point(const Pypsa *import, Item item, const char *name)
{
    bool cells_count = import->version >= 10203 ||
                       (import->version >= 10000 && pypsa_has_series(item.table, name));
    return cells_count ? pypsa_values(item, name, NAN) : pypsa_series(item, name);
}

bool pypsa_is_active(const Pypsa *import, Item item)
{
    bool active = pypsa_flag(item, "active", true);
    if (!active)
        draft_omit(import->draft, item.origin, "a row that is not active");
    return active;
}

int pypsa_bus(const Pypsa *import, Item item, const char *column)
{
    const char *id = pypsa_text(item, column, "");
    int bus = pypsa_find(import->buses, id);
    if (bus < 0 && !*id)
        faults_add(import->faults, item.origin.file, item.origin.line, "%s: is needed", column);
    else if (bus < 0)
        faults_add(import->faults, item.origin.file, item.origin.line, "%s: there is no bus '%s'",
                   column, id);
    return bus;
}

static double cost_of(const Pypsa *import, Item item)
{
    double upkeep = pypsa_number(item, "fom_cost", 0);
    double overnight = pypsa_number(item, "overnight_cost", NAN);
    if (isnan(overnight))
        return pypsa_number(item, "capital_cost", 0) + upkeep;
    double rate = pypsa_number(item, "discount_rate", NAN);
    double life = pypsa_number(item, "lifetime", INFINITY);
    double annuity = isinf(life) ? fmax(rate, 0)
                     : rate == 0 ? 1 / life
                                 : rate / (1 - pow(1 + rate, -life));
    if (isnan(rate) || !(life > 0) || !isfinite(annuity))
        faults_add(import->faults, item.origin.file, item.origin.line,
                   "overnight_cost: needs a discount_rate, and a lifetime above 0");
    return overnight * annuity * import->hours / 8760 + upkeep;
}

static double nominal_number(Item item, const char *nominal, const char *ending, double fallback)
{
    g_autofree char *name = g_strconcat(nominal, ending, NULL);
    return pypsa_number(item, name, fallback);
}

Size pypsa_size(const Pypsa *import, Item item, const char *nominal, double scale)
{
    g_autofree char *flag = g_strconcat(nominal, "_extendable", NULL);
    if (!pypsa_flag(item, flag, false))
        return (Size){.fixed = pypsa_number(item, nominal, 0)};
    double least = nominal_number(item, nominal, "_min", 0);
    double most = nominal_number(item, nominal, "_max", INFINITY);
    double given = nominal_number(item, nominal, "_set", NAN);
    Size size = {.module = nominal_number(item, nominal, "_mod", 0), .cost = cost_of(import, item)};
    least = fmax(least, given);
    most = fmin(most, given);
    if (least < 0)
        pypsa_lose(import, item, "a size that may be negative");
    size.fixed = size.module > 0 ? size.module * ceil(least / size.module - 1e-9) : least;
    size.fixed = fmax(size.fixed, 0);
    if (size.fixed > most * (1 + 1e-9))
        faults_add(import->faults, item.origin.file, item.origin.line,
                   "%s: no size lies within its limits", nominal);
    size.extra = fmax(most - size.fixed, 0);
    if (isinf(most) && isfinite(scale)) {
        size.extra = pow(10, ceil(log10(ROOM * fmax(scale, size.module))));
        draft_assume(import->draft, item.origin,
                     "%s grows by at most %g, as max_units must be finite", nominal, size.extra);
    }
    return size;
}

DraftRow *pypsa_fixed_row(const Pypsa *import, Item item, const char *table, const char *id,
                          Size size)
{
    DraftRow *row = draft_row(import->draft, table, item.origin);
    draft_text(row, "id", "%s", id);
    pypsa_set(row, "fixed_cost", size.cost * size.fixed, 0);
    return row;
}

DraftRow *pypsa_part_row(const Pypsa *import, Item item, const char *table, const char *id,
                         Size size, Part part, double *unit)
{
    if (part == PART_FIXED) {
        *unit = size.fixed;
        g_autofree char *name = g_strconcat(id, size.extra > 0 ? " (minimum)" : "", NULL);
        return size.fixed == 0 && size.extra > 0 ? NULL
                                                 : pypsa_fixed_row(import, item, table, name, size);
    }
    if (size.extra == 0)
        return NULL;
    bool whole = size.module > 0;
    *unit = whole ? size.module : 1;
    DraftRow *row = draft_row(import->draft, table, item.origin);
    draft_text(row, "id", "%s", id);
    draft_text(row, "candidate", whole ? "yes" : "sized");
    draft_number(row, "max_units", whole ? floor(size.extra / *unit + 1e-9) : size.extra);
    draft_number(row, "capex", size.cost * *unit);
    return row;
}

double pypsa_carrier_number(const Pypsa *import, const char *carrier, const char *name)
{
    Components *carriers = pypsa_components(import->folder, "carriers");
    int row = pypsa_find(carriers, carrier);
    return row < 0 ? 0 : pypsa_number(pypsa_item(carriers, row), name, 0);
}

void pypsa_set(DraftRow *row, const char *column, double value, double fallback)
{
    if (value != fallback)
        draft_number(row, column, value);
}
