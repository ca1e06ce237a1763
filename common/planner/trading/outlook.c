#include "common/planner/trading/outlook.h"

#include "common/study/numbers.h"

/* Unlimited supplies would make a sale at a bid's price unbounded. */
static const double HEADROOM = 100;

void outlook_init(Outlook *outlook, const Party *party)
{
    *outlook = (Outlook){.problem = party_problem(party, false),
                         .bids = g_ptr_array_new_with_free_func(g_free),
                         .needs = curves_new(party->study),
                         .most = numbers_new(study_entry_count(party->study))};
}

void outlook_clear(Outlook *outlook)
{
    problem_destroy(outlook->problem);
    trail_clear(&outlook->trail);
    g_ptr_array_unref(outlook->bids);
    curves_destroy(outlook->needs);
    g_free(outlook->most);
}

/* Cuts made under a lower ceiling may not hold under a higher one, so it is raised rarely. */
static void make_room(Outlook *outlook, const double *quantity)
{
    int entries = study_entry_count(outlook->problem->study);
    double peak = fmax(numbers_peak(quantity, entries), 1);
    if (outlook->problem->trade.bids && (entries == 0 || outlook->most[0] >= sqrt(HEADROOM) * peak))
        return;
    for (int entry = 0; entry < entries; entry++)
        outlook->most[entry] = HEADROOM * peak;
    problem_set_trade(
        outlook->problem,
        (Trade){.upper = outlook->most, .curves = outlook->needs, .bids = outlook->bids});
}

double outlook_follow(Outlook *outlook, const Note *note)
{
    trail_follow(&outlook->trail, outlook->problem->study, note->vectors[VECTOR_QUANTITY],
                 note->vectors[VECTOR_MEAN_PRICE]);
    make_room(outlook, note->vectors[VECTOR_QUANTITY]);
    return -outlook->trail.level;
}

void outlook_add_bid(Outlook *outlook, const Note *bid)
{
    const Study *study = outlook->problem->study;
    const double *price = bid->vectors[VECTOR_PRICE];
    double constant =
        outlook_follow(outlook, bid) + worth_of(study, price, bid->vectors[VECTOR_QUANTITY]);
    objective_add_bound(outlook->problem->objective, ROLE_ELECTRICITY,
                        OPERATOR_COUNT + (int)outlook->bids->len, constant, NULL);
    g_ptr_array_add(outlook->bids, numbers_copy(price, study_entry_count(study)));
}

bool outlook_add_need(Outlook *outlook, const Note *need)
{
    const Study *study = outlook->problem->study;
    bool added = false;
    make_room(outlook, need->vectors[VECTOR_QUANTITY]);
    for (int slot = 0; slot < study->slot_count; slot++) {
        guint known = outlook->needs->facets[slot]->len;
        curves_add_limit(outlook->needs, slot,
                         ROW(need->vectors[VECTOR_QUANTITY], slot, study->link_count),
                         ROW(need->vectors[VECTOR_LIMIT_PRICE], slot, study->link_count));
        added |= outlook->needs->facets[slot]->len > known;
    }
    return added;
}
