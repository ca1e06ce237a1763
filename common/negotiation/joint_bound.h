/* Gas's lower bound on the joint cost of each of its plans. Each bid of electricity's is its best
 * reply to the bid's prices, so it bounds electricity's cost at every offtake from below; gas's own
 * cost is added to the highest of these bounds. All values count from electricity's cost at its
 * first bid.
 */
#pragma once

#include "common/negotiation/agent_state.h"
#include "common/negotiation/mean_price.h"

typedef struct {
    Problem *problem;
    CostPath cost_path; /* what electricity's offtake has saved it */
    GPtrArray *bids;
    Curves *needs;
    double *most;        /* a ceiling on the offtake, far above any that was asked for */
    double size;         /* of the offtake, as far as gas's own data suggest */
    GPtrArray *retired;  /* plans whose whole units are not to be tried again */
    double open_bound;   /* on the other plans, in this part of electricity's choices */
    double closed_bound; /* on the retired plans and the finished parts */
    GArray *waiting;     /* the joint bound as it was for each part that is still to come */
} JointBound;

void joint_bound_init(JointBound *joint_bound, const AgentState *agent);
void joint_bound_clear(JointBound *joint_bound);

/* Follows electricity to a note's quantities, and returns its cost there. */
double joint_bound_follow(JointBound *joint_bound, const Note *note);

void joint_bound_add_bid(JointBound *joint_bound, const Note *bid);

/* Returns whether the need rules out anything new. */
bool joint_bound_add_need(JointBound *joint_bound, const Note *need);

/* Rules out a plan's whole units, in this part or `everywhere`, with a bound on their cost. */
void joint_bound_retire(JointBound *joint_bound, const double *plan, double bound, bool everywhere);

/* Electricity has divided its choices: later bids hold for one part alone. */
void joint_bound_split(JointBound *joint_bound);

/* Finishes this part and takes up the next. False if there is none. */
bool joint_bound_next_part(JointBound *joint_bound);

/* On every plan in every part. */
double joint_bound_value(const JointBound *joint_bound);

void joint_bound_snapshot(JointBound *joint_bound, Snapshot *snapshot);
