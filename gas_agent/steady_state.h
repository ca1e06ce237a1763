/* One day's steady state, while it is being added to a model. */
#pragma once

#include "gas_agent/network.h"

struct SteadyState {
    const Gas *gas;
    Operation *operation;
    Model *model;
    Row *balance;     /* for each node: what arrives, less what leaves, meets its demand */
    Var *pressure;    /* for each node: (pressure / top pressure)²; NULL under `transport` */
    Range *injection; /* for each node: supply less demand, whatever is built or delivered */
    GArray **inlets;  /* for each node: Term, whose sum is 1 or more if gas can arrive */
    GArray **outlets; /* the same, if gas can leave */
    Row emitted;      /* under the study's emission cap: no more than the quantity agreed */
};

/* Adds each node's balance and pressure. Release it with steady_state_clear. */
SteadyState steady_state_begin(const Gas *gas, Operation *operation);
void steady_state_clear(SteadyState *steady);

/* Moves scale × `flow` from one node to another. */
void steady_state_transfer(SteadyState *steady, int from, int to, Var flow, double scale);

/* Counts rate × `var` as emitted, if the study has an emission cap. */
void steady_state_emit(SteadyState *steady, Var var, double rate);

/* Notes that gas can pass from one node to another only while `open` is 1. */
void steady_state_opening(SteadyState *steady, int from, int to, Var open);

/* Adds rows that the balances imply for whole directions but not for fractional ones: a node that
 * must receive gas has a way in, and one that must send gas has a way out. */
void steady_state_cut_directions(SteadyState *steady);

/* The limits of a node's variable in `pressure`. */
Range steady_state_pressure_range(const SteadyState *steady, int node);

/* Adds scale × `var` to a cell of the slot's results. */
void steady_state_record(SteadyState *steady, const char *sheet, const char *id, const char *column,
                         Var var, double scale);

/* A variable between low × `units` and high × `units`; the units are 1 if they are NO_VAR. */
Var steady_state_amount(SteadyState *steady, Range range, Var units, const char *what,
                        const char *id);

/* A candidate's units in service, or NO_VAR for an existing asset. */
Var steady_state_units(const SteadyState *steady, const Asset *asset, int copy);
