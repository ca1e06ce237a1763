#include "common/methods/benders/branching.h"

#include "common/solver/tolerances.h"

/* As a share of the gap. */
static const double NODE_PRECISION = 0.2;

bool is_integral(double value)
{
    return fabs(value - round(value)) <= INTEGRALITY_TOLERANCE;
}

static bool is_fractional(const Benders *benders, const double *plan, int index)
{
    return (index >= benders->count || benders->problem->investment->decisions[index].integer) &&
           !is_integral(plan[index]);
}

bool branching_is_needed(const Benders *benders, const double *plan)
{
    for (int i = 0; i < problem_branching_count(benders->problem); i++)
        if (is_fractional(benders, plan, i))
            return true;
    return false;
}

double branching_precision(const Benders *benders, double cutoff)
{
    return NODE_PRECISION * benders_tolerance(benders, cutoff);
}

void branching_learn(Problem *problem, int decision, double move, double rise)
{
    PseudoCost *cost = &problem->pseudo_costs[decision];
    int side = move > 0;
    if (!isfinite(rise) || fabs(move) < 1e-3)
        return;
    /* The mean forgets old solves, as the cuts and the terms of trade change. */
    cost->count[side] = MIN(cost->count[side] + 1, 10);
    cost->rise[side] += (fmax(rise, 0) / fabs(move) - cost->rise[side]) / cost->count[side];
}

static double trial_bound(Benders *benders, double *lower, double *upper, int decision,
                          double units, bool up, double cutoff)
{
    double *changed = up ? &lower[decision] : &upper[decision];
    double kept = *changed;
    *changed = units;
    LpStatus status = master_solve_node(benders->master, lower, upper, cutoff,
                                        branching_precision(benders, cutoff));
    *changed = kept;
    return status == LP_OPTIMAL ? master_bound(benders->master) : INFINITY;
}

int branching_choose(Benders *benders, const double *plan, double *lower, double *upper,
                     double bound, double cutoff)
{
    Problem *problem = benders->problem;
    double least = 1e-9 * problem->money + 1e-12;
    int chosen = -1;
    double best = -1;
    for (int i = 0; i < problem_branching_count(problem); i++) {
        if (!is_fractional(benders, plan, i))
            continue;
        const PseudoCost *cost = &problem->pseudo_costs[i];
        double score = 1;
        for (int side = 0; side < 2; side++) {
            double units = side ? ceil(plan[i]) : floor(plan[i]);
            double move = units - plan[i];
            if (cost->count[side] == 0 && fabs(move) >= 1e-3 && isfinite(bound)) {
                double rise = trial_bound(benders, lower, upper, i, units, side, cutoff) - bound;
                branching_learn(problem, i, move, fmin(rise, problem->money / 10));
            }
            score *= (cost->rise[side] + least) * fabs(move) + least;
        }
        if (score > best) {
            best = score;
            chosen = i;
        }
    }
    return chosen;
}
