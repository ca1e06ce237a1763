/* A generator row while it is being added to a slot: its units and output (plant.c), what that
 * costs and burns (plant_costs.c), and the limits that span the day (plant_day.c). */
#pragma once

#include "common/model/event_effects.h"
#include "electricity_agent/dispatch.h"
#include "electricity_agent/generation/generator.h"

/* A number of a row's units. NO_VAR stands for exactly one, which needs bounds but no rows. */
typedef Var Units;

/* One way to run, in one block: on one of its fuels. */
typedef struct {
    const char *name;
    Curve cost;
    Curve burn; /* pipeline gas */
    int place;  /* among the generator's fuels */
    int stock;  /* the row of fuels that it draws on, or -1 */
    double fuel_rate;
    double emission_rate;
} Fuel;

/* What a block leaves for the day's limits. */
typedef struct {
    Term outputs[MOST_FUELS]; /* the first fuel's, then the second's and the others' */
    int output_count;
    Var running[MOST_FUELS]; /* units that were switched on; none if the row is never off */
    int running_count;
    Var room_up; /* if the block has an interval of net load */
    Var room_down;
} Run;

typedef struct {
    const Generator *generator;
    const char *id;
    Units units; /* in service */
    double most_units;
    EventEffect event;
    Dispatch *dispatch;
    Model *model;
    Block *block; /* the one being added */
    Run *run;
} Plant;

/* Adds a generator's output, fuel and cost in every block of the slot. */
void plant_add(const Generator *generator, Dispatch *dispatch);

/* Whether it can give no output, and then costs and burns nothing. */
bool plant_is_free_when_idle(const Generator *generator);

/* What a running unit can give in the plant's block. */
typedef struct {
    double least;
    double most;
} OutputRange;

OutputRange plant_range(const Plant *plant);

Var plant_units_var(const Plant *plant, Units units);

/* The fuels that the plant may burn in its block, at that block's prices. Returns how many. */
int plant_fuels(const Plant *plant, Fuel fuels[MOST_FUELS]);

/* Asks for `term` in a column of the block's dispatch. */
void plant_record(const Plant *plant, const char *column, Term term);

/* Asks for `term` in the column of a fuel other than the first. */
void plant_record_fuel(const Plant *plant, const Fuel *fuel, bool running, Term term);

/* Pays, burns and emits for an output that the running units share. */
void plant_consume(const Plant *plant, const Fuel *fuel, Var output, Units running);

/* Ramps, starts and energy limits, given each block's run. */
void plant_limit_day(const Plant *plant, const Run *runs);

/* Starts each block's rows for the interval of net load, before any asset is in the slot. */
void plant_open_room(const Dispatch *dispatch);

/* Adds the room that a plant holds for that interval in its block, once its output is there. */
void plant_add_room(const Plant *plant);
