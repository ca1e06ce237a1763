/* A period is a problem of its own, which sees only its slots and keeps its cuts from one pricing
 * to the next. Its objective is linear: the master has already put the weight of risk in the
 * duals. */
#include "common/methods/columns/pricing.h"

#include "common/study/numbers.h"

/* An operator whose slots are numbered from the period's first. */
typedef struct {
    Operator seen;
    const Operator *real;
} View;

struct Pricing {
    const Problem *full;
    int period;
    int first_slot;
    Study study;
    View views[OPERATOR_COUNT];
    Investment investment; /* owns only its decisions and its list of rules */
    Workers *workers;
    Problem *problem;
    bool *used;
    double *lower;
    double *upper;
    double *last; /* the last column's plan, or NULL */
};

void period_column_destroy(void *column)
{
    PeriodColumn *self = column;
    g_free(self->plan);
    g_free(self->components);
    g_free(self);
}

void duals_clear(Duals *duals)
{
    g_clear_pointer(&duals->prices, g_free);
    g_clear_pointer(&duals->factors, g_free);
    g_clear_pointer(&duals->premiums, g_free);
}

static void add_real_operation(const Operator *self, Operation *operation)
{
    operation->owner = ((const View *)self)->real;
    operation->owner->add_operation(operation->owner, operation);
}

static void narrow_study(Pricing *pricing)
{
    const Study *study = pricing->full->study;
    int count = study->slot_count / study->period_count;
    pricing->first_slot = pricing->period * count;
    pricing->study = *study;
    pricing->study.slots += pricing->first_slot;
    pricing->study.slot_count = count;
}

static bool uses_all(const Pricing *pricing, Terms terms)
{
    for (int i = 0; i < terms.count; i++)
        if (!pricing->used[terms.items[i].var])
            return false;
    return true;
}

static void mark_services(Pricing *pricing)
{
    Investment *own = &pricing->investment;
    const Service *services = investment_in_service(pricing->full->investment, pricing->period);
    for (int coupling = 0; coupling < own->coupling_count; coupling++) {
        Service service = services[coupling];
        if (service.removed >= 0)
            pricing->used[service.removed] = true;
        if (service.added >= 0) {
            pricing->used[service.added] = true;
            own->decisions[service.added].earlier = service.removed;
        }
    }
}

/* Keeps the decisions that serve in the period and the rules among them. The rest stay at 0. */
static void narrow_investment(Pricing *pricing, const Goal *goal)
{
    const Investment *full = pricing->full->investment;
    Investment *own = &pricing->investment;
    *own = *full;
    own->study = &pricing->study;
    own->decisions = g_new0(Decision, (gsize)full->count + 1);
    for (int i = 0; i < full->count; i++) {
        own->decisions[i] = full->decisions[i];
        own->decisions[i].earlier = -1;
    }
    mark_services(pricing);
    for (int i = 0; i < full->count; i++) {
        int *previous = &own->decisions[i].previous_copy;
        if (*previous >= 0 && !(pricing->used[i] && pricing->used[*previous]))
            *previous = -1;
        pricing->lower[i] = pricing->used[i] ? goal->lower[i] : 0;
        pricing->upper[i] = pricing->used[i] ? goal->upper[i] : 0;
    }
    own->rules = g_array_new(FALSE, FALSE, sizeof(Rule));
    for (guint i = 0; i < full->rules->len; i++)
        if (uses_all(pricing, terms_of(g_array_index(full->rules, Rule, i).terms)))
            g_array_append_val(own->rules, g_array_index(full->rules, Rule, i));
}

static Problem *narrow_problem(Pricing *pricing, const Operator *const seen[OPERATOR_COUNT])
{
    static const Operator *const nobody[OPERATOR_COUNT] = {NULL};
    Investment *investment = &pricing->investment;
    Problem *problem = g_new0(Problem, 1);
    problem->study = &pricing->study;
    problem->workers = pricing->workers;
    problem->investment = investment;
    problem->cut_groups = cut_groups_new(investment);
    problem->objective = objective_new(investment, problem->cut_groups, nobody);
    problem->slots = slots_new(investment, problem->cut_groups, seen, pricing->workers, false);
    problem->risk_weights = g_array_new(FALSE, TRUE, sizeof(double));
    problem_prepare_search(problem);
    Trade trade = pricing->full->trade;
    int links = problem->study->link_count;
    trade.lower = trade.lower ? ROW(trade.lower, pricing->first_slot, links) : NULL;
    trade.upper = trade.upper ? ROW(trade.upper, pricing->first_slot, links) : NULL;
    problem_set_trade(problem, trade);
    return problem;
}

