#include "coordinator/admm.h"

#include "common/study/numbers.h"

#include <math.h>

/* A penalty doubles or halves when one of its entry's residuals is this many times the other. */
static const double IMBALANCE = 3;
static const double LEAST_PENALTY = 0.1;
static const double MOST_PENALTY = 1e5;
/* Later, penalties only rise, so that their changes cannot keep the rounds from converging. */
enum { FREE_ROUNDS = 60 };
/* Differences below this share of the largest quantity move no penalty. */
static const double NOISE = 1e-7;

static double quantity_size(const Talks *talks)
{
    double peak = numbers_peak(talks->quantity, talks->entries);
    return peak > 0 ? peak : 1;
}

void admm_reset_penalties(Talks *talks, double firmness)
{
    double start = firmness * talks_price_size(talks) / quantity_size(talks);
    for (int entry = 0; entry < talks->entries; entry++)
        talks->penalty[entry] = start;
}

Note *admm_ask(Talks *talks, Role role, Step step, const double *centre)
{
    g_autoptr(Note) terms = note_new(step, 0);
    note_put(terms, talks->study, VECTOR_QUANTITY, centre);
    note_put(terms, talks->study, VECTOR_PRICE, talks->price);
    note_put(terms, talks->study, VECTOR_PENALTY, talks->penalty);
    return talks_ask(talks, role, step, 0, terms, ALL_VECTORS);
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
static double advance(Talks *talks, Iterate *iterate, const Note *answer)
{
    const double *delivery = answer->vectors[VECTOR_QUANTITY];
    double noise = NOISE * quantity_size(talks);
    g_autofree double *change = numbers_new(talks->entries);
    for (int entry = 0; entry < talks->entries; entry++) {
        double mismatch = talks->quantity[entry] - delivery[entry];
        double move = delivery[entry] - iterate->delivery[entry];
        double *penalty = &talks->penalty[entry];
        change[entry] = *penalty * move;
        bool still = fabs(mismatch) > IMBALANCE * fabs(move) + noise;
        bool swings = still && mismatch * iterate->mismatch[entry] < 0;
        double price = answer->vectors[VECTOR_PRICE][entry];
        talks->price[entry] = swings ? (talks->price[entry] + price) / 2 : price;
        if (still && !swings)
            *penalty = fmin(2 * *penalty, MOST_PENALTY * iterate->start[entry]);
        else if (iterate->round < FREE_ROUNDS && fabs(move) > IMBALANCE * fabs(mismatch) + noise)
            *penalty = fmax(*penalty / 2, LEAST_PENALTY * iterate->start[entry]);
        iterate->mismatch[entry] = mismatch;
        iterate->delivery[entry] = delivery[entry];
    }
    return talks_price_residual(talks, change);
}

void admm_open(Talks *talks, double firmness)
{
    Note tariff_alone = {.vectors[VECTOR_PRICE] = talks->price};
    g_autoptr(Note) offtake =
        talks_ask(talks, ROLE_ELECTRICITY, STEP_OPEN, 0, &tariff_alone, VECTOR(PRICE));
    if (!talks_accept(talks, offtake, true))
        return;
    numbers_replace(&talks->quantity, offtake->vectors[VECTOR_QUANTITY], talks->entries);
    admm_reset_penalties(talks, firmness);
    if (!talks_go_on(talks))
        return;
    g_autoptr(Note) answer = admm_ask(talks, ROLE_GAS, STEP_OPEN, talks->quantity);
    if (!talks_accept(talks, answer, true))
        return;
    numbers_replace(&talks->price, answer->vectors[VECTOR_PRICE], talks->entries);
    Summary *summary = &talks->agreement->summary;
    summary->primal_residual =
        talks_quantity_residual(talks, talks->quantity, answer->vectors[VECTOR_QUANTITY]);
    summary->dual_residual = talks_price_residual(talks, talks->price);
    talks_end_round(talks, PHASE_OPENING, summary->primal_residual, summary->dual_residual);
}

bool admm_close(Talks *talks, double tolerance, int most)
{
    g_autofree double *delivery = numbers_copy(talks->quantity, talks->entries);
    g_autofree double *mismatch = numbers_new(talks->entries);
    g_autofree double *start = numbers_copy(talks->penalty, talks->entries);
    Iterate iterate = {delivery, mismatch, start, 0};
    Summary *summary = &talks->agreement->summary;
    for (; iterate.round < most && talks_go_on(talks); iterate.round++) {
        g_autoptr(Note) offtake = admm_ask(talks, ROLE_ELECTRICITY, STEP_CLOSE, delivery);
        if (!talks_accept(talks, offtake, false))
            break;
        numbers_replace(&talks->quantity, offtake->vectors[VECTOR_QUANTITY], talks->entries);
        g_autoptr(Note) answer = admm_ask(talks, ROLE_GAS, STEP_CLOSE, talks->quantity);
        if (!talks_accept(talks, answer, false))
            break;
        summary->dual_residual = advance(talks, &iterate, answer);
        summary->primal_residual = talks_quantity_residual(talks, talks->quantity, delivery);
        talks_end_round(talks, PHASE_CLOSING, summary->primal_residual, summary->dual_residual);
        if (summary->primal_residual <= tolerance && summary->dual_residual <= tolerance)
            return true;
    }
    return false;
}
