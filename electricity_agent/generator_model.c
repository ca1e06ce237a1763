#include "electricity_agent/dispatch.h"
#include "electricity_agent/generator.h"

/* A number of a row's units. NO_VAR stands for exactly one, which needs bounds but no rows. */
typedef Var Units;

typedef struct {
    const char *name;
    Curve cost;
    Curve burn;
    bool second;
} Fuel;

/* A generator row in one block of a slot. */
typedef struct {
    const Generator *generator;
    const char *id;
    double most_units;
    Dispatch *dispatch;
    Model *model;
    Block *block;
} Plant;

static Var units_var(const Plant *plant, Units units)
{
    return units == NO_VAR ? model_one(plant->model) : units;
}

static int list_fuels(const Generator *generator, SecondFuel policy, Fuel fuels[2])
{
    Curve cost = generator->cost;
    Curve extra = generator->second_fuel;
    fuels[0] = (Fuel){.name = "output", .cost = cost};
    if (generator->link < 0)
        return 1;
    fuels[0].burn = generator->heat;
    if (isnan(extra.linear) || policy == SECOND_FUEL_OFF)
        return 1;
    fuels[1] = (Fuel){
        .name = "second_fuel_output",
        .cost = {cost.no_load + extra.no_load, cost.linear + extra.linear,
                 cost.quadratic + extra.quadratic},
        .second = true,
    };
    return 2;
}

/* Whether the fuels' cost and burn are proportional to output. */
static bool is_proportional(const Generator *generator, const Fuel *fuels, int count)
{
    for (int i = 0; i < count; i++)
        if (fuels[i].cost.no_load != 0 || fuels[i].cost.quadratic != 0 ||
            fuels[i].burn.no_load != 0 || fuels[i].burn.quadratic != 0)
            return false;
    return generator->cost_curve.count == 0;
}

/* Whether a unit that is off differs from one that runs at no output. */
static bool needs_commitment(const Generator *generator, const Fuel *fuels, int count)
{
    bool differs = generator->min_output > 0 || cost_curve_at(generator->cost_curve, 0) != 0;
    for (int i = 0; i < count; i++)
        differs = differs || fuels[i].cost.no_load != 0 || fuels[i].burn.no_load != 0;
    return differs && !generator->must_run;
}

/* A sized candidate is one plant, which runs whole or not at all. */
static Units commit_whole(const Plant *plant, const char *fuel, Units available)
{
    Model *model = plant->model;
    const char *block = plant->block->name;
    double most = plant->most_units;
    Var on = model_integer(model, 0, 1, "%s_on.%s.%s", fuel, plant->id, block);
    Var running = model_var(model, 0, INFINITY, "%s_running.%s.%s", fuel, plant->id, block);
    model_row(model, -INFINITY, 0, TERMS({running, 1}, {on, -most}), "%s_none_if_off.%s.%s", fuel,
              plant->id, block);
    model_row(model, -most, INFINITY, TERMS({running, 1}, {available, -1}, {on, -most}),
              "%s_all_if_on.%s.%s", fuel, plant->id, block);
    return running;
}

/* The units that run in the block, out of those available. */
static Units commit(const Plant *plant, const Fuel *fuels, int count, Units available)
{
    if (!needs_commitment(plant->generator, fuels, count))
        return available;
    const char *block = plant->block->name;
    Units running = plant->generator->asset.candidate == CANDIDATE_SIZED
                        ? commit_whole(plant, fuels->name, available)
                        : model_integer(plant->model, 0, plant->most_units, "%s_running.%s.%s",
                                        fuels->name, plant->id, block);
    if (available != NO_VAR)
        model_row(plant->model, -INFINITY, 0, TERMS({running, 1}, {available, -1}),
                  "%s_available.%s.%s", fuels->name, plant->id, block);
    return running;
}

