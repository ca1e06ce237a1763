/* MATPOWER's `gen` and `gencost` as generators. */
#include "library/import/matpower/matpower_parts.h"

#include <math.h>

typedef struct {
    const Matpower *import;
    int number;
    DraftRow *row;
    double offset; /* the file's output, in MW, where the case's is 0 */
} Unit;

/* What stands for a Pmin or a Pmax that is infinite. */
typedef struct {
    double least;
    double most;
} OutputLimits;

static void add_polynomial(const Unit *unit, const MRow *cost, int count)
{
    const Matpower *import = unit->import;
    double terms[3] = {0};
    for (int power = 0; power < count; power++) {
        double term = matpower_number(import, cost, COST_FIRST + count - 1 - power, "cost");
        if (power < 3)
            terms[power] = term;
        else if (fabs(term) > 0)
            faults_add(import->faults, cost->origin.file, cost->origin.line,
                       "a cost may be quadratic at most, and this one has a term of degree %d",
                       power);
    }
    if (terms[2] < 0)
        faults_add(import->faults, cost->origin.file, cost->origin.line,
                   "a cost must be convex, and this one has a quadratic term of %g", terms[2]);
    double offset = unit->offset;
    draft_number(unit->row, "variable_cost", terms[1] + 2 * terms[2] * offset);
    matpower_set(unit->row, "quadratic_cost", terms[2]);
    matpower_set(unit->row, "no_load_cost", terms[0] + (terms[1] + terms[2] * offset) * offset);
}

static void add_points(const Unit *unit, const MRow *cost, int count)
{
    const Matpower *import = unit->import;
    for (int column = COST_FIRST; column < COST_FIRST + 2 * count; column += 2) {
        DraftRow *point = draft_row(import->draft, "electricity/cost_curves", cost->origin);
        draft_text(point, "generator", "gen-%d", unit->number);
        draft_number(point, "output",
                     matpower_number(import, cost, column, "output") - unit->offset);
        draft_number(point, "cost", matpower_number(import, cost, column + 1, "cost"));
    }
}

static void add_cost(const Unit *unit, const MRow *cost)
{
    const Matpower *import = unit->import;
    Origin at = cost->origin;
    double model = matpower_number(import, cost, COST_MODEL, "model");
    double count = matpower_number(import, cost, COST_COUNT, "n");
    if (!isfinite(model + count))
        return;
    if (cost->cells[COST_STARTUP].number != 0 || cost->cells[COST_SHUTDOWN].number != 0)
        draft_omit(import->draft, at, "start-up and shut-down costs, as every unit runs");
    double values = model == PIECEWISE_LINEAR ? 2 * count : count;
    if (model != PIECEWISE_LINEAR && model != POLYNOMIAL)
        faults_add(import->faults, at.file, at.line,
                   "model: expected 1 (piecewise linear) or 2 (polynomial), not %g", model);
    else if (count < 0 || count != floor(count) || values > cost->count - COST_FIRST)
        faults_add(import->faults, at.file, at.line, "n: %g does not fit the %d values that follow",
                   count, cost->count - COST_FIRST);
    else if (model == POLYNOMIAL)
        add_polynomial(unit, cost, (int)count);
    else
        add_points(unit, cost, (int)count);
}

/* A unit that must draw power becomes a constant draw at its bus, and a unit that may draw more. */
static void set_range(Unit *unit, const MRow *row, MatpowerBus *bus, OutputLimits limits)
{
    const Matpower *import = unit->import;
    double least = mrow_number(row, GEN_PMIN, "Pmin", import->faults);
    double most = mrow_number(row, GEN_PMAX, "Pmax", import->faults);
    if (least > most || least == INFINITY || most == -INFINITY)
        faults_add(import->faults, row->origin.file, row->origin.line,
                   "Pmin %g is above Pmax %g, or no output fits them", least, most);
    if (isinf(most)) {
        most = fmax(limits.most, least);
        draft_omit(import->draft, row->origin,
                   "an infinite Pmax, which becomes all that the network can draw");
    }
    if (isinf(least)) {
        least = fmin(limits.least, most);
        draft_omit(import->draft, row->origin,
                   "an infinite Pmin, which becomes all that the network can give");
    }
    if (most < 0 && row->cells[GEN_STATUS].number > 0) {
        bus->shunt -= most;
        draft_number(bus->row, "shunt", bus->shunt);
    }
    unit->offset = fmin(most, 0);
    draft_number(unit->row, "capacity", most - unit->offset);
    matpower_set(unit->row, "min_output", least - unit->offset);
}

