#include "common/methods/slots/slot_model.h"

#include "common/model/limit_share.h"

enum { TAG_FACET = PROGRAM_LAST_TAG + 1 };
/* In a study of more slots than this, outage slots get a shorter exact search. */
static const double THOROUGH_SLOTS = 100;
/* Each segment of the penalty ends this many times as far out as the last. */
static const double GROWTH = 2.5;

static Role absent_role(const SlotSetting *setting)
{
    if (!setting->operators[ROLE_GAS])
        return ROLE_GAS;
    return setting->operators[ROLE_ELECTRICITY] ? ROLE_COORDINATOR : ROLE_ELECTRICITY;
}

static Var *add_vars(Model *model, int count, double lower, double upper)
{
    Var *vars = g_new0(Var, (gsize)count + 1);
    for (int i = 0; i < count; i++)
        vars[i] = model_var(model, lower, upper, "link");
    return vars;
}

/* Adds `pairs` columns above and below to each of `count` rows, and returns the first. */
static Var add_deviations(Model *model, Row first, int count, int pairs)
{
    Var start = (Var)model->vars->len;
    for (Row row = first; row < first + count; row++)
        for (int i = 0; i < 2 * pairs; i++)
            model_add_term(model, row, model_var(model, 0, 0, "deviation"), i % 2 ? 1 : -1);
    return start;
}

/* Returns what the operations may use of each coupling variable: for a day's limit share, that plus
 * its slack.
 */
static Var *add_overdrafts(SlotModel *self, Model *model)
{
    const SlotSetting *setting = self->setting;
    Var *usable = g_new(Var, (gsize)setting->coupling_count + 1);
    self->slacks = g_new(Var, (gsize)setting->coupling_count + 1);
    for (int i = 0; i < setting->coupling_count; i++) {
        const CouplingVar *coupling = setting->couplings[i];
        usable[i] = self->couplings[i];
        self->slacks[i] = NO_VAR;
        if (!coupling->limit_share || coupling->limit_share->kind != SHARE_BY_DAY)
            continue;
        usable[i] = model_var(model, 0, 2 * coupling->upper, "usable");
        self->slacks[i] = model_var(model, 0, 0, "overdraft");
        model_row(model, -INFINITY, 0,
                  TERMS({usable[i], 1}, {self->couplings[i], -1}, {self->slacks[i], -1}),
                  "allowance");
    }
    return usable;
}

static void add_operations(SlotModel *self, Model *model)
{
    const SlotSetting *setting = self->setting;
    int links = setting->study->link_count;
    bool joint = absent_role(setting) == ROLE_COORDINATOR;
    self->couplings = add_vars(model, setting->coupling_count, 0, 0);
    for (int i = 0; i < setting->coupling_count; i++) {
        model_var_at(model, self->couplings[i])->upper = setting->couplings[i]->upper;
        model_var_at(model, self->couplings[i])->kind = VAR_PARAMETER;
    }
    self->offtake = add_vars(model, links, 0, INFINITY);
    self->traded = add_vars(model, links, -INFINITY, INFINITY);
    for (int link = 0; link < links; link++) {
        double least = -setting->study->links[link].reverse_limit;
        model_var_at(model, self->offtake[link])->lower = least;
        if (joint)
            model_var_at(model, self->traded[link])->lower = least;
    }
    g_autofree Var *usable = add_overdrafts(self, model);
    const Var *couplings = usable;
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        const Operator *owner = setting->operators[role];
        if (!owner)
            continue;
        const Var *offtake = joint && role == ROLE_GAS ? self->traded : self->offtake;
        int normal = self->slot - setting->study->slots[self->slot].state;
        OperationOptions options = {.with_readings = setting->with_readings,
                                    .contingency = setting->contingency,
                                    .failing = self->failing};
        self->operations[role] = operation_add_with(
            options, model, owner, self->failing ? normal : self->slot, couplings, offtake);
        couplings += owner->couplings->len;
    }
    self->ties = g_new0(Row, (gsize)links + 1);
    for (int link = 0; link < links; link++)
        self->ties[link] = model_row(
            model, 0, 0, TERMS({self->offtake[link], 1}, {self->traded[link], -1}), "tie");
}

static bool is_void(void *workers)
{
    return workers_job_is_void(workers);
}

SlotModel *slot_model_new(const SlotSetting *setting, int slot, const GPtrArray *failing,
                          bool elastic)
{
    SlotModel *self = g_new0(SlotModel, 1);
    *self = (SlotModel){.setting = setting,
                        .slot = slot,
                        .failing = failing,
                        .replaced = g_array_new(FALSE, FALSE, sizeof(OutageBounds)),
                        .curve = NO_VAR,
                        .coupling_misses = NO_VAR};
    int links = setting->study->link_count;
    g_autoptr(Model) model = model_new(false);
    add_operations(self, model);
    if (setting->penalised)
        self->segments = add_deviations(model, self->ties[0], links, PENALTY_SEGMENTS);
    if (elastic) {
        self->tie_misses = add_deviations(model, self->ties[0], links, 1);
        self->first_coupling_row = (Row)model->rows->len;
        for (int i = 0; i < setting->coupling_count; i++)
            model_row(model, 0, 0, TERMS({self->couplings[i], 1}), "coupling");
        self->coupling_misses =
            add_deviations(model, self->first_coupling_row, setting->coupling_count, 1);
    }
    self->program = setting->operators[ROLE_ELECTRICITY] || setting->penalised
                        ? program_new_reduced(model)
                        : program_new(model);
    self->program->lenient = setting->lenient;
    if (setting->study->slots[slot].state != NORMAL_STATE)
        self->program->effort = fmin(THOROUGH_SLOTS / setting->study->slot_count, 1);
    self->program->should_stop = setting->workers ? is_void : NULL;
    self->program->context = setting->workers;
    return self;
}

