/* An elastic program finds the least by which the balances must be missed, whatever is built; its
 * duals name the limits that stand in the way. If no such miss helps, every row may give way, and
 * the check of results names what that operation breaks. */
#include "common/methods/infeasibility.h"

#include "common/methods/collect.h"
#include "common/methods/extensive_solve.h"
#include "common/model/check/check.h"
#include "common/model/limit_share.h"
#include "common/solver/program.h"
#include "common/solver/tolerances.h"
#include "common/study/numbers.h"

enum { MOST_NAMED = 4, MOST_ROWS = 60000 };
/* Of an exact search's usual work: any operation that misses little will do. */
static const double EFFORT = 0.05;

/* A row that gives way, through the variables `short_by` and `short_by` + 1. */
typedef struct {
    const Operator *owner;
    int slot;
    const Reading *balance; /* the price that the row sets; NULL for any other row */
    Var short_by;
    double amount;
} Miss;

typedef struct {
    Operator *const *operators;
    Extensive form;
    Program *program;
    int first_slot;
    int end_slot;
    GArray *misses; /* Miss */
    GString *text;
} Diagnosis;

static void add_miss(Diagnosis *self, Miss miss, Row row)
{
    Model *model = self->form.model;
    miss.short_by = model_var(model, 0, INFINITY, "short");
    model_add_term(model, row, miss.short_by, 1);
    model_add_term(model, row, model_var(model, 0, INFINITY, "over"), -1);
    g_array_append_val(self->misses, miss);
}

static void loosen(Diagnosis *self, bool balances)
{
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        for (int slot = self->first_slot; self->operators[role] && slot < self->end_slot; slot++) {
            const ExtensivePart *part = &self->form.parts[role][slot];
            const GArray *readings = part->operation.readings;
            for (guint i = 0; balances && i < readings->len; i++) {
                const Reading *reading = &g_array_index(readings, Reading, i);
                if (reading->kind == READ_DUAL)
                    add_miss(self, (Miss){self->operators[role], slot, reading, NO_VAR, 0},
                             reading->index);
            }
            for (Row row = part->first_row; !balances && row < part->cost_row; row++)
                add_miss(self, (Miss){self->operators[role], slot, NULL, NO_VAR, 0}, row);
        }
    }
}

static bool solve(Diagnosis *self, const CentralOptions *options)
{
    program_destroy(self->program);
    self->program = program_new(self->form.model);
    self->program->effort = EFFORT;
    Lp *lp = self->program->lp;
    if (options)
        extensive_fix_plans(&self->form, options, lp);
    Miss *misses = (void *)self->misses->data;
    for (guint i = 0; i < self->misses->len; i++) {
        lp_add_cost(lp, misses[i].short_by, 1);
        lp_add_cost(lp, misses[i].short_by + 1, 1);
    }
    double bound = 0;
    if (program_solve_exact(self->program, &bound) != LP_OPTIMAL)
        return false;
    for (guint i = 0; i < self->misses->len; i++) {
        double amount = lp_values(lp)[misses[i].short_by] - lp_values(lp)[misses[i].short_by + 1];
        misses[i].amount =
            fabs(amount) > LP_TOLERANCE * lp_unit(lp, misses[i].short_by) ? amount : 0;
    }
    return true;
}

static int largest_first(const void *left, const void *right)
{
    double a = fabs(((const Miss *)left)->amount);
    double b = fabs(((const Miss *)right)->amount);
    return (a < b) - (a > b);
}

