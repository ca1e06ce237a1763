/* Benders decomposition with fractional builds. It is stabilised in-out: each plan that is costed
 * lies part of the way from the best one so far to the master's. */
#include "common/methods/benders/quest.h"
#include "common/model/allowance.h"
#include "common/study/numbers.h"

enum { MOST_STEPS = 3000 };
static const double FIRST_STRIDE = 0.1;
static const double LEAST_STRIDE = 0.15;
static const double STALL = 0.05;
static const double PRICE_BAND = 1.6;
/* Before a tree search, the relaxation is only solved to this share of the objective's size. */
static const double ROOT_GAP = 3e-3;

static bool has_choice(const Quest *quest)
{
    for (int i = 0; i < quest->count; i++)
        if (quest->lower[i] < quest->upper[i])
            return true;
    return false;
}

/* Without a start: half a unit of each kind, as cuts at 0 are weak, and yearly limits shared out
 * evenly. Lines and pipes under a flow law start unbuilt. */
static double first_amount(const Quest *quest, int index)
{
    const Study *study = quest->problem->study;
    const Decision *decision = &quest->problem->investment->decisions[index];
    const Allowance *allowance = decision->lever->allowance;
    if (!allowance || allowance->kind != SHARE_BY_DAY || allowance->holder)
        return decision->lever->asset->switched ? 0 : fmin(quest->upper[index], 1) / 2;
    double days = 0;
    for (int day = 0; day < study->day_count; day++)
        days += study->days[day].count;
    return days > 0 ? study->days[study->slots[decision->slot].day].count / days : 0;
}

static void first_plan(const Quest *quest, double *plan)
{
    const double *start = quest->goal->start;
    for (int i = 0; i < quest->count; i++)
        plan[i] =
            fmin(fmax(start ? start[i] : first_amount(quest, i), quest->lower[i]), quest->upper[i]);
}

static bool is_close(const Quest *quest, const Costing *best)
{
    double allowance = quest_allowance(quest, best->upper);
    if (quest->goal->whole)
        allowance = fmax(allowance, ROOT_GAP * quest->problem->money);
    return best->upper - quest->solution->bound <= allowance;
}

/* Solves the master, and returns whether there is anything left to find. */
static bool raise_bound(Quest *quest, const Costing *costing)
{
    Solution *solution = quest->solution;
    LpStatus status = costing->status == SLOT_FAILED ? LP_FAILED : LP_INFEASIBLE;
    if (costing->status == SLOT_SOLVED || costing->status == SLOT_INFEASIBLE)
        status = master_solve(quest->master, quest->lower, quest->upper, INFINITY);
    if (status == LP_FAILED)
        solution->status = SOLVE_FAILED;
    if (status == LP_INFEASIBLE)
        solution->bound = INFINITY;
    if (status != LP_OPTIMAL)
        return false;
    solution->bound = master_bound(quest->master);
    g_free(solution->prices);
    solution->prices = master_prices(quest->master);
    solution->intercept = master_intercept(quest->master);
    return solution->bound < quest->goal->cutoff;
}

/* Keeps the overdraft prices well above the master's own, but not far above. The best plan pays for
 * a rise, so that its cost stays comparable with later ones. */
static void reprice_overdrafts(const Quest *quest, double *prices, Costing *best)
{
    g_autofree double *wanted = master_rule_prices(quest->master, OVERDRAFT_MARKUP);
    double rise = 1;
    for (int i = 0; i < quest->count; i++) {
        if (wanted[i] <= 0 ||
            (wanted[i] < PRICE_BAND * prices[i] && prices[i] < PRICE_BAND * wanted[i]))
            continue;
        rise = prices[i] > 0 ? fmax(rise, wanted[i] / prices[i]) : rise;
        prices[i] = wanted[i];
    }
    best->upper += (rise - 1) * best->overdraft;
    best->overdraft *= rise;
}

Costing *relaxation_solve(Quest *quest)
{
    Solution *solution = quest->solution;
    Costing *best = NULL;
    g_autofree double *plan = numbers_new(quest->count);
    g_autofree double *target = numbers_new(quest->count);
    g_autofree double *overdraft_prices = numbers_new(quest->count);
    first_plan(quest, plan);
    double stride = FIRST_STRIDE;
    double care = LEEWAY;
    double estimate = has_choice(quest) ? -INFINITY : INFINITY;
    int steps = quest->goal->step_limit > 0 ? quest->goal->step_limit : MOST_STEPS;
    for (int step = 1; step <= MOST_STEPS; step++) {
        double leeway = best && isfinite(estimate) ? care * stride * (best->upper - solution->bound)
                        : step == 1                ? quest->goal->leeway
                                                   : 0;
        g_autoptr(Costing) costing =
            quest_cost(quest, plan, false, INFINITY, estimate,
                       (Shortcuts){leeway, isfinite(estimate) ? overdraft_prices : NULL, false});
        double before = solution->bound;
        bool open = raise_bound(quest, costing);
        /* A bound that stalls rests on the slots that were passed over. */
        care = best && solution->bound - before < STALL * (best->upper - before)
                   ? care / 4
                   : fmin(2 * care, LEEWAY);
        /* Later plans come from the master, so only the first can break a rule. */
        bool allowed = step > 1 || investment_allows(quest->problem->investment, plan);
        bool improved = allowed && costing->upper < (best ? best->upper : INFINITY);
        if (improved) {
            costing_destroy(best);
            best = g_steal_pointer(&costing);
        }
        if (open && best)
            reprice_overdrafts(quest, overdraft_prices, best);
        if (!open || (best && (is_close(quest, best) || step >= steps)) || quest_must_stop(quest))
            break;
        bool stuck = step > 1 && numbers_equal(target, master_plan(quest->master), quest->count);
        if (stuck && numbers_equal(plan, target, quest->count) && isinf(estimate))
            break;
        stride = improved ? fmin(1.25 * stride, 1) : fmax(0.8 * stride, LEAST_STRIDE);
        /* A master that the last cuts did not move gets its own plan costed, in full. */
        const double *centre = stuck || !best || stride >= 1 ? NULL : best->plan;
        estimate = stuck ? INFINITY : solution->bound;
        memcpy(target, master_plan(quest->master), sizeof(double) * (size_t)quest->count);
        for (int i = 0; i < quest->count; i++)
            plan[i] = centre ? centre[i] + stride * (target[i] - centre[i]) : target[i];
    }
    return best;
}
