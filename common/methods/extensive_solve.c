#include "common/methods/extensive_solve.h"

#include "common/methods/collect.h"
#include "common/methods/sampling/standard.h"
#include "common/model/extensive.h"
#include "common/model/security/criterion.h"
#include "common/solver/exact.h"
#include "common/solver/milp.h"
#include "common/study/numbers.h"

/* A larger power system is better decomposed, however few the slots. */
enum { MOST_SLOTS = 4, MOST_POWER_VARS = 3000 };
/* How far a pipe's flow may be from its law. Here one pipe's margin often decides a build. */
static const double TOLERANCE = 1e-5;
/* With a plan in hand, the search ends after solving programs of this many rows and columns in all,
 * which takes a few minutes. A gap of 0 lifts the limit. */
static const long EFFORT = 60000000;
/* To finish another solver's work it spends seconds, on studies of up to this size. */
static const long FINISHING_EFFORT = 3000000;
enum { MOST_FINISHING_SLOTS = 200, MOST_FINISHING_ROWS = 30000 };

static bool has_criterion(Operator *const operators[OPERATOR_COUNT])
{
    return criterion_is_set(operators[ROLE_ELECTRICITY]) || criterion_is_set(operators[ROLE_GAS]) ||
           standard_is_set(operators[ROLE_ELECTRICITY]) || standard_is_set(operators[ROLE_GAS]);
}

static bool is_small(const Operator *power)
{
    g_autoptr(Model) model = power ? operation_first_model(power) : NULL;
    return !model || model->vars->len <= MOST_POWER_VARS;
}

bool extensive_suits(const Study *study, Operator *const operators[OPERATOR_COUNT])
{
    if (has_criterion(operators) || study->slot_count > MOST_FINISHING_SLOTS)
        return false;
    return milp_is_requested("studies") ||
           (study->slot_count <= MOST_SLOTS && operators[ROLE_GAS] &&
            operators[ROLE_GAS]->has_pressure_law && is_small(operators[ROLE_ELECTRICITY]));
}

static void fix_plan(const Extensive *form, Role role, const CentralOptions *options, Lp *lp)
{
    const Investment *investment = form->investment;
    g_autofree double *plan = numbers_new(investment->count);
    investment_set_builds(investment, role, options->plans[role], plan);
    for (int i = 0; i < investment->count; i++)
        if (investment->decisions[i].owner->role == role &&
            !investment->decisions[i].coupling->limit_share &&
            central_is_fixed(options, investment->decisions[i].owner,
                             investment->decisions[i].period))
            lp_set_bounds(lp, form->ordered[i], plan[i], plan[i]);
}

void extensive_fix_plans(const Extensive *form, const CentralOptions *options, Lp *lp)
{
    for (int role = 0; role < OPERATOR_COUNT; role++)
        if (options->plans[role])
            fix_plan(form, (Role)role, options, lp);
}

static Program *load(const Extensive *form, const CentralOptions *options)
{
    Program *program = program_new(form->model);
    extensive_fix_plans(form, options, program->lp);
    return program;
}

static void add_costs(Program *program, const GArray *objective)
{
    Terms costs = terms_of(objective);
    for (int i = 0; i < costs.count; i++)
        lp_add_cost(program->lp, costs.items[i].var, costs.items[i].coefficient);
}

static ExactOutcome search(Program *program, const CentralOptions *options, bool finishing)
{
    long size = lp_var_count(program->lp) + lp_row_count(program->lp);
    long most = finishing ? FINISHING_EFFORT / size : G_MAXLONG;
    ExactOptions limits = {.gap = options->gap,
                           .tolerance = TOLERANCE,
                           .solves = MIN(options->gap > 0 ? EFFORT / size : G_MAXLONG, most),
                           .most_solves = most,
                           .strong_branching = true,
                           .by_cbc = program->squares->len == 0 || milp_is_requested("studies"),
                           .should_stop = options->should_stop,
                           .context = options->context};
    return exact_solve(program, &limits);
}

static bool can_be_served(const Extensive *form, int slot, const CentralOptions *options)
{
    Program *program = load(form, options);
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        for (int other = 0; form->parts[role] && other < form->investment->study->slot_count;
             other++) {
            const ExtensivePart *part = &form->parts[role][other];
            for (Row row = part->first_row; other != slot && row <= part->cost_row; row++)
                lp_set_row_bounds(program->lp, row, -INFINITY, INFINITY);
        }
    }
    bool served = search(program, options, false).status != LP_INFEASIBLE;
    program_destroy(program);
    return served;
}