void slot_model_destroy(SlotModel *model)
{
    if (!model)
        return;
    program_destroy(model->program);
    for (int role = 0; role < OPERATOR_COUNT; role++)
        operation_clear(&model->operations[role]);
    g_array_unref(model->replaced);
    g_free(model->couplings);
    g_free(model->directions);
    g_free(model->slacks);
    g_free(model->offtake);
    g_free(model->traded);
    g_free(model->ties);
    g_free(model);
}

/* The curve's column is measured like the largest cost term, so that its cost is no outlier. */
static Var add_curve_column(const SlotModel *model)
{
    Lp *lp = model->program->lp;
    double exponents = 0;
    int count = 0;
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        Terms cost =
            model->operations[role].cost ? terms_of(model->operations[role].cost) : NO_TERMS;
        for (int i = 0; i < cost.count; i++, count++)
            exponents += log2(fabs(cost.items[i].coefficient) * lp_unit(lp, cost.items[i].var));
    }
    return lp_add_var(lp, 0, 0, 0, exp2(exponents / MAX(count, 1)));
}

static void load_facet(SlotModel *model, const Facet *facet)
{
    Lp *lp = model->program->lp;
    g_autoptr(GArray) terms = g_array_new(FALSE, FALSE, sizeof(Term));
    for (int link = 0; link < model->setting->study->link_count; link++)
        terms_append(terms, model->traded[link], facet->slopes[link]);
    if (!facet->limit) {
        if (model->curve == NO_VAR)
            model->curve = add_curve_column(model);
        lp_set_bounds(lp, model->curve, -INFINITY, INFINITY);
        terms_append(terms, model->curve, -1);
    }
    lp_add_row(lp, -INFINITY, -facet->constant, terms_of(terms), TAG_FACET);
}

static void unload_curves(SlotModel *model)
{
    if (model->facet_count > 0)
        lp_remove_tagged(model->program->lp, TAG_FACET);
    model->facet_count = 0;
    if (model->curve != NO_VAR)
        lp_set_bounds(model->program->lp, model->curve, 0, 0);
}

void slot_model_select(SlotModel *model, int slot)
{
    if (slot == model->slot)
        return;
    program_release(model->program);
    unload_curves(model);
    model->slot = slot;
}

void slot_model_set_outage(SlotModel *model, int slot)
{
    Lp *lp = model->program->lp;
    for (guint i = 0; i < model->replaced->len; i++) {
        const OutageBounds *normal = &g_array_index(model->replaced, OutageBounds, i);
        lp_set_bounds(lp, normal->var, normal->lower, normal->upper);
    }
    g_array_set_size(model->replaced, 0);
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        const Operation *operation = &model->operations[role];
        if (!operation->outage_bounds)
            continue;
        g_auto(Outage) outage = outage_of_slot(operation->owner, slot);
        for (guint i = 0; i < operation->outage_bounds->len; i++) {
            const OutageBounds *out = &g_array_index(operation->outage_bounds, OutageBounds, i);
            if (!outage_takes(&outage, out->asset, out->unit))
                continue;
            OutageBounds normal = {out->asset, out->unit, out->var, lp_lower(lp, out->var),
                                   lp_upper(lp, out->var)};
            g_array_append_val(model->replaced, normal);
            lp_set_bounds(lp, out->var, out->lower, out->upper);
        }
    }
}

static void load_curves(SlotModel *model)
{
    const Curves *curves = model->setting->curves;
    if (!curves || curves->generation != model->generation)
        unload_curves(model);
    if (!curves)
        return;
    model->generation = curves->generation;
    const GPtrArray *facets = curves->facets[model->slot];
    while (model->facet_count < facets->len)
        load_facet(model, facets->pdata[model->facet_count++]);
}

/* Where a segment of the penalty ends, as a distance from the centre. */
static double segment_end(const LinkTerms *link, int segment)
{
    return segment < 0 ? 0 : 2 * link->reach * pow(GROWTH, segment + 1 - PENALTY_SEGMENTS);
}

/* The last segment is long enough not to be a limit, yet keeps the program bounded. */
double penalty_width(const LinkTerms *link, int segment)
{
    return (segment_end(link, segment) - segment_end(link, segment - 1)) *
           (segment == PENALTY_SEGMENTS - 1 ? 1e3 : 1);
}

