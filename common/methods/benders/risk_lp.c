#include "common/methods/benders/risk_lp.h"

#include "common/solver/tolerances.h"
#include "common/study/numbers.h"

/* A schedule's part for one cut group. Its row's dual is its share of the mixture. */
typedef struct {
    const Schedule *schedule;
    Row row;
} Option;

/* The variables are the scenarios' shares, then each cut group's saving against the first schedule.
 */
struct RiskLp {
    Problem *problem;
    const Schedule *first;
    Lp *lp;
    GArray **counted; /* for each cut group: Terms of a scenario and the cut group's hours in it */
    GArray **options; /* for each cut group: Option */
    Var *savings;
};

static void add_shares(RiskLp *risk_lp, const double *plan)
{
    const Objective *objective = risk_lp->problem->objective;
    g_autoptr(GArray) shares = g_array_new(FALSE, FALSE, sizeof(Term));
    int count = objective_scenario_count(objective);
    double level = 0;
    for (int index = 0; index < count; index++) {
        const Scenario *scenario = objective_scenario(objective, index);
        double value = objective_scenario_value(objective, index, plan, risk_lp->first->components);
        double mass = objective->masses[scenario->measure];
        double room = fmin(scenario->cap, mass);
        /* The shares have a fixed sum, so a common level can be left out of their costs. */
        level = shares->len == 0 ? value : level;
        terms_append(shares,
                     lp_add_var(risk_lp->lp, 0, room, level - value, room > 0 ? room / 100 : 1), 1);
        if (index + 1 == count ||
            objective_scenario(objective, index + 1)->measure != scenario->measure) {
            lp_add_row(risk_lp->lp, mass, mass, terms_of(shares), 0);
            g_array_set_size(shares, 0);
        }
        Terms hours = terms_of(scenario->hours);
        for (int i = 0; i < hours.count; i++)
            terms_append(risk_lp->counted[hours.items[i].var], index, hours.items[i].coefficient);
    }
}

RiskLp *risk_lp_new(Problem *problem, const double *plan, const Schedule *first)
{
    gsize count = (gsize)problem->cut_groups->count;
    RiskLp *risk_lp = g_new(RiskLp, 1);
    *risk_lp = (RiskLp){
        problem,          first, lp_new(NULL), g_new(GArray *, count), g_new(GArray *, count),
        g_new(Var, count)};
    for (gsize cut_group = 0; cut_group < count; cut_group++) {
        risk_lp->counted[cut_group] = g_array_new(FALSE, FALSE, sizeof(Term));
        risk_lp->options[cut_group] = g_array_new(FALSE, FALSE, sizeof(Option));
        risk_lp->savings[cut_group] = NO_VAR;
    }
    add_shares(risk_lp, plan);
    return risk_lp;
}

void risk_lp_destroy(RiskLp *risk_lp)
{
    if (!risk_lp)
        return;
    risk_lp->problem->work += lp_work(risk_lp->lp);
    for (int cut_group = 0; cut_group < risk_lp->problem->cut_groups->count; cut_group++) {
        g_array_unref(risk_lp->counted[cut_group]);
        g_array_unref(risk_lp->options[cut_group]);
    }
    lp_destroy(risk_lp->lp);
    g_free(risk_lp->counted);
    g_free(risk_lp->options);
    g_free(risk_lp->savings);
    g_free(risk_lp);
}

static bool same_components(const Problem *problem, int cut_group, const Schedule *left,
                            const Schedule *right)
{
    int width = problem->objective->component_count;
    for (int i = cut_group * width; i < (cut_group + 1) * width; i++)
        if (fabs(left->components[i] - right->components[i]) *
                problem->cut_groups->weights[cut_group] >
            COEFFICIENT_NOISE * problem->money)
            return false;
    return true;
}

