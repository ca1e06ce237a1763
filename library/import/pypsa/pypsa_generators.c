/* PyPSA's generators. Its dispatch p counts at the bus as sign × p, and a case has the latter. */
#include "library/import/pypsa/pypsa_parts.h"

typedef struct {
    Item item;
    Size size;
    double sign;
    bool commits;
    /* For each MW of nominal size. */
    Values least;
    Values most;
    double ramp; /* in an hour; may be infinite */

    Values cost;
    double quadratic_cost;
    double stand_by_cost;
    double start_cost;
    double energy; /* the most in all; may be infinite */
    double emission_rate;
    const char *fuel; /* or NULL */
} Unit;

static Values combine(const Pypsa *import, double a, Values first, double b, Values second)
{
    if (!first.each && !second.each)
        return (Values){NULL, a * first.low + b * second.low, a * first.low + b * second.low};
    double *each = g_new(double, (gsize)import->count);
    for (int i = 0; i < import->count; i++)
        each[i] = a * values_at(first, i) + b * values_at(second, i);
    return pypsa_keep_values(import->folder, each);
}

static Values scaled(const Pypsa *import, double factor, Values values)
{
    return factor == 1 ? values : combine(import, factor, values, 0, (Values){0});
}

/* A limit that gives way to the set points, where there are any. */
static Values pinned(const Pypsa *import, Values limit, Values points, double size)
{
    double *each = g_new(double, (gsize)import->count);
    for (int i = 0; i < import->count; i++)
        each[i] = isnan(values_at(points, i)) ? values_at(limit, i) : values_at(points, i) / size;
    return pypsa_keep_values(import->folder, each);
}

static void check_range(const Pypsa *import, Item item, Values least, Values most,
                        const char *cause)
{
    for (int i = 0; i < (least.each || most.each ? import->count : 1); i++) {
        if (values_at(least, i) <= values_at(most, i) + 1e-9)
            continue;
        faults_add(import->faults, item.origin.file, item.origin.line, "%s in the snapshot '%s'",
                   cause, import->snapshots[i].name);
        return;
    }
}

static void read_range(const Pypsa *import, Unit *unit)
{
    Item item = unit->item;
    Values least = pypsa_values(item, "p_min_pu", 0);
    Values most = pypsa_values(item, "p_max_pu", 1);
    Values points = pypsa_set_point(import, item, "p_set");
    if (!unit->commits && unit->size.fixed > 0)
        check_range(import, item, least, most, "p_min_pu is above p_max_pu");
    if (!isnan(points.low) && (unit->commits || unit->size.extra > 0 || unit->size.fixed == 0)) {
        pypsa_lose(import, item, "'p_set' of a generator that is committable or has no fixed size");
    } else if (!isnan(points.low)) {
        Values low = pinned(import, least, points, unit->size.fixed);
        Values high = pinned(import, most, points, unit->size.fixed);
        check_range(import, item, least, low, "p_set is below p_min_pu");
        check_range(import, item, high, most, "p_set is above p_max_pu");
        least = low;
        most = high;
    }
    unit->least = scaled(import, unit->sign, unit->sign > 0 ? least : most);
    unit->most = scaled(import, unit->sign, unit->sign > 0 ? most : least);
    if (unit->most.low < 0)
        pypsa_lose(import, item, "the power that a generator must draw");
}

static void read_costs(const Pypsa *import, Unit *unit)
{
    Item item = unit->item;
    unit->cost = scaled(import, 1 / unit->sign, pypsa_values(item, "marginal_cost", 0));
    unit->quadratic_cost =
        pypsa_steady(import, item, "marginal_cost_quadratic", 0) / (unit->sign * unit->sign);
    if (unit->quadratic_cost != 0 && unit->size.extra > 0) {
        pypsa_lose(import, item, "a quadratic cost of an extendable generator");
        unit->quadratic_cost = 0;
    }
    bool has_others = unit->quadratic_cost != 0 || unit->stand_by_cost != 0;
    if (unit->cost.each && (has_others || unit->cost.low * unit->cost.high < 0)) {
        double mean = pypsa_steady(import, item, "marginal_cost", 0) / unit->sign;
        unit->cost = (Values){NULL, mean, mean};
    }
}

