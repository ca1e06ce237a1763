#include "common/methods/benders/branching.h"

#include "common/solver/tolerances.h"

bool is_integral(double value)
{
    return fabs(value - round(value)) <= INTEGRALITY_TOLERANCE;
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
    LpStatus status = master_solve(benders->master, lower, upper, cutoff);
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
    for (int i = 0; i < benders->count; i++) {
        if (!problem->investment->decisions[i].integer || is_integral(plan[i]))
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
