/* An operator's side of a negotiation as bytes: what it has agreed, told and learnt. Of the
 * solver's own state it has only the cuts that the next answer builds on, and no basis.
 *
 * One function for each struct serves to save and to load it. Every value is stored with its name,
 * so a snapshot loads only in a release that keeps the same values in the same order. A member
 * whose meaning changes must get a new name. */
#pragma once

#include "common/methods/benders/evaluation.h"

typedef struct {
    GByteArray *saved; /* NULL while it loads */
    const uint8_t *next;
    size_t left;
    bool failed; /* it does not fit; nothing more is loaded */
} Snapshot;

/* Saves `value` and returns it, or returns the loaded one. */
double snapshot_value(Snapshot *snapshot, const char *name, double value);

/* For a number, flag or enumeration. */
#define SNAPSHOT_MEMBER(snapshot, owner, member)                                                   \
    ((owner)->member =                                                                             \
         (__typeof__((owner)->member))snapshot_value(snapshot, #member, (double)(owner)->member))

/* Fails the load unless the saved value is this one. */
void snapshot_require(Snapshot *snapshot, const char *name, double value);

/* The vector may be NULL. One that exists is loaded in place. */
void snapshot_vector(Snapshot *snapshot, const char *name, double **vector, int count);
#define SNAPSHOT_VECTOR(snapshot, owner, member, count)                                            \
    snapshot_vector(snapshot, #member, &(owner)->member, count)

/* A list of such vectors, which frees them; and an array of doubles. */
void snapshot_vectors(Snapshot *snapshot, const char *name, GPtrArray *vectors, int count);
void snapshot_array(Snapshot *snapshot, const char *name, GArray *values);

/* An array of Build, which clears new elements. */
void snapshot_builds(Snapshot *snapshot, const Operator *owner, GArray *builds);

void snapshot_curves(Snapshot *snapshot, Curves *curves);

/* A problem's scales, and its bounds on the cost of the absent operator. Not its terms of trade. */
void snapshot_problem(Snapshot *snapshot, Problem *problem, Role absent);

/* The cuts in its master, and those for feasibility. After its terms of trade are set. */
void snapshot_cuts(Snapshot *snapshot, Problem *problem);

/* Makes problem_work go on from where it stood. For one of the problems that share slots. */
void snapshot_work(Snapshot *snapshot, Problem *problem);

/* Without its cuts. It may be NULL, and must be before a load. */
void snapshot_evaluation(Snapshot *snapshot, const Problem *problem, Evaluation **evaluation);