/* output² / running units, over capacity so that it is in MW like its neighbours. */
static Term add_square(const Plant *plant, const Fuel *fuel, Var output, Units running)
{
    const Generator *generator = plant->generator;
    double size = fmax(fmax(generator->asset.capacity, -generator->min_output), 1);
    Var square = model_var(plant->model, 0, LOOSE_BOUND * size * plant->most_units,
                           "%s_squared.%s.%s", fuel->name, plant->id, plant->block->name);
    /* Gas can be worth less than nothing at a link, and must not be burnt for no output then. */
    bool exact = fuel->burn.quadratic > 0;
    model_add_square(plant->model,
                     (Square){square, output, running, 1 / size, generator->min_output,
                              generator->asset.capacity, exact});
    return (Term){square, size};
}

static void add_cost_curve(const Plant *plant, const Fuel *fuel, Var output, Units running)
{
    CostCurve curve = plant->generator->cost_curve;
    const char *block = plant->block->name;
    Var cost =
        model_var(plant->model, -INFINITY, INFINITY, "%s_cost.%s.%s", fuel->name, plant->id, block);
    for (int i = 0; i < curve.count; i++)
        model_row(plant->model, 0, INFINITY,
                  TERMS({cost, 1}, {output, -curve.segments[i].slope},
                        {units_var(plant, running), -curve.segments[i].intercept}),
                  "%s_segment%d.%s.%s", fuel->name, i + 1, plant->id, block);
    operation_charge(plant->dispatch->operation, cost, plant->block->share);
}

static void record(const Plant *plant, const char *column, Term term)
{
    dispatch_record(plant->dispatch, plant->block, "dispatch", plant->id, column, term);
}

/* Pays and burns for one term of a fuel's curves. */
static void consume(const Plant *plant, Term term, double cost, double burn)
{
    double mean = plant->block->share * term.coefficient;
    operation_charge(plant->dispatch->operation, term.var, mean * cost);
    if (burn == 0)
        return;
    model_add_term(plant->model, plant->dispatch->burn[plant->generator->link], term.var,
                   mean * burn);
    record(plant, "gas_burn", (Term){term.var, term.coefficient * burn});
}

/* Cost and gas burn are each no_load · running + linear · output + quadratic · output² / running.
 */
static void add_fuel_use(const Plant *plant, const Fuel *fuel, Var output, Units running)
{
    Curve cost = fuel->cost;
    Curve burn = fuel->burn;
    consume(plant, (Term){output, 1}, cost.linear, burn.linear);
    if (cost.no_load != 0 || burn.no_load != 0)
        consume(plant, (Term){units_var(plant, running), 1}, cost.no_load, burn.no_load);
    if (cost.quadratic != 0 || burn.quadratic != 0)
        consume(plant, add_square(plant, fuel, output, running), cost.quadratic, burn.quadratic);
    if (plant->generator->cost_curve.count > 0)
        add_cost_curve(plant, fuel, output, running);
}

/* min_output · running ≤ Σ outputs ≤ capacity · running. */
static void limit_output(const Plant *plant, const char *fuel, Terms outputs, Units running)
{
    Model *model = plant->model;
    const char *block = plant->block->name;
    double least = plant->generator->min_output;
    double most = plant->generator->asset.capacity;
    if (running == NO_VAR && outputs.count == 1) {
        model_var_at(model, outputs.items->var)->lower = least;
        model_var_at(model, outputs.items->var)->upper = most;
    } else if (running == NO_VAR) {
        model_row(model, least > 0 ? least : -INFINITY, most, outputs, "%s_range.%s.%s", fuel,
                  plant->id, block);
    } else {
        Row upper = model_row(model, -INFINITY, 0, outputs, "%s_max.%s.%s", fuel, plant->id, block);
        model_add_term(model, upper, running, -most);
        if (least == 0)
            return;
        Row lower = model_row(model, 0, INFINITY, outputs, "%s_min.%s.%s", fuel, plant->id, block);
        model_add_term(model, lower, running, -least);
    }
}

