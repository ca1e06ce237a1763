#include "electricity_agent/generation/plant.h"

Var plant_units_var(const Plant *plant, Units units)
{
    return units == NO_VAR ? model_one(plant->model) : units;
}

static bool is_straight(Curve curve)
{
    return curve.no_load == 0 && curve.quadratic == 0;
}

/* Whether cost and burn are proportional to output on all fuels. */
static bool is_proportional(const Generator *generator)
{
    for (int i = 0; i < generator->other_fuel_count; i++)
        if (!is_straight(generator->other_fuels[i]->cost))
            return false;
    return is_straight(generator->cost) && is_straight(generator->heat) &&
           is_straight(generator->second_fuel) && generator->cost_curve.count == 0;
}

bool plant_is_free_when_idle(const Generator *generator)
{
    return is_proportional(generator) && !generator->must_run && generator->min_output >= 0;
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
static Units commit(const Plant *plant, const char *fuel, Units available)
{
    if (!generator_commits(plant->generator))
        return available;
    Model *model = plant->model;
    const char *block = plant->block->name;
    Units running = NO_VAR;
    if (plant->dispatch->system->commitment == COMMITMENT_LINEAR)
        running = model_var(model, 0, available == NO_VAR ? 1 : LOOSE_BOUND * plant->most_units,
                            "%s_running.%s.%s", fuel, plant->id, block);
    else if (plant->generator->asset.candidate == CANDIDATE_SIZED)
        running = commit_whole(plant, fuel, available);
    else
        running =
            model_integer(model, 0, plant->most_units, "%s_running.%s.%s", fuel, plant->id, block);
    if (available != NO_VAR)
        model_row(model, -INFINITY, 0, TERMS({running, 1}, {available, -1}), "%s_available.%s.%s",
                  fuel, plant->id, block);
    plant->run->running[plant->run->running_count++] = running;
    return running;
}

/* Two fuels are seldom burnt in one block. With a bound on each, the row on their sum is lazy. */
static void bound_each(const Plant *plant, Row sum, Terms outputs, double most, Units running)
{
    Model *model = plant->model;
    model_row_at(model, sum)->kind = ROW_LAZY;
    for (int i = 0; i < outputs.count; i++) {
        if (running == NO_VAR)
            model_var_at(model, outputs.items[i].var)->upper = most;
        else
            model_row(model, -INFINITY, 0, TERMS(outputs.items[i], {running, -most}),
                      "fuel%d_max.%s.%s", i + 1, plant->id, plant->block->name);
    }
}

OutputRange plant_range(const Plant *plant)
{
    const Generator *generator = plant->generator;
    double most = generator->asset.capacity * plant->event.availability *
                  fmin(dispatch_factor(plant->dispatch, plant->block, generator->availability), 1);
    return (OutputRange){
        generator->must_run ? fmin(generator->min_output, most) : generator->min_output, most};
}

/* min_output · running ≤ Σ outputs ≤ capacity · availability · running. */
static void limit_output(const Plant *plant, const char *fuel, Terms outputs, Units running)
{
    Model *model = plant->model;
    const char *block = plant->block->name;
    OutputRange each = plant_range(plant);
    double least = each.least;
    double most = each.most;
    if (running == NO_VAR && outputs.count == 1) {
        model_var_at(model, outputs.items->var)->lower = least;
        model_var_at(model, outputs.items->var)->upper = most;
    } else if (running == NO_VAR) {
        Row range = model_row(model, least > 0 ? least : -INFINITY, most, outputs, "%s_range.%s.%s",
                              fuel, plant->id, block);
        if (least == 0)
            bound_each(plant, range, outputs, most, running);
    } else {
        Row upper = model_row(model, -INFINITY, 0, outputs, "%s_max.%s.%s", fuel, plant->id, block);
        model_add_term(model, upper, running, -most);
        if (least == 0 && outputs.count > 1)
            bound_each(plant, upper, outputs, most, running);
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
    Term outputs[MOST_FUELS];
    for (int i = 0; i < count; i++) {
        Var output = model_var(plant->model, reach * fmin(generator->min_output, 0),
                               reach * generator->asset.capacity, "%s.%s.%s", fuels[i].name,
                               plant->id, plant->block->name);
        outputs[i] = (Term){output, 1};
        operation_on_outage(plant->dispatch->operation, &generator->asset, output, 0, 0);
        model_add_term(plant->model, plant->block->balance[generator->asset.from], output, 1);
        plant->run->outputs[plant->run->output_count++] = outputs[i];
        plant_consume(plant, &fuels[i], output, running);
    }
    limit_output(plant, fuels->name, (Terms){outputs, count}, running);
    if (running == plant->units)
        return;
    plant_record(plant, "running", (Term){running, 1});
    plant_record_fuel(plant, fuels, true, (Term){running, 1});
}

/* Divides units between the fuels. */
static void split_units(const Plant *plant, const char *when, Units units, Units *parts, int count)
{
    double reach = LOOSE_BOUND * plant->most_units;
    Row split = model_row(plant->model, 0, 0, NO_TERMS, "fuel_split.%s.%s", plant->id, when);
    for (int i = 0; i < count; i++) {
        parts[i] = model_var(plant->model, 0, reach, "on_fuel%d.%s.%s", i + 1, plant->id, when);
        model_add_term(plant->model, split, parts[i], 1);
    }
    model_add_term(plant->model, split, plant_units_var(plant, units), -1);
}

/* Puts all of the row's units on one fuel for the whole slot. */
static void choose_fuel(const Plant *plant, Units units, Units *parts, int count)
{
    Model *model = plant->model;
    split_units(plant, "day", units, parts, count);
    if (units == NO_VAR) {
        for (int i = 1; i < count; i++) {
            model_var_at(model, parts[i])->integer = true;
            model_var_at(model, parts[i])->upper = 1;
        }
        return;
    }
    double most = plant->most_units;
    Row first =
        model_row(model, -INFINITY, most, TERMS({parts[0], 1}), "fuel1_day_only.%s", plant->id);
    for (int i = 1; i < count; i++) {
        Var chosen = model_integer(model, 0, 1, "fuel%d_day.%s", i + 1, plant->id);
        model_add_term(model, first, chosen, most);
        model_row(model, -INFINITY, 0, TERMS({parts[i], 1}, {chosen, -most}), "fuel%d_day_only.%s",
                  i + 1, plant->id);
    }
}

/* Any mix of the fuels. Along curves, a mix is a share of the block's hours on each. */
static void add_blend(const Plant *plant, const Fuel *fuels, int count, Units available)
{
    Units running = commit(plant, fuels->name, available);
    if (count == 1 || is_proportional(plant->generator)) {
        add_outputs(plant, fuels, count, running);
        return;
    }
    Units parts[MOST_FUELS];
    split_units(plant, plant->block->name, running, parts, count);
    for (int i = 0; i < count; i++)
        add_outputs(plant, &fuels[i], 1, parts[i]);
}

/* `parts` holds the units on each fuel if the slot has chosen one; else it is NULL. */
static void add_block(const Plant *plant, const Units *parts)
{
    const Generator *generator = plant->generator;
    double least = plant->most_units * generator->min_output;
    plant->block->withdrawal += fmax(-least, 0);
    plant->block->forced[generator->asset.from] += generator->must_run ? fmax(least, 0) : 0;
    Fuel fuels[MOST_FUELS];
    int count = plant_fuels(plant, fuels);
    for (int i = 0; parts && i < count; i++)
        add_blend(plant, &fuels[i], 1, parts[i]);
    if (!parts)
        add_blend(plant, fuels, count, plant->units);
    if (plant->block->room_up != NO_ROW)
        plant_add_room(plant);
}

void plant_add(const Generator *generator, Dispatch *dispatch)
{
    const Asset *asset = &generator->asset;
    bool exists = asset->candidate == CANDIDATE_NO;
    Plant plant = {
        .generator = generator,
        .id = asset->id,
        .units = exists ? NO_VAR : operation_units(dispatch->operation, asset, 0),
        .most_units = exists ? 1 : asset->max_units,
        .event = event_effect_on(&dispatch->system->base, dispatch->operation->slot->day, asset),
        .dispatch = dispatch,
        .model = dispatch->model,
    };
    int fuel_count = 1 + generator->has_second_fuel + generator->other_fuel_count;
    bool daily = fuel_count > 1 && dispatch->system->second_fuel == SECOND_FUEL_DAILY;
    Units parts[MOST_FUELS] = {0};
    if (daily)
        choose_fuel(&plant, plant.units, parts, fuel_count);
    g_autofree Run *runs = g_new0(Run, (size_t)dispatch->block_count);
    for (int i = 0; i < dispatch->block_count; i++) {
        plant.block = &dispatch->blocks[i];
        plant.run = &runs[i];
        add_block(&plant, daily ? parts : NULL);
    }
    plant_limit_day(&plant, runs);
}
