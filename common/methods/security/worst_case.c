#include "common/methods/security/worst_case.h"

#include "common/methods/security/outage_model.h"

/* More cuts from one plan save searches, but each of their cases is solved for every later plan. */
enum { MOST_BREACHES = 8 };
/* Looking for spare assets again costs about as much as trying this many outages. */
enum { LEAST_SPARE = 2 };

typedef struct {
    const WorstCaseQuery *query;
    Contingency *contingency; /* the case in hand */
    GPtrArray *breaches;
    guint most_breaches;
    WorstCaseOutcome outcome;
} Search;

typedef struct {
    Move move;
    double load;
} Option;

static bool is_over(Search *search)
{
    const WorstCaseQuery *query = search->query;
    if (search->outcome.status == SLOT_SOLVED && query->should_stop &&
        query->should_stop(query->context))
        search->outcome.status = SLOT_FAILED;
    return search->outcome.status == SLOT_FAILED || search->breaches->len >= search->most_breaches;
}

/* The verdict is that of the case's own slot, which forgives a rounding error in the coupling
 * variables. */
static bool is_withstood(Search *search)
{
    ContingencySlot *subproblem = contingency_slot_new(search->contingency);
    SlotStatus status =
        contingency_slot_solve(subproblem, search->query->couplings, search->query->exact);
    if (status == SLOT_INFEASIBLE)
        g_ptr_array_add(search->breaches, subproblem);
    else
        contingency_slot_destroy(subproblem);
    if (status != SLOT_SOLVED)
        search->outcome.status = status;
    return status == SLOT_SOLVED;
}

/* A case that fails with budget to spare usually fails worse with more of the same moves, and that
 * one's cut is deeper. */
static bool deeper_is_withstood(Search *search, const Option *options, int count, int budget)
{
    GArray *moves = search->contingency->moves;
    guint before = moves->len;
    for (int i = 0; before > 0 && i < count && (int)(moves->len - before) < budget; i++)
        if (contingency_shift(search->contingency, options[i].move.site) == 0 &&
            options[i].move.share * g_array_index(moves, Move, 0).share > 0)
            g_array_append_val(moves, options[i].move);
    bool withstood = moves->len == before || is_withstood(search);
    g_array_set_size(moves, before);
    return withstood;
}

static int heaviest_first(const void *left, const void *right)
{
    double a = ((const Option *)left)->load;
    double b = ((const Option *)right)->load;
    return (a < b) - (a > b);
}

static double load_of_first(const Option *options, int count)
{
    double load = 0;
    for (int i = 0; i < count; i++)
        load += options[i].load;
    return load;
}

/* Whether the case in hand is withstood, also with up to `budget` of the options on top. Moves
 * whose loads sum to 1 at most lead to a mixture of demands that can be served, so they need no
 * trial. */
// NOLINTNEXTLINE(misc-no-recursion): as deep as the budget
static bool try_demands(Search *search, OutageModel *outage, const Option *options, int count,
                        int budget)
{
    Contingency *contingency = search->contingency;
    if (is_over(search))
        return false;
    search->outcome.demands++;
    bool served = outage_model_serves(outage, contingency);
    if (!served && !(deeper_is_withstood(search, options, count, budget) && is_withstood(search)))
        return false;
    g_autoptr(GArray) open = g_array_new(FALSE, FALSE, sizeof(Option));
    for (int i = 0; budget > 0 && i < count; i++) {
        Option option = {options[i].move, INFINITY};
        if (contingency_shift(contingency, option.move.site) != 0)
            continue;
        if (served && budget > 1) {
            option.load = outage_model_load(outage, contingency, option.move);
            search->outcome.demands++;
        }
        g_array_append_val(open, option);
    }
    g_array_sort(open, heaviest_first);
    bool withstood = true;
    for (int i = 0; withstood && i < (int)open->len; i++) {
        const Option *next = &g_array_index(open, Option, i);
        int left = (int)open->len - i;
        if (load_of_first(next, MIN(left, budget)) <= 1)
            break;
        g_array_append_val(contingency->moves, next->move);
        withstood = try_demands(search, outage, next + 1, left - 1, budget - 1);
        g_array_set_size(contingency->moves, contingency->moves->len - 1);
    }
    return withstood;
}

