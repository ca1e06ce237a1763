/* What both operators keep during a negotiation. */
#pragma once

#include "common/methods/benders/solve.h"
#include "common/study/masking.h"

/* An operator's part of a settlement. */
typedef struct {
    double *plan; /* NULL if there is none */
    double *offtake;
    double *price;
    double *emphasis; /* for each slot */
    double cost;
} Deal;

typedef struct {
    const Operator *owner;
    const Study *study;
    Workers *workers;
    Investment *investment;
    Problem *first; /* lends its slots to the others */
    bool oriented;  /* its pipes keep their directions, so it proves no bound; see directions.h */
    double gap;
    double size;         /* of its own costs, at or below the joint cost; 0 until it is known */
    double paid;         /* in tariffs, expected */
    double opening_work; /* of its first solve; see lp_work */
    double *recent;      /* the last plan that it solved for, or NULL */
    Deal agreed;
    Problem *proximal; /* during ADMM rounds */
    double largest;    /* of the quantities in those rounds */
    int closing_rounds;
} Party;

Party party_new(const Operator *owner, Workers *workers, double gap);
void party_clear(Party *party);

/* A problem of this operator alone. */
Problem *party_problem(const Party *party, bool penalised);

/* Makes the other operator's account count in full: for terms of trade without curves or bids. */
Problem *party_priced_problem(const Party *party, bool penalised);

/* A goal that starts from the recent plan and allows `share` of the gap. */
Goal party_goal(const Party *party, double share);

/* Solves, and notes the plan as the recent one. */
Solution party_solve(Party *party, Problem *problem, const Goal *goal);

/* The same with the whole units of `plan` fixed. */
Solution party_solve_around(Party *party, Problem *problem, Goal goal, const double *plan);

/* Takes a costing's own cost as the measure for the gap. */
void party_note_size(Party *party, const Costing *costing);

/* Its part of the joint cost, for sharing out the gap. Electricity's search is the harder one, so
 * half of the tariff payments count in its part rather than in gas's. */
double party_part(const Party *party);

/* Whether an amount is within its part of the gap, but for the rounding in a problem. */
bool party_is_within_gap(const Party *party, double unproven, const Problem *problem);

/* Whether its solves are so quick that a better plan than the gap asks for costs little time. */
bool party_is_small(const Party *party);

bool party_has_sized_builds(const Party *party);

/* An answer with FLAG_INFEASIBLE if the solution proves that, or else NULL and an error. */
Note *party_refuse(Step step, const Solution *solution, GError **error);

/* Sets the error for a request that comes at the wrong time, and returns NULL. */
Note *party_out_of_turn(Step step, GError **error);

void deal_set(Deal *deal, const Party *party, const Problem *problem, const Costing *costing,
              const double *offtake, const double *price);
void deal_clear(Deal *deal);
