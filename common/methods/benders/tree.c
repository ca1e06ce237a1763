/* Branch and bound over whole units, in one tree: a plan is evaluated when the master arrives at
 * it, and its cuts serve every node. The search plunges from the open node with the least bound. */
#include "common/methods/benders/tree.h"
#include "common/methods/benders/branching.h"
#include "common/methods/benders/sizing.h"
#include "common/study/numbers.h"

enum { MOST_VISITS = 500, FIRST_NODES = 150, LATE_DOUBLINGS = 4 };
/* A plunge goes on within this share of the open gap, and this share of the objective's size. */
static const double PLUNGE_SHARE = 0.5;
static const double DEEPEST_PLUNGE = 0.005;
/* Sizes are searched for as long as the tree took, and this much work more; see lp_work. */
static const double SIZING_WORK = 2e6;

Node *node_new(const Benders *benders, double bound)
{
    int count = problem_branching_count(benders->problem);
    Node *node = g_new(Node, 1);
    *node = (Node){bound, -1, 0, numbers_new(count), numbers_new(count)};
    for (int i = 0; i < count; i++) {
        node->lower[i] = i < benders->count ? benders->lower[i] : 0;
        node->upper[i] = i < benders->count ? benders->upper[i] : INFINITY;
    }
    return node;
}

static Node *node_copy(const Benders *benders, const Node *node)
{
    int count = problem_branching_count(benders->problem);
    Node *copy = g_new(Node, 1);
    *copy = (Node){node->bound, -1, 0, numbers_copy(node->lower, count),
                   numbers_copy(node->upper, count)};
    return copy;
}

static void node_destroy(Node *node)
{
    g_free(node->lower);
    g_free(node->upper);
    g_free(node);
}

static void destroy_open_node(void *node, void *unused)
{
    (void)unused;
    node_destroy(node);
}

void nodes_destroy(GSequence *nodes)
{
    g_sequence_foreach(nodes, destroy_open_node, NULL);
    g_sequence_free(nodes);
}

static int by_bound(const void *left, const void *right, void *unused)
{
    (void)unused;
    return ((const Node *)left)->bound <= ((const Node *)right)->bound ? -1 : 1;
}

static double lowest_open(const Tree *tree)
{
    if (g_sequence_is_empty(tree->open))
        return INFINITY;
    return ((const Node *)g_sequence_get(g_sequence_get_begin_iter(tree->open)))->bound;
}

/* Splits a node above `units` of a decision. It keeps the side that is nearer to `value`. */
static void split(Tree *tree, Node *node, int decision, double units, double value)
{
    Node *other = node_copy(tree->benders, node);
    Node *above = value > units + 0.5 ? node : other;
    Node *below = above == node ? other : node;
    above->lower[decision] = units + 1;
    below->upper[decision] = units;
    above->decision = below->decision = decision;
    above->move = units + 1 - value;
    below->move = units - value;
    g_sequence_insert_sorted(tree->open, other, by_bound, NULL);
}

/* Splits the other plans off a whole one that has no more to teach. False if there are none. */
static bool split_around(Tree *tree, Node *node, const double *plan)
{
    for (int i = 0; i < tree->benders->count; i++) {
        if (tree_is_integer(tree, i) && node->lower[i] < node->upper[i]) {
            split(tree, node, i, fmin(plan[i], node->upper[i] - 1), plan[i]);
            return true;
        }
    }
    return false;
}

static void fix_by_reduced_cost(Tree *tree, Node *node, const double *plan)
{
    double bound = master_bound(tree->benders->master);
    for (int i = 0; i < tree->benders->count; i++) {
        double cost = master_reduced_cost(tree->benders->master, i);
        if (!tree_is_integer(tree, i) || bound + fabs(cost) < tree_incumbent(tree))
            continue;
        if (cost > 0 && plan[i] == node->lower[i])
            node->upper[i] = node->lower[i];
        else if (cost < 0 && plan[i] == node->upper[i])
            node->lower[i] = node->upper[i];
        tree->floor = fmin(tree->floor, bound + fabs(cost));
    }
}

/* Solves a node's master. Returns whether the node stays open. */
static bool bound_node(Tree *tree, Node *node, double *plan)
{
    Benders *benders = tree->benders;
    tree->node_count++;
    double cutoff = tree_cutoff(tree);
    LpStatus status = master_solve_node(benders->master, node->lower, node->upper, cutoff,
                                        branching_precision(benders, cutoff));
    if (status == LP_OPTIMAL && master_bound(benders->master) < cutoff &&
        !branching_is_needed(benders, master_plan(benders->master)))
        status = master_solve_node(benders->master, node->lower, node->upper, cutoff, 0);
    if (status == LP_FAILED)
        return false;
    double bound = status == LP_OPTIMAL ? master_bound(benders->master) : INFINITY;
    if (node->decision >= 0)
        branching_learn(benders->problem, node->decision, node->move, bound - node->bound);
    node->decision = -1;
    node->bound = fmax(node->bound, bound);
    if (node->bound >= tree_cutoff(tree))
        return false;
    for (int i = 0; i < problem_branching_count(benders->problem); i++) {
        double units = master_plan(benders->master)[i];
        bool whole = i < benders->count && tree_is_integer(tree, i) && is_integral(units);
        plan[i] = whole ? fabs(round(units)) : units;
    }
    g_free(tree->slack_prices);
    tree->slack_prices = master_rule_prices(benders->master, SLACK_MARKUP);
    if (isfinite(bound))
        fix_by_reduced_cost(tree, node, plan);
    return true;
}

/* Whether an open node is so much more promising that a plunge should give way to it. */
static bool is_outrun(const Tree *tree, const Node *node)
{
    double lowest = lowest_open(tree);
    double depth = fmin(PLUNGE_SHARE * (tree_cutoff(tree) - lowest),
                        DEEPEST_PLUNGE * tree->benders->problem->money);
    return node->bound > lowest + fmax(depth, 0);
}

