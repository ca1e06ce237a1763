/* How a run ended: the part of a result that names no operator's data. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef enum { STATUS_OPTIMAL, STATUS_CONVERGED, STATUS_LIMIT, STATUS_INFEASIBLE } Status;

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
} Summary;

const char *status_name(Status status);
const char *phase_name(Phase phase);
