/* Branch and bound over whole units, in one tree: a plan is costed when the master arrives at it,
 * and its cuts serve every node. The search plunges from the open node with the least bound. */
#include "common/methods/benders/branching.h"
#include "common/methods/benders/sizing.h"
#include "common/methods/benders/snapping.h"
#include "common/methods/benders/trust_region.h"
#include "common/study/numbers.h"

enum { MOST_VISITS = 500, FIRST_NODES = 300, NEIGHBOUR_NODES = 150, LATE_DOUBLINGS = 4 };
/* A plunge goes on within this share of the open gap, and this share of the objective's size. */
static const double PLUNGE_SHARE = 0.5;
static const double DEEPEST_PLUNGE = 0.005;
/* Shortcuts go by the open gap, up to this share of the objective's size. */
static const double WIDEST_ROOM = 0.01;
/* A search for better plans alone leaves only this share of the gap open. */
static const double NEIGHBOUR_SHARE = 0.1;
/* Sizes are searched for as long as the tree took, and this much work more; see lp_work. */
static const double SIZING_WORK = 2e6;

typedef struct {
    double bound;
    int decision; /* the last one that was branched on, and how far it moved; or -1 */
    double move;
    double *lower;
    double *upper;
} Node;

/* A plan that has been costed with the slots' integers. */
typedef struct {
    double lower;
    double plan[];
} Verdict;

typedef struct {
    Quest *quest;
    GSequence *open;     /* Node */
    GSequence *unsized;  /* Node: closed with its whole units fixed, but not proven */
    GPtrArray *verdicts; /* Verdict */
    TrustRegion region;
    double *overdraft_prices; /* from the last node; or NULL */
    long node_count;
    double share; /* of the gap, that nodes may leave open */
    double floor; /* the least bound of the nodes that are closed */
} Tree;

