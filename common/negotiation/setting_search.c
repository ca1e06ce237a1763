#include "common/negotiation/setting_search.h"

#include "common/model/extensive.h"
#include "common/model/security/criterion.h"
#include "common/solver/exact.h"
#include "common/study/numbers.h"

/* The sizes up to which `central` solves a study as one model too, and with exact squares. */
enum { MOST_SLOTS = 200, MOST_ROWS = 30000, MOST_EXACT_SLOTS = 4 };
/* One search solves programs of so many rows and columns in all, which takes about a second. */
static const long EFFORT = 1000000;
static const double LAW_TOLERANCE = 1e-4;

/* A choice is a vector: the plan's decisions, then each slot's integers in turn. */
struct SettingSearch {
    Operator base; /* gas, with its slots' integers listed or held */
    AgentState *agent;
    int *starts;        /* for each slot, and after the last: where its integers are in a choice */
    GArray *listed;     /* Var of a choice's members, while the model is being built; else NULL */
    double *held;       /* a choice, or NULL */
    Quoting quoting;    /* under it */
    GPtrArray *plans;   /* that are ruled out */
    GPtrArray *choices; /* likewise */
    GPtrArray *choices_in_part;
    double retired_bound;
};

static int width_of(const SettingSearch *settings)
{
    return settings->starts[settings->base.study->slot_count];
}

static void add_operation(const Operator *self, Operation *operation)
{
    const SettingSearch *settings = (const SettingSearch *)self;
    const Operator *gas = settings->agent->owner;
    Model *model = operation->model;
    Var first = (Var)model->vars->len;
    ptrdiff_t slot = operation->slot - self->study->slots;
    gas->add_operation(gas, operation);
    bool curved =
        squares_any_exact(model->squares); /* its search needs the directions as integers */
    int place = settings->starts[slot];
    for (Var var = first; var < (Var)model->vars->len; var++) {
        ModelVar *own = model_var_at(model, var);
        if (own->integer && settings->listed) {
            g_array_append_val(settings->listed, var);
        } else if (own->integer) {
            own->lower = own->upper = settings->held[place++];
            own->integer = curved;
        }
    }
    if (settings->listed)
        settings->starts[slot + 1] = (int)settings->listed->len;
}

/* Gas's extensive form, with the variable of each of a choice's members. */
typedef struct {
    Extensive form;
    GArray *objective; /* Term */
    GArray *members;   /* Var */
} Master;

static Master master_new(SettingSearch *settings)
{
    int decisions = settings->agent->investment->count;
    Master master = {.objective = g_array_new(FALSE, FALSE, sizeof(Term)),
                     .members = g_array_new(FALSE, FALSE, sizeof(Var))};
    settings->listed = g_array_set_size(master.members, (guint)decisions);
    settings->starts[0] = decisions;
    Operator *operators[OPERATOR_COUNT] = {[ROLE_GAS] = &settings->base};
    master.form = extensive_parts(settings->base.study, operators, master.objective);
    settings->listed = NULL;
    for (int i = 0; i < decisions; i++)
        g_array_index(master.members, Var, i) = master.form.ordered[i];
    return master;
}

static void master_clear(Master *master)
{
    extensive_clear(&master->form);
    g_array_unref(master->objective);
    g_array_unref(master->members);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Master, master_clear)

SettingSearch *setting_search_new(AgentState *agent)
{
    const Study *study = agent->study;
    if (!agent->owner->has_stations || agent->oriented || criterion_is_set(agent->owner) ||
        study->slot_count > MOST_SLOTS)
        return NULL;
    SettingSearch *settings = g_new(SettingSearch, 1);
    *settings = (SettingSearch){*agent->owner,
                                agent,
                                g_new0(int, (gsize)study->slot_count + 1),
                                .plans = g_ptr_array_new_with_free_func(g_free),
                                .choices = g_ptr_array_new_with_free_func(g_free),
                                .choices_in_part = g_ptr_array_new_with_free_func(g_free),
                                .retired_bound = INFINITY};
    settings->base.add_operation = add_operation;
    settings->base.days_share_models = false;
    Master master = master_new(settings);
    const Model *model = master.form.model;
    bool suits = model->rows->len <= MOST_ROWS && width_of(settings) > agent->investment->count &&
                 (study->slot_count <= MOST_EXACT_SLOTS || !squares_any_exact(model->squares));
    master_clear(&master);
    if (!suits)
        g_clear_pointer(&settings, setting_search_destroy);
    return settings;
}