static DraftRow *add_generator(const Matpower *import, const MRow *row, int number,
                               const MRow *cost, OutputLimits limits)
{
    MatpowerBus *bus = matpower_bus(import, row, GEN_BUS, "bus");
    bool in_service = matpower_number(import, row, GEN_STATUS, "status") > 0;
    if (bus && !bus->row)
        draft_omit(import->draft, row->origin, "a generator at an isolated bus");
    if (!bus || !bus->row)
        return NULL;
    if (!in_service && row->cells[GEN_PMIN].number > row->cells[GEN_PMAX].number) {
        draft_omit(import->draft, row->origin, "a generator out of service, with Pmin above Pmax");
        return NULL;
    }
    Unit unit = {import, number, draft_row(import->draft, "electricity/generators", row->origin),
                 0};
    draft_text(unit.row, "id", "gen-%d", number);
    draft_number(unit.row, "bus", bus->number);
    draft_text(unit.row, "must_run", "yes");
    draft_number(unit.row, "variable_cost", 0);
    set_range(&unit, row, bus, limits);
    if (cost)
        add_cost(&unit, cost);
    if (!in_service)
        draft_text(unit.row, "in_service", "no");
    bool ramps = false;
    for (int column = GEN_RAMP_AGC; column <= GEN_RAMP_30 && column < row->count; column++)
        ramps = ramps || row->cells[column].number != 0;
    if (ramps)
        draft_omit(import->draft, row->origin, "ramp rates, as the case is one hour long");
    return unit.row;
}

/* One row for each generator, or NULL. */
static const MRow *take_costs(const Matpower *import, const MTable *generators)
{
    const MTable *costs = mfile_take(import->file, "gencost");
    if (!costs || costs->count == 0) {
        draft_omit(import->draft, generators->origin, "generation costs: the file has none");
        return NULL;
    }
    if (import->options.expansion_only) {
        draft_omit(import->draft, costs->origin, "generation costs, as asked");
        return NULL;
    }
    if (costs->count == 2 * generators->count) {
        draft_omit(import->draft, costs->rows[generators->count].origin, "costs of reactive power");
    } else if (costs->count != generators->count) {
        faults_add(import->faults, costs->origin.file, costs->origin.line,
                   "'gencost' has %d rows, and 'gen' has %d", costs->count, generators->count);
        return NULL;
    }
    return costs->rows;
}

static bool cost_the_same(const MRow *a, const MRow *b)
{
    for (int column = 0; a->count == b->count && column < a->count; column++)
        if (a->cells[column].number != b->cells[column].number)
            return false;
    return a->count == b->count;
}

/* No unit gives more than all else can draw, nor draws more than all else can give. That fails only
 * if one without a Pmax gains by selling to another without a Pmin. */
static OutputLimits limits_of(const Matpower *import, const MTable *table, const MRow *costs)
{
    double draw = import->withdrawal;
    double supply = import->injection;
    bool sells = false;
    bool buys = false;
    const MRow *first_cost = NULL;
    const MRow *rival = NULL;
    for (int i = 0; i < table->count; i++) {
        const MCell *cells = table->rows[i].cells;
        double least = cells[GEN_PMIN].number;
        double most = cells[GEN_PMAX].number;
        draw += isinf(least) ? fmax(-most, 0) : fmax(-least, 0);
        supply += isinf(most) ? fmax(least, 0) : fmax(most, 0);
        if (!(cells[GEN_STATUS].number > 0) || !isinf(most - least))
            continue;
        sells |= isinf(most);
        buys |= isinf(least);
        first_cost = first_cost || !costs ? first_cost : &costs[i];
        if (!rival && first_cost && !cost_the_same(first_cost, &costs[i]))
            rival = &table->rows[i];
    }
    if (!sells || !buys)
        return (OutputLimits){-supply, draw};
    if (rival)
        draft_lose(
            import->draft, rival->origin,
            "trade without limit between generators with an infinite Pmax and an infinite Pmin");
    return (OutputLimits){-supply - draw, supply + draw};
}

GPtrArray *matpower_add_generators(const Matpower *import)
{
    GPtrArray *rows = g_ptr_array_new();
    draft_table(import->draft, "electricity/generators", "id,bus,capacity,variable_cost");
    const MTable *table = matpower_table(import, "gen", GEN_PMIN + 1);
    if (!table)
        return rows;
    const MRow *costs = take_costs(import, table);
    OutputLimits limits = limits_of(import, table, costs);
    for (int i = 0; i < table->count; i++)
        g_ptr_array_add(
            rows, add_generator(import, &table->rows[i], i + 1, costs ? &costs[i] : NULL, limits));
    return rows;
}
