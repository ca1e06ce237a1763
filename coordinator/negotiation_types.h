/* What a negotiation is given, and what it returns. */
#pragma once

#include "common/study/note.h"
#include "common/study/summary.h"

/* How the negotiation reaches the operators and the user. */
typedef struct {
    /* Sends a request and waits for the well-formed answer; NULL on failure. NULL without an
     * error if a stop made the operator abandon the request, which it only does in a solve. Its
     * agreement is then as before, and nothing but STEP_DISCLOSE and STEP_FINISH may follow. */
    Note *(*ask)(void *context, Role role, const Note *request, GError **error);
    /* Told of each finished round. */
    void (*report)(void *context, const Round *round);
    /* Asked before each round; true ends the run with the best settled plan. While there is none,
     * that takes `settling_rounds` more. */
    bool (*should_stop)(void *context, int settling_rounds);
    void *context;
} Channel;

typedef struct {
    bool admm; /* `method: admm`, in place of the search */
    bool joint_cost;
    double gap;       /* under joint-cost, the proven gap at which a plan is called optimal */
    double tolerance; /* on both relative residuals */
    /* An earlier agreement to start from, each for every slot and link; or NULL. */
    const double *start_quantity;
    const double *start_price;
    int revision; /* of the protocol, which all three parties speak */
    /* After an upgrade. The last two are set only if the operators go on in the same run, and so
     * get STEP_COMMIT in the middle of their search. */
    int earlier_rounds;
    bool start_is_agreed; /* they hold the start as their agreement */
    bool divided;         /* electricity keeps to a part of its choices */
} NegotiationOptions;

typedef struct {
    Summary summary;
    GArray *history;  /* Round */
    double *quantity; /* the agreed offtake for each slot and link; NULL without an agreement */
    double *price;    /* the agreed multipliers */
} Agreement;
