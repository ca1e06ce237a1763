#include "coordinator/search_admm.h"

#include "common/study/numbers.h"
#include "common/study/residuals.h"

#include <math.h>

/* A penalty doubles or halves when one of its entry's residuals is this many times the other. */
static const double IMBALANCE = 3;
static const double LEAST_PENALTY = 0.1;
static const double MOST_PENALTY = 1e5;
/* Later, penalties only rise, so that their changes cannot keep the rounds from converging. */
enum { FREE_ROUNDS = 60 };
/* Differences below this share of the largest quantity move no penalty. */
static const double NOISE = 1e-7;

static double quantity_size(const Negotiation *negotiation)
{
    double peak = numbers_peak(negotiation->quantity, negotiation->entries);
    return peak > 0 ? peak : 1;
}

void admm_reset_penalties(Negotiation *negotiation, double penalty_factor)
{
    double start = penalty_factor * residual_price_size(negotiation->study, negotiation->price) /
                   quantity_size(negotiation);
    for (int entry = 0; entry < negotiation->entries; entry++)
        negotiation->penalty[entry] = start;
}

Note *admm_ask(Negotiation *negotiation, Role role, Step step, const double *centre)
{
    g_autoptr(Note) terms = note_new(step, 0);
    note_put(terms, negotiation->study, VECTOR_QUANTITY, centre);
    note_put(terms, negotiation->study, VECTOR_PRICE, negotiation->price);
    note_put(terms, negotiation->study, VECTOR_PENALTY, negotiation->penalty);
    return negotiation_ask(negotiation, role, step, 0, terms, ALL_VECTORS);
}

typedef struct {
    double *delivery;
    double *mismatch; /* offtake less delivery */
    double *start;    /* the first penalties */
    int round;
} Iterate;

/* Takes gas's answer, adapts the penalties, and returns the dual residual. The penalty is piecewise
 * linear, so a price can overshoot for ever around a delivery that stands still. Such a price moves
 * only half way. */
static double advance(Negotiation *negotiation, Iterate *iterate, const Note *answer)
{
    const double *delivery = answer->vectors[VECTOR_QUANTITY];
    double noise = NOISE * quantity_size(negotiation);
    g_autofree double *change = numbers_new(negotiation->entries);
    for (int entry = 0; entry < negotiation->entries; entry++) {
        double mismatch = negotiation->quantity[entry] - delivery[entry];
        double move = delivery[entry] - iterate->delivery[entry];
        double *penalty = &negotiation->penalty[entry];
        change[entry] = *penalty * move;
        bool still = fabs(mismatch) > IMBALANCE * fabs(move) + noise;
        bool swings = still && mismatch * iterate->mismatch[entry] < 0;
        double price = answer->vectors[VECTOR_PRICE][entry];
        negotiation->price[entry] = swings ? (negotiation->price[entry] + price) / 2 : price;
        if (still && !swings)
            *penalty = fmin(2 * *penalty, MOST_PENALTY * iterate->start[entry]);
        else if (iterate->round < FREE_ROUNDS && fabs(move) > IMBALANCE * fabs(mismatch) + noise)
            *penalty = fmax(*penalty / 2, LEAST_PENALTY * iterate->start[entry]);
        iterate->mismatch[entry] = mismatch;
        iterate->delivery[entry] = delivery[entry];
    }
    return negotiation_price_residual(negotiation, change);
}

void admm_open(Negotiation *negotiation, double penalty_factor)
{
    Note tariff_alone = {.vectors[VECTOR_PRICE] = negotiation->price};
    g_autoptr(Note) offtake =
        negotiation_ask(negotiation, ROLE_ELECTRICITY, STEP_OPEN, 0, &tariff_alone, VECTOR(PRICE));
    if (!negotiation_accept(negotiation, offtake, true))
        return;
    numbers_replace(&negotiation->quantity, offtake->vectors[VECTOR_QUANTITY],
                    negotiation->entries);
    admm_reset_penalties(negotiation, penalty_factor);
    if (!negotiation_go_on(negotiation))
        return;
    g_autoptr(Note) answer = admm_ask(negotiation, ROLE_GAS, STEP_OPEN, negotiation->quantity);
    if (!negotiation_accept(negotiation, answer, true))
        return;
    numbers_replace(&negotiation->price, answer->vectors[VECTOR_PRICE], negotiation->entries);
    Summary *summary = &negotiation->agreement->summary;
    summary->primal_residual = negotiation_quantity_residual(negotiation, negotiation->quantity,
                                                             answer->vectors[VECTOR_QUANTITY]);
    summary->dual_residual = negotiation_price_residual(negotiation, negotiation->price);
    negotiation_end_round(negotiation, PHASE_OPENING, summary->primal_residual,
                          summary->dual_residual);
}

bool admm_close(Negotiation *negotiation, double tolerance, int most)
{
    g_autofree double *delivery = numbers_copy(negotiation->quantity, negotiation->entries);
    g_autofree double *mismatch = numbers_new(negotiation->entries);
    g_autofree double *start = numbers_copy(negotiation->penalty, negotiation->entries);
    Iterate iterate = {delivery, mismatch, start, 0};
    Summary *summary = &negotiation->agreement->summary;
    for (; iterate.round < most && negotiation_go_on(negotiation); iterate.round++) {
        g_autoptr(Note) offtake = admm_ask(negotiation, ROLE_ELECTRICITY, STEP_CLOSE, delivery);
        if (!negotiation_accept(negotiation, offtake, false))
            break;
        numbers_replace(&negotiation->quantity, offtake->vectors[VECTOR_QUANTITY],
                        negotiation->entries);
        g_autoptr(Note) answer = admm_ask(negotiation, ROLE_GAS, STEP_CLOSE, negotiation->quantity);
        if (!negotiation_accept(negotiation, answer, false))
            break;
        summary->dual_residual = advance(negotiation, &iterate, answer);
        summary->primal_residual =
            negotiation_quantity_residual(negotiation, negotiation->quantity, delivery);
        negotiation_end_round(negotiation, PHASE_CLOSING, summary->primal_residual,
                              summary->dual_residual);
        if (summary->primal_residual <= tolerance && summary->dual_residual <= tolerance)
            return true;
    }
    return false;
}
