#include "coordinator/search.h"

#include "common/study/numbers.h"
#include "coordinator/admm.h"

enum { MOST_REQUESTS = 40, MOST_ORDERS = 80 };
/* This many times the first penalty makes gas build what it takes to deliver a bid. */
static const double FORCING_PENALTY = 1e6;

static Note *ask_quote(Talks *talks, unsigned flags)
{
    Note request = {.vectors[VECTOR_QUANTITY] = talks->quantity};
    return talks_ask(talks, ROLE_GAS, STEP_QUOTE, flags, &request, VECTOR(QUANTITY));
}

/* Ends a round in which gas quoted the talks' quantities, and electricity answered. */
static void end_quote_round(Talks *talks, const Note *quote, const Note *answer)
{
    double primal =
        talks_quantity_residual(talks, talks->quantity, quote->vectors[VECTOR_QUANTITY]);
    g_autofree double *change = numbers_new(talks->entries);
    for (int entry = 0; entry < talks->entries; entry++)
        change[entry] = talks->penalty[entry] *
                        (answer->vectors[VECTOR_QUANTITY][entry] - talks->quantity[entry]);
    numbers_replace(&talks->quantity, answer->vectors[VECTOR_QUANTITY], talks->entries);
    if (answer->vectors[VECTOR_PRICE])
        numbers_replace(&talks->price, answer->vectors[VECTOR_PRICE], talks->entries);
    talks_end_round(talks, PHASE_SEARCH, primal, talks_price_residual(talks, change));
}

/* Quotes and answers until electricity is done. Returns its last answer, or either's refusal. */
static Note *exchange_quotes(Talks *talks, Step step, int most)
{
    Note *answer = NULL;
    for (int round = 0; round < most && talks_go_on(talks); round++) {
        g_autoptr(Note) quote = ask_quote(talks, 0);
        note_destroy(answer);
        if (!talks_accept(talks, quote, false))
            return g_steal_pointer(&quote);
        answer = talks_ask(talks, ROLE_ELECTRICITY, step, quote->flags & (FLAG_FRESH | FLAG_LOCAL),
                           quote, ALL_VECTORS);
        if (!talks_accept(talks, answer, false))
            break;
        end_quote_round(talks, quote, answer);
        if (answer->flags & FLAG_DONE)
            break;
    }
    return answer;
}

static void judge(Talks *talks, const Note *offer)
{
    g_autoptr(Note) verdict = talks_ask(talks, ROLE_GAS, STEP_JUDGE, 0, offer, ALL_VECTORS);
    if (!talks_accept(talks, verdict, false) || !(verdict->flags & FLAG_BETTER))
        return;
    note_destroy(talks_ask(talks, ROLE_ELECTRICITY, STEP_KEEP, 0, NULL, 0));
    numbers_replace(&talks->agreement->quantity, offer->vectors[VECTOR_QUANTITY], talks->entries);
    numbers_replace(&talks->agreement->price, offer->vectors[VECTOR_PRICE], talks->entries);
}

static void offer_within_quote(Talks *talks)
{
    g_autoptr(Note) quote = ask_quote(talks, FLAG_LIMIT);
    if (!talks_accept(talks, quote, false))
        return;
    note_put(quote, talks->study, VECTOR_PRICE, talks->price);
    g_autoptr(Note) offer =
        talks_ask(talks, ROLE_ELECTRICITY, STEP_CAP, 0, quote, VECTOR(QUANTITY) | VECTOR(PRICE));
    if (talks_accept(talks, offer, false))
        judge(talks, offer);
}

static void end_settlement(Talks *talks)
{
    if (talks->agreement->quantity)
        talks_end_round(talks, PHASE_SETTLEMENT, 0, talks->agreement->summary.dual_residual);
}

static Note *ask_bid(Talks *talks)
{
    Note request = {.vectors[VECTOR_PRICE] = talks->price};
    return talks_ask(talks, ROLE_ELECTRICITY, STEP_BID, 0, &request, VECTOR(PRICE));
}

