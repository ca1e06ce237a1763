/* An operator's agent on all of its MPI ranks. Rank 0 is the daemon; the others follow it. */
#pragma once

#include "common/daemon/daemon.h"
#include "common/methods/going_alone.h"
#include "common/negotiation/agent.h"
#include "common/report/words.h"

typedef struct Solver Solver;

/* Borrows both. */
Solver *solver_new(const Daemon *daemon, Operator *owner);

/* On rank 0, also lets the other ranks go. */
void solver_destroy(Solver *solver);

/* Fails on every rank that has read other inputs than rank 0. All ranks call it. */
bool solver_agree(const Solver *solver, GError **error);

/* On any other rank: does what rank 0 does, until that ends. */
bool solver_follow(Solver *solver, GError **error);

/* On rank 0. */
void solver_start(Solver *solver, const AgentOptions *options);

/* As agent_answer, agent_result and agent_round_costs. */
Note *solver_answer(Solver *solver, const Message *request, GError **error);
OperatorResult *solver_result(Solver *solver, GError **error);
const GArray *solver_round_costs(const Solver *solver);

/* As privacy_receipt, with the operator's true costs. */
json_t *solver_receipt(Solver *solver, const OperatorResult *result, bool with_curves,
                       GError **error);

const Operator *solver_operator(const Solver *solver);

/* Gives the summary of an infeasible study its cause, if that lies with this operator alone. */
void solver_explain(const Solver *solver, Summary *summary);

/* Where its answers to the steps of going alone have left it. */
const GoingAlone *solver_alone(const Solver *solver);

/* As agent_save and agent_load, with its plan for going alone, while no request is being answered.
 * After a failed load it is as it was at its start. */
GBytes *solver_save(Solver *solver);
bool solver_load(Solver *solver, GBytes *saved);

/* From any thread: makes it abandon this request and any later one that needs a solve. */
void solver_interrupt(Solver *solver);

/* From any thread: where its work stands. */
Words solver_stage(const Solver *solver);
