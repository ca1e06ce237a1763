/* Depth-first branch and bound over a program's integers. */
#include "common/lp/program.h"

static const double WHOLE = 1e-6;
static const double GAP = 1e-9;

struct Pins {
    double *lower; /* the integers' own bounds */
    double *upper;
};

typedef struct {
    Program *program;
    double *best;
    double objective;
    bool failed;
} Dive;

static Var most_fractional(const Program *program)
{
    Var chosen = NO_VAR;
    double farthest = WHOLE;
    for (guint i = 0; i < program->integers->len; i++) {
        Var var = g_array_index(program->integers, Var, i);
        double value = lp_values(program->lp)[var];
        if (fabs(value - round(value)) > farthest) {
            farthest = fabs(value - round(value));
            chosen = var;
        }
    }
    return chosen;
}

static void explore(Dive *dive)
{
    Lp *lp = dive->program->lp;
    LpStatus status = program_solve(dive->program);
    dive->failed |= status == LP_FAILED;
    double objective = lp_objective(lp);
    if (status != LP_OPTIMAL || objective + GAP * fabs(objective) >= dive->objective)
        return;
    Var var = most_fractional(dive->program);
    if (var == NO_VAR) {
        dive->objective = objective;
        for (guint i = 0; i < dive->program->integers->len; i++)
            dive->best[i] = round(lp_values(lp)[g_array_index(dive->program->integers, Var, i)]);
        return;
    }
    double value = lp_values(lp)[var];
    double lower = lp_lower(lp, var);
    double upper = lp_upper(lp, var);
    for (int side = 0; side < 2 && objective + GAP * fabs(objective) < dive->objective; side++) {
        if ((side == 0) == (round(value) > value))
            lp_set_bounds(lp, var, ceil(value), upper);
        else
            lp_set_bounds(lp, var, lower, floor(value));
        explore(dive);
    }
    lp_set_bounds(lp, var, lower, upper);
}

LpStatus program_solve_exact(Program *program, double *bound)
{
    program_release(program);
    guint count = program->integers->len;
    g_autofree double *best = g_new0(double, count + 1);
    Dive dive = {program, best, INFINITY, false};
    explore(&dive);
    *bound = dive.objective;
    if (dive.failed || isinf(dive.objective))
        return dive.failed ? LP_FAILED : LP_INFEASIBLE;
    program->pins = g_new(Pins, 1);
    *program->pins = (Pins){g_new(double, count), g_new(double, count)};
    for (guint i = 0; i < count; i++) {
        Var var = g_array_index(program->integers, Var, i);
        program->pins->lower[i] = lp_lower(program->lp, var);
        program->pins->upper[i] = lp_upper(program->lp, var);
        lp_set_bounds(program->lp, var, best[i], best[i]);
    }
    return program_solve(program);
}

void program_release(Program *program)
{
    Pins *pins = g_steal_pointer(&program->pins);
    if (!pins)
        return;
    for (guint i = 0; i < program->integers->len; i++)
        lp_set_bounds(program->lp, g_array_index(program->integers, Var, i), pins->lower[i],
                      pins->upper[i]);
    g_free(pins->lower);
    g_free(pins->upper);
    g_free(pins);
}
