/* Benders decomposition with fractional builds. It is stabilised in-out: each plan that is
 * evaluated lies part of the way from the best one so far to the master's. */
#include "common/methods/benders/workspace.h"
#include "common/model/limit_share.h"
#include "common/study/numbers.h"

enum { MOST_STEPS = 3000 };
static const double FIRST_STRIDE = 0.1;
static const double RESUMED_STRIDE = 0.4;
static const double LEAST_STRIDE = 0.15;
static const double STALL = 0.05;
static const double PRICE_BAND = 1.6;
/* Before a tree search, the relaxation is only solved to this share of the objective's size. */
static const double ROOT_GAP = 3e-3;

static bool has_choice(const Benders *benders)
{
    for (int i = 0; i < benders->count; i++)
        if (benders->lower[i] < benders->upper[i])
            return true;
    return false;
}

/* Without a start: half a unit of each kind, as cuts at 0 are weak, and yearly limits shared out
 * evenly. Lines and pipes under a flow law start unbuilt. */
static double first_amount(const Benders *benders, int index)
{
    const Study *study = benders->problem->study;
    const Decision *decision = &benders->problem->investment->decisions[index];
    const LimitShare *limit_share = decision->coupling->limit_share;
    if (!limit_share || limit_share->kind != SHARE_BY_DAY || limit_share->holder)
        return decision->coupling->asset->switched ? 0 : fmin(benders->upper[index], 1) / 2;
    double days = 0;
    for (int day = 0; day < study->day_count; day++)
        days += study->days[day].count;
    return days > 0 ? study->days[study->slots[decision->slot].day].count / days : 0;
}

static void first_plan(const Benders *benders, double *plan)
{
    const double *start = benders->goal->start;
    for (int i = 0; i < benders->count; i++)
        plan[i] = fmin(fmax(start ? start[i] : first_amount(benders, i), benders->lower[i]),
                       benders->upper[i]);
}

static bool is_close(const Benders *benders, const Evaluation *best)
{
    double tolerance = benders_tolerance(benders, best->upper);
    if (benders->goal->integer)
        tolerance = fmax(tolerance, ROOT_GAP * benders->problem->money);
    return best->upper - benders->solution->bound <= tolerance;
}

/* Solves the master, and returns whether there is anything left to find. */
static bool raise_bound(Benders *benders, const Evaluation *evaluation)
{
    Solution *solution = benders->solution;
    LpStatus status = evaluation->status == SLOT_FAILED ? LP_FAILED : LP_INFEASIBLE;
    if (evaluation->status == SLOT_SOLVED || evaluation->status == SLOT_INFEASIBLE)
        status = master_solve(benders->master, benders->lower, benders->upper, INFINITY);
    if (status == LP_FAILED)
        solution->status = SOLVE_FAILED;
    if (status == LP_INFEASIBLE)
        solution->bound = INFINITY;
    if (status != LP_OPTIMAL)
        return false;
    solution->bound = master_bound(benders->master);
    g_free(solution->prices);
    solution->prices = master_prices(benders->master);
    solution->intercept = master_intercept(benders->master);
    return solution->bound < benders->goal->cutoff;
}

/* Keeps the slack prices well above the master's own, but not far above. The best plan pays for
 * a rise, so that its cost stays comparable with later ones. */
static void reprice_slacks(const Benders *benders, double *prices, Evaluation *best)
{
    g_autofree double *wanted = master_rule_prices(benders->master, SLACK_MARKUP);
    double rise = 1;
    for (int i = 0; i < benders->count; i++) {
        if (wanted[i] <= 0 ||
            (wanted[i] < PRICE_BAND * prices[i] && prices[i] < PRICE_BAND * wanted[i]))
            continue;
        rise = prices[i] > 0 ? fmax(rise, wanted[i] / prices[i]) : rise;
        prices[i] = wanted[i];
    }
    best->upper += (rise - 1) * best->slack_cost;
    best->slack_cost *= rise;
}

Evaluation *relaxation_solve(Benders *benders)
{
    Solution *solution = benders->solution;
    Evaluation *best = NULL;
    g_autofree double *plan = numbers_new(benders->count);
    g_autofree double *target = numbers_new(benders->count);
    double *slack_prices = benders->problem->slack_prices;
    first_plan(benders, plan);
    double stride = benders->has_cuts ? RESUMED_STRIDE : FIRST_STRIDE;
    double care = EXTRAPOLATION_SHARE;
    double estimate = has_choice(benders) ? -INFINITY : INFINITY;
    int steps = benders->goal->step_limit > 0 ? benders->goal->step_limit : MOST_STEPS;
    for (int step = 1; step <= MOST_STEPS; step++) {
        double extrapolation_error = best && isfinite(estimate)
                                         ? care * stride * (best->upper - solution->bound)
                                     : step == 1 ? benders->goal->extrapolation_error
                                                 : 0;
        g_autoptr(Evaluation) evaluation = benders_evaluate(
            benders, plan, false, INFINITY, estimate,
            (Shortcuts){extrapolation_error, estimate < INFINITY ? slack_prices : NULL, false});
        double before = solution->bound;
        bool open = raise_bound(benders, evaluation);
        /* A bound that stalls rests on the slots that were passed over. */
        care = best && solution->bound - before < STALL * (best->upper - before)
                   ? care / 4
                   : fmin(2 * care, EXTRAPOLATION_SHARE);
        /* Later plans come from the master, so only the first can break a rule. */
        bool allowed = step > 1 || investment_allows(benders->problem->investment, plan);
        bool improved = allowed && evaluation->upper < (best ? best->upper : INFINITY);
        if (improved) {
            evaluation_destroy(best);
            best = g_steal_pointer(&evaluation);
        }
        if (open && best)
            reprice_slacks(benders, slack_prices, best);
        bool spent = step >= steps || (!benders->goal->integer && benders_is_spent(benders));
        if (!open || (best && (is_close(benders, best) || spent)) || benders_must_stop(benders))
            break;
        bool stuck =
            step > 1 && numbers_equal(target, master_plan(benders->master), benders->count);
        if (stuck && numbers_equal(plan, target, benders->count) && isinf(estimate))
            break;
        stride = improved ? fmin(1.25 * stride, 1) : fmax(0.8 * stride, LEAST_STRIDE);
        /* A master that the last cuts did not move gets its own plan evaluated, in full. */
        const double *centre = stuck || !best || stride >= 1 ? NULL : best->plan;
        estimate = stuck ? INFINITY : solution->bound;
        memcpy(target, master_plan(benders->master), sizeof(double) * (size_t)benders->count);
        for (int i = 0; i < benders->count; i++)
            plan[i] = centre ? centre[i] + stride * (target[i] - centre[i]) : target[i];
    }
    return best;
}
