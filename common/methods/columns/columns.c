/* The columns give a bound and a plan that may be fractional. The Benders tree then finds a true
 * plan beside that one, and searches all plans only if the bound does not prove it. */
#include "common/methods/columns/columns.h"

#include "common/methods/columns/generation.h"
#include "common/model/security/criterion.h"
#include "common/solver/tolerances.h"
#include "common/study/numbers.h"

enum { ASYNCHRONOUS_DEPTH = 3 };

/* The best plan whose whole units are those of `near`, rounded up or down. */
static Solution solve_beside(Problem *problem, const Goal *goal, const double *near)
{
    int count = problem->investment->count;
    g_autofree double *lower = numbers_copy(goal->lower, count);
    g_autofree double *upper = numbers_copy(goal->upper, count);
    for (int i = 0; i < count; i++) {
        if (problem->investment->decisions[i].integer) {
            lower[i] = fmax(lower[i], floor(near[i] + INTEGRALITY_TOLERANCE));
            upper[i] = fmin(upper[i], fabs(ceil(near[i] - INTEGRALITY_TOLERANCE)));
        }
    }
    Goal narrow = *goal;
    narrow.lower = lower;
    narrow.upper = upper;
    narrow.start = near;
    narrow.gap = goal->gap / 2;
    return benders_solve(problem, &narrow);
}

static bool is_proven(const Solution *solution, const Goal *goal)
{
    const Evaluation *best = solution->best;
    return best && best->upper - solution->bound <= goal->tolerance + goal->gap * fabs(best->upper);
}

/* A column holds a period's units in service, but no limit shares for single days. */
const char *columns_obstacle(const Investment *investment,
                             Operator *const operators[OPERATOR_COUNT])
{
    if (investment->study->period_count == 1)
        return "it has only one period";
    if (investment->count == 0)
        return "it has nothing to build";
    if (criterion_is_set(operators[ROLE_ELECTRICITY]) || criterion_is_set(operators[ROLE_GAS]))
        return "it has a security criterion";
    for (int i = 0; i < investment->count; i++)
        if (investment->decisions[i].coupling->limit_share)
            return "its days share a yearly limit or a store";
    return NULL;
}

Solution columns_solve(Problem *problem, const Goal *goal,
                       Operator *const operators[OPERATOR_COUNT], Workers *workers,
                       bool asynchronous)
{
    if (columns_obstacle(problem->investment, operators))
        return benders_solve(problem, goal);
    Generated generated =
        generation_run(problem, goal, operators, workers, asynchronous ? ASYNCHRONOUS_DEPTH : 1);
    g_autofree double *near = generated.plan;
    Solution first = near ? solve_beside(problem, goal, near) : (Solution){.slot = -1};
    first.bound = generated.bound;
    if (is_proven(&first, goal))
        return first;

    Goal rest = *goal;
    rest.start = first.best ? first.best->plan : NULL;
    Solution last = benders_solve(problem, &rest);
    last.bound = fmax(last.bound, first.bound);
    if (first.best && (!last.best || first.best->upper < last.best->upper)) {
        evaluation_destroy(last.best);
        last.best = g_steal_pointer(&first.best);
    }
    solution_clear(&first);
    return last;
}
