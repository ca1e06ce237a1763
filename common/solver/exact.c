/* Hands a program to Cbc, or searches it by branch and bound over its integers and the arguments of
 * its exact squares. That search dives from the part with the lowest bound. docs/algorithm.md says
 * where each is used, and why. */
#include "common/solver/exact.h"

#include "common/solver/exact_branch.h"
#include "common/solver/exact_curves.h"
#include "common/solver/exact_pins.h"
#include "common/solver/exact_repair.h"
#include "common/solver/milp.h"

/* The shares of all solves that repairs may take: of a choice that is new, and of any. */
static const double FRESH_REPAIRS = 0.5;
static const double ANY_REPAIRS = 0.15;
/* A dive goes on while its bound is in this lower share of the gap. */
static const double DIVE_DEPTH = 0.5;

/* A narrowing of bounds, and all that came before it. Counted references keep it alive. */
typedef struct Step {
    struct Step *earlier;
    Bounds bounds;
} Step;

typedef struct {
    Step *last; /* NULL at the root */
    Side side;
    double parent_objective;
    long order;
} Node;

typedef struct {
    Search *search;
    History *history;
    GSequence *open;     /* Node * */
    GHashTable *choices; /* of costly integers, from which a repair has started */
    double closed;       /* the lowest bound of the parts that were left */
    long made;           /* nodes */
    long repair_solves;
} Tree;

static void clear_step(void *step)
{
    if (((Step *)step)->earlier)
        g_rc_box_release_full(((Step *)step)->earlier, clear_step);
}

/* Takes over the caller's reference to `earlier`. */
static Step *step_new(Step *earlier, Bounds bounds)
{
    Step *step = g_rc_box_new(Step);
    *step = (Step){earlier, bounds};
    return step;
}

static void node_destroy(Node *node)
{
    clear_step(&(Step){.earlier = node->last});
    g_free(node);
}

/* Among bounds that differ only by rounding, the newest node goes first. */
static int by_bound(const void *first, const void *second, void *search)
{
    const Node *a = first;
    const Node *b = second;
    double grain = 1e-7 * ((const Search *)search)->size;
    double difference = round(a->side.bound / grain) - round(b->side.bound / grain);
    if (difference != 0)
        return difference < 0 ? -1 : 1;
    return a->order > b->order ? -1 : 1;
}

static double lowest_open(const Tree *tree)
{
    if (g_sequence_is_empty(tree->open))
        return INFINITY;
    return ((const Node *)g_sequence_get(g_sequence_get_begin_iter(tree->open)))->side.bound;
}

static Node *take_lowest(Tree *tree)
{
    if (g_sequence_is_empty(tree->open))
        return NULL;
    GSequenceIter *first = g_sequence_get_begin_iter(tree->open);
    Node *node = g_sequence_get(first);
    g_sequence_remove(first);
    return node;
}

/* Holds at its bound each integer that could not leave it without reaching the cutoff. */
static void fix_by_reduced_cost(Tree *tree, Node *node, double objective)
{
    Search *search = tree->search;
    for (guint i = 0; i < search->program->integers->len; i++) {
        Var var = search_integer(search, i);
        double value = lp_values(search->lp)[var];
        double cost = lp_reduced_cost(search->lp, var);
        double bound = cost > 0 ? lp_lower(search->lp, var) : lp_upper(search->lp, var);
        if (lp_lower(search->lp, var) == lp_upper(search->lp, var) || value != bound ||
            objective + fabs(cost) < search->objective)
            continue;
        node->last = step_new(node->last, (Bounds){var, value, value});
        pins_narrow(search, node->last->bounds);
    }
}

static void consider_repair(Tree *tree, const double *values)
{
    Search *search = tree->search;
    if (!search->curved && search->program->two_ways->len == 0)
        return;
    guint choice = 0;
    bool integral = true;
    for (guint i = 0; i < search->program->integers->len; i++) {
        Var var = search_integer(search, i);
        if (lp_cost(search->lp, var) == 0)
            continue;
        choice = choice * 1000003 + (guint)(int)ceil(values[var] - WHOLE);
        integral &= fraction_of(values[var]) <= WHOLE;
    }
    bool fresh = integral && !g_hash_table_contains(tree->choices, GUINT_TO_POINTER(choice));
    if ((double)tree->repair_solves >
        (fresh ? FRESH_REPAIRS : ANY_REPAIRS) * (double)search->solves)
        return;
    g_hash_table_add(tree->choices, GUINT_TO_POINTER(choice));
    long before = search->solves;
    repair_solution(search, 200 + 10 * (long)search->program->integers->len,
                    search->options->strong_branching);
    tree->repair_solves += search->solves - before;
}