/* Follows a node's nearer children until one is closed, and returns that one's bound. */
static double plunge(Tree *tree, Node *node)
{
    Benders *benders = tree->benders;
    g_autofree double *plan = numbers_new(problem_branching_count(benders->problem));
    g_autofree double *tried = NULL;
    bool steadied = false;
    int visits = 0;
    while (node->bound < tree_cutoff(tree) && !benders_must_stop(benders) &&
           bound_node(tree, node, plan)) {
        if (is_outrun(tree, node)) {
            g_sequence_insert_sorted(tree->open, node_copy(benders, node), by_bound, NULL);
            return INFINITY;
        }
        int decision = branching_choose(benders, plan, node->lower, node->upper, node->bound,
                                        tree_cutoff(tree));
        if (decision >= 0) {
            split(tree, node, decision, floor(plan[decision]), plan[decision]);
            continue;
        }
        bool excluded = tree_excludes(tree, plan);
        const EvaluatedPlan *evaluated = tree_evaluated(tree, plan);
        if (!excluded && !evaluated && visits++ < MOST_VISITS) {
            bool again = tried && numbers_equal(tried, plan, benders->count);
            numbers_replace(&tried, plan, benders->count);
            if (again && steadied)
                again = steadied = false;
            else if (!again)
                steadied = tree_try_steadied(tree, node, plan);
            if (!steadied)
                tree_try(tree, plan, node->bound, again);
        } else if (!split_around(tree, node, plan)) {
            bool alone = evaluated && numbers_equal(node->lower, node->upper, benders->count);
            if (!excluded && !alone && tree_needs_exact_evaluation(tree))
                g_sequence_insert_sorted(tree->unsized, node_copy(benders, node), by_bound, NULL);
            return excluded ? INFINITY : fmax(node->bound, alone ? evaluated->lower : -INFINITY);
        }
    }
    return node->bound;
}

/* Looks for better sizes in the nodes whose bound leaves room for them, and frees the nodes. */
static void search_sizes(Tree *tree)
{
    Benders *benders = tree->benders;
    double work_end = 2 * problem_work(benders->problem) - benders->first_work + SIZING_WORK;
    for (GSequenceIter *at = g_sequence_get_begin_iter(tree->unsized); !g_sequence_iter_is_end(at);
         at = g_sequence_iter_next(at)) {
        Node *node = g_sequence_get(at);
        Evaluation *evaluation = node->bound < tree_cutoff(tree) && !benders->problem->trade.bids
                                     ? sizing_search(benders, node->lower, node->upper, work_end)
                                     : NULL;
        if (evaluation)
            tree_offer(tree, evaluation);
        node_destroy(node);
    }
    g_sequence_free(tree->unsized);
}

bool tree_explore(Tree *tree, long nodes)
{
    for (long end = tree->node_count + nodes;
         tree->node_count < end && !g_sequence_is_empty(tree->open);) {
        GSequenceIter *first = g_sequence_get_begin_iter(tree->open);
        Node *node = g_sequence_get(first);
        g_sequence_remove(first);
        tree->floor = fmin(tree->floor, plunge(tree, node));
        node_destroy(node);
    }
    return !g_sequence_is_empty(tree->open);
}

/* Whether the gap would stay open even after the limit on work, if each doubling of the nodes
 * raised the bound by twice as much as the last, from `before`. */
static bool is_out_of_reach(const Tree *tree, double before)
{
    const Benders *benders = tree->benders;
    double doublings =
        log2(benders->goal->work_limit / (problem_work(benders->problem) - benders->first_work));
    double lowest = lowest_open(tree);
    return benders->solution->best && doublings < LATE_DOUBLINGS &&
           lowest + 2 * doublings * (lowest - before) < tree_cutoff(tree);
}

void tree_search(Benders *benders, const double *relaxed)
{
    Solution *solution = benders->solution;
    Tree tree = {benders,
                 g_sequence_new(NULL),
                 g_sequence_new(NULL),
                 g_ptr_array_new_with_free_func(g_free),
                 first_region,
                 NULL,
                 0,
                 1,
                 INFINITY,
                 problem_work(benders->problem),
                 0};
    tree.region.centre = numbers_copy(relaxed, benders->count);
    if (benders->goal->start)
        tree_try_rounded(&tree, benders->goal->start);
    if (relaxed)
        tree_try_rounded(&tree, relaxed);
    g_sequence_append(tree.open, node_new(benders, solution->bound));
    double improved = INFINITY;
    double before = -INFINITY;
    for (long nodes = FIRST_NODES; tree_explore(&tree, nodes); nodes += nodes / 2) {
        tree_complete(&tree);
        if (solution->best)
            tree_improve_by_relaxation(&tree);
        if (solution->best && solution->best->upper < improved)
            tree_improve_by_period(&tree);
        long limit = benders->goal->node_limit;
        bool ends = limit > 0 && solution->best && tree.node_count >= limit;
        bool stalls = improved <= tree_incumbent(&tree);
        solution->out_of_reach |= (ends || stalls) && is_out_of_reach(&tree, before);
        if (ends || solution->out_of_reach)
            solution->status = SOLVE_STOPPED;
        improved = tree_incumbent(&tree);
        before = lowest_open(&tree);
    }
    search_sizes(&tree);
    solution->bound = benders->goal->unclamped && solution->best
                          ? tree.floor
                          : fmin(tree.floor, tree_incumbent(&tree));
    g_free(tree.region.centre);
    g_free(tree.slack_prices);
    g_sequence_free(tree.open);
    g_ptr_array_unref(tree.evaluated);
}
