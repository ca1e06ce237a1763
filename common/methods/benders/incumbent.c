/* The plans that a branch and bound costs, and the best of them. */
#include "common/methods/benders/snapping.h"
#include "common/methods/benders/tree.h"
#include "common/study/numbers.h"

enum { MOST_REPAIRS = 3, MOST_STEPS_WITHOUT_SLACK = 8 };
/* The reserve in the limit shares costs this share of the room for a step, and in a repair at least
 * this share of the gap. */
static const double RESERVE_SHARE = 0.15;
static const double LEAST_RESERVE = 0.03;
/* A repair must save this share of the slack's cost, or the master would just buy the slack again.
 */
static const double REPAIR_SAVING = 0.3;
/* Shortcuts go by the open gap, up to this share of the objective's size. */
static const double WIDEST_ROOM = 0.01;

double tree_incumbent(const Tree *tree)
{
    const Evaluation *best = tree->benders->solution->best;
    return best ? best->upper : tree->benders->goal->cutoff;
}

double tree_cutoff(const Tree *tree)
{
    double value = tree_incumbent(tree);
    return tree->benders->solution->best
               ? value - (tree->share - (tree->benders->goal->snaps ? SNAPPING_SHARE : 0)) *
                             benders_tolerance(tree->benders, value)
               : value;
}

bool tree_is_integer(const Tree *tree, int decision)
{
    return tree->benders->problem->investment->decisions[decision].integer;
}

bool tree_excludes(const Tree *tree, const double *plan)
{
    const GPtrArray *excluded = tree->benders->goal->excluded;
    for (guint k = 0; excluded && k < excluded->len; k++) {
        const double *other = excluded->pdata[k];
        int i = 0;
        while (i < tree->benders->count && (!tree_is_integer(tree, i) || plan[i] == other[i]))
            i++;
        if (i == tree->benders->count)
            return true;
    }
    return false;
}

bool tree_needs_exact_evaluation(const Tree *tree)
{
    return tree->benders->goal->exact && !slots_are_convex(tree->benders->problem->slots);
}

void tree_offer(Tree *tree, Evaluation *evaluation)
{
    Solution *solution = tree->benders->solution;
    if (evaluation->upper < tree_incumbent(tree)) {
        evaluation_destroy(solution->best);
        solution->best = evaluation;
    } else {
        evaluation_destroy(evaluation);
    }
}

const EvaluatedPlan *tree_evaluated(const Tree *tree, const double *plan)
{
    for (guint i = 0; i < tree->evaluated->len; i++) {
        const EvaluatedPlan *evaluated = tree->evaluated->pdata[i];
        if (numbers_equal(evaluated->plan, plan, tree->benders->count))
            return evaluated;
    }
    return NULL;
}

static void note_evaluated(Tree *tree, const double *plan, double lower)
{
    size_t bytes = sizeof(double) * (size_t)tree->benders->count;
    EvaluatedPlan *evaluated = g_malloc(sizeof(EvaluatedPlan) + bytes);
    evaluated->lower = lower;
    memcpy(evaluated->plan, plan, bytes);
    g_ptr_array_add(tree->evaluated, evaluated);
}

/* Replaces a plan by one nearby that should need no slack, and returns what the cuts expect of it;
 * or NAN. The reserve is smaller at first, as it raises the cost. */
static double repair(const Tree *tree, const Evaluation *evaluation, int repairs, double *plan)
{
    double least = LEAST_RESERVE * benders_tolerance(tree->benders, evaluation->upper);
    double reserve = (1 + repairs) * fmax(evaluation->slack_cost / SLACK_MARKUP, least);
    double level = fmin(evaluation->upper - REPAIR_SAVING * evaluation->slack_cost + reserve,
                        tree_incumbent(tree));
    return trust_region_repair(tree->benders, (StepGoal){level, tree->slack_prices, reserve}, plan);
}

/* The best plan near one that needed slack, when it gets none. Outage slots are extrapolated, so
 * that it takes few solves to learn where each day begins to shed load. */