static void read_commitment(const Pypsa *import, Unit *unit)
{
    Item item = unit->item;
    unit->stand_by_cost = pypsa_steady(import, item, "stand_by_cost", 0);
    unit->start_cost = pypsa_number(item, "start_up_cost", 0);
    pypsa_lose_if_set(import, item, NAMES("shut_down_cost"), 0);
    pypsa_lose_if_set(import, item, NAMES("ramp_limit_start_up", "ramp_limit_shut_down"), 1);
    if (pypsa_number(item, "min_up_time", 0) > 1 || pypsa_number(item, "min_down_time", 0) > 1)
        pypsa_lose(import, item, "minimum up and down times");
    if (unit->size.extra > 0 || pypsa_number(item, "p_nom_mod", 0) > 0 || unit->sign < 0)
        pypsa_lose(import, item, "the commitment of an extendable or modular generator, or a load");
    if (unit->start_cost != 0 && isnan(import->store_ratio))
        pypsa_lose(import, item, "start costs where the weightings are not in proportion");
    unit->start_cost *= isnan(import->store_ratio) ? 1 : import->store_ratio;
}

/* PyPSA's limits are for each snapshot, and a case's for each hour. */
static void read_ramp(const Pypsa *import, Unit *unit)
{
    Item item = unit->item;
    double span =
        (unit->most.high - fmin(unit->least.low, unit->commits ? 0 : INFINITY)) / fabs(unit->sign);
    double up = fmin(pypsa_steady(import, item, "ramp_limit_up", NAN), span);
    double down = fmin(pypsa_steady(import, item, "ramp_limit_down", NAN), span);
    bool even = true;
    for (int i = 1; i < import->count; i++)
        even = even && import->snapshots[i].duration == import->snapshots[0].duration;
    unit->ramp = INFINITY;
    if (fmin(up, down) < span && (up != down || !even || unit->commits))
        pypsa_lose(import, item,
                   "ramp limits that differ up and down, of a committable generator, or between "
                   "snapshots of different lengths");
    else if (up < span)
        unit->ramp = up * fabs(unit->sign) / import->snapshots[0].duration;
    if ((fmin(up, down) < span || unit->start_cost != 0 ||
         (unit->commits && pypsa_number(item, "min_down_time", 0) > 0)) &&
        (pypsa_number(item, "up_time_before", 1) <= 0 || !isnan(pypsa_number(item, "p_init", NAN))))
        pypsa_lose(import, item, "a generator's state before the first snapshot");
}

static void read_limits(const Pypsa *import, Unit *unit)
{
    Item item = unit->item;
    const char *carrier = pypsa_text(item, "carrier", "");
    double emitted = pypsa_carrier_number(import, carrier, import->emission_column);
    if (emitted != 0 && import->caps_emissions)
        emitted /= pypsa_steady(import, item, "efficiency", 1) * unit->sign;
    else if (emitted != 0)
        emitted /= pypsa_values(item, "efficiency", 1).high * unit->sign;
    unit->emission_rate = emitted > 0 && isfinite(emitted) ? emitted : 0;
    if (import->caps_emissions && unit->emission_rate != emitted)
        pypsa_lose(import, item, "negative or infinite emissions");
    unit->fuel = g_hash_table_lookup(import->carrier_limits, carrier);

    double most = pypsa_number(item, "e_sum_max", INFINITY);
    unit->energy = most * unit->sign / import->generator_ratio;
    if (isinf(most) || !(unit->energy >= 0) || unit->size.extra > 0 || unit->sign < 0)
        unit->energy = INFINITY;
    if (isfinite(most) && isinf(unit->energy))
        pypsa_lose(import, item, "this generator's 'e_sum_max'");
    double least = pypsa_number(item, "e_sum_min", -INFINITY);
    if (least > 0 || (isfinite(least) && (unit->least.low < 0 || unit->sign < 0)))
        pypsa_lose(import, item, "'e_sum_min'");
    if (pypsa_flag(item, "maintainable", false))
        pypsa_lose(import, item, "the scheduling of maintenance");
}