double penalty_slope(const LinkTerms *link, int segment)
{
    return link->penalty * (segment_end(link, segment - 1) + segment_end(link, segment)) / 2;
}

static Var segment_column(const SlotModel *model, int link, int segment)
{
    return model->segments + 2 * (link * PENALTY_SEGMENTS + segment);
}

static void constrain_link(SlotModel *model, int index, const LinkTerms *link)
{
    Lp *lp = model->program->lp;
    if (link->penalty > 0)
        lp_set_bounds(lp, model->traded[index], link->centre, link->centre);
    else
        lp_set_bounds(lp, model->traded[index], link->lower, link->upper);
    for (int segment = 0; model->setting->penalised && segment < PENALTY_SEGMENTS; segment++) {
        double width = link->penalty > 0 ? penalty_width(link, segment) : 0;
        lp_set_bounds(lp, segment_column(model, index, segment), 0, width);
        lp_set_bounds(lp, segment_column(model, index, segment) + 1, 0, width);
    }
}

void slot_model_constrain(SlotModel *model, const SlotTerms *terms)
{
    Lp *lp = model->program->lp;
    slot_model_free_directions(model);
    slot_model_set_outage(model, model->slot);
    load_curves(model);
    lp_clear_costs(lp);
    for (int i = 0; i < model->setting->coupling_count; i++) {
        if (model->slacks[i] != NO_VAR)
            lp_set_bounds(lp, model->slacks[i], 0, 0);
        if (model->coupling_misses == NO_VAR)
            lp_set_bounds(lp, model->couplings[i], terms->couplings[i], terms->couplings[i]);
        else
            lp_set_row_bounds(lp, model->first_coupling_row + i, terms->couplings[i],
                              terms->couplings[i]);
    }
    for (int link = 0; link < model->setting->study->link_count; link++)
        constrain_link(model, link, &terms->links[link]);
}

void slot_model_charge(SlotModel *model, const SlotTerms *terms)
{
    Lp *lp = model->program->lp;
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        Terms cost =
            model->operations[role].cost ? terms_of(model->operations[role].cost) : NO_TERMS;
        for (int i = 0; i < cost.count; i++)
            lp_add_cost(lp, cost.items[i].var, terms->factors[role] * cost.items[i].coefficient);
    }
    for (int i = 0; terms->slack_prices && i < model->setting->coupling_count; i++) {
        if (terms->slack_prices[i] <= 0)
            continue;
        lp_set_bounds(lp, model->slacks[i], 0, model->setting->couplings[i]->upper);
        lp_add_cost(lp, model->slacks[i], terms->slack_prices[i]);
    }
    Role absent = absent_role(model->setting);
    if (absent == ROLE_COORDINATOR)
        return;
    double factor = terms->factors[absent];
    if (model->curve != NO_VAR)
        lp_add_cost(lp, model->curve, factor);
    for (int index = 0; index < model->setting->study->link_count; index++) {
        const LinkTerms *link = &terms->links[index];
        double price = factor * link->price + link->bid_price;
        lp_add_cost(lp, model->traded[index], price);
        for (int segment = 0; link->penalty > 0 && segment < PENALTY_SEGMENTS; segment++) {
            double slope = factor * penalty_slope(link, segment);
            lp_add_cost(lp, segment_column(model, index, segment), slope + price);
            lp_add_cost(lp, segment_column(model, index, segment) + 1, slope - price);
        }
    }
}

void slot_model_free_directions(SlotModel *model)
{
    const GArray *pairs = model->program->two_ways;
    program_release(model->program);
    for (guint i = 0; model->directions && i < pairs->len; i++)
        lp_set_bounds(model->program->lp, g_array_index(pairs, TwoWay, i).way, 0, 1);
}

double slot_model_component(const SlotModel *model, const SlotTerms *terms, Role role)
{
    const double *values = lp_values(model->program->lp);
    if (model->operations[role].cost)
        return terms_value(terms_of(model->operations[role].cost), values);
    double component = model->curve == NO_VAR ? 0 : values[model->curve];
    for (int index = 0; index < model->setting->study->link_count; index++) {
        const LinkTerms *link = &terms->links[index];
        component += link->price * values[model->offtake[index]];
        for (int segment = 0; link->penalty > 0 && segment < PENALTY_SEGMENTS; segment++) {
            Var above = segment_column(model, index, segment);
            component += penalty_slope(link, segment) * (values[above] + values[above + 1]);
        }
    }
    return component;
}

double slot_model_slack_cost(const SlotModel *model, const SlotTerms *terms)
{
    double paid = 0;
    for (int i = 0; terms->slack_prices && i < model->setting->coupling_count; i++)
        if (terms->slack_prices[i] > 0)
            paid += terms->slack_prices[i] * lp_values(model->program->lp)[model->slacks[i]];
    return paid;
}

double slot_model_price(const SlotModel *model, int link)
{
    double dual = lp_dual(model->program->lp, model->ties[link]);
    return model->setting->operators[ROLE_ELECTRICITY] ? -dual : dual;
}