Pricing *pricing_new(const Problem *full, const Goal *goal,
                     Operator *const operators[OPERATOR_COUNT], int period)
{
    int count = full->investment->count;
    Pricing *pricing = g_new(Pricing, 1);
    *pricing = (Pricing){.full = full,
                         .period = period,
                         .workers = workers_new(1),
                         .used = g_new0(bool, (gsize)count + 1),
                         .lower = numbers_new(count),
                         .upper = numbers_new(count)};
    narrow_study(pricing);
    narrow_investment(pricing, goal);
    const Operator *seen[OPERATOR_COUNT] = {NULL};
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        if (!operators[role])
            continue;
        View *view = &pricing->views[role];
        *view = (View){*operators[role], operators[role]};
        view->seen.study = &pricing->study;
        view->seen.add_operation = add_real_operation;
        seen[role] = &view->seen;
    }
    pricing->problem = narrow_problem(pricing, seen);
    return pricing;
}

void pricing_destroy(Pricing *pricing)
{
    pricing->problem->investment = NULL;
    problem_destroy(pricing->problem);
    workers_destroy(pricing->workers);
    g_array_unref(pricing->investment.rules);
    void *owned[] = {pricing->investment.decisions, pricing->used, pricing->lower, pricing->upper,
                     pricing->last};
    for (size_t i = 0; i < G_N_ELEMENTS(owned); i++)
        g_free(owned[i]);
    g_free(pricing);
}

bool pricing_uses(const Pricing *pricing, int decision)
{
    return pricing->used[decision];
}

/* Gives each operator one sure scenario. The first also pays for the units. */
static void set_objective(Pricing *pricing, const Duals *duals)
{
    const CutGroups *cut_groups = pricing->problem->cut_groups;
    GArray *scenarios = g_array_set_size(pricing->problem->objective->scenarios, 0);
    int count = pricing->investment.count;
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        if (!pricing->views[role].real)
            continue;
        Scenario scenario = {.measure = (Role)role, .component = role, .base = 1};
        if (scenarios->len == 0)
            scenario.investment = numbers_copy(ROW(duals->prices, pricing->period, count), count);
        scenario.hours = g_array_new(FALSE, FALSE, sizeof(Term));
        for (int cut_group = 0; cut_group < cut_groups->count; cut_group++) {
            int slot = pricing->first_slot + cut_groups->slots[cut_groups->starts[cut_group]];
            const double *factors =
                ROW(duals->factors, pricing->full->cut_groups->of_slot[slot], OPERATOR_COUNT);
            terms_append(scenario.hours, cut_group, cut_groups->weights[cut_group] * factors[role]);
        }
        g_array_append_val(scenarios, scenario);
    }
}

static PeriodColumn *column_of(const Pricing *pricing, const Evaluation *evaluation)
{
    const CutGroups *cut_groups = pricing->full->cut_groups;
    PeriodColumn *column = g_new(PeriodColumn, 1);
    *column =
        (PeriodColumn){pricing->period, numbers_copy(evaluation->plan, pricing->investment.count),
                       numbers_new(cut_groups->count * OPERATOR_COUNT)};
    for (int i = 0; i < pricing->study.slot_count; i++) {
        int slot = pricing->first_slot + i;
        numbers_add(ROW(column->components, cut_groups->of_slot[slot], OPERATOR_COUNT),
                    cut_groups->shares[slot], ROW(evaluation->schedule->hourly, i, OPERATOR_COUNT),
                    OPERATOR_COUNT);
    }
    return column;
}

PeriodColumn *pricing_solve(Pricing *pricing, const Duals *duals, Goal limits, double *bound)
{
    set_objective(pricing, duals);
    workers_observe(pricing->workers, (Observer){limits.should_stop, NULL, limits.context});
    limits.integer = true;
    limits.lower = pricing->lower;
    limits.upper = pricing->upper;
    limits.start = pricing->last;
    g_auto(Solution) solution = benders_solve(pricing->problem, &limits);
    if (solution.status != SOLVE_DONE || !solution.best)
        return NULL;
    *bound = solution.bound;
    numbers_replace(&pricing->last, solution.best->plan, pricing->investment.count);
    return column_of(pricing, solution.best);
}
