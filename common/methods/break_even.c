#include "common/methods/break_even.h"

#include "common/model/check/plan_check.h"
#include "common/model/limit_share.h"
#include "common/model/project.h"
#include "common/study/numbers.h"

/* A figure may lose this share of the capex to the search for its plan. A sized candidate is
 * ordered in such an amount that it loses no more to the gap. */
static const double PRECISION = 0.02;
/* Next to the plan, a share of a yearly limit moves by at most this part of itself. */
static const double SHARE_REACH = 0.03;
/* A swap that gives this share of the capex needs no search nearby. */
static const double GOOD_SHARE = 0.9;

/* Which plans a search may try. */
typedef enum { REACH_SWAP, REACH_NEAR, REACH_ALL } Reach;

typedef struct {
    Problem *problem;
    const BreakEvenGoal *goal;
    NearCandidate *candidate;
    double units;
    double charges; /* of those units */
    double *plan;   /* the best one, with those units added */
} Trial;

/* What a unit less of an asset's capex takes off the objective of these builds, at the least. */
static double capex_slope(const Operator *owner, Asset *asset, const GArray *builds)
{
    const Study *study = owner->study;
    double capex = asset->capex;
    double mean = 0;
    double least = INFINITY; /* the tail may move to any path */
    for (const Path *path = study->paths; path < study->paths + study->path_count; path++) {
        asset->capex = 2 * capex;
        double dearer = plan_cost(owner, builds, path);
        asset->capex = capex;
        double slope = (dearer - plan_cost(owner, builds, path)) / capex;
        mean += path->probability * slope;
        least = fmin(least, slope);
    }
    return mean + owner->risk_weight * least;
}

static Trial trial_new(Problem *problem, const BreakEvenGoal *goal, NearCandidate *candidate)
{
    Asset *asset = candidate->asset;
    Role role = candidate->owner->role;
    Build order = {asset, candidate->period, 1};
    g_autoptr(GArray) builds = investment_builds(problem->investment, role, goal->plan);
    g_array_append_val(builds, order);
    double each = asset->capex * capex_slope(candidate->owner, asset, builds);
    if (asset->candidate == CANDIDATE_SIZED && each > 0)
        order.units = fmin(fmax((goal->objective - goal->target) / (PRECISION * each),
                                PRECISION * asset->max_units),
                           asset->max_units);
    g_array_index(builds, Build, builds->len - 1) = order;
    double *plan = numbers_copy(goal->plan, problem->investment->count);
    investment_set_builds(problem->investment, role, builds, plan);
    return (Trial){problem, goal, candidate, order.units, order.units * each, plan};
}

enum { SAME_KIND = 3, EXCLUDED };

static int likeness(const Asset *a, const Asset *b)
{
    bool same_kind = project_is_shared(a, b) || (a->technology && *a->technology &&
                                                 g_strcmp0(a->technology, b->technology) == 0);
    if (a->exclusive && g_strcmp0(a->exclusive, b->exclusive) == 0)
        return EXCLUDED;
    return a->table != b->table || !asset_is_new(b) ? 0
           : same_kind                              ? SAME_KIND
                                                    : 1 + (a->candidate == b->candidate);
}

/* The assets of the builds that are most like the candidate. */
static GPtrArray *rivals_of(const Trial *trial)
{
    const NearCandidate *candidate = trial->candidate;
    g_autoptr(GArray) builds =
        investment_builds(trial->problem->investment, candidate->owner->role, trial->goal->plan);
    GPtrArray *rivals = g_ptr_array_new();
    int most = 1;
    for (guint i = 0; i < builds->len; i++) {
        const Asset *asset = g_array_index(builds, Build, i).asset;
        int score = likeness(candidate->asset, asset);
        if (score > most)
            g_ptr_array_set_size(rivals, 0);
        if (score >= most)
            g_ptr_array_add(rivals, (void *)asset);
        most = MAX(most, score);
    }
    return rivals;
}

static bool can_swap(const Trial *trial, const Build *build)
{
    const Asset *asset = trial->candidate->asset;
    return build->asset != asset && likeness(asset, build->asset) >= SAME_KIND &&
           build->asset->capacity == asset->capacity &&
           build->asset->candidate == asset->candidate &&
           build->period == trial->candidate->period && build->units >= trial->units;
}

/* A build that is short of its limit earns the least, and a large one misses a part the least. */
static bool has_less_to_lose(const Build *a, const Build *b)
{
    bool is_short = a->units < a->asset->max_units;
    return is_short != (b->units < b->asset->max_units) ? is_short : a->units > b->units;
}

/* Sets the plan in which the candidate takes the place of as many units of its own kind. False if
 * there is none. */
static bool swap(const Trial *trial, double *plan)
{
    const Investment *investment = trial->problem->investment;
    Role role = trial->candidate->owner->role;
    g_autoptr(GArray) builds = investment_builds(investment, role, trial->plan);
    Build *rival = NULL;
    for (guint i = 0; i < builds->len; i++) {
        Build *build = &g_array_index(builds, Build, i);
        if (can_swap(trial, build) && (!rival || has_less_to_lose(build, rival)))
            rival = build;
    }
    if (!rival)
        return false;
    rival->units -= trial->units;
    memcpy(plan, trial->plan, sizeof(double) * (size_t)investment->count);
    investment_set_builds(investment, role, builds, plan);
    return investment_allows(investment, plan);
}

