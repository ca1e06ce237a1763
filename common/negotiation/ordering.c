#include "common/negotiation/ordering.h"

#include "common/solver/tolerances.h"
#include "common/study/numbers.h"

/* With a confirmed order in hand, it stays within the quotes that the coordinator allows. */
enum { MOST_QUOTES = 70, MOST_DOUBTS = 5, MOST_PLANS = 3, MOST_POLISHES = 4 };
/* A search for other whole units proves nothing, so it gets this share of the work. */
static const double OTHER_UNITS_WORK_SHARE = 0.03;

Ordering ordering_new(AgentState *agent, Learning *learning, double floor, double room)
{
    return (Ordering){agent,          learning,     .tried = g_ptr_array_new_with_free_func(g_free),
                      .floor = floor, .room = room, .bound = floor};
}

void ordering_clear(Ordering *ordering)
{
    evaluation_destroy(ordering->open);
    evaluation_destroy(ordering->confirmed);
    evaluation_destroy(ordering->best);
    g_ptr_array_unref(ordering->tried);
}

static bool must_end(const Ordering *ordering)
{
    return ordering->spent || ordering->quotes >= MOST_QUOTES;
}

static void keep_better(Evaluation **kept, Evaluation **offered)
{
    if (*offered && (!*kept || (*offered)->upper < (*kept)->upper)) {
        evaluation_destroy(*kept);
        *kept = g_steal_pointer(offered);
    }
    g_clear_pointer(offered, evaluation_destroy);
}

/* Takes a new evaluation of the open order's plan in its place. */
static void replace_open(Ordering *ordering, Evaluation *again)
{
    again->shadow_prices = g_steal_pointer(&ordering->open->shadow_prices);
    evaluation_destroy(ordering->open);
    ordering->open = again;
}

/* Opens the solution's order, if it has one. */
static bool place(Ordering *ordering, Solution *solution, bool searched)
{
    if (!solution->best)
        return false;
    evaluation_destroy(ordering->open);
    ordering->open = g_steal_pointer(&solution->best);
    ordering->searched = searched;
    /* The closing rounds check the order's quantities and prices, so its risk weights must be
     * exact. */
    Problem *problem = ordering->learning->problem;
    if (ordering->open->upper > ordering->open->lower && slots_are_convex(problem->slots)) {
        g_autoptr(Evaluation) exact =
            evaluation_new(problem, ordering->open->plan, FULL_EVALUATION(ELASTIC_COUPLINGS, true));
        if (exact->status == SLOT_SOLVED)
            replace_open(ordering, g_steal_pointer(&exact));
    }
    return true;
}

/* Whole units stay as they are until the quotes hold no surprise, as that is far cheaper than a new
 * search after each. */
static bool place_around(Ordering *ordering, Goal goal, const Evaluation *order, bool searched)
{
    goal.start = order->plan;
    g_auto(Solution) solution =
        agent_solve_around(ordering->agent, ordering->learning->problem, goal, order->plan);
    return place(ordering, &solution, searched);
}

/* Ends the work on the present whole units. Quotes that hold only nearby may have made others look
 * too dear, so those that still promise a gain without such quotes are tried next. */
static void move_on(Ordering *ordering, Goal goal)
{
    AgentState *agent = ordering->agent;
    const Evaluation *last = ordering->confirmed ? ordering->confirmed : ordering->open;
    g_ptr_array_add(ordering->tried, numbers_copy(last->plan, agent->investment->count));
    g_clear_pointer(&ordering->open, evaluation_destroy);
    keep_better(&ordering->best, &ordering->confirmed);
    ordering->doubts = 0;
    if (!learning_forget_local(ordering->learning) || ordering->tried->len == MOST_PLANS ||
        must_end(ordering))
        return;
    goal.excluded = ordering->tried;
    goal.work_limit *= OTHER_UNITS_WORK_SHARE;
    goal.cutoff = ordering->best->upper - fmax(agent->gap * agent->size, goal.tolerance);
    g_auto(Solution) solution = agent_solve(agent, ordering->learning->problem, &goal);
    place(ordering, &solution, true);
}

/* Takes the open order, which holds no surprise. As long as it pays, the next one tests the quotes
 * that may hold only nearby. */