static Evaluation *without_slack(const Tree *tree, const Evaluation *rough)
{
    Benders *benders = tree->benders;
    double tolerance = benders_tolerance(benders, rough->upper);
    Shortcuts shortcuts = {EXTRAPOLATION_SHARE * WIDEST_ROOM * benders->problem->money, NULL,
                           false};
    g_autofree double *plan = numbers_copy(rough->plan, benders->count);
    Evaluation *best = NULL;
    for (int step = 1; step <= MOST_STEPS_WITHOUT_SLACK; step++) {
        g_autoptr(Evaluation) evaluation =
            benders_evaluate(benders, plan, false, INFINITY, rough->upper, shortcuts);
        if (!best || evaluation->upper < best->upper) {
            evaluation_destroy(best);
            best = g_steal_pointer(&evaluation);
        }
        double excess = best->upper - rough->upper;
        memcpy(plan, best->plan, sizeof(double) * (size_t)benders->count);
        StepGoal goal = {fmin(rough->upper + REPAIR_SAVING * excess, tree_cutoff(tree)),
                         tree->slack_prices, step * LEAST_RESERVE * tolerance};
        if (!isfinite(excess) || excess <= tolerance / 2 ||
            isnan(trust_region_repair(benders, goal, plan)))
            break;
    }
    return best;
}

static void try_plan(Tree *tree, const double *plan, double estimate, bool confirmed, int repairs)
{
    Benders *benders = tree->benders;
    double room = fmin(tree_incumbent(tree) - estimate, WIDEST_ROOM * benders->problem->money);
    Evaluation *evaluation = benders_evaluate(
        benders, plan, false, tree_incumbent(tree), confirmed ? INFINITY : estimate,
        confirmed ? (Shortcuts){0}
                  : (Shortcuts){EXTRAPOLATION_SHARE * room, tree->slack_prices, false});
    trust_region_offer(&tree->region, benders, plan, evaluation->upper);
    confirmed |= evaluation->upper <= estimate + benders_tolerance(benders, evaluation->upper);
    if (evaluation->rough) {
        bool promising = confirmed && evaluation->upper < tree_cutoff(tree);
        g_autofree double *repaired = numbers_copy(plan, benders->count);
        double expected = promising && evaluation->short_of_share && repairs < MOST_REPAIRS
                              ? repair(tree, evaluation, repairs, repaired)
                              : NAN;
        if (!isnan(expected))
            try_plan(tree, repaired, expected, false, repairs + 1);
        else if (promising)
            tree_try_to_confirm(tree, evaluation);
        evaluation_destroy(evaluation);
        return;
    }
    double lower = evaluation->lower;
    if (tree_needs_exact_evaluation(tree)) {
        bool promising =
            confirmed && evaluation->status == SLOT_SOLVED && lower < tree_cutoff(tree);
        evaluation_destroy(evaluation);
        evaluation = promising ? benders_evaluate(benders, plan, true, tree_incumbent(tree),
                                                  INFINITY, (Shortcuts){0})
                               : NULL;
    }
    if (evaluation) {
        lower = fmax(lower, evaluation->lower);
        tree_offer(tree, evaluation);
    }
    if (confirmed)
        note_evaluated(tree, plan, lower);
}

void tree_try(Tree *tree, const double *plan, double estimate, bool confirmed)
{
    try_plan(tree, plan, estimate, confirmed, 0);
}

void tree_try_to_confirm(Tree *tree, const Evaluation *rough)
{
    g_autoptr(Evaluation) unslack = rough->short_of_share ? without_slack(tree, rough) : NULL;
    const Evaluation *best = unslack ? unslack : rough;
    if (best->upper < tree_cutoff(tree))
        try_plan(tree, best->plan, best->upper, true, 0);
}

bool tree_try_steadied(Tree *tree, const Node *node, const double *plan)
{
    Benders *benders = tree->benders;
    g_autofree double *near = numbers_copy(plan, benders->count);
    double room =
        fmin(tree_cutoff(tree) - node->bound, 2 * benders_tolerance(benders, node->bound));
    double estimate = trust_region_step(
        &tree->region, benders, node->lower, node->upper,
        (StepGoal){node->bound + room / 2, tree->slack_prices, room * RESERVE_SHARE}, near);
    if (isnan(estimate) || tree_evaluated(tree, near))
        return false;
    tree_try(tree, near, estimate, false);
    return true;
}

void tree_try_rounded(Tree *tree, const double *near)
{
    Benders *benders = tree->benders;
    g_autofree double *plan = numbers_new(benders->count);
    for (int i = 0; i < benders->count; i++) {
        plan[i] = tree_is_integer(tree, i) ? floor(near[i] + 0.6) : near[i];
        plan[i] = fmin(fmax(plan[i], benders->lower[i]), benders->upper[i]);
    }
    if (investment_allows(benders->problem->investment, plan) && !tree_excludes(tree, plan) &&
        !tree_evaluated(tree, plan))
        tree_try(tree, plan, benders->solution->bound,
                 !benders->solution->best && benders->goal->snaps);
}