static bool is_integral(const Search *search)
{
    for (guint i = 0; i < search->program->integers->len; i++)
        if (fraction_of(lp_values(search->lp)[search_integer(search, i)]) > WHOLE)
            return false;
    return true;
}

static void measure_objective(Search *search)
{
    double dearest = 0;
    search->size = 0;
    for (Var var = 0; var < search->var_count; var++) {
        double cost = fabs(lp_cost(search->lp, var));
        search->size += cost * fabs(lp_values(search->lp)[var]);
        dearest = fmax(dearest, cost * lp_unit(search->lp, var));
    }
    search->size = dearest > 0 ? fmax(search->size, dearest) : 1;
}

static LpStatus solve_node(Tree *tree, const Node *node)
{
    Search *search = tree->search;
    pins_undo(search, 0);
    for (const Step *step = node->last; step; step = step->earlier)
        pins_narrow(search, step->bounds);
    curves_drop_chords(search);
    LpStatus status =
        curves_relax(search, node->last ? DRAW_ROUGHLY : DRAW_GRID, search->objective);
    if (status == LP_OPTIMAL && node->last && is_integral(search))
        status = curves_relax(search, DRAW_FINELY, search->objective);
    if (status == LP_OPTIMAL && !node->last)
        measure_objective(search);
    if (status != LP_FAILED)
        history_record(
            tree->history, &node->side,
            fmin(status == LP_OPTIMAL ? lp_objective(search->lp) : INFINITY, search->objective) -
                node->parent_objective);
    return status;
}

static bool keeps_the_law(const Search *search)
{
    for (guint i = 0; i < search->program->squares->len; i++)
        if (fabs(curve_miss(search, search_square(search, i), lp_values(search->lp))) > 1)
            return false;
    return true;
}

/* Solves a node and looks for solutions in it. Returns whether it has to be split, and how. */
static bool explore(Tree *tree, Node *node, Side sides[2])
{
    Search *search = tree->search;
    LpStatus status = solve_node(tree, node);
    if (status != LP_OPTIMAL) {
        if (status == LP_INFEASIBLE)
            node->side.bound = INFINITY;
        return false;
    }
    double bound = node->side.bound = fmax(node->side.bound, lp_objective(search->lp));
    search->floor = fmin(bound, lowest_open(tree));
    if (bound >= search_cutoff(search))
        return false;
    g_autofree double *values =
        g_memdup2(lp_values(search->lp), sizeof(double) * (size_t)search->var_count);
    fix_by_reduced_cost(tree, node, lp_objective(search->lp));
    bool integral = is_integral(search);
    bool lawful = integral && keeps_the_law(search);
    if (lawful)
        pins_offer(search);
    else
        consider_repair(tree, values);
    if (bound >= search_cutoff(search))
        return false;
    if (branch_on_integer(search, tree->history, values, bound, lawful ? 1e-12 : WHOLE, sides) ||
        branch_on_square(search, values, bound, sides))
        return true;
    if (node->last || lawful)
        return false;
    /* The root is drawn on the grid alone, so that the usual case agrees with the relaxation. Its
     * one child is drawn finely. */
    sides[0] = sides[1] = (Side){{0, -INFINITY, INFINITY}, bound, -1, 0};
    sides[1].bound = INFINITY;
    return true;
}

/* Returns the child to dive into, or NULL. */
static Node *split(Tree *tree, const Node *node, const Side sides[2])
{
    Search *search = tree->search;
    Node *dive = NULL;
    double lowest = fmin(lowest_open(tree), fmin(sides[0].bound, sides[1].bound));
    for (int i = 1; i >= 0; i--) {
        Node *child = g_new(Node, 1);
        *child = (Node){step_new(node->last ? g_rc_box_acquire(node->last) : NULL, sides[i].bounds),
                        sides[i], node->side.bound, ++tree->made};
        if (isinf(sides[i].bound))
            node_destroy(child);
        else if (i == 0 && sides[i].bound <= lowest + DIVE_DEPTH * (search->objective - lowest))
            dive = child;
        else
            g_sequence_insert_sorted(tree->open, child, by_bound, search);
    }
    return dive;
}