void setting_search_destroy(SettingSearch *settings)
{
    if (!settings)
        return;
    quoting_clear(&settings->quoting);
    g_ptr_array_unref(settings->plans);
    g_ptr_array_unref(settings->choices);
    g_ptr_array_unref(settings->choices_in_part);
    g_free(settings->starts);
    g_free(settings->held);
    g_free(settings);
}

/* Electricity's cost, for each hour of the study, is at least what each bid says. */
static void add_bids(const Master *master, const JointBound *joint_bound)
{
    const Study *study = joint_bound->problem->study;
    Model *model = master->form.model;
    double hours = 0;
    for (int slot = 0; slot < study->slot_count; slot++)
        hours += study->slots[slot].weight;
    Var cost = model_var(model, -INFINITY, INFINITY, "bid_cost");
    terms_append(master->objective, cost, hours);
    const Objective *objective = joint_bound->problem->objective;
    for (int i = 0; i < objective_scenario_count(objective); i++) {
        const Scenario *bid = objective_scenario(objective, i);
        if (bid->measure != ROLE_ELECTRICITY)
            continue;
        const double *price = joint_bound->bids->pdata[bid->component - OPERATOR_COUNT];
        Row row = model_row(model, bid->constant / hours, INFINITY, TERMS({cost, 1}), "bid");
        for (int entry = 0; entry < study_entry_count(study); entry++)
            model_add_term(model, row, master->form.offtake[entry],
                           study->slots[entry / study->link_count].weight / hours * price[entry]);
    }
}

static void add_offtake(const Master *master, const JointBound *joint_bound)
{
    const Study *study = joint_bound->problem->study;
    Model *model = master->form.model;
    for (int slot = 0; slot < study->slot_count; slot++) {
        const Var *offtake = ROW(master->form.offtake, slot, study->link_count);
        for (int link = 0; link < study->link_count; link++) {
            model_var_at(model, offtake[link])->lower = -study->links[link].reverse_limit;
            model_var_at(model, offtake[link])->upper =
                ROW(joint_bound->most, slot, study->link_count)[link];
        }
        const GPtrArray *needs = joint_bound->needs->facets[slot];
        for (guint i = 0; i < needs->len; i++) {
            const Facet *need = needs->pdata[i];
            Row row = model_row(model, -INFINITY, -need->constant, NO_TERMS, "need");
            for (int link = 0; link < study->link_count; link++)
                model_add_term(model, row, offtake[link], need->slopes[link]);
        }
    }
}

/* One of the integers among a choice's first `count` members must differ. */
static void exclude(const Master *master, const double *choice, int count)
{
    Model *model = master->form.model;
    Row differs = model_row(model, 1, INFINITY, NO_TERMS, "differs");
    for (int i = 0; i < count; i++) {
        Var var = g_array_index(master->members, Var, i);
        ModelVar own = *model_var_at(model, var);
        if (!own.integer)
            continue;
        if (choice[i] == 0 || choice[i] == own.upper) {
            model_add_term(model, differs, var, choice[i] == 0 ? 1 : -1);
            model_row_at(model, differs)->lower -= choice[i];
            continue;
        }
        Var above = model_integer(model, 0, 1, "above");
        Var below = model_integer(model, 0, 1, "below");
        model_row(model, 0, INFINITY, TERMS({var, 1}, {above, -choice[i] - 1}), "is_above");
        model_row(model, -INFINITY, own.upper, TERMS({var, 1}, {below, own.upper - choice[i] + 1}),
                  "is_below");
        model_add_term(model, differs, above, 1);
        model_add_term(model, differs, below, 1);
    }
}

static void exclude_all(const Master *master, const GPtrArray *choices, int count)
{
    for (guint i = 0; i < choices->len; i++)
        exclude(master, choices->pdata[i], count);
}

static bool is_interrupted(void *workers)
{
    return workers_job_is_void(workers);
}