static void confirm(Ordering *ordering, Goal goal, double surprise)
{
    ordering->open->upper += surprise;
    bool paid =
        !ordering->confirmed || ordering->open->upper < ordering->confirmed->upper - goal.tolerance;
    keep_better(&ordering->confirmed, &ordering->open);
    Goal better = goal;
    better.cutoff = ordering->confirmed->upper - goal.tolerance;
    if (!paid || ordering->doubts++ == MOST_DOUBTS || must_end(ordering) ||
        !learning_doubt(ordering->learning, ordering->confirmed->schedule->offtake) ||
        !place_around(ordering, better, ordering->confirmed, true))
        move_on(ordering, goal);
}

static Solution search(Ordering *ordering, Goal goal)
{
    Solution solution = agent_solve(ordering->agent, ordering->learning->problem, &goal);
    ordering->bound = fmax(solution.bound, ordering->floor);
    return solution;
}

static Solution search_afresh(Ordering *ordering, Goal goal)
{
    Solution solution = search(ordering, goal);
    if (!place(ordering, &solution, true))
        g_clear_pointer(&ordering->open, evaluation_destroy);
    return solution;
}

static bool is_near_floor(const Ordering *ordering, double surprise)
{
    return ordering->open->upper + surprise - ordering->floor <= ordering->room;
}

/* The whole units of a bid at the clearing prices often make an order that the bid itself proves.
 */
static bool place_as_bid(Ordering *ordering, Goal goal)
{
    if (isinf(ordering->floor))
        return false;
    g_auto(Solution) solution =
        agent_solve_around(ordering->agent, ordering->learning->problem, goal, goal.start);
    return place(ordering, &solution, false) && is_near_floor(ordering, 0);
}

/* An order that is borne out within the gap may still lie on a wrong piece of a curve, and the
 * closing rounds would take long to find the right one. Another quote finds it at once. */
static bool polish(Ordering *ordering, double surprise)
{
    Problem *problem = ordering->learning->problem;
    if (surprise <= GAIN_TOLERANCE * problem->money || ordering->learning->curves->local ||
        !slots_are_convex(problem->slots) || ordering->polishes++ >= MOST_POLISHES)
        return false;
    g_autoptr(Evaluation) again =
        evaluation_new(problem, ordering->open->plan, FULL_EVALUATION(ELASTIC_COUPLINGS, true));
    if (again->status != SLOT_SOLVED)
        return false;
    replace_open(ordering, g_steal_pointer(&again));
    return true;
}

Solution ordering_step(Ordering *ordering, Goal goal, const Note *quote)
{
    if (!quote || !ordering->open)
        return place_as_bid(ordering, goal) ? (Solution){0} : search_afresh(ordering, goal);
    Surprise surprise = learning_read(ordering->learning, quote, ordering->open->schedule->offtake);
    ordering->quotes++;
    double least = fmax(goal.tolerance, GAIN_TOLERANCE * ordering->learning->problem->money);
    bool borne_out = !surprise.short_delivery && surprise.cost <= least;
    Goal other = goal;
    other.start = ordering->open->plan;
    if (borne_out) {
        other.cutoff = ordering->open->upper - least;
        bool proven =
            ordering->searched || ordering->spent || is_near_floor(ordering, surprise.cost);
        g_auto(Solution) solution = proven ? (Solution){0} : search(ordering, other);
        ordering->searched = true;
        if (!place(ordering, &solution, true) && !polish(ordering, surprise.cost))
            confirm(ordering, goal, surprise.cost);
    } else if (ordering->confirmed || ordering->best) {
        if (must_end(ordering) || !place_around(ordering, goal, ordering->open, true))
            move_on(ordering, goal);
    } else if (!place_around(ordering, goal, ordering->open, false)) {
        return search_afresh(ordering, other);
    }
    return (Solution){0};
}

void ordering_snapshot(Ordering *ordering, Snapshot *snapshot)
{
    const Problem *problem = ordering->learning->problem;
    snapshot_evaluation(snapshot, problem, &ordering->open);
    snapshot_evaluation(snapshot, problem, &ordering->confirmed);
    snapshot_evaluation(snapshot, problem, &ordering->best);
    snapshot_vectors(snapshot, "tried", ordering->tried, problem->investment->count);
    SNAPSHOT_MEMBER(snapshot, ordering, searched);
    SNAPSHOT_MEMBER(snapshot, ordering, polishes);
    SNAPSHOT_MEMBER(snapshot, ordering, doubts);
    SNAPSHOT_MEMBER(snapshot, ordering, quotes);
    SNAPSHOT_MEMBER(snapshot, ordering, floor);
    SNAPSHOT_MEMBER(snapshot, ordering, room);
    SNAPSHOT_MEMBER(snapshot, ordering, bound);
}