static void name_balances(const Diagnosis *self)
{
    const Study *study = self->form.investment->study;
    const Miss *misses = (void *)self->misses->data;
    guint count = 0;
    for (; count < self->misses->len && misses[count].amount != 0; count++) {
        const Miss *miss = &misses[count];
        if (count >= MOST_NAMED)
            continue;
        bool gas = miss->owner->role == ROLE_GAS;
        g_string_append_printf(self->text, "%s %s '%s' %s %.6g %s%s", count == 0 ? "At best," : ",",
                               gas ? "gas node" : "bus", miss->balance->id,
                               miss->amount > 0 ? "is short of" : "has", fabs(miss->amount),
                               gas ? study->flow_unit : "MW", miss->amount > 0 ? "" : " too much");
        if (miss->balance->block)
            g_string_append_printf(self->text, " in block %s", miss->balance->block);
        g_autofree char *slot = study_slot_name(study, miss->slot);
        if (self->end_slot - self->first_slot > 1)
            g_string_append_printf(self->text, " (%s)", slot);
    }
    if (count > MOST_NAMED)
        g_string_append_printf(self->text, ", and %u more balances fail", count - MOST_NAMED);
    g_string_append_c(self->text, '.');
}

/* Takes the name. */
static void add_name(GPtrArray *names, char *name)
{
    if (names->len > MOST_NAMED || g_ptr_array_find_with_equal_func(names, name, g_str_equal, NULL))
        g_free(name);
    else
        g_ptr_array_add(names, name);
}

/* Whether a little more of a variable's range would lessen the miss. */
static bool holds_back(const Diagnosis *self, Var var)
{
    const Lp *lp = self->program->lp;
    const ModelVar *range = model_var_at(self->form.model, var);
    double cost = lp_reduced_cost(lp, var);
    double limit = cost < 0 ? range->upper : range->lower;
    return fabs(cost) > LP_TOLERANCE && lp_values(lp)[var] == limit;
}

static void name_plan_limits(const Diagnosis *self, GPtrArray *names)
{
    const Investment *investment = self->form.investment;
    const Lp *lp = self->program->lp;
    for (int i = 0; i < investment->count; i++) {
        const CouplingVar *coupling = investment->decisions[i].coupling;
        Var var = self->form.ordered[i];
        if (lp_reduced_cost(lp, var) >= -LP_TOLERANCE || investment->decisions[i].flags >= 0)
            continue;
        const char *id = coupling->asset->id;
        if (coupling->limit_share)
            add_name(names, g_strdup(id));
        else
            add_name(names, holds_back(self, var)
                                ? g_strdup_printf("max_units of '%s'", id)
                                : g_strdup_printf("the units of '%s' that are built", id));
    }
    for (guint i = 0; i < investment->rules->len; i++) {
        const Rule *rule = &g_array_index(investment->rules, Rule, i);
        Terms terms = terms_of(rule->terms);
        const CouplingVar *first = investment->decisions[terms.items->var].coupling;
        if (fabs(lp_dual(lp, self->form.first_rule + (Row)i)) > LP_TOLERANCE)
            add_name(names, g_strdup(first->limit_share ? first->asset->id : rule->name));
    }
}

static void name_slot_limits(const Diagnosis *self, const ExtensivePart *part, GPtrArray *names)
{
    const Lp *lp = self->program->lp;
    const GArray *readings = part->operation.readings;
    Var last = NO_VAR;
    for (guint i = 0; i < readings->len; i++) {
        const Reading *reading = &g_array_index(readings, Reading, i);
        if (reading->kind == READ_DUAL || reading->index == last || reading->scale == 0)
            continue;
        last = reading->index;
        double value = lp_values(lp)[last];
        if (holds_back(self, last) && value != 0)
            add_name(names,
                     g_strdup_printf("the %s of '%s' at %.6g", reading->column, reading->id,
                                     reading->scale *
                                         (reading->kind == READ_ROOT ? sqrt(value) : value)));
    }
}

static void name_limits(const Diagnosis *self)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    for (int role = 0; role < OPERATOR_COUNT; role++)
        for (int slot = self->first_slot; self->operators[role] && slot < self->end_slot; slot++)
            name_slot_limits(self, &self->form.parts[role][slot], names);
    g_autoptr(GPtrArray) all = g_ptr_array_new_with_free_func(g_free);
    name_plan_limits(self, all);
    for (guint i = 0; i < names->len; i++)
        add_name(all, g_strdup(names->pdata[i]));
    for (guint i = 0; i < all->len; i++)
        g_string_append_printf(self->text, "%s %s", i == 0 ? " Limits that bind:" : ",",
                               i < MOST_NAMED ? (const char *)all->pdata[i] : "and others");
    if (all->len > 0)
        g_string_append_c(self->text, '.');
}

