#include "coordinator/search.h"

#include "common/study/numbers.h"
#include "coordinator/search_admm.h"

enum { MOST_REQUESTS = 40, MOST_ORDERS = 80 };
/* This many times the first penalty makes gas build what it takes to deliver a bid. */
static const double FORCING_PENALTY = 1e6;

static Note *ask_quote(Negotiation *negotiation, unsigned flags)
{
    Note request = {.vectors[VECTOR_QUANTITY] = negotiation->quantity};
    return negotiation_ask(negotiation, ROLE_GAS, STEP_QUOTE, flags, &request, VECTOR(QUANTITY));
}

/* Ends a round in which gas quoted the negotiation's quantities, and electricity answered. */
static void end_quote_round(Negotiation *negotiation, const Note *quote, const Note *answer)
{
    double primal = negotiation_quantity_residual(negotiation, negotiation->quantity,
                                                  quote->vectors[VECTOR_QUANTITY]);
    g_autofree double *change = numbers_new(negotiation->entries);
    for (int entry = 0; entry < negotiation->entries; entry++)
        change[entry] = negotiation->penalty[entry] *
                        (answer->vectors[VECTOR_QUANTITY][entry] - negotiation->quantity[entry]);
    numbers_replace(&negotiation->quantity, answer->vectors[VECTOR_QUANTITY], negotiation->entries);
    if (answer->vectors[VECTOR_PRICE])
        numbers_replace(&negotiation->price, answer->vectors[VECTOR_PRICE], negotiation->entries);
    Summary *summary = &negotiation->agreement->summary;
    summary->primal_residual = primal;
    summary->dual_residual = negotiation_price_residual(negotiation, change);
    negotiation->local = quote->flags & FLAG_LOCAL;
    negotiation_end_round(negotiation, PHASE_SEARCH, primal, summary->dual_residual);
}

/* Quotes and answers until electricity is done. Returns its last answer, or either's refusal. */
static Note *exchange_quotes(Negotiation *negotiation, Step step, int most)
{
    Note *answer = NULL;
    for (int round = 0; round < most && negotiation_go_on(negotiation); round++) {
        g_autoptr(Note) quote = ask_quote(negotiation, 0);
        note_destroy(answer);
        if (!negotiation_accept(negotiation, quote, false))
            return g_steal_pointer(&quote);
        answer = negotiation_ask(negotiation, ROLE_ELECTRICITY, step,
                                 quote->flags & (FLAG_FRESH | FLAG_LOCAL), quote, ALL_VECTORS);
        if (!negotiation_accept(negotiation, answer, false))
            break;
        end_quote_round(negotiation, quote, answer);
        if (answer->flags & FLAG_DONE)
            break;
    }
    return answer;
}

static void judge(Negotiation *negotiation, const Note *offer)
{
    g_autoptr(Note) verdict = negotiation_ask(negotiation, ROLE_GAS, STEP_JUDGE,
                                              offer->flags & FLAG_UNPROVEN, offer, ALL_VECTORS);
    if (!negotiation_accept(negotiation, verdict, false) || !(verdict->flags & FLAG_BETTER))
        return;
    note_destroy(negotiation_ask(negotiation, ROLE_ELECTRICITY, STEP_KEEP, 0, NULL, 0));
    numbers_replace(&negotiation->agreement->quantity, offer->vectors[VECTOR_QUANTITY],
                    negotiation->entries);
    numbers_replace(&negotiation->agreement->price, offer->vectors[VECTOR_PRICE],
                    negotiation->entries);
}

static void offer_within_quote(Negotiation *negotiation)
{
    g_autoptr(Note) quote = ask_quote(negotiation, FLAG_LIMIT);
    if (!negotiation_accept(negotiation, quote, false))
        return;
    note_put(quote, negotiation->study, VECTOR_PRICE, negotiation->price);
    g_autoptr(Note) offer = negotiation_ask(negotiation, ROLE_ELECTRICITY, STEP_CAP, 0, quote,
                                            VECTOR(QUANTITY) | VECTOR(PRICE));
    if (negotiation_accept(negotiation, offer, false))
        judge(negotiation, offer);
}

static void end_settlement(Negotiation *negotiation)
{
    if (negotiation->agreement->quantity)
        negotiation_end_round(negotiation, PHASE_SETTLEMENT, 0,
                              negotiation->agreement->summary.dual_residual);
}

static Note *ask_bid(Negotiation *negotiation)
{
    Note request = {.vectors[VECTOR_PRICE] = negotiation->price};
    return negotiation_ask(negotiation, ROLE_ELECTRICITY, STEP_BID, 0, &request, VECTOR(PRICE));
}