static bool is_new(const RiskLp *risk_lp, int cut_group, const Schedule *schedule)
{
    const GArray *options = risk_lp->options[cut_group];
    for (guint i = 0; i < options->len; i++)
        if (same_components(risk_lp->problem, cut_group, schedule,
                            g_array_index(options, Option, i).schedule))
            return false;
    return !same_components(risk_lp->problem, cut_group, schedule, risk_lp->first);
}

/* saving ≥ Σ (base + share) · hours · (the first schedule's cost component - this one's). */
static void add_option(RiskLp *risk_lp, int cut_group, const Schedule *schedule)
{
    const Objective *objective = risk_lp->problem->objective;
    g_autoptr(GArray) terms = g_array_new(FALSE, FALSE, sizeof(Term));
    Terms counted = terms_of(risk_lp->counted[cut_group]);
    double standing = 0;
    double size = 0;
    for (int i = 0; i < counted.count; i++) {
        Var share = counted.items[i].var;
        const Scenario *scenario = objective_scenario(objective, share);
        int place = cut_group * objective->component_count + scenario->component;
        double rise = counted.items[i].coefficient *
                      (schedule->components[place] - risk_lp->first->components[place]);
        standing -= scenario->base * rise;
        size = fmax(size, fabs(rise) * (scenario->base + lp_upper(risk_lp->lp, share)));
        if (lp_upper(risk_lp->lp, share) > 0)
            terms_append(terms, share, rise);
    }
    if (size == 0)
        return;
    if (risk_lp->savings[cut_group] == NO_VAR)
        risk_lp->savings[cut_group] = lp_add_var(risk_lp->lp, 0, INFINITY, 1,
                                                 fmax(size, 1e-7 * risk_lp->problem->money) / 100);
    terms_append(terms, risk_lp->savings[cut_group], 1);
    Option option = {schedule, lp_add_row(risk_lp->lp, standing, INFINITY, terms_of(terms), 0)};
    g_array_append_val(risk_lp->options[cut_group], option);
}

void risk_lp_add(RiskLp *risk_lp, const Schedule *schedule)
{
    for (int cut_group = 0; cut_group < risk_lp->problem->cut_groups->count; cut_group++)
        if (is_new(risk_lp, cut_group, schedule))
            add_option(risk_lp, cut_group, schedule);
}

static void mix_cut_group(const RiskLp *risk_lp, int cut_group, Schedule *mixture)
{
    const GArray *options = risk_lp->options[cut_group];
    double left = 1;
    for (guint i = 0; i < options->len; i++) {
        Option option = g_array_index(options, Option, i);
        double share = fmin(lp_dual(risk_lp->lp, option.row), left);
        if (share > ROUNDING_NOISE) {
            share = left - share < ROUNDING_NOISE ? left : share;
            schedule_add(mixture, risk_lp->problem, cut_group, share, option.schedule);
            left -= share;
        }
    }
    schedule_add(mixture, risk_lp->problem, cut_group, left, risk_lp->first);
}

Schedule *risk_lp_solve(RiskLp *risk_lp, double *risk_weights)
{
    const Objective *objective = risk_lp->problem->objective;
    if (lp_solve(risk_lp->lp) != LP_OPTIMAL)
        return NULL;
    const double *shares = lp_values(risk_lp->lp);
    double totals[OPERATOR_COUNT] = {0};
    for (int i = 0; i < objective_scenario_count(objective); i++)
        totals[objective_scenario(objective, i)->measure] += shares[i];
    for (int i = 0; i < objective_scenario_count(objective); i++) {
        const Scenario *scenario = objective_scenario(objective, i);
        risk_weights[i] = scenario->base;
        if (shares[i] > 0)
            risk_weights[i] +=
                shares[i] * objective->masses[scenario->measure] / totals[scenario->measure];
    }
    Schedule *mixture = schedule_new(risk_lp->problem);
    for (int cut_group = 0; cut_group < risk_lp->problem->cut_groups->count; cut_group++)
        mix_cut_group(risk_lp, cut_group, mixture);
    return mixture;
}
