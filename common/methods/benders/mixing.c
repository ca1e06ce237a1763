#include "common/methods/benders/mixing.h"

#include "common/study/numbers.h"

/* Accounts that differ by less than this share of the objective are the same. */
static const double SAME = 1e-13;

/* A schedule's part for one bundle. Its row's dual is its share of the mixture. */
typedef struct {
    const Schedule *schedule;
    Row row;
} Option;

/* The variables are the scenarios' shares, then each bundle's saving against the first schedule. */
struct Mixing {
    Problem *problem;
    const Schedule *first;
    Lp *lp;
    GArray **counted; /* for each bundle: Terms of a scenario and the bundle's hours in it */
    GArray **options; /* for each bundle: Option */
    Var *savings;
};

static void add_shares(Mixing *mixing, const double *plan)
{
    const Objective *objective = mixing->problem->objective;
    g_autoptr(GArray) shares = g_array_new(FALSE, FALSE, sizeof(Term));
    int count = objective_scenario_count(objective);
    double level = 0;
    for (int index = 0; index < count; index++) {
        const Scenario *scenario = objective_scenario(objective, index);
        double value = objective_scenario_value(objective, index, plan, mixing->first->accounts);
        double mass = objective->masses[scenario->measure];
        double room = fmin(scenario->cap, mass);
        /* The shares have a fixed sum, so a common level can be left out of their costs. */
        level = shares->len == 0 ? value : level;
        terms_append(shares,
                     lp_add_var(mixing->lp, 0, room, level - value, room > 0 ? room / 100 : 1), 1);
        if (index + 1 == count ||
            objective_scenario(objective, index + 1)->measure != scenario->measure) {
            lp_add_row(mixing->lp, mass, mass, terms_of(shares), 0);
            g_array_set_size(shares, 0);
        }
        Terms hours = terms_of(scenario->hours);
        for (int i = 0; i < hours.count; i++)
            terms_append(mixing->counted[hours.items[i].var], index, hours.items[i].coefficient);
    }
}

Mixing *mixing_new(Problem *problem, const double *plan, const Schedule *first)
{
    gsize count = (gsize)problem->bundles->count;
    Mixing *mixing = g_new(Mixing, 1);
    *mixing = (Mixing){
        problem,          first, lp_new(NULL), g_new(GArray *, count), g_new(GArray *, count),
        g_new(Var, count)};
    for (gsize bundle = 0; bundle < count; bundle++) {
        mixing->counted[bundle] = g_array_new(FALSE, FALSE, sizeof(Term));
        mixing->options[bundle] = g_array_new(FALSE, FALSE, sizeof(Option));
        mixing->savings[bundle] = NO_VAR;
    }
    add_shares(mixing, plan);
    return mixing;
}

void mixing_destroy(Mixing *mixing)
{
    if (!mixing)
        return;
    mixing->problem->work += lp_work(mixing->lp);
    for (int bundle = 0; bundle < mixing->problem->bundles->count; bundle++) {
        g_array_unref(mixing->counted[bundle]);
        g_array_unref(mixing->options[bundle]);
    }
    lp_destroy(mixing->lp);
    g_free(mixing->counted);
    g_free(mixing->options);
    g_free(mixing->savings);
    g_free(mixing);
}

static bool same_accounts(const Problem *problem, int bundle, const Schedule *left,
                          const Schedule *right)
{
    int width = problem->objective->account_count;
    for (int i = bundle * width; i < (bundle + 1) * width; i++)
        if (fabs(left->accounts[i] - right->accounts[i]) * problem->bundles->weights[bundle] >
            SAME * problem->money)
            return false;
    return true;
}

static bool is_new(const Mixing *mixing, int bundle, const Schedule *schedule)
{
    const GArray *options = mixing->options[bundle];
    for (guint i = 0; i < options->len; i++)
        if (same_accounts(mixing->problem, bundle, schedule,
                          g_array_index(options, Option, i).schedule))
            return false;
    return !same_accounts(mixing->problem, bundle, schedule, mixing->first);
}

/* saving ≥ Σ (base + share) · hours · (the first schedule's account - this one's). */
static void add_option(Mixing *mixing, int bundle, const Schedule *schedule)
{
    const Objective *objective = mixing->problem->objective;
    g_autoptr(GArray) terms = g_array_new(FALSE, FALSE, sizeof(Term));
    Terms counted = terms_of(mixing->counted[bundle]);
    double standing = 0;
    double size = 0;
    for (int i = 0; i < counted.count; i++) {
        Var share = counted.items[i].var;
        const Scenario *scenario = objective_scenario(objective, share);
        int place = bundle * objective->account_count + scenario->account;
        double rise = counted.items[i].coefficient *
                      (schedule->accounts[place] - mixing->first->accounts[place]);
        standing -= scenario->base * rise;
        size = fmax(size, fabs(rise) * (scenario->base + lp_upper(mixing->lp, share)));
        if (lp_upper(mixing->lp, share) > 0)
            terms_append(terms, share, rise);
    }
    if (size == 0)
        return;
    if (mixing->savings[bundle] == NO_VAR)
        mixing->savings[bundle] =
            lp_add_var(mixing->lp, 0, INFINITY, 1, fmax(size, 1e-7 * mixing->problem->money) / 100);
    terms_append(terms, mixing->savings[bundle], 1);
    Option option = {schedule, lp_add_row(mixing->lp, standing, INFINITY, terms_of(terms), 0)};
    g_array_append_val(mixing->options[bundle], option);
}

void mixing_add(Mixing *mixing, const Schedule *schedule)
{
    for (int bundle = 0; bundle < mixing->problem->bundles->count; bundle++)
        if (is_new(mixing, bundle, schedule))
            add_option(mixing, bundle, schedule);
}

static void mix_bundle(const Mixing *mixing, int bundle, Schedule *mixture)
{
    const GArray *options = mixing->options[bundle];
    double left = 1;
    for (guint i = 0; i < options->len; i++) {
        Option option = g_array_index(options, Option, i);
        double share = fmin(lp_dual(mixing->lp, option.row), left);
        if (share > 1e-12) {
            share = left - share < 1e-12 ? left : share;
            schedule_add(mixture, mixing->problem, bundle, share, option.schedule);
            left -= share;
        }
    }
    schedule_add(mixture, mixing->problem, bundle, left, mixing->first);
}

Schedule *mixing_solve(Mixing *mixing, double *emphasis)
{
    const Objective *objective = mixing->problem->objective;
    if (lp_solve(mixing->lp) != LP_OPTIMAL)
        return NULL;
    const double *shares = lp_values(mixing->lp);
    double totals[OPERATOR_COUNT] = {0};
    for (int i = 0; i < objective_scenario_count(objective); i++)
        totals[objective_scenario(objective, i)->measure] += shares[i];
    for (int i = 0; i < objective_scenario_count(objective); i++) {
        const Scenario *scenario = objective_scenario(objective, i);
        emphasis[i] = scenario->base;
        if (shares[i] > 0)
            emphasis[i] +=
                shares[i] * objective->masses[scenario->measure] / totals[scenario->measure];
    }
    Schedule *mixture = schedule_new(mixing->problem);
    for (int bundle = 0; bundle < mixing->problem->bundles->count; bundle++)
        mix_bundle(mixing, bundle, mixture);
    return mixture;
}