/* Returns the best choice if it is below `cutoff`; the caller frees it. */
static double *solve(const SettingSearch *settings, const Master *master,
                     const JointBound *joint_bound, double cutoff, double tolerance, double *bound)
{
    add_offtake(master, joint_bound);
    add_bids(master, joint_bound);
    Program *program = program_new(master->form.model);
    Terms costs = terms_of(master->objective);
    for (int i = 0; i < costs.count; i++)
        lp_add_cost(program->lp, costs.items[i].var, costs.items[i].coefficient);
    long solves = EFFORT / (lp_var_count(program->lp) + lp_row_count(program->lp));
    ExactOptions options = {.gap = tolerance / fmax(joint_bound->problem->money, tolerance),
                            .tolerance = LAW_TOLERANCE,
                            .solves = solves,
                            .most_solves = 2 * solves,
                            .strong_branching = true,
                            .by_cbc = program->squares->len == 0,
                            .should_stop = is_interrupted,
                            .context = settings->agent->workers};
    ExactOutcome outcome = exact_solve(program, &options);
    bool stopped = workers_interrupted(settings->agent->workers);
    *bound = stopped || isnan(outcome.bound)   ? -INFINITY
             : outcome.status == LP_INFEASIBLE ? INFINITY
                                               : outcome.bound;
    joint_bound->problem->work += lp_work(program->lp);
    double *choice = NULL;
    if (!stopped && outcome.status == LP_OPTIMAL && lp_objective(program->lp) < cutoff) {
        choice = numbers_new(width_of(settings));
        for (int i = 0; i < width_of(settings); i++) {
            Var var = g_array_index(master->members, Var, i);
            const ModelVar *own = model_var_at(master->form.model, var);
            double value = CLAMP(lp_values(program->lp)[var], own->lower, own->upper);
            choice[i] = own->integer ? round(value) : value;
        }
    }
    program_destroy(program);
    return choice;
}

static void start_quoting(SettingSearch *settings)
{
    const Operator *operators[OPERATOR_COUNT] = {[ROLE_GAS] = &settings->base};
    quoting_clear(&settings->quoting);
    settings->quoting.problem =
        problem_new(settings->base.study, operators, settings->agent->workers, false);
}

const double *setting_search_propose(SettingSearch *settings, const JointBound *joint_bound,
                                     double cutoff, double tolerance, double *bound)
{
    g_auto(Master) master = master_new(settings);
    exclude_all(&master, settings->plans, settings->agent->investment->count);
    exclude_all(&master, settings->choices, width_of(settings));
    exclude_all(&master, settings->choices_in_part, width_of(settings));
    double *choice = solve(settings, &master, joint_bound, cutoff, tolerance, bound);
    if (!choice) {
        *bound = fmin(*bound, settings->retired_bound);
        return NULL;
    }
    g_free(settings->held);
    settings->held = choice;
    start_quoting(settings);
    return choice;
}

double setting_search_bound(SettingSearch *settings, const JointBound *joint_bound,
                            double tolerance)
{
    g_auto(Master) master = master_new(settings);
    for (int i = 0; i < width_of(settings); i++) {
        ModelVar *own = model_var_at(master.form.model, g_array_index(master.members, Var, i));
        own->lower = own->upper = settings->held[i];
    }
    double bound = 0;
    g_free(solve(settings, &master, joint_bound, -INFINITY, tolerance, &bound));
    return bound;
}

Quoting *setting_search_quoting(SettingSearch *settings)
{
    return &settings->quoting;
}

void setting_search_retire(SettingSearch *settings, double bound, bool everywhere)
{
    settings->retired_bound = fmin(settings->retired_bound, bound);
    g_ptr_array_add(everywhere ? settings->choices : settings->choices_in_part,
                    numbers_copy(settings->held, width_of(settings)));
}

void setting_search_retire_plan(SettingSearch *settings, const double *plan)
{
    g_ptr_array_add(settings->plans, numbers_copy(plan, settings->agent->investment->count));
}

void setting_search_next_part(SettingSearch *settings)
{
    g_ptr_array_set_size(settings->choices_in_part, 0);
}

void setting_search_snapshot(SettingSearch *settings, Snapshot *snapshot)
{
    int width = width_of(settings);
    snapshot_vectors(snapshot, "plans", settings->plans, settings->agent->investment->count);
    snapshot_vectors(snapshot, "choices", settings->choices, width);
    snapshot_vectors(snapshot, "choices in part", settings->choices_in_part, width);
    SNAPSHOT_MEMBER(snapshot, settings, retired_bound);
    SNAPSHOT_VECTOR(snapshot, settings, held, width);
    if (!settings->held || snapshot->failed)
        return;
    if (!snapshot->saved)
        start_quoting(settings);
    quoting_snapshot(&settings->quoting, snapshot);
}
