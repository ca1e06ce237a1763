/* How a run ended: the part of a result that is about no one operator. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef enum { STATUS_OPTIMAL, STATUS_CONVERGED, STATUS_LIMIT, STATUS_INFEASIBLE } Status;

enum { LONGEST_CAUSE_TEXT = 1500 };

typedef enum {
    PHASE_OPENING,
    PHASE_SEARCH,
    PHASE_CLOSING,
    PHASE_SETTLEMENT,
    PHASE_ADMM,
    PHASE_RISING
} Phase;

/* One round of a negotiation: an answer from each operator. */
typedef struct {
    int round;
    Phase phase;
    double primal_residual;
    double dual_residual;
} Round;

typedef struct {
    Status status;
    double objective;    /* NAN if this party may not know it, or there is no plan */
    double bound;        /* a proven lower bound, or NAN */
    int infeasible_slot; /* a slot that cannot be served, or -1 */
    int rounds;
    double primal_residual;
    double dual_residual;
    int exchanges;   /* the most requests that one operator answered; the daemons count them */
    bool unfinished; /* the search ended before it reached its gap */
    bool refuted;    /* the search's bound lay above a true cost, and is withdrawn */
    char cause[LONGEST_CAUSE_TEXT]; /* why it is infeasible, or empty. It names assets */
} Summary;

/* Gives a summary that has its objective the bound that a search proved, and returns whether that
 * is within the relative `gap`. `money` is the size of the objective's terms. With `curved` laws,
 * which a result only keeps to within their tolerance, a cost may lie a little below the bound. */
bool summary_set_bound(Summary *summary, double bound, double gap, double money, bool curved);

const char *status_name(Status status);
const char *phase_name(Phase phase);