/* The output of the running units on each of the given fuels. */
static void add_outputs(const Plant *plant, const Fuel *fuels, int count, Units running)
{
    const Generator *generator = plant->generator;
    double reach = LOOSE_BOUND * plant->most_units;
    Term outputs[2];
    for (int i = 0; i < count; i++) {
        Var output = model_var(plant->model, reach * fmin(generator->min_output, 0),
                               reach * generator->asset.capacity, "%s.%s.%s", fuels[i].name,
                               plant->id, plant->block->name);
        outputs[i] = (Term){output, 1};
        model_add_term(plant->model, plant->block->balance[generator->asset.from], output, 1);
        record(plant, "output", outputs[i]);
        if (fuels[i].second)
            record(plant, "second_fuel_output", outputs[i]);
        add_fuel_use(plant, &fuels[i], output, running);
    }
    limit_output(plant, fuels->name, (Terms){outputs, count}, running);
}

/* Divides units between gas and the second fuel. */
static void split_units(const Plant *plant, const char *when, Units units, Units parts[2])
{
    double reach = LOOSE_BOUND * plant->most_units;
    parts[0] = model_var(plant->model, 0, reach, "on_gas.%s.%s", plant->id, when);
    parts[1] = model_var(plant->model, 0, reach, "on_second_fuel.%s.%s", plant->id, when);
    model_row(plant->model, 0, 0,
              TERMS({parts[0], 1}, {parts[1], 1}, {units_var(plant, units), -1}),
              "fuel_split.%s.%s", plant->id, when);
}

/* Puts all of the row's units on one fuel for the whole slot. */
static void choose_fuel(const Plant *plant, Units units, Units parts[2])
{
    split_units(plant, "day", units, parts);
    if (units == NO_VAR) {
        model_var_at(plant->model, parts[1])->integer = true;
        model_var_at(plant->model, parts[1])->upper = 1;
        return;
    }
    double most = plant->most_units;
    Var second = model_integer(plant->model, 0, 1, "second_fuel_day.%s", plant->id);
    model_row(plant->model, -INFINITY, most, TERMS({parts[0], 1}, {second, most}),
              "gas_day_only.%s", plant->id);
    model_row(plant->model, -INFINITY, 0, TERMS({parts[1], 1}, {second, -most}),
              "second_fuel_day_only.%s", plant->id);
}

/* Any mix of the fuels. Along curves, a mix is a share of the block's hours on each. */
static void add_blend(const Plant *plant, const Fuel *fuels, int count, Units available)
{
    Units running = commit(plant, fuels, count, available);
    if (count == 1 || is_proportional(plant->generator, fuels, count)) {
        add_outputs(plant, fuels, count, running);
        return;
    }
    Units parts[2];
    split_units(plant, plant->block->name, running, parts);
    add_outputs(plant, &fuels[0], 1, parts[0]);
    add_outputs(plant, &fuels[1], 1, parts[1]);
}

void generator_add(const Generator *generator, Dispatch *dispatch)
{
    const Asset *asset = &generator->asset;
    bool exists = asset->candidate == CANDIDATE_NO;
    Plant plant = {generator, asset->id,       exists ? 1 : asset->max_units,
                   dispatch,  dispatch->model, NULL};
    Units units = exists ? NO_VAR : operation_units(dispatch->operation, asset, 0);
    Fuel fuels[2];
    int count = list_fuels(generator, dispatch->system->second_fuel, fuels);
    bool daily = count == 2 && dispatch->system->second_fuel == SECOND_FUEL_DAILY;
    Units parts[2];
    if (daily)
        choose_fuel(&plant, units, parts);

    double least = plant.most_units * generator->min_output;
    for (int i = 0; i < dispatch->block_count; i++) {
        plant.block = &dispatch->blocks[i];
        plant.block->withdrawal += fmax(-least, 0);
        plant.block->forced[asset->from] += generator->must_run ? fmax(least, 0) : 0;
        if (daily) {
            add_blend(&plant, &fuels[0], 1, parts[0]);
            add_blend(&plant, &fuels[1], 1, parts[1]);
        } else {
            add_blend(&plant, fuels, count, units);
        }
    }
}
