#include "common/negotiation/outlook.h"

#include "common/study/numbers.h"

/* With unlimited supplies and pipes, a sale at a bid's price would be unbounded. So the offtake has
 * a ceiling: this many times all that was asked for, and all of gas's stated capacities. */
static const double HEADROOM = 100;
static const double LEAST_SIZE = 1e4;

typedef struct {
    guint bid_count;
    guint retired_count;
    double bound;
} Part;

static double stated_capacity(const Operator *owner)
{
    double total = 0;
    for (guint i = 0; i < owner->assets->len; i++) {
        const Asset *asset = owner->assets->pdata[i];
        total += isfinite(asset->capacity) ? asset->capacity * fmax(asset->max_units, 1) : 0;
    }
    return total;
}

void outlook_init(Outlook *outlook, const Party *party)
{
    *outlook = (Outlook){.problem = party_problem(party, false),
                         .bids = g_ptr_array_new_with_free_func(g_free),
                         .needs = curves_new(party->study),
                         .most = numbers_new(study_entry_count(party->study)),
                         .size = fmax(stated_capacity(party->owner), LEAST_SIZE),
                         .retired = g_ptr_array_new_with_free_func(g_free),
                         .open_bound = -INFINITY,
                         .closed_bound = INFINITY,
                         .waiting = g_array_new(FALSE, FALSE, sizeof(Part))};
}

void outlook_clear(Outlook *outlook)
{
    problem_destroy(outlook->problem);
    trail_clear(&outlook->trail);
    g_ptr_array_unref(outlook->bids);
    curves_destroy(outlook->needs);
    g_free(outlook->most);
    g_ptr_array_unref(outlook->retired);
    g_array_unref(outlook->waiting);
}

/* Cuts made under a lower ceiling may not hold under a higher one, so it is raised rarely. */
static void make_room(Outlook *outlook, const double *quantity)
{
    int entries = study_entry_count(outlook->problem->study);
    double peak = fmax(numbers_peak(quantity, entries), outlook->size);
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

void outlook_retire(Outlook *outlook, const double *plan, double bound, bool everywhere)
{
    outlook->closed_bound = fmin(outlook->closed_bound, bound);
    g_ptr_array_insert(outlook->retired, everywhere ? 0 : -1,
                       numbers_copy(plan, outlook->problem->investment->count));
    for (guint i = 0; everywhere && i < outlook->waiting->len; i++)
        g_array_index(outlook->waiting, Part, i).retired_count++;
}

void outlook_split(Outlook *outlook)
{
    Part part = {outlook->bids->len, outlook->retired->len, outlook->open_bound};
    g_array_append_val(outlook->waiting, part);
}

bool outlook_next_part(Outlook *outlook)
{
    if (outlook->waiting->len == 0)
        return false;
    Part part = g_array_index(outlook->waiting, Part, outlook->waiting->len - 1);
    g_array_set_size(outlook->waiting, outlook->waiting->len - 1);
    outlook->closed_bound = fmin(outlook->closed_bound, outlook->open_bound);
    outlook->open_bound = part.bound;
    g_ptr_array_set_size(outlook->retired, (gint)part.retired_count);
    if (outlook->bids->len > part.bid_count) {
        g_ptr_array_set_size(outlook->bids, (gint)part.bid_count);
        objective_drop_bounds(outlook->problem->objective, ROLE_ELECTRICITY, (int)part.bid_count);
        problem_set_trade(outlook->problem, outlook->problem->trade);
    }
    return true;
}

double outlook_bound(const Outlook *outlook)
{
    double bound = fmin(outlook->open_bound, outlook->closed_bound);
    for (guint i = 0; i < outlook->waiting->len; i++)
        bound = fmin(bound, g_array_index(outlook->waiting, Part, i).bound);
    return bound;
}