/* -1 if each slot has a plan that serves it, though no plan serves all. */
static int unservable_slot(const Extensive *form, const CentralOptions *options)
{
    int count = form->investment->study->slot_count;
    for (int slot = 0; slot < count; slot++)
        if (count == 1 || !can_be_served(form, slot, options))
            return slot;
    return -1;
}

/* What one more unit of offtake costs the gas operator, the tariff taken off. */
static double gas_cost_of(const Extensive *form, const Lp *lp, int slot, Var offtake)
{
    const ExtensivePart *part = &form->parts[ROLE_GAS][slot];
    double cost = 0;
    for (guint i = 0; i < form->model->entries->len; i++) {
        const ModelEntry *entry = &g_array_index(form->model->entries, ModelEntry, i);
        if (entry->term.var == offtake && entry->row >= part->first_row &&
            entry->row <= part->cost_row)
            cost -= entry->term.coefficient * lp_dual(lp, entry->row);
    }
    return cost;
}

/* See OperatorResult. NAN where the amount in service is not one order, and so has a variable of
 * its own. */
static float *worth_of(const Extensive *form, const Lp *lp, const Operator *owner)
{
    const Investment *investment = form->investment;
    int count = (int)owner->couplings->len;
    int slots = owner->study->slot_count;
    float *worth = g_new0(float, (gsize)(slots * count + 1));
    g_autofree int *coupling_of = g_new0(int, form->model->vars->len); /* plus 1 */
    g_autofree int *slot_of = g_new0(int, form->model->rows->len);
    for (int slot = 0; slot < slots; slot++) {
        const ExtensivePart *part = &form->parts[owner->role][slot];
        for (Row row = part->first_row; row <= part->cost_row && lp_dual(lp, part->cost_row) < 0;
             row++)
            slot_of[row] = slot + 1;
        for (int i = 0; i < count; i++) {
            Service service =
                investment_service(investment, slot, investment->first_coupling[owner->role] + i);
            if (service.removed >= 0)
                worth[slot * count + i] = NAN;
            else if (service.added >= 0)
                coupling_of[form->ordered[service.added]] = i + 1;
        }
    }
    for (guint i = 0; i < form->model->entries->len; i++) {
        const ModelEntry *entry = &g_array_index(form->model->entries, ModelEntry, i);
        int slot = slot_of[entry->row] - 1;
        if (slot >= 0 && coupling_of[entry->term.var] > 0)
            worth[slot * count + coupling_of[entry->term.var] - 1] -=
                (float)(entry->term.coefficient * lp_dual(lp, entry->row) /
                        lp_dual(lp, form->parts[owner->role][slot].cost_row));
    }
    return worth;
}

static OperatorResult *result_of(const Extensive *form, const Lp *lp, const Operator *owner,
                                 GError **error)
{
    const Investment *investment = form->investment;
    const Study *study = owner->study;
    const double *values = lp_values(lp);
    g_autofree double *plan = numbers_new(investment->count);
    for (int i = 0; i < investment->count; i++)
        plan[i] = values[form->ordered[i]];
    g_autofree double *offtake = numbers_new(study_entry_count(study));
    g_autofree double *multiplier = numbers_new(study_entry_count(study));
    for (int entry = 0; entry < study_entry_count(study); entry++) {
        int slot = entry / study->link_count;
        double weight = study->slots[slot].weight;
        offtake[entry] = values[form->offtake[entry]];
        multiplier[entry] =
            weight > 0 ? gas_cost_of(form, lp, slot, form->offtake[entry]) / weight : 0;
    }
    g_autofree float *worth = worth_of(form, lp, owner);
    g_autofree SolvedSlot *slots = g_new(SolvedSlot, (gsize)study->slot_count);
    for (int slot = 0; slot < study->slot_count; slot++) {
        ExtensivePart *part = &form->parts[owner->role][slot];
        slots[slot] = (SolvedSlot){&part->operation, -lp_dual(lp, part->cost_row),
                                   worth + (size_t)slot * owner->couplings->len};
    }
    g_autoptr(GArray) builds = investment_builds(investment, owner->role, plan);
    g_autofree double *limit_shares = investment_limit_shares(investment, owner->role, plan);
    return collect_solved(
        owner, &(Settlement){builds, limit_shares, offtake, multiplier, NULL, NULL, NULL}, lp,
        slots, error);
}

