/* What both operators keep during a negotiation. */
#pragma once

#include "common/methods/benders/solve.h"
#include "common/negotiation/agent_standard.h"
#include "common/negotiation/snapshot.h"
#include "common/study/masking.h"

/* An operator's part of a settlement. */
typedef struct {
    double *plan; /* NULL if there is none */
    double *offtake;
    double *price;
    double *risk_weights;  /* for each slot */
    double *shadow_prices; /* for each decision, or NULL */
    double cost;
    Measured measured;
} SettlementPart;

typedef struct {
    const Operator *owner;
    const Study *study;
    Workers *workers;
    Investment *investment;
    Problem *first; /* lends its slots and risk weights to the others */
    bool oriented;  /* its pipes keep their directions, so it proves no bound; see directions.h */
    double gap;
    double size;         /* of its own costs, at or below the joint cost; 0 until it is known */
    double paid;         /* in tariffs, expected */
    double opening_work; /* of its first solve; see lp_work */
    double *recent;      /* the last plan that it solved for, or NULL */
    SettlementPart agreed;
    Problem *proximal; /* during ADMM rounds */
    double largest;    /* of the quantities in those rounds */
    int closing_rounds;
    AgentStandard *standard; /* or NULL */
} AgentState;

AgentState agent_state_new(const Operator *owner, Workers *workers, double gap);
void agent_state_clear(AgentState *agent);

/* A problem of this operator alone. */
Problem *agent_problem(const AgentState *agent, bool penalised);

/* Makes the other operator's cost component count in full: for terms of trade without curves or
 * bids. */
Problem *agent_priced_problem(const AgentState *agent, bool penalised);

/* A goal that starts from the recent plan and allows `share` of the gap. */
Goal agent_goal(const AgentState *agent, double share);

/* Solves, and notes the plan as the recent one. */
Solution agent_solve(AgentState *agent, Problem *problem, const Goal *goal);

/* The same with the whole units of `plan` fixed. */
Solution agent_solve_around(AgentState *agent, Problem *problem, Goal goal, const double *plan);

/* Takes an evaluation's own cost as the measure for the gap. */
void agent_note_size(AgentState *agent, const Evaluation *evaluation);

/* Its part of the joint cost, for sharing out the gap. Electricity's search is the harder one, so
 * half of the tariff payments count in its part rather than in gas's. */
double agent_part(const AgentState *agent);

/* Whether an amount is within its part of the gap, but for the rounding in a problem. */
bool agent_is_within_gap(const AgentState *agent, double unproven, const Problem *problem);

/* Whether its solves are so quick that a better plan than the gap asks for costs little time. */
bool agent_is_small(const AgentState *agent);

bool agent_has_sized_builds(const AgentState *agent);

/* An answer with FLAG_INFEASIBLE if the solution proves that, or else NULL and an error. */
Note *agent_refuse(Step step, const Solution *solution, GError **error);

/* Sets the error for a request that comes at the wrong time, and returns NULL. */
Note *agent_out_of_turn(Step step, GError **error);

void settlement_part_set(SettlementPart *part, const AgentState *agent, const Problem *problem,
                         const Evaluation *evaluation, const double *offtake, const double *price);
void settlement_part_clear(SettlementPart *part);

void settlement_part_snapshot(SettlementPart *part, const AgentState *agent, Snapshot *snapshot);

void agent_state_snapshot(AgentState *agent, Snapshot *snapshot);
