/* The plans that a branch and bound costs, and the best of them. */
#include "common/methods/benders/snapping.h"
#include "common/methods/benders/tree.h"
#include "common/study/numbers.h"

/* Shortcuts go by the open gap, up to this share of the objective's size. */
static const double WIDEST_ROOM = 0.01;

double tree_incumbent(const Tree *tree)
{
    const Costing *best = tree->quest->solution->best;
    return best ? best->upper : tree->quest->goal->cutoff;
}

double tree_cutoff(const Tree *tree)
{
    double value = tree_incumbent(tree);
    return tree->quest->solution->best
               ? value - (tree->share - (tree->quest->goal->snaps ? SNAPPING_SHARE : 0)) *
                             quest_allowance(tree->quest, value)
               : value;
}

bool tree_is_whole(const Tree *tree, int decision)
{
    return tree->quest->problem->investment->decisions[decision].whole;
}

bool tree_excludes(const Tree *tree, const double *plan)
{
    const GPtrArray *excluded = tree->quest->goal->excluded;
    for (guint k = 0; excluded && k < excluded->len; k++) {
        const double *other = excluded->pdata[k];
        int i = 0;
        while (i < tree->quest->count && (!tree_is_whole(tree, i) || plan[i] == other[i]))
            i++;
        if (i == tree->quest->count)
            return true;
    }
    return false;
}

bool tree_needs_exact_costing(const Tree *tree)
{
    return tree->quest->goal->exact && !slots_are_convex(tree->quest->problem->slots);
}

void tree_offer(Tree *tree, Costing *costing)
{
    Solution *solution = tree->quest->solution;
    if (costing->upper < tree_incumbent(tree)) {
        costing_destroy(solution->best);
        solution->best = costing;
    } else {
        costing_destroy(costing);
    }
}

const Verdict *tree_verdict(const Tree *tree, const double *plan)
{
    for (guint i = 0; i < tree->verdicts->len; i++) {
        const Verdict *verdict = tree->verdicts->pdata[i];
        if (numbers_equal(verdict->plan, plan, tree->quest->count))
            return verdict;
    }
    return NULL;
}

static void add_verdict(Tree *tree, const double *plan, double lower)
{
    size_t bytes = sizeof(double) * (size_t)tree->quest->count;
    Verdict *verdict = g_malloc(sizeof(Verdict) + bytes);
    verdict->lower = lower;
    memcpy(verdict->plan, plan, bytes);
    g_ptr_array_add(tree->verdicts, verdict);
}

void tree_try(Tree *tree, const double *plan, double estimate, bool confirmed)
{
    Quest *quest = tree->quest;
    double room = fmin(tree_incumbent(tree) - estimate, WIDEST_ROOM * quest->problem->money);
    Costing *costing = quest_cost(
        quest, plan, false, tree_incumbent(tree), confirmed ? INFINITY : estimate,
        confirmed ? (Shortcuts){0} : (Shortcuts){LEEWAY * room, tree->overdraft_prices, false});
    trust_region_offer(&tree->region, quest, plan, costing->upper);
    confirmed |= costing->upper <= estimate + quest_allowance(quest, costing->upper);
    if (costing->rough) {
        bool promising = confirmed && costing->upper < tree_cutoff(tree);
        costing_destroy(costing);
        if (promising)
            tree_try(tree, plan, estimate, true);
        return;
    }
    double lower = costing->lower;
    if (tree_needs_exact_costing(tree)) {
        bool promising = confirmed && costing->status == SLOT_SOLVED && lower < tree_cutoff(tree);
        costing_destroy(costing);
        costing = promising ? quest_cost(quest, plan, true, tree_incumbent(tree), INFINITY,
                                         (Shortcuts){0})
                            : NULL;
    }
    if (costing) {
        lower = fmax(lower, costing->lower);
        tree_offer(tree, costing);
    }
    if (confirmed)
        add_verdict(tree, plan, lower);
}

bool tree_try_steadied(Tree *tree, const Node *node, const double *plan)
{
    Quest *quest = tree->quest;
    g_autofree double *near = numbers_copy(plan, quest->count);
    double room = fmin(tree_cutoff(tree) - node->bound, 2 * quest_allowance(quest, node->bound));
    double estimate = trust_region_step(&tree->region, quest, node->lower, node->upper,
                                        node->bound + room / 2, near);
    if (isnan(estimate) || tree_verdict(tree, near))
        return false;
    tree_try(tree, near, estimate, false);
    return true;
}

void tree_try_rounded(Tree *tree, const double *near)
{
    Quest *quest = tree->quest;
    g_autofree double *plan = numbers_new(quest->count);
    for (int i = 0; i < quest->count; i++) {
        plan[i] = tree_is_whole(tree, i) ? floor(near[i] + 0.6) : near[i];
        plan[i] = fmin(fmax(plan[i], quest->lower[i]), quest->upper[i]);
    }
    if (investment_allows(quest->problem->investment, plan) && !tree_excludes(tree, plan) &&
        !tree_verdict(tree, plan))
        tree_try(tree, plan, quest->solution->bound, !quest->solution->best);
}
