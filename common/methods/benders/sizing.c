#include "common/methods/benders/sizing.h"

#include "common/study/numbers.h"

/* Steps run from half of a decision's range down to about a millionth of it. */
enum { HALVINGS = 20 };

typedef struct {
    Benders *benders;
    const double *lower;
    const double *upper;
    double work_end;
    Evaluation *best;
    double *centre;
} Sizing;

static bool must_stop(const Sizing *sizing)
{
    return problem_work(sizing->benders->problem) >= sizing->work_end ||
           benders_must_stop(sizing->benders);
}

/* Costs the master's choice within the bounds. Returns whether it becomes the best. */
static bool try_within(Sizing *sizing, const double *lower, const double *upper)
{
    Benders *benders = sizing->benders;
    double cost = sizing->best ? sizing->best->upper : INFINITY;
    double to_beat = sizing->best ? cost - benders_tolerance(benders, cost) / 4 : INFINITY;
    if (master_solve(benders->master, lower, upper, to_beat) != LP_OPTIMAL ||
        master_bound(benders->master) >= to_beat)
        return false;
    g_autofree double *plan = numbers_new(benders->count);
    for (int i = 0; i < benders->count; i++)
        plan[i] = fmin(fmax(master_plan(benders->master)[i], lower[i]), upper[i]);
    g_autoptr(Evaluation) evaluation =
        benders_evaluate(benders, plan, true, to_beat, INFINITY, (Shortcuts){0});
    if (evaluation->upper >= to_beat)
        return false;
    evaluation_destroy(sizing->best);
    sizing->best = g_steal_pointer(&evaluation);
    numbers_replace(&sizing->centre, plan, benders->count);
    return true;
}

/* Moves one size: first alone, then with the others following as the master sees fit. */
static bool try_move(Sizing *sizing, int decision, double step)
{
    int count = sizing->benders->count;
    double size = fmin(fmax(sizing->centre[decision] + step, sizing->lower[decision]),
                       sizing->upper[decision]);
    if (size == sizing->centre[decision])
        return false;
    g_autofree double *lower = numbers_copy(sizing->centre, count);
    lower[decision] = size;
    if (try_within(sizing, lower, lower))
        return true;
    g_autofree double *upper = numbers_copy(sizing->upper, count);
    numbers_replace(&lower, sizing->lower, count);
    lower[decision] = upper[decision] = size;
    return try_within(sizing, lower, upper);
}

static bool sweep(Sizing *sizing, double share)
{
    bool moved = false;
    for (int i = 0; i < sizing->benders->count; i++) {
        double step = share * (sizing->upper[i] - sizing->lower[i]);
        if (step > 0 && !must_stop(sizing))
            moved |= try_move(sizing, i, step) || try_move(sizing, i, -step);
    }
    return moved;
}

Evaluation *sizing_search(Benders *benders, const double *lower, const double *upper,
                          double work_end)
{
    Sizing sizing = {benders, lower, upper, work_end, NULL, numbers_copy(lower, benders->count)};
    if (!must_stop(&sizing))
        try_within(&sizing, lower, upper);
    for (int halvings = 1; halvings <= HALVINGS && !must_stop(&sizing);)
        halvings += !sweep(&sizing, ldexp(1, -halvings));
    g_free(sizing.centre);
    return sizing.best;
}
