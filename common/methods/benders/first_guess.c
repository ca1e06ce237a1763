#include "common/methods/benders/first_guess.h"

#include "common/methods/benders/workspace.h"
#include "common/model/limit_share.h"
#include "common/study/numbers.h"

enum { MANY_OUTAGE_SLOTS = 200 };
static const double GAP = 3e-3;
/* An outage calls on dirtier plants, so an outage day starts with this much more of a yearly limit.
 */
static const double HEADROOM = 0.25;

static void drop_outage_cuts(Problem *problem)
{
    const CutGroups *cut_groups = problem->cut_groups;
    for (int cut_group = 0; cut_group < cut_groups->count; cut_group++)
        if (problem->study->slots[cut_groups->slots[cut_groups->starts[cut_group]]].state !=
            NORMAL_STATE)
            g_ptr_array_set_size(problem->cuts->groups[cut_group], 0);
    GPtrArray *exclusions = problem->cuts->groups[CUT_FEASIBILITY];
    for (guint i = exclusions->len; i-- > 0;)
        if (problem->study->slots[((const Cut *)exclusions->pdata[i])->slot].state != NORMAL_STATE)
            g_ptr_array_remove_index(exclusions, i);
}

/* Moves part of each yearly limit from the other days to the outage days. */
static void add_headroom(const Investment *investment, double *plan)
{
    const Study *study = investment->study;
    for (int first = 0; first < investment->count; first++) {
        const Decision *decision = &investment->decisions[first];
        const LimitShare *limit_share = decision->coupling->limit_share;
        if (!limit_share || limit_share->kind != SHARE_BY_DAY ||
            study->slots[decision->slot].day > 0)
            continue;
        double *shares = &plan[first];
        double before = 0;
        double after = 0;
        for (int day = 0; day < study->day_count; day++) {
            before += shares[day];
            shares[day] *= study->days[day].outages ? 1 + HEADROOM : 1;
            after += shares[day];
        }
        for (int day = 0; after > 0 && day < study->day_count; day++)
            shares[day] *= before / after;
    }
}

double *first_guess(Problem *problem, const Goal *goal, double *lower, double *upper)
{
    const Study *study = problem->study;
    int count = problem->investment->count;
    if (study->slot_count - study->period_count * study->day_count < MANY_OUTAGE_SLOTS ||
        problem->trade.curves || problem->trade.penalty || problem->security ||
        numbers_equal(lower, upper, count))
        return NULL;
    Goal rough = *goal;
    rough.integer = false;
    rough.rough = true;
    rough.gap = GAP;
    rough.cutoff = INFINITY;
    g_auto(Solution) solution = {.bound = -INFINITY, .slot = -1};
    Benders benders = {problem, &rough, master_new(problem),   &solution, count,
                       lower,   upper,  problem_work(problem), true,      false};
    g_autoptr(Evaluation) best = relaxation_solve(&benders);
    master_destroy(benders.master);
    drop_outage_cuts(problem);
    double *plan = best ? g_steal_pointer(&best->plan) : NULL;
    if (plan)
        add_headroom(problem->investment, plan);
    return plan;
}
