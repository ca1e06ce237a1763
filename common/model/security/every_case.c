#include "common/model/security/every_case.h"

#include "common/model/security/contingency.h"
#include "common/model/security/criterion.h"
#include "common/study/numbers.h"

typedef struct {
    Model *model;
    const Var *couplings;
    const Contingency *uncertainty_set;
    Contingency *contingency;
    int count;
} Listing;

static bool has_cases(const Operator *owner, int slot)
{
    const Slot *at = &owner->study->slots[slot];
    return at->state == NORMAL_STATE && !owner->study->days[at->day].event &&
           criterion_is_set(owner);
}

/* The ways to pick up to `most` of `count` things, where thing i comes in ways[i] forms. */
static double count_picks(const double *ways, int count, int most)
{
    most = MIN(most, count);
    g_autofree double *picks = numbers_new(most + 1);
    picks[0] = 1;
    for (int i = 0; i < count; i++)
        for (int size = most; ways[i] > 0 && size > 0; size--)
            picks[size] += ways[i] * picks[size - 1];
    double total = 0;
    for (int size = 0; size <= most; size++)
        total += picks[size];
    return total;
}

static double count_in_slot(const Operator *owner, int slot)
{
    g_autoptr(Contingency) uncertainty_set = contingency_uncertainty_set(owner, slot);
    int assets = (int)uncertainty_set->out->len;
    int sites = (int)owner->sites->len;
    g_autofree double *failures = numbers_new(assets);
    g_autofree double *ends = numbers_new(sites);
    for (int i = 0; i < assets; i++)
        failures[i] = 1;
    for (guint i = 0; i < uncertainty_set->moves->len; i++)
        ends[g_array_index(uncertainty_set->moves, Move, i).site]++;
    return count_picks(failures, assets, owner->criterion.outages) *
           count_picks(ends, sites, owner->criterion.demand_budget);
}

double every_case_count(const Operator *owner)
{
    double count = 0;
    for (int slot = 0; owner && slot < owner->study->slot_count; slot++)
        count += has_cases(owner, slot) ? count_in_slot(owner, slot) : 0;
    return count;
}

static void add_case(Listing *listing)
{
    const Contingency *contingency = listing->contingency;
    const Study *study = contingency->owner->study;
    const Slot *slot = &study->slots[contingency->slot];
    model_prefix(listing->model, "%s.%s.security%d.%s.", study->periods[slot->period].id,
                 study->days[slot->day].id, ++listing->count, role_name(contingency->owner->role));
    g_autofree Var *offtake = g_new0(Var, (gsize)study->link_count + 1);
    for (int link = 0; link < study->link_count; link++)
        offtake[link] = model_var(listing->model, 0, INFINITY, "offtake.%s", study->links[link].id);
    Operation operation =
        operation_add_with((OperationOptions){.contingency = contingency}, listing->model,
                           contingency->owner, contingency->slot, listing->couplings, offtake);
    operation_clear(&operation);
}

// NOLINTNEXTLINE(misc-no-recursion): as deep as the budget
static void list_moves(Listing *listing, guint first, int budget)
{
    GArray *moves = listing->contingency->moves;
    add_case(listing);
    for (guint i = first; budget > 0 && i < listing->uncertainty_set->moves->len; i++) {
        Move move = g_array_index(listing->uncertainty_set->moves, Move, i);
        if (contingency_shift(listing->contingency, move.site) != 0)
            continue;
        g_array_append_val(moves, move);
        list_moves(listing, i + 1, budget - 1);
        g_array_set_size(moves, moves->len - 1);
    }
}

// NOLINTNEXTLINE(misc-no-recursion): as deep as the number of outages
static void list_outages(Listing *listing, guint first, int more)
{
    GPtrArray *out = listing->contingency->out;
    list_moves(listing, 0, listing->contingency->owner->criterion.demand_budget);
    for (guint i = first; more > 0 && i < listing->uncertainty_set->out->len; i++) {
        g_ptr_array_add(out, listing->uncertainty_set->out->pdata[i]);
        list_outages(listing, i + 1, more - 1);
        g_ptr_array_remove_index(out, out->len - 1);
    }
}

void every_case_add(Model *model, const Operator *owner, int slot, const Var *couplings)
{
    if (!has_cases(owner, slot))
        return;
    g_autoptr(Contingency) uncertainty_set = contingency_uncertainty_set(owner, slot);
    g_autoptr(Contingency) contingency = contingency_new(owner, slot);
    list_outages(&(Listing){model, couplings, uncertainty_set, contingency, 0}, 0,
                 owner->criterion.outages);
}