/* Puts a plan on trial that can deliver electricity's bid, if gas has one. */
static bool commit_to_bid(Negotiation *negotiation)
{
    g_autoptr(Note) bid = ask_bid(negotiation);
    if (!negotiation_accept(negotiation, bid, false))
        return false;
    numbers_replace(&negotiation->quantity, bid->vectors[VECTOR_QUANTITY], negotiation->entries);
    admm_reset_penalties(negotiation, FORCING_PENALTY);
    g_autoptr(Note) commitment =
        admm_ask(negotiation, ROLE_GAS, STEP_COMMIT, negotiation->quantity);
    if (!negotiation_accept(negotiation, commitment, false))
        return false;
    note_put(bid, negotiation->study, VECTOR_PRICE, negotiation->price);
    note_destroy(negotiation_ask(negotiation, ROLE_GAS, STEP_PROPOSE, 0, bid, ALL_VECTORS));
    return !negotiation->failed;
}

void search_settle(Negotiation *negotiation)
{
    offer_within_quote(negotiation);
    if (!negotiation->agreement->quantity && commit_to_bid(negotiation))
        offer_within_quote(negotiation);
    end_settlement(negotiation);
}

static Note *search_bid(Negotiation *negotiation)
{
    negotiation->has_bid = true;
    g_autoptr(Note) bid = ask_bid(negotiation);
    if (!negotiation_accept(negotiation, bid, !negotiation->divided))
        return negotiation_go_on(negotiation)
                   ? negotiation_ask(negotiation, ROLE_GAS, STEP_PROPOSE, FLAG_NEXT, NULL, 0)
                   : NULL;
    note_put(bid, negotiation->study, VECTOR_PRICE, negotiation->price);
    return negotiation_ask(negotiation, ROLE_GAS, STEP_PROPOSE, 0, bid, ALL_VECTORS);
}

/* Tells gas how its trial ended, and returns its next proposal. */
static Note *end_trial(Negotiation *negotiation, unsigned flags, const Note *need)
{
    if (!negotiation_go_on(negotiation) ||
        (negotiation->exhausted && negotiation->agreement->quantity))
        return NULL;
    return negotiation_ask(negotiation, ROLE_GAS, STEP_PROPOSE, flags, need, ALL_VECTORS);
}

static Note *run_requests(Negotiation *negotiation)
{
    g_autoptr(Note) answer = exchange_quotes(negotiation, STEP_REQUEST, MOST_REQUESTS);
    bool refused = !negotiation_accept(negotiation, answer, false);
    if (!refused || !negotiation->has_bid) {
        Note *proposal = negotiation_go_on(negotiation) ? search_bid(negotiation) : NULL;
        if (!refused || !proposal || proposal->flags)
            return proposal;
        note_destroy(proposal);
    }
    return end_trial(negotiation, FLAG_INFEASIBLE, answer);
}

static Note *run_orders(Negotiation *negotiation)
{
    g_autoptr(Note) answer = negotiation_ask(negotiation, ROLE_ELECTRICITY, STEP_ORDER, 0, NULL, 0);
    if (negotiation_accept(negotiation, answer, false)) {
        numbers_replace(&negotiation->quantity, answer->vectors[VECTOR_QUANTITY],
                        negotiation->entries);
        note_destroy(answer);
        answer = exchange_quotes(negotiation, STEP_ORDER, MOST_ORDERS);
    }
    if (!negotiation_accept(negotiation, answer, false))
        return end_trial(negotiation, FLAG_INFEASIBLE, answer);
    bool final = answer->vectors[VECTOR_MEAN_PRICE] != NULL;
    if (final) {
        judge(negotiation, answer);
    } else if (negotiation_go_on(negotiation)) {
        offer_within_quote(negotiation);
        end_settlement(negotiation);
    }
    return end_trial(negotiation, final ? 0 : FLAG_LIMIT, NULL);
}

static Note *divide(Negotiation *negotiation, unsigned flags)
{
    g_autoptr(Note) answer =
        negotiation_ask(negotiation, ROLE_ELECTRICITY, STEP_DIVIDE, flags, NULL, 0);
    unsigned split = answer ? answer->flags & FLAG_SPLIT : 0;
    negotiation->divided |= split != 0;
    return end_trial(negotiation, split, NULL);
}

void search_run(Negotiation *negotiation)
{
    /* Agents of the first revision may be in the middle of a search that an upgrade cut off. */
    Note *proposal = negotiation->options->revision == FIRST_REVISION ? search_bid(negotiation)
                                                                      : run_requests(negotiation);
    while (negotiation_accept(negotiation, proposal, true) && negotiation_go_on(negotiation) &&
           !(proposal->flags & FLAG_DONE)) {
        unsigned flags = proposal->flags;
        if (flags && negotiation->exhausted && negotiation->agreement->quantity)
            break;
        note_destroy(proposal);
        if (flags & (FLAG_SPLIT | FLAG_NEXT))
            proposal = divide(negotiation, flags & FLAG_NEXT);
        else
            proposal = flags & FLAG_FRESH ? run_requests(negotiation) : run_orders(negotiation);
    }
    note_destroy(proposal);
}