/* The candidate is ordered. Only its rivals, what it would replace, and the shares of yearly limits
 * may give way. */
static void keep_near(const Trial *trial, double *lower, double *upper)
{
    const Investment *investment = trial->problem->investment;
    const Asset *asset = trial->candidate->asset;
    g_autoptr(GPtrArray) rivals = rivals_of(trial);
    for (int i = 0; i < investment->count; i++) {
        const Decision *decision = &investment->decisions[i];
        const LimitShare *share = decision->coupling->limit_share;
        const Asset *own = decision->coupling->asset;
        const Asset *holder = share ? share->holder : NULL;
        double amount = trial->plan[i];
        if (decision->flags >= 0 || own == asset->replaced || holder == asset ||
            g_ptr_array_find(rivals, holder, NULL))
            continue;
        lower[i] = share ? (1 - SHARE_REACH) * amount : amount;
        upper[i] = share ? fmin((1 + SHARE_REACH) * amount, upper[i]) : amount;
        if (!g_ptr_array_find(rivals, own, NULL))
            continue;
        double displaced = decision->integer ? 1 : 2 * trial->units * asset->capex / own->capex;
        lower[i] = asset->exclusive ? 0 : fmax(amount - displaced, 0);
    }
}

/* Multiplies what the candidate costs in the objective. */
static void scale_charges(const Trial *trial, double factor)
{
    const Problem *problem = trial->problem;
    for (int i = 0; i < problem->investment->count; i++) {
        if (problem->investment->decisions[i].coupling->asset != trial->candidate->asset)
            continue;
        for (int k = 0; k < objective_scenario_count(problem->objective); k++)
            objective_scenario(problem->objective, k)->investment[i] *= factor;
    }
}

static void take_plan(Trial *trial, const Evaluation *evaluation)
{
    const Problem *problem = trial->problem;
    NearCandidate *candidate = trial->candidate;
    double parts[OPERATOR_COUNT];
    g_autofree double *weights = numbers_new(objective_scenario_count(problem->objective));
    double cost = objective_value(problem->objective, evaluation->plan,
                                  evaluation->schedule->components, parts, weights);
    g_autoptr(GArray) builds =
        investment_builds(problem->investment, candidate->owner->role, evaluation->plan);
    double slope = capex_slope(candidate->owner, candidate->asset, builds);
    double capex = candidate->asset->capex - (cost - trial->goal->target) / slope;
    if (capex > 0 && capex < candidate->asset->capex)
        candidate->built_below = fmax(candidate->built_below, capex);
}

/* A step of Dinkelbach's method: seeks the best plan that beats the target at a capex a little
 * above the figure so far. Returns whether the figure rose. */
static bool search(Trial *trial, Reach reach, double work)
{
    const Investment *investment = trial->problem->investment;
    NearCandidate *candidate = trial->candidate;
    g_autofree double *lower = numbers_new(investment->count);
    g_autofree double *upper = numbers_new(investment->count);
    for (int i = 0; i < investment->count; i++)
        upper[i] = investment->decisions[i].coupling->upper;
    if (reach == REACH_SWAP && !swap(trial, lower))
        return false;
    if (reach == REACH_NEAR)
        keep_near(trial, lower, upper);
    Goal goal = open_goal;
    goal.integer = goal.exact = true;
    goal.lower = lower;
    goal.upper = reach == REACH_SWAP ? lower : upper;
    goal.start = trial->plan;
    goal.cutoff = trial->goal->target;
    goal.tolerance = PRECISION * trial->charges;
    goal.work_limit = work;
    goal.should_stop = trial->goal->should_stop;
    goal.context = trial->goal->context;
    double before = fmax(candidate->built_below, 0);
    double factor = before / candidate->asset->capex + PRECISION / 2;
    scale_charges(trial, factor);
    g_auto(Solution) solution = benders_solve(trial->problem, &goal);
    scale_charges(trial, 1 / factor);
    candidate->tried = true;
    candidate->exhaustive = reach == REACH_ALL && !solution.best && solution.status == SOLVE_DONE;
    if (solution.best)
        take_plan(trial, solution.best);
    return candidate->built_below > before;
}

static bool goes_on(const Trial *trial, double end)
{
    return problem_work(trial->problem) < end && !trial->goal->should_stop(trial->goal->context);
}

void break_even_find(Problem *problem, const BreakEvenGoal *goal, NearCandidate *candidates,
                     int count)
{
    double end = problem_work(problem) + goal->work;
    g_autofree Trial *trials = g_new(Trial, (gsize)count);
    for (int i = 0; i < count; i++) {
        candidates[i].built_below = NAN;
        trials[i] = trial_new(problem, goal, &candidates[i]);
    }
    for (Trial *trial = trials; trial < trials + count && goes_on(trial, end); trial++)
        search(trial, REACH_SWAP, end - problem_work(problem));
    for (Trial *trial = trials; trial < trials + count && goes_on(trial, end); trial++)
        if (!(trial->candidate->built_below > GOOD_SHARE * trial->candidate->asset->capex))
            search(trial, REACH_NEAR, end - problem_work(problem));
    for (Trial *trial = trials; trial < trials + count; trial++) {
        while (goes_on(trial, end) && search(trial, REACH_ALL, end - problem_work(problem)))
            continue;
        g_free(trial->plan);
    }
}
