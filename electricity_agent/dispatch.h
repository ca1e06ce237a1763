/* One slot of the power system while its assets are being added: the rows that they share. */
#pragma once

#include "common/model/operation.h"
#include "electricity_agent/system.h"

/* A variable that rows tie to a coupling variable gets bounds this many times wider than the rows
 * allow. A bound that could bind would take over the row's dual, and flatten the coupling
 * variable's slope. */
enum { LOOSE_BOUND = 2 };
enum { NO_ROW = -1 };

typedef struct {
    const char *name;
    int profile_row;
    double share;      /* of the day */
    double duration;   /* hours, for storage, ramps and starts */
    Row *balance;      /* for each bus: what flows in equals its demand */
    double *forced;    /* for each bus: the most MW that it may be unable to hold back */
    double withdrawal; /* the most MW that all buses together can draw */
    Row room_up;       /* see plant_room.c; NO_ROW without an interval */
    Row room_down;
} Block;

struct Dispatch {
    const PowerSystem *system;
    Operation *operation;
    Model *model;
    Block *blocks;
    int block_count;
    double peak_demand; /* of all buses together, and 1 MW at least */
    Row *burn;          /* for each link: the day's mean burn equals the offtake */
    /* Limits on the day's mean use; NO_ROW where there is none. */
    Row *daily_fuel; /* for each row of fuels */
    Row *yearly_fuel;
    Row *polluted; /* for each pollutant */
    Row emitted;
    Row jointly_emitted;
    Row not_renewable;
};

/* Starts a slot with its demand, curtailment and offtake rows. */
Dispatch dispatch_open(const PowerSystem *system, Operation *operation);

/* Ends the slot once every asset is in it. */
void dispatch_close(Dispatch *dispatch);

/* Adds a term to a limit's row, unless that is NO_ROW. */
void dispatch_count(const Dispatch *dispatch, Row limit, Var var, double coefficient);

/* A series' factor in a block, and its mean over the day; 1 for NULL. */
double dispatch_factor(const Dispatch *dispatch, const Block *block, const Series *series);
double dispatch_mean_factor(const Dispatch *dispatch, const Series *series);

/* Asks for `term` in a cell of a block's results. */
void dispatch_record(const Dispatch *dispatch, const Block *block, const char *sheet,
                     const char *id, const char *column, Term term);

/* A variable between 0 and `most` for each unit in service, reported on its table's sheet. */
Var dispatch_amount(const Dispatch *dispatch, const Block *block, const Asset *asset,
                    const char *name, double most);