/* Puts a plan on trial that can deliver electricity's bid, if gas has one. */
static bool commit_to_bid(Talks *talks)
{
    g_autoptr(Note) bid = ask_bid(talks);
    if (!talks_accept(talks, bid, false))
        return false;
    numbers_replace(&talks->quantity, bid->vectors[VECTOR_QUANTITY], talks->entries);
    admm_reset_penalties(talks, FORCING_PENALTY);
    g_autoptr(Note) commitment = admm_ask(talks, ROLE_GAS, STEP_COMMIT, talks->quantity);
    if (!talks_accept(talks, commitment, false))
        return false;
    note_put(bid, talks->study, VECTOR_PRICE, talks->price);
    note_destroy(talks_ask(talks, ROLE_GAS, STEP_PROPOSE, 0, bid, ALL_VECTORS));
    return !talks->failed;
}

void search_settle(Talks *talks)
{
    offer_within_quote(talks);
    if (!talks->agreement->quantity && commit_to_bid(talks))
        offer_within_quote(talks);
    end_settlement(talks);
}

static Note *search_bid(Talks *talks)
{
    talks->has_bid = true;
    g_autoptr(Note) bid = ask_bid(talks);
    if (!talks_accept(talks, bid, !talks->divided))
        return talks_go_on(talks) ? talks_ask(talks, ROLE_GAS, STEP_PROPOSE, FLAG_NEXT, NULL, 0)
                                  : NULL;
    note_put(bid, talks->study, VECTOR_PRICE, talks->price);
    return talks_ask(talks, ROLE_GAS, STEP_PROPOSE, 0, bid, ALL_VECTORS);
}

/* Tells gas how its trial ended, and returns its next proposal. */
static Note *end_trial(Talks *talks, unsigned flags, const Note *need)
{
    if (!talks_go_on(talks) || (talks->weary && talks->agreement->quantity))
        return NULL;
    return talks_ask(talks, ROLE_GAS, STEP_PROPOSE, flags, need, ALL_VECTORS);
}

static Note *run_requests(Talks *talks)
{
    g_autoptr(Note) answer = exchange_quotes(talks, STEP_REQUEST, MOST_REQUESTS);
    bool refused = !talks_accept(talks, answer, false);
    if (!refused || !talks->has_bid) {
        Note *proposal = talks_go_on(talks) ? search_bid(talks) : NULL;
        if (!refused || !proposal || proposal->flags)
            return proposal;
        note_destroy(proposal);
    }
    return end_trial(talks, FLAG_INFEASIBLE, answer);
}

static Note *run_orders(Talks *talks)
{
    g_autoptr(Note) answer = talks_ask(talks, ROLE_ELECTRICITY, STEP_ORDER, 0, NULL, 0);
    if (talks_accept(talks, answer, false)) {
        numbers_replace(&talks->quantity, answer->vectors[VECTOR_QUANTITY], talks->entries);
        note_destroy(answer);
        answer = exchange_quotes(talks, STEP_ORDER, MOST_ORDERS);
    }
    if (!talks_accept(talks, answer, false))
        return end_trial(talks, FLAG_INFEASIBLE, answer);
    bool final = answer->vectors[VECTOR_MEAN_PRICE] != NULL;
    if (final) {
        judge(talks, answer);
    } else if (talks_go_on(talks)) {
        offer_within_quote(talks);
        end_settlement(talks);
    }
    return end_trial(talks, final ? 0 : FLAG_LIMIT, NULL);
}

static Note *divide(Talks *talks, unsigned flags)
{
    g_autoptr(Note) answer = talks_ask(talks, ROLE_ELECTRICITY, STEP_DIVIDE, flags, NULL, 0);
    unsigned split = answer ? answer->flags & FLAG_SPLIT : 0;
    talks->divided |= split != 0;
    return end_trial(talks, split, NULL);
}

void search_run(Talks *talks)
{
    /* Agents of the first revision may be in the middle of a search that an upgrade cut off. */
    Note *proposal =
        talks->options->revision == FIRST_REVISION ? search_bid(talks) : run_requests(talks);
    while (talks_accept(talks, proposal, true) && talks_go_on(talks) &&
           !(proposal->flags & FLAG_DONE)) {
        unsigned flags = proposal->flags;
        if (flags && talks->weary && talks->agreement->quantity)
            break;
        note_destroy(proposal);
        if (flags & (FLAG_SPLIT | FLAG_NEXT))
            proposal = divide(talks, flags & FLAG_NEXT);
        else
            proposal = flags & FLAG_FRESH ? run_requests(talks) : run_orders(talks);
    }
    note_destroy(proposal);
}