/* Replaces the result's plan by the solution's, unless that fails its check. */
static bool report_plan(const Extensive *form, const Lp *lp,
                        Operator *const operators[OPERATOR_COUNT], CentralResult *result,
                        GError **error)
{
    CentralResult found = {.summary = result->summary};
    found.summary.objective = 0;
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        if (!operators[role])
            continue;
        found.operators[role] = result_of(form, lp, operators[role], error);
        if (!found.operators[role]) {
            central_result_clear(&found);
            return false;
        }
        found.summary.objective += found.operators[role]->objective;
    }
    central_result_clear(result);
    *result = found;
    return true;
}

static void judge(CentralResult *result, double gap)
{
    if (!result->summary.refuted && central_set_bound(result, result->summary.bound, gap, 1))
        result->summary.status = STATUS_OPTIMAL;
}

bool extensive_solve(const Study *study, Operator *const operators[OPERATOR_COUNT],
                     const CentralOptions *options, CentralResult *result, GError **error)
{
    *result = (CentralResult){.summary = {.objective = NAN, .bound = NAN, .infeasible_slot = -1}};
    Summary *summary = &result->summary;
    g_autoptr(GArray) objective = g_array_new(FALSE, FALSE, sizeof(Term));
    Extensive form = extensive_parts(study, operators, objective);
    Program *program = load(&form, options);
    add_costs(program, objective);

    ExactOutcome outcome = search(program, options, false);
    bool interrupted =
        outcome.stopped && options->should_stop && options->should_stop(options->context);
    summary->status = interrupted ? STATUS_LIMIT : STATUS_CONVERGED;
    summary->bound = isfinite(outcome.bound) ? outcome.bound : NAN;
    bool sound = true;
    if (outcome.status == LP_OPTIMAL) {
        sound = report_plan(&form, program->lp, operators, result, error);
        judge(result, options->gap);
    } else if (outcome.status == LP_INFEASIBLE) {
        summary->status = STATUS_INFEASIBLE;
        summary->infeasible_slot = unservable_slot(&form, options);
    }
    program_destroy(program);
    extensive_clear(&form);
    if (outcome.status != LP_FAILED || outcome.stopped)
        return sound;
    g_set_error(error, PLANNER_ERROR, 0,
                "the solver found no plan, and could not prove that there is none");
    return false;
}

/* Searches with the whole units of `plan`, or with any if it is NULL, and keeps what it gains. */
static void finish_with(const Extensive *form, const GArray *objective, const double *plan,
                        Operator *const operators[OPERATOR_COUNT], const CentralOptions *options,
                        CentralResult *result)
{
    Program *program = load(form, options);
    add_costs(program, objective);
    for (int i = 0; plan && i < form->investment->count; i++)
        if (form->investment->decisions[i].integer)
            lp_set_bounds(program->lp, form->ordered[i], plan[i], plan[i]);
    ExactOutcome outcome = search(program, options, true);
    if (!plan && isfinite(outcome.bound) && !result->summary.refuted)
        result->summary.bound = fmax(result->summary.bound, outcome.bound);
    if (outcome.status == LP_OPTIMAL && lp_objective(program->lp) < result->summary.objective)
        report_plan(form, program->lp, operators, result, NULL);
    judge(result, options->gap);
    program_destroy(program);
}

void extensive_finish(const Study *study, Operator *const operators[OPERATOR_COUNT],
                      const CentralOptions *options, const double *plan, CentralResult *result)
{
    bool suits = study->slot_count <= MOST_FINISHING_SLOTS && !has_criterion(operators);
    for (int stage = 0; suits && stage < 2 && result->summary.status == STATUS_CONVERGED; stage++) {
        g_autoptr(GArray) objective = g_array_new(FALSE, FALSE, sizeof(Term));
        Extensive form = extensive_parts(study, operators, objective);
        suits =
            form.model->rows->len <= MOST_FINISHING_ROWS && !squares_any_exact(form.model->squares);
        if (suits)
            finish_with(&form, objective, stage == 0 ? NULL : plan, operators, options, result);
        extensive_clear(&form);
    }
}