/* Returns whether it was stopped before its end. */
static bool grow(Tree *tree)
{
    Search *search = tree->search;
    Node *node = g_new(Node, 1);
    *node = (Node){.side = {.bound = -INFINITY, .integer = -1}};
    bool stopped = false;
    while (node) {
        Side sides[2];
        Node *next = NULL;
        bool open = node->side.bound < search_cutoff(search);
        stopped = stopped || (open && node->last && search_is_over(search));
        if (open && !stopped && explore(tree, node, sides))
            next = split(tree, node, sides);
        else
            tree->closed = fmin(tree->closed, node->side.bound);
        node_destroy(node);
        node = next ? next : take_lowest(tree);
    }
    return stopped;
}

static ExactOutcome search_own(Search *search)
{
    g_autoptr(GSequence) open = g_sequence_new(NULL);
    g_autoptr(GHashTable) choices = g_hash_table_new(NULL, NULL);
    Tree tree = {search, history_new(search), open, choices, INFINITY, 0, 0};
    bool stopped = grow(&tree);
    history_destroy(tree.history);
    return (ExactOutcome){.bound = tree.closed, .stopped = stopped};
}

/* Most relaxations are integer already. Cbc's solution counts only once the LP has been solved with
 * its integers. */
static ExactOutcome search_by_cbc(Search *search)
{
    LpStatus status = program_solve(search->program);
    if (status != LP_OPTIMAL)
        return (ExactOutcome){.bound = status == LP_INFEASIBLE ? INFINITY : -INFINITY};
    double relaxed = lp_objective(search->lp);
    if (is_integral(search) && isfinite(pins_offer(search)))
        return (ExactOutcome){.bound = relaxed};
    g_autofree double *values = g_new(double, (gsize)search->var_count + 1);
    MilpOutcome outcome = milp_solve(search->program, search->options, values);
    if (outcome.found)
        pins_try(search, values);
    return (ExactOutcome){.bound = fmax(outcome.bound, relaxed), .stopped = outcome.stopped};
}

ExactOutcome exact_solve(Program *program, const ExactOptions *options)
{
    program_release(program);
    g_autofree double *centre = g_new(double, (gsize)lp_var_count(program->lp) + 1);
    g_autofree double *blame = g_new0(double, (gsize)lp_var_count(program->lp) + 1);
    g_autoptr(GArray) chords = g_array_new(FALSE, FALSE, sizeof(Bounds));
    Search search = {.program = program,
                     .lp = program->lp,
                     .options = options,
                     .var_count = lp_var_count(program->lp),
                     .curved = squares_any_exact(program->squares),
                     .size = 1,
                     .blame = blame,
                     .chords = chords,
                     .objective = INFINITY,
                     .centre = centre};
    pins_begin(&search);
    ExactOutcome outcome =
        options->by_cbc && !search.curved ? search_by_cbc(&search) : search_own(&search);
    if (isinf(search.objective))
        outcome.status = outcome.bound == INFINITY ? LP_INFEASIBLE : LP_FAILED;
    else
        outcome.status = pins_restore_best(&search) == LP_OPTIMAL ? LP_OPTIMAL : LP_FAILED;
    if (outcome.status == LP_OPTIMAL)
        outcome.bound = fmin(outcome.bound, fmin(search.objective, lp_objective(program->lp)));
    else
        program_release(program);
    return outcome;
}

LpStatus program_solve_exact(Program *program, double *bound)
{
    /* Splitting squares gains little once there is a solution, so it gets far fewer solves. */
    static const ExactOptions curved = {1e-6, 2e-3, .solves = 300, .most_solves = 50000};
    static const ExactOptions lenient = {1e-6, 5e-3, 0.5, .solves = 300, .most_solves = 50000};
    static const ExactOptions straight = {1e-9, 0, .solves = 20000, .most_solves = 200000};
    /* Those numbers are for programs of up to this many columns, and fall for larger ones. */
    static const double SMALL_PROGRAM = 1500;
    ExactOptions options = !squares_any_exact(program->squares) ? straight
                           : program->lenient                   ? lenient
                                                                : curved;
    double scale = fmin(SMALL_PROGRAM / lp_var_count(program->lp), 1);
    options.solves = lround((double)options.solves * program->effort * scale *
                            (options.tolerance > 0 ? scale : 1));
    options.by_cbc = milp_is_requested("slots");
    options.should_stop = program->should_stop;
    options.context = program->context;
    ExactOutcome outcome = exact_solve(program, &options);
    *bound = outcome.bound;
    return outcome.status;
}
