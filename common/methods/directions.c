#include "common/methods/directions.h"

/* Up to this many pipes that may flow either way, branching on them is quick. */
enum { MOST_TWO_WAYS = 20, MOST_TURNS = 3 };
static const double RELAXED_GAP = 2e-3;
/* One turn may take this share of the work. A longer one is the last. */
static const double TURN_SHARE = 0.2;

bool directions_are_needed(const Operator *gas)
{
    if (!gas || !gas->has_pressure_law || gas->study->slot_count == 1)
        return false;
    g_autoptr(Model) model = operation_first_model(gas);
    g_autoptr(GHashTable) ways = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < model->two_ways->len; i++)
        g_hash_table_add(ways, GINT_TO_POINTER(g_array_index(model->two_ways, TwoWay, i).way));
    return g_hash_table_size(ways) > MOST_TWO_WAYS;
}

/* The exact evaluation of the best plan under the directions that `start` gives; or NULL. */
static Evaluation *take_turn(Problem *problem, Goal goal, const double *start)
{
    slots_orient(problem->slots);
    goal.start = start;
    goal.exact = false;
    g_auto(Solution) solution = benders_solve(problem, &goal);
    if (!solution.best)
        return NULL;
    EvaluationGoal exactly = {{ELASTIC_COUPLINGS, true},
                              goal.gap * fabs(solution.best->upper),
                              INFINITY,
                              INFINITY,
                              {0, NULL, false}};
    return evaluation_new(problem, solution.best->plan, exactly);
}

Solution directions_solve(Problem *problem, const Goal *goal)
{
    Goal relaxed = *goal;
    relaxed.integer = relaxed.exact = false;
    relaxed.rough = true;
    relaxed.gap = fmax(goal->gap, RELAXED_GAP);
    Solution solution = benders_solve(problem, &relaxed);
    g_autoptr(Evaluation) start = g_steal_pointer(&solution.best);
    Goal rest = *goal;
    rest.work_limit *= TURN_SHARE;
    for (int turn = 0; start && turn < MOST_TURNS; turn++) {
        double work = problem_work(problem);
        g_autoptr(Evaluation) found =
            take_turn(problem, rest, solution.best ? solution.best->plan : start->plan);
        double before = solution.best ? solution.best->upper : INFINITY;
        if (!found || found->upper >= before)
            break;
        evaluation_destroy(solution.best);
        solution.best = g_steal_pointer(&found);
        if (solution.best->upper > before - goal->gap * fabs(solution.best->upper) ||
            problem_work(problem) - work > rest.work_limit)
            break;
        problem_set_trade(problem, problem->trade);
    }
    if (solution.best || !start)
        return solution;
    /* No plan works under those directions, which proves nothing. */
    solution_clear(&solution);
    slots_free_directions(problem->slots);
    problem_set_trade(problem, problem->trade);
    return benders_solve(problem, goal);
}