static void name_broken_rule(const Diagnosis *self, const Miss *miss)
{
    const Extensive *form = &self->form;
    const Study *study = form->investment->study;
    const Lp *lp = self->program->lp;
    g_autofree double *plan = numbers_new(form->investment->count);
    for (int i = 0; i < form->investment->count; i++)
        plan[i] = lp_values(lp)[form->ordered[i]];
    g_autofree double *offtake = numbers_new(study_entry_count(study));
    for (int i = miss->slot * study->link_count; i < (miss->slot + 1) * study->link_count; i++)
        offtake[i] = lp_values(lp)[form->offtake[i]];
    GArray *readings = form->parts[miss->owner->role][miss->slot].operation.readings;
    collect_values(readings, lp);
    g_autoptr(Cells) cells = cells_new(study->slot_count);
    cells_put(cells, miss->slot, readings);
    g_autoptr(GArray) builds = investment_builds(form->investment, miss->owner->role, plan);
    OperatorResult result = {miss->owner, .builds = builds, .offtake = offtake, .cells = cells};
    CheckReport report = check_operation(&result, miss->slot);
    for (int kind = 0; kind < CHECK_KIND_COUNT; kind++) {
        Violation failure = report.failure[kind];
        failure.slot = self->end_slot - self->first_slot > 1 ? failure.slot : -1;
        g_autofree char *text = failure.rule ? violation_text(&failure, study) : NULL;
        if (text)
            g_string_append_printf(self->text, "%s the %s operator's %s.",
                                   self->text->len == 0 ? "At best," : " Also,",
                                   role_name(miss->owner->role), text);
    }
}

/* Looks at one slot, or at all for -1. Sets `rows` to the size of the model. */
static char *diagnose(const Study *study, Operator *const operators[OPERATOR_COUNT], int slot,
                      const CentralOptions *options, guint *rows)
{
    Diagnosis self = {operators,
                      extensive_operation(study, operators, slot),
                      NULL,
                      MAX(slot, 0),
                      slot < 0 ? study->slot_count : slot + 1,
                      g_array_new(FALSE, FALSE, sizeof(Miss)),
                      g_string_new("")};
    *rows = self.form.model->rows->len;
    loosen(&self, true);
    bool by_balances = solve(&self, options);
    if (!by_balances)
        loosen(&self, false);
    if (by_balances || solve(&self, options)) {
        g_array_sort(self.misses, largest_first);
        const Miss *worst = &g_array_index(self.misses, Miss, 0);
        if (worst->amount != 0 && by_balances) {
            name_balances(&self);
            name_limits(&self);
        } else if (worst->amount != 0) {
            name_broken_rule(&self, worst);
        }
    }
    program_destroy(self.program);
    extensive_clear(&self.form);
    g_array_unref(self.misses);
    return g_string_free(self.text, self.text->len == 0);
}

char *infeasibility_cause(const Study *study, Operator *const operators[OPERATOR_COUNT], int slot,
                          const CentralOptions *options)
{
    for (int role = 0; role < OPERATOR_COUNT; role++)
        if (operators[role] && !operators[role]->verify)
            return NULL;
    guint rows = 0;
    char *cause = diagnose(study, operators, MAX(slot, 0), options, &rows);
    if (cause && slot < 0 && study->slot_count > 1)
        g_clear_pointer(&cause, g_free); /* it would not say which slot it means */
    if (!cause && study->slot_count > 1 && (double)rows * study->slot_count <= MOST_ROWS)
        cause = diagnose(study, operators, -1, options, &rows);
    return cause;
}