static bool try_all_demands(Search *search, OutageModel *outage)
{
    const GArray *moves = search->query->uncertainty_set->moves;
    g_autofree Option *options = g_new0(Option, moves->len + 1);
    for (guint i = 0; i < moves->len; i++)
        options[i].move = g_array_index(moves, Move, i);
    return try_demands(search, outage, options, (int)moves->len,
                       search->contingency->owner->criterion.demand_budget);
}

/* Whether the outages in hand are withstood. Moves assets from `needed` to `spare`, such that any
 * `more` of the spare ones may fail as well. One more failure may be met by an operation of its
 * own, so then the search for spare assets is repeated among the rest. */
static bool sort_assets(Search *search, GPtrArray *needed, GPtrArray *spare, int more)
{
    g_autoptr(OutageModel) outage =
        outage_model_new(search->contingency, search->query->couplings, search->query->exact);
    search->outcome.sets++;
    guint before = 0;
    do {
        before = spare->len;
        outage_model_suspect(outage, needed);
        if (!try_all_demands(search, outage))
            return false;
        for (guint i = 0; i < needed->len;) {
            if (outage_model_is_spare(outage, needed->pdata[i]))
                g_ptr_array_add(spare, g_ptr_array_steal_index(needed, i));
            else
                i++;
        }
    } while (more == 1 && spare->len - before >= LEAST_SPARE && needed->len >= LEAST_SPARE);
    return true;
}

/* Tries the outages in hand with up to `more` of `assets` on top. To do harm, those must include an
 * asset that is needed, so only such assets are branched on. */
// NOLINTNEXTLINE(misc-no-recursion): as deep as the number of outages
static void try_outages(Search *search, GPtrArray *assets, int more)
{
    g_autoptr(GPtrArray) needed =
        more > 0 ? g_ptr_array_copy(assets, NULL, NULL) : g_ptr_array_new();
    g_autoptr(GPtrArray) spare = g_ptr_array_new();
    if (!sort_assets(search, needed, spare, more))
        return;
    GPtrArray *out = search->contingency->out;
    g_autoptr(GPtrArray) rest = g_ptr_array_copy(needed, NULL, NULL);
    g_ptr_array_extend(rest, spare, NULL, NULL);
    for (guint i = 0; i < needed->len && !is_over(search); i++) {
        g_ptr_array_add(out, g_ptr_array_steal_index(rest, 0));
        try_outages(search, rest, more - 1);
        g_ptr_array_remove_index(out, out->len - 1);
    }
}

static bool is_in_service(const WorstCaseQuery *query, const Asset *asset)
{
    const GArray *couplings = query->uncertainty_set->owner->couplings;
    bool serving = asset->candidate == CANDIDATE_NO;
    for (guint i = 0; !serving && i < couplings->len; i++)
        serving =
            g_array_index(couplings, CouplingVar, i).asset == asset && query->couplings[i] > 0;
    return serving;
}

WorstCaseOutcome worst_case_search(const WorstCaseQuery *query, GPtrArray *breaches)
{
    const Contingency *uncertainty_set = query->uncertainty_set;
    g_autoptr(Contingency) contingency =
        contingency_new(uncertainty_set->owner, uncertainty_set->slot);
    g_autoptr(GPtrArray) assets = g_ptr_array_new();
    for (guint i = 0; i < uncertainty_set->out->len; i++)
        if (is_in_service(query, uncertainty_set->out->pdata[i]))
            g_ptr_array_add(assets, uncertainty_set->out->pdata[i]);
    Search search = {
        query, contingency, breaches, breaches->len + MOST_BREACHES, {SLOT_SOLVED, 0, 0}};
    try_outages(&search, assets, uncertainty_set->owner->criterion.outages);
    return search.outcome;
}
