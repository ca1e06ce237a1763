#include "common/methods/slots/orientation.h"

#include "common/solver/tolerances.h"
#include "common/study/numbers.h"

enum { MOST_TURNS = 8 };

static const TwoWay *pair_at(const SlotModel *model, guint index)
{
    return &g_array_index(model->program->two_ways, TwoWay, index);
}

static void find_directions(SlotModel *model)
{
    Program *program = model->program;
    double bound = 0;
    double effort = program->effort;
    model->orientation = model->setting->orientation;
    program->effort = 0;
    LpStatus status = program_solve_exact(program, &bound);
    program->effort = effort;
    if (status != LP_OPTIMAL)
        return;
    g_free(model->directions);
    model->directions = numbers_new((int)program->two_ways->len);
    for (guint i = 0; i < program->two_ways->len; i++)
        model->directions[i] = round(lp_values(program->lp)[pair_at(model, i)->way]);
    program_release(program);
}

static double solve_oriented(SlotModel *model)
{
    Lp *lp = model->program->lp;
    for (guint i = 0; i < model->program->two_ways->len; i++)
        lp_set_bounds(lp, pair_at(model, i)->way, model->directions[i], model->directions[i]);
    return program_solve(model->program) == LP_OPTIMAL ? lp_objective(lp) : INFINITY;
}

static bool is_idle(const SlotModel *model, Var way)
{
    const double *values = lp_values(model->program->lp);
    const Square *squares = (const void *)model->program->squares->data;
    for (guint i = 0; i < model->program->two_ways->len; i++) {
        const TwoWay *pair = pair_at(model, i);
        if (pair->way == way &&
            values[squares[pair->forwards].argument] + values[squares[pair->backwards].argument] >
                LP_TOLERANCE)
            return false;
    }
    return true;
}

/* The idle pipe whose turning promises most, of those not yet `tried`; or NO_VAR. */
static Var most_promising(const SlotModel *model, double least, const GArray *tried)
{
    Var best = NO_VAR;
    for (guint i = 0; i < model->program->two_ways->len; i++) {
        Var way = pair_at(model, i)->way;
        double saving =
            lp_reduced_cost(model->program->lp, way) * (model->directions[i] > 0 ? 1 : -1);
        for (guint k = 0; k < tried->len; k++)
            saving = g_array_index(tried, Var, k) == way ? 0 : saving;
        if (saving > least && is_idle(model, way)) {
            least = saving;
            best = way;
        }
    }
    return best;
}

static void turn(SlotModel *model, Var way)
{
    for (guint i = 0; i < model->program->two_ways->len; i++)
        if (pair_at(model, i)->way == way)
            model->directions[i] = 1 - model->directions[i];
}

bool orientation_apply(SlotModel *model)
{
    if (model->setting->orientation == 0 || model->program->two_ways->len == 0)
        return false;
    if (model->orientation != model->setting->orientation)
        find_directions(model);
    if (!model->directions)
        return false;
    double cost = solve_oriented(model);
    g_autoptr(GArray) tried = g_array_new(FALSE, FALSE, sizeof(Var));
    while (isfinite(cost) && tried->len < MOST_TURNS) {
        double least = LP_TOLERANCE * fabs(cost);
        Var way = most_promising(model, least, tried);
        if (way == NO_VAR)
            break;
        g_array_append_val(tried, way);
        turn(model, way);
        double turned = solve_oriented(model);
        if (turned > cost + least)
            turn(model, way);
        cost = turned > cost + least ? solve_oriented(model) : turned;
    }
    return true;
}