static void fill_row(Pypsa *import, const Unit *unit, DraftRow *row, double size,
                     const char *series)
{
    Item item = unit->item;
    draft_text(row, "bus", "%s", pypsa_text(item, "bus", ""));
    if (*pypsa_text(item, "carrier", ""))
        draft_text(row, "technology", "%s", pypsa_text(item, "carrier", ""));
    /* A share of the nominal size stays as it is, so that a plant keeps its rating. */
    double top = fmax(unit->most.high, unit->most.each ? fabs(unit->sign) : 0);
    draft_number(row, "capacity", top * size);
    pypsa_set_series(import, row, "availability", item, series, unit->most, top);
    double cost = unit->cost.high > 0 ? unit->cost.high : unit->cost.low;
    draft_number(row, "variable_cost", cost);
    pypsa_set_series(import, row, "cost_series", item, "marginal_cost", unit->cost, cost);
    pypsa_set(row, "min_output", fmin(unit->least.high, top) * size, 0);
    if (unit->least.high > 0 && !unit->commits)
        draft_text(row, "must_run", "yes");
    pypsa_set(row, "quadratic_cost", unit->quadratic_cost, 0);
    pypsa_set(row, "no_load_cost", unit->stand_by_cost, 0);
    pypsa_set(row, "start_cost", unit->start_cost, 0);
    draft_number(row, "ramp_rate", unit->ramp * size);
    draft_number(row, "yearly_energy", unit->energy);
    pypsa_set(row, "emission_rate", unit->emission_rate, 0);
    if (unit->fuel) {
        draft_text(row, "fuel", "%s", unit->fuel);
        draft_number(row, "fuel_rate", 1 / unit->sign);
    }
}

/* A unit that must run gives its minimum output, or all that is available if that is less. */
static bool has_plain_minimum(const Pypsa *import, const Unit *unit)
{
    bool plain = !unit->commits || !unit->least.each;
    for (int i = 0; plain && unit->least.each && i < import->count; i++)
        plain = unit->least.each[i] == fmin(unit->least.high, values_at(unit->most, i));
    return plain;
}

/* Any other minimum becomes a row of its own, where the rest does not depend on it. */
static void split_off_minimum(Pypsa *import, Unit *unit)
{
    if (unit->least.low < 0 || unit->commits || unit->size.extra > 0 || isfinite(unit->ramp) ||
        isfinite(unit->energy) || unit->quadratic_cost != 0) {
        pypsa_lose(import, unit->item, "the changes of this generator's lower limit in time");
        unit->least = (Values){NULL, unit->least.low, unit->least.low};
        return;
    }
    Unit base = *unit;
    base.most = base.least;
    g_autofree char *id = g_strconcat(unit->item.id, " (must run)", NULL);
    fill_row(import, &base,
             pypsa_fixed_row(import, unit->item, "electricity/generators", id, (Size){0}),
             unit->size.fixed, "p_min_pu");
    unit->most = combine(import, 1, unit->most, -1, unit->least);
    unit->least = (Values){0};
}

static void add_generator(Pypsa *import, Item item)
{
    Unit unit = {item, .sign = pypsa_number(item, "sign", 1),
                 .commits = pypsa_flag(item, "committable", false)};
    if (unit.sign == 0)
        faults_add(import->faults, item.origin.file, item.origin.line, "sign: must not be 0");
    if (pypsa_bus(import, item, "bus") < 0 || unit.sign == 0)
        return;
    unit.size = pypsa_size(import, item, "p_nom", import->power_scale / fabs(unit.sign));
    read_range(import, &unit);
    if (unit.commits)
        read_commitment(import, &unit);
    read_costs(import, &unit);
    read_ramp(import, &unit);
    read_limits(import, &unit);
    if (!has_plain_minimum(import, &unit))
        split_off_minimum(import, &unit);
    for (Part part = 0; part < PART_COUNT; part++) {
        double size = 0;
        DraftRow *row =
            pypsa_part_row(import, item, "electricity/generators", item.id, unit.size, part, &size);
        if (row)
            fill_row(import, &unit, row, size, "p_max_pu");
    }
}

void pypsa_add_generators(Pypsa *import)
{
    draft_table(import->draft, "electricity/generators", "id,bus,capacity,variable_cost");
    Components *table = pypsa_components(import->folder, "generators");
    for (int row = 0; row < pypsa_count(table); row++)
        if (pypsa_is_active(import, pypsa_item(table, row)))
            add_generator(import, pypsa_item(table, row));
}
