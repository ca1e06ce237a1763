#include "coordinator/admm_method.h"

#include "common/study/admm_iterate.h"
#include "common/study/numbers.h"

#include <math.h>

/* Whole units may cycle for the first of these rounds. The second ends the rising penalty, which by
 * then has grown so far that only demand that must be served can keep the operators apart. */
enum { FREE_ROUNDS = 30, MOST_MILP_ROUNDS = 130, MOST_FIXED_ROUNDS = 500, MOST_SETTLING_TURNS = 6 };
/* The builds are fixed once no slot's mismatch is above the first share of the largest offtake, and
 * the penalty is rising or the dual residual is below the second. */
static const double FIXING_MISMATCH = 1e-3;
static const double FIXING_DUAL_RESIDUAL = 1e-2;

/* An operator's quantities in answer to the other's, which may be NULL. The caller frees them. */
static double *ask(Negotiation *negotiation, Role role, Step step, unsigned flags, double *others)
{
    Note terms = {.vectors = {[VECTOR_QUANTITY] = others, [VECTOR_PRICE] = negotiation->price}};
    g_autoptr(Note) answer = negotiation_ask(negotiation, role, step, flags, &terms, ALL_VECTORS);
    return negotiation_accept(negotiation, answer, step == STEP_ADMM && !(flags & FLAG_FIXED))
               ? g_steal_pointer(&answer->vectors[VECTOR_QUANTITY])
               : NULL;
}

/* Electricity's step, gas's step, the residuals, the multipliers. False without both answers. */
static bool run_round(Negotiation *negotiation, AdmmIterate *iterate, unsigned flags)
{
    g_autofree double *offtake =
        ask(negotiation, ROLE_ELECTRICITY, STEP_ADMM, flags, iterate->delivery);
    g_autofree double *delivery =
        offtake ? ask(negotiation, ROLE_GAS, STEP_ADMM, flags, offtake) : NULL;
    if (!delivery)
        return false;
    if (!iterate->delivery)
        admm_iterate_start(iterate, offtake);
    admm_iterate_begin_round(iterate, negotiation->price, flags);
    admm_iterate_end_round(iterate, negotiation->price, offtake, delivery);
    for (int entry = 0; entry < negotiation->entries; entry++)
        negotiation->price[entry] += iterate->penalty[entry] * iterate->mismatch[entry];
    numbers_replace(&negotiation->quantity, offtake, negotiation->entries);

    Summary *summary = &negotiation->agreement->summary;
    summary->primal_residual = iterate->primal_residual;
    summary->dual_residual = iterate->dual_residual;
    Phase phase = flags & FLAG_FIXED ? PHASE_CLOSING : flags ? PHASE_RISING : PHASE_ADMM;
    /* After a stop, the first round is part of the settlement. */
    if (!negotiation->stopped)
        negotiation_end_round(negotiation, phase, summary->primal_residual, summary->dual_residual);
    return true;
}

/* The operators take turns to name the nearest quantities that they can keep to. Returns those that
 * one of them repeats after the other, or NULL. The caller frees them. */
static double *find_common_quantities(Negotiation *negotiation)
{
    g_autofree double *quantity = numbers_copy(negotiation->quantity, negotiation->entries);
    for (int turn = 0; quantity && turn < MOST_SETTLING_TURNS; turn++) {
        g_autofree double *asked = quantity;
        quantity = ask(negotiation, turn % 2 ? ROLE_ELECTRICITY : ROLE_GAS, STEP_SETTLE, 0, asked);
        if (turn > 0 && quantity && numbers_equal(quantity, asked, negotiation->entries))
            return g_steal_pointer(&quantity);
    }
    return NULL;
}

/* Makes an agreement of the last round's builds, in which offtake equals delivery. */
static bool settle(Negotiation *negotiation)
{
    double *quantity = find_common_quantities(negotiation);
    if (!quantity)
        return false;
    for (Role role = 0; role < ROLE_COORDINATOR; role++)
        note_destroy(negotiation_ask(negotiation, role, STEP_KEEP, 0, NULL, 0));
    g_free(negotiation->agreement->quantity);
    negotiation->agreement->quantity = quantity;
    numbers_replace(&negotiation->agreement->price, negotiation->price, negotiation->entries);
    return true;
}

/* Rounds of MILPs, until they end on builds that allow an agreement. */
static bool find_builds(Negotiation *negotiation, AdmmIterate *iterate)
{
    for (int round = 1; round <= MOST_MILP_ROUNDS; round++) {
        bool rising = round > FREE_ROUNDS;
        if (!run_round(negotiation, iterate, rising ? FLAG_RISING : 0) ||
            !negotiation_go_on(negotiation))
            return false;
        if (iterate->worst_mismatch <= FIXING_MISMATCH &&
            (rising || iterate->dual_residual <= FIXING_DUAL_RESIDUAL) && settle(negotiation))
            return true;
    }
    return false;
}

/* Rounds with those builds, until both residuals are within the tolerance. */
static bool converge(Negotiation *negotiation, AdmmIterate *iterate)
{
    for (int round = 0; round < MOST_FIXED_ROUNDS && negotiation_go_on(negotiation); round++) {
        if (!run_round(negotiation, iterate, FLAG_FIXED))
            return false;
        if (fmax(iterate->primal_residual, iterate->dual_residual) <=
            negotiation->options->tolerance)
            return true;
    }
    return false;
}

bool admm_method_run(Negotiation *negotiation)
{
    if (negotiation->options->start_price)
        numbers_replace(&negotiation->price, negotiation->options->start_price,
                        negotiation->entries);
    g_auto(AdmmIterate) iterate = admm_iterate_new(negotiation->study);
    bool converged = find_builds(negotiation, &iterate) && converge(negotiation, &iterate);
    if (!iterate.delivery || negotiation->infeasible || !settle(negotiation))
        return false;
    negotiation_end_round(negotiation, PHASE_SETTLEMENT, iterate.primal_residual,
                          iterate.dual_residual);
    return converged;
}
