/* The state that the stages of a negotiation share. */
#pragma once

#include "coordinator/negotiation_types.h"

typedef struct {
    const Study *study;
    const NegotiationOptions *options;
    const Channel *channel;
    Agreement *agreement;
    GError **error;
    int entries;
    double *quantity; /* the last that electricity asked for */
    double *price;    /* the last multipliers */
    double *penalty;  /* of the last ADMM round */
    bool failed;
    bool stopped;   /* at a limit */
    bool abandoned; /* and an operator gave its request up */
    bool infeasible;
    bool has_bid;   /* gas proposes nothing before its first */
    bool divided;   /* electricity keeps to a part of its choices */
    bool exhausted; /* an operator has spent its effort */
    bool local;     /* gas's last quote holds only nearby */
} Negotiation;

/* Sends the vectors of `source` that `vectors` names, one bit each. `source` may be NULL if there
 * are none. NULL on a failure or an abandoned request, and from then on. */
Note *negotiation_ask(Negotiation *negotiation, Role role, Step step, unsigned flags,
                      const Note *source, unsigned vectors);

/* Whether an answer came and is no refusal. A `final` refusal shows the study to be infeasible. */
bool negotiation_accept(Negotiation *negotiation, const Note *answer, bool final);

void negotiation_ask_to_stop(Negotiation *negotiation);

/* Records a round, and asks whether to stop. */
void negotiation_end_round(Negotiation *negotiation, Phase phase, double primal_residual,
                           double dual_residual);

bool negotiation_go_on(const Negotiation *negotiation);

/* The weighted distance between two quantity vectors, relative to their size. */
double negotiation_quantity_residual(const Negotiation *negotiation, const double *asked,
                                     const double *offered);

/* The weighted size of a change in the multipliers, relative to the prices of gas. */
double negotiation_price_residual(const Negotiation *negotiation, const double *change);

#define VECTOR(name) (1U << VECTOR_##name)
#define ALL_VECTORS ((1U << VECTOR_COUNT) - 1)
