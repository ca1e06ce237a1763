/* The interval of net load. In each block, running units hold room to rise and to fall, which
 * together covers it. Ramps are then taken from one end of the interval to the other. */
#include "electricity_agent/generation/plant.h"

static Row open_row(const Dispatch *dispatch, const Block *block, const char *name)
{
    const PowerSystem *system = dispatch->system;
    Row row = model_row(dispatch->model, system->demand_interval * block->withdrawal, INFINITY,
                        NO_TERMS, "%s.%s", name, block->name);
    if (isnan(system->interval_shortfall_cost))
        return row;
    Var missing = model_var(dispatch->model, 0, INFINITY, "short_of_%s.%s", name, block->name);
    model_add_term(dispatch->model, row, missing, 1);
    operation_charge(dispatch->operation, missing, block->share * system->interval_shortfall_cost);
    dispatch_record(dispatch, block, "net_load", name, "shortfall", (Term){missing, 1});
    return row;
}

void plant_open_room(const Dispatch *dispatch)
{
    /* A security case has its own moves of demand. */
    bool needed = net_load_has_interval(dispatch->system) && !dispatch->operation->contingency_rows;
    for (Block *block = dispatch->blocks; block < dispatch->blocks + dispatch->block_count;
         block++) {
        block->room_up = needed ? open_row(dispatch, block, "room_up") : NO_ROW;
        block->room_down = needed ? open_row(dispatch, block, "room_down") : NO_ROW;
    }
}

/* room + sign · output ≤ sign · limit · the running units. */
static Var add_room(const Plant *plant, Row total, int sign, double limit, const char *name)
{
    Model *model = plant->model;
    const Run *run = plant->run;
    const char *block = plant->block->name;
    Var room = model_var(model, 0, INFINITY, "%s.%s.%s", name, plant->id, block);
    Row row =
        model_row(model, -INFINITY, 0, TERMS({room, 1}), "%s_max.%s.%s", name, plant->id, block);
    for (int i = 0; i < run->output_count; i++)
        model_add_term(model, row, run->outputs[i].var, sign);
    for (int i = 0; i < run->running_count; i++)
        model_add_term(model, row, run->running[i], -sign * limit);
    if (run->running_count == 0)
        model_add_term(model, row, plant_units_var(plant, plant->units), -sign * limit);
    model_add_term(model, total, room, 1);
    operation_on_outage(plant->dispatch->operation, &plant->generator->asset, room, 0, 0);
    plant_record(plant, name, (Term){room, 1});
    return room;
}

void plant_add_room(const Plant *plant)
{
    const Block *block = plant->block;
    OutputRange range = plant_range(plant);
    plant->run->room_up = add_room(plant, block->room_up, 1, range.most, "room_up");
    plant->run->room_down = add_room(plant, block->room_down, -1, range.least, "room_down");
    if (plant->generator->availability)
        model_add_term(plant->model, block->room_up, plant_units_var(plant, plant->units),
                       -plant->dispatch->system->availability_interval * range.most);
}
