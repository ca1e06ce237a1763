#include "common/negotiation/joint_bound.h"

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

void joint_bound_init(JointBound *joint_bound, const AgentState *agent)
{
    *joint_bound = (JointBound){.problem = agent_problem(agent, false),
                                .bids = g_ptr_array_new_with_free_func(g_free),
                                .needs = curves_new(agent->study),
                                .most = numbers_new(study_entry_count(agent->study)),
                                .size = fmax(stated_capacity(agent->owner), LEAST_SIZE),
                                .retired = g_ptr_array_new_with_free_func(g_free),
                                .open_bound = -INFINITY,
                                .closed_bound = INFINITY,
                                .waiting = g_array_new(FALSE, FALSE, sizeof(Part))};
}

void joint_bound_clear(JointBound *joint_bound)
{
    problem_destroy(joint_bound->problem);
    cost_path_clear(&joint_bound->cost_path);
    g_ptr_array_unref(joint_bound->bids);
    curves_destroy(joint_bound->needs);
    g_free(joint_bound->most);
    g_ptr_array_unref(joint_bound->retired);
    g_array_unref(joint_bound->waiting);
}

static void set_trade(JointBound *joint_bound)
{
    problem_set_trade(joint_bound->problem, (Trade){.upper = joint_bound->most,
                                                    .curves = joint_bound->needs,
                                                    .bids = joint_bound->bids});
}

/* Cuts made under a lower ceiling may not hold under a higher one, so it is raised rarely. */
static void make_room(JointBound *joint_bound, const double *quantity)
{
    int entries = study_entry_count(joint_bound->problem->study);
    double peak = fmax(numbers_peak(quantity, entries), joint_bound->size);
    if (joint_bound->problem->trade.bids &&
        (entries == 0 || joint_bound->most[0] >= sqrt(HEADROOM) * peak))
        return;
    for (int entry = 0; entry < entries; entry++)
        joint_bound->most[entry] = HEADROOM * peak;
    set_trade(joint_bound);
}

double joint_bound_follow(JointBound *joint_bound, const Note *note)
{
    cost_path_follow(&joint_bound->cost_path, joint_bound->problem->study,
                     note->vectors[VECTOR_QUANTITY], note->vectors[VECTOR_MEAN_PRICE]);
    make_room(joint_bound, note->vectors[VECTOR_QUANTITY]);
    return -joint_bound->cost_path.level;
}

void joint_bound_add_bid(JointBound *joint_bound, const Note *bid)
{
    const Study *study = joint_bound->problem->study;
    const double *price = bid->vectors[VECTOR_PRICE];
    double constant = joint_bound_follow(joint_bound, bid) +
                      worth_of(study, price, bid->vectors[VECTOR_QUANTITY]);
    objective_add_bound(joint_bound->problem->objective, ROLE_ELECTRICITY,
                        OPERATOR_COUNT + (int)joint_bound->bids->len, constant, NULL);
    bool was_aggregated = problem_is_aggregated(joint_bound->problem);
    g_ptr_array_add(joint_bound->bids, numbers_copy(price, study_entry_count(study)));
    if (problem_is_aggregated(joint_bound->problem) != was_aggregated)
        problem_set_trade(joint_bound->problem, joint_bound->problem->trade);
}

bool joint_bound_add_need(JointBound *joint_bound, const Note *need)
{
    const Study *study = joint_bound->problem->study;
    bool added = false;
    make_room(joint_bound, need->vectors[VECTOR_QUANTITY]);
    for (int slot = 0; slot < study->slot_count; slot++) {
        guint known = joint_bound->needs->facets[slot]->len;
        curves_add_limit(joint_bound->needs, slot,
                         ROW(need->vectors[VECTOR_QUANTITY], slot, study->link_count),
                         ROW(need->vectors[VECTOR_LIMIT_PRICE], slot, study->link_count));
        added |= joint_bound->needs->facets[slot]->len > known;
    }
    return added;
}

void joint_bound_retire(JointBound *joint_bound, const double *plan, double bound, bool everywhere)
{
    joint_bound->closed_bound = fmin(joint_bound->closed_bound, bound);
    g_ptr_array_insert(joint_bound->retired, everywhere ? 0 : -1,
                       numbers_copy(plan, joint_bound->problem->investment->count));
    for (guint i = 0; everywhere && i < joint_bound->waiting->len; i++)
        g_array_index(joint_bound->waiting, Part, i).retired_count++;
}

void joint_bound_split(JointBound *joint_bound)
{
    Part part = {joint_bound->bids->len, joint_bound->retired->len, joint_bound->open_bound};
    g_array_append_val(joint_bound->waiting, part);
}

bool joint_bound_next_part(JointBound *joint_bound)
{
    if (joint_bound->waiting->len == 0)
        return false;
    Part part = g_array_index(joint_bound->waiting, Part, joint_bound->waiting->len - 1);
    g_array_set_size(joint_bound->waiting, joint_bound->waiting->len - 1);
    joint_bound->closed_bound = fmin(joint_bound->closed_bound, joint_bound->open_bound);
    joint_bound->open_bound = part.bound;
    g_ptr_array_set_size(joint_bound->retired, (gint)part.retired_count);
    if (joint_bound->bids->len > part.bid_count) {
        g_ptr_array_set_size(joint_bound->bids, (gint)part.bid_count);
        objective_drop_bounds(joint_bound->problem->objective, ROLE_ELECTRICITY,
                              (int)part.bid_count);
        problem_set_trade(joint_bound->problem, joint_bound->problem->trade);
    }
    return true;
}

double joint_bound_value(const JointBound *joint_bound)
{
    double bound = fmin(joint_bound->open_bound, joint_bound->closed_bound);
    for (guint i = 0; i < joint_bound->waiting->len; i++)
        bound = fmin(bound, g_array_index(joint_bound->waiting, Part, i).bound);
    return bound;
}

void joint_bound_snapshot(JointBound *joint_bound, Snapshot *snapshot)
{
    Problem *problem = joint_bound->problem;
    int entries = study_entry_count(problem->study);
    snapshot_problem(snapshot, problem, ROLE_ELECTRICITY);
    snapshot_work(snapshot, problem);
    cost_path_snapshot(&joint_bound->cost_path, problem->study, snapshot);
    snapshot_vectors(snapshot, "bids", joint_bound->bids, entries);
    snapshot_curves(snapshot, joint_bound->needs);
    snapshot_vectors(snapshot, "retired", joint_bound->retired, problem->investment->count);
    SNAPSHOT_VECTOR(snapshot, joint_bound, most, entries);
    SNAPSHOT_MEMBER(snapshot, joint_bound, open_bound);
    SNAPSHOT_MEMBER(snapshot, joint_bound, closed_bound);
    GArray *waiting = joint_bound->waiting;
    guint count = (guint)snapshot_value(snapshot, "waiting", waiting->len);
    for (guint i = 0; i < count; i++) {
        if (i == waiting->len)
            joint_bound_split(joint_bound);
        Part *part = &g_array_index(waiting, Part, i);
        SNAPSHOT_MEMBER(snapshot, part, bid_count);
        SNAPSHOT_MEMBER(snapshot, part, retired_count);
        SNAPSHOT_MEMBER(snapshot, part, bound);
    }
    if (snapshot_value(snapshot, "trading", problem->trade.bids != NULL) != 0 && !snapshot->saved)
        set_trade(joint_bound);
    snapshot_cuts(snapshot, problem);
}