static Node *node_new(const Quest *quest, const double *lower, const double *upper, double bound)
{
    Node *node = g_new(Node, 1);
    *node =
        (Node){bound, -1, 0, numbers_copy(lower, quest->count), numbers_copy(upper, quest->count)};
    return node;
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

static double incumbent(const Tree *tree)
{
    const Costing *best = tree->quest->solution->best;
    return best ? best->upper : tree->quest->goal->cutoff;
}

/* Nodes whose bound reaches this are not worth searching. */
static double cutoff(const Tree *tree)
{
    double value = incumbent(tree);
    return tree->quest->solution->best
               ? value - (tree->share - (tree->quest->goal->snaps ? SNAPPING_SHARE : 0)) *
                             quest_allowance(tree->quest, value)
               : value;
}

static bool is_whole_decision(const Tree *tree, int decision)
{
    return tree->quest->problem->investment->decisions[decision].whole;
}

static bool is_excluded(const Tree *tree, const double *plan)
{
    const GPtrArray *excluded = tree->quest->goal->excluded;
    for (guint k = 0; excluded && k < excluded->len; k++) {
        const double *other = excluded->pdata[k];
        int i = 0;
        while (i < tree->quest->count && (!is_whole_decision(tree, i) || plan[i] == other[i]))
            i++;
        if (i == tree->quest->count)
            return true;
    }
    return false;
}

static bool needs_exact_costing(const Tree *tree)
{
    return tree->quest->goal->exact && !slots_are_convex(tree->quest->problem->slots);
}

/* Takes the costing. */
static void offer(Tree *tree, Costing *costing)
{
    Solution *solution = tree->quest->solution;
    if (costing->upper < incumbent(tree)) {
        costing_destroy(solution->best);
        solution->best = costing;
    } else {
        costing_destroy(costing);
    }
}

static const Verdict *find_verdict(const Tree *tree, const double *plan)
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

/* Costs a whole plan of which the master expects `estimate`. The slots' integers are costly, so
 * they wait until the relaxed cost is `confirmed`: the master has come back to the plan, or knew
 * it. */
static void try_plan(Tree *tree, const double *plan, double estimate, bool confirmed)
{
    Quest *quest = tree->quest;
    double room = fmin(incumbent(tree) - estimate, WIDEST_ROOM * quest->problem->money);
    Costing *costing = quest_cost(
        quest, plan, false, incumbent(tree), confirmed ? INFINITY : estimate,
        confirmed ? (Shortcuts){0} : (Shortcuts){LEEWAY * room, tree->overdraft_prices, false});
    trust_region_offer(&tree->region, quest, plan, costing->upper);
    confirmed |= costing->upper <= estimate + quest_allowance(quest, costing->upper);
    if (costing->rough) {
        bool promising = confirmed && costing->upper < cutoff(tree);
        costing_destroy(costing);
        if (promising)
            try_plan(tree, plan, estimate, true);
        return;
    }
    double lower = costing->lower;
    if (needs_exact_costing(tree)) {
        bool promising = confirmed && costing->status == SLOT_SOLVED && lower < cutoff(tree);
        costing_destroy(costing);
        costing = promising
                      ? quest_cost(quest, plan, true, incumbent(tree), INFINITY, (Shortcuts){0})
                      : NULL;
    }
    if (costing) {
        lower = fmax(lower, costing->lower);
        offer(tree, costing);
    }
    if (confirmed)
        add_verdict(tree, plan, lower);
}

/* Splits a node above `units` of a decision. It keeps the side that is nearer to `value`. */
static void split(Tree *tree, Node *node, int decision, double units, double value)
{
    Node *other = node_new(tree->quest, node->lower, node->upper, node->bound);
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
    for (int i = 0; i < tree->quest->count; i++) {
        if (is_whole_decision(tree, i) && node->lower[i] < node->upper[i]) {
            split(tree, node, i, fmin(plan[i], node->upper[i] - 1), plan[i]);
            return true;
        }
    }
    return false;
}

static void fix_by_reduced_cost(Tree *tree, Node *node, const double *plan)
{
    double bound = master_bound(tree->quest->master);
    for (int i = 0; i < tree->quest->count; i++) {
        double cost = master_reduced_cost(tree->quest->master, i);
        if (!is_whole_decision(tree, i) || bound + fabs(cost) < incumbent(tree))
            continue;
        if (cost > 0 && plan[i] == node->lower[i])
            node->upper[i] = node->lower[i];
        else if (cost < 0 && plan[i] == node->upper[i])
            node->lower[i] = node->upper[i];
    }
}

/* Solves a node's master. Returns whether the node stays open. */
static bool bound_node(Tree *tree, Node *node, double *plan)
{
    Quest *quest = tree->quest;
    tree->node_count++;
    LpStatus status = master_solve(quest->master, node->lower, node->upper, cutoff(tree));
    if (status == LP_FAILED)
        return false;
    double bound = status == LP_OPTIMAL ? master_bound(quest->master) : INFINITY;
    if (node->decision >= 0)
        branching_learn(quest->problem, node->decision, node->move, bound - node->bound);
    node->decision = -1;
    node->bound = fmax(node->bound, bound);
    if (node->bound >= cutoff(tree))
        return false;
    for (int i = 0; i < quest->count; i++) {
        double units = master_plan(quest->master)[i];
        plan[i] = is_whole_decision(tree, i) && is_whole(units) ? fabs(round(units)) : units;
    }
    g_free(tree->overdraft_prices);
    tree->overdraft_prices = master_rule_prices(quest->master, OVERDRAFT_MARKUP);
    if (isfinite(bound))
        fix_by_reduced_cost(tree, node, plan);
    return true;
}

/* Tries the whole units of the master's plan with sizes near the best plan's, unless they are near.
 */
static bool try_steadied(Tree *tree, const Node *node, const double *plan)
{
    Quest *quest = tree->quest;
    g_autofree double *near = numbers_copy(plan, quest->count);
    double room = fmin(cutoff(tree) - node->bound, 2 * quest_allowance(quest, node->bound));
    double estimate = trust_region_step(&tree->region, quest, node->lower, node->upper,
                                        node->bound + room / 2, near);
    if (isnan(estimate) || find_verdict(tree, near))
        return false;
    try_plan(tree, near, estimate, false);
    return true;
}

/* Whether an open node is so much more promising that a plunge should give way to it. */
static bool is_outrun(const Tree *tree, const Node *node)
{
    double lowest = lowest_open(tree);
    double depth =
        fmin(PLUNGE_SHARE * (cutoff(tree) - lowest), DEEPEST_PLUNGE * tree->quest->problem->money);
    return node->bound > lowest + fmax(depth, 0);
}

/* Follows a node's nearer children until one is closed, and returns that one's bound. */
static double plunge(Tree *tree, Node *node)
{
    Quest *quest = tree->quest;
    g_autofree double *plan = numbers_new(quest->count);
    g_autofree double *tried = NULL;
    bool steadied = false;
    int visits = 0;
    while (node->bound < cutoff(tree) && !quest_must_stop(quest) && bound_node(tree, node, plan)) {
        if (is_outrun(tree, node)) {
            g_sequence_insert_sorted(
                tree->open, node_new(quest, node->lower, node->upper, node->bound), by_bound, NULL);
            return INFINITY;
        }
        int decision =
            branching_choose(quest, plan, node->lower, node->upper, node->bound, cutoff(tree));
        if (decision >= 0) {
            split(tree, node, decision, floor(plan[decision]), plan[decision]);
            continue;
        }
        bool excluded = is_excluded(tree, plan);
        const Verdict *verdict = find_verdict(tree, plan);
        if (!excluded && !verdict && visits++ < MOST_VISITS) {
            bool again = tried && numbers_equal(tried, plan, quest->count);
            numbers_replace(&tried, plan, quest->count);
            if (again && steadied)
                again = steadied = false;
            else if (!again)
                steadied = try_steadied(tree, node, plan);
            if (!steadied)
                try_plan(tree, plan, node->bound, again);
        } else if (!split_around(tree, node, plan)) {
            bool alone = verdict && numbers_equal(node->lower, node->upper, quest->count);
            if (!excluded && !alone && needs_exact_costing(tree))
                g_sequence_insert_sorted(tree->unsized,
                                         node_new(quest, node->lower, node->upper, node->bound),
                                         by_bound, NULL);
            return excluded ? INFINITY : fmax(node->bound, alone ? verdict->lower : -INFINITY);
        }
    }
    return node->bound;
}

/* Tries the plan with every whole decision of `near` rounded. */
static void try_rounded(Tree *tree, const double *near)
{
    Quest *quest = tree->quest;
    g_autofree double *plan = numbers_new(quest->count);
    for (int i = 0; i < quest->count; i++) {
        plan[i] = is_whole_decision(tree, i) ? floor(near[i] + 0.6) : near[i];
        plan[i] = fmin(fmax(plan[i], quest->lower[i]), quest->upper[i]);
    }
    if (investment_allows(quest->problem->investment, plan) && !is_excluded(tree, plan) &&
        !find_verdict(tree, plan))
        try_plan(tree, plan, quest->solution->bound, !quest->solution->best);
}

/* Looks for better sizes in the nodes whose bound leaves room for them, and frees the nodes. */
static void search_sizes(Tree *tree)
{
    Quest *quest = tree->quest;
    double work_end = 2 * problem_work(quest->problem) - quest->first_work + SIZING_WORK;
    for (GSequenceIter *at = g_sequence_get_begin_iter(tree->unsized); !g_sequence_iter_is_end(at);
         at = g_sequence_iter_next(at)) {
        Node *node = g_sequence_get(at);
        Costing *costing = node->bound < cutoff(tree) && !quest->problem->trade.bids
                               ? sizing_search(quest, node->lower, node->upper, work_end)
                               : NULL;
        if (costing)
            offer(tree, costing);
        node_destroy(node);
    }
    g_sequence_free(tree->unsized);
}

/* Plunges from the open nodes until `nodes` more are solved. Returns whether any is left. */
static bool explore(Tree *tree, long nodes)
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

static bool descends_from(const Study *study, int period, int ancestor)
{
    while (period > ancestor)
        period = study->periods[period].parent;
    return period == ancestor;
}

/* The best plan's neighbours that differ in whole units only from one period on. */
static Node *neighbourhood(const Quest *quest, int period)
{
    Node *node = node_new(quest, quest->lower, quest->upper, -INFINITY);
    for (int i = 0; i < quest->count; i++) {
        const Decision *decision = &quest->problem->investment->decisions[i];
        if (decision->whole && !descends_from(quest->problem->study, decision->period, period))
            node->lower[i] = node->upper[i] = quest->solution->best->plan[i];
    }
    return node;
}

/* The branches of a scenario tree are independent once the earlier orders stand, but one search
 * tree has to try their choices in every combination. So each is also searched alone, for a better
 * plan. */
static void improve_by_period(Tree *tree)
{
    Quest *quest = tree->quest;
    const Study *study = quest->problem->study;
    GSequence *open = tree->open;
    double floor = tree->floor;
    tree->share = NEIGHBOUR_SHARE;
    for (int period = study->period_count; study->staged && period-- > 0;) {
        if (study->periods[period].parent < 0)
            continue;
        tree->open = g_sequence_new(NULL);
        g_sequence_append(tree->open, neighbourhood(quest, period));
        explore(tree, NEIGHBOUR_NODES);
        g_sequence_foreach(tree->open, destroy_open_node, NULL);
        g_sequence_free(tree->open);
    }
    tree->share = 1;
    tree->open = open;
    tree->floor = floor;
}

/* Whether the gap would stay open even after the limit on work, if each doubling of the nodes
 * raised the bound by twice as much as the last, from `before`. */
static bool is_out_of_reach(const Tree *tree, double before)
{
    const Quest *quest = tree->quest;
    double doublings =
        log2(quest->goal->work_limit / (problem_work(quest->problem) - quest->first_work));
    double lowest = lowest_open(tree);
    return quest->solution->best && doublings < LATE_DOUBLINGS &&
           lowest + 2 * doublings * (lowest - before) < cutoff(tree);
}

void tree_search(Quest *quest, const double *relaxed)
{
    Solution *solution = quest->solution;
    Tree tree = {quest,
                 g_sequence_new(NULL),
                 g_sequence_new(NULL),
                 g_ptr_array_new_with_free_func(g_free),
                 first_region,
                 NULL,
                 0,
                 1,
                 INFINITY};
    tree.region.centre = numbers_copy(relaxed, quest->count);
    if (quest->goal->start)
        try_rounded(&tree, quest->goal->start);
    if (relaxed)
        try_rounded(&tree, relaxed);
    g_sequence_append(tree.open, node_new(quest, quest->lower, quest->upper, solution->bound));
    double improved = INFINITY;
    double before = -INFINITY;
    for (long nodes = FIRST_NODES; explore(&tree, nodes); nodes *= 2) {
        if (solution->best && solution->best->upper < improved)
            improve_by_period(&tree);
        if (improved <= incumbent(&tree) && is_out_of_reach(&tree, before))
            solution->status = SOLVE_STOPPED;
        improved = incumbent(&tree);
        before = lowest_open(&tree);
    }
    search_sizes(&tree);
    solution->bound = fmin(tree.floor, incumbent(&tree));
    g_free(tree.region.centre);
    g_free(tree.overdraft_prices);
    g_sequence_free(tree.open);
    g_ptr_array_unref(tree.verdicts);
}
