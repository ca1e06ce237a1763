#include "gas_agent/steady_state.h"

#include "common/model/price_ceiling.h"
#include "common/model/security/contingency.h"
#include "common/model/security/criterion.h"
#include "gas_agent/calendar.h"

static void add_balance(SteadyState *steady, int index)
{
    const Node *node = &steady->gas->nodes[index];
    const Slot *slot = steady->operation->slot;
    double demand = calendar_demand(steady->gas, index, slot->period, slot->day);
    Row balance = model_row(steady->model, demand, demand, NO_TERMS, "balance[%s]", node->id);
    steady->balance[index] = balance;
    steady->injection[index] =
        (Range){node->serves_link ? -INFINITY : -demand, node->backflow - demand};
    operation_record(steady->operation, (Reading){.sheet = "prices",
                                                  .id = node->id,
                                                  .column = "price",
                                                  .share = 1,
                                                  .kind = READ_DUAL,
                                                  .index = balance,
                                                  .scale = 1});
    if (demand > 0 && steady->operation->contingency_rows) {
        const Operator *owner = &steady->gas->base;
        Range *injection = &steady->injection[index];
        contingency_add_demand(steady->operation, index, balance, demand, 1);
        injection->low -= demand * criterion_rise(owner, index);
        injection->high *= owner->criterion.shortfall > 0 ? 0 : 1 - criterion_fall(owner, index);
        return;
    }
    if (steady->gas->base.study->caps_emissions)
        steady_state_emit(steady, model_one(steady->model), steady->gas->emission_rate * demand);
    if (demand <= 0 || isnan(node->curtailment_cost))
        return;
    Var unserved = model_var(steady->model, 0, demand, "unserved[%s]", node->id);
    model_add_term(steady->model, balance, unserved, 1);
    terms_append(steady->operation->unserved, unserved, 1);
    steady_state_emit(steady, unserved, -steady->gas->emission_rate);
    operation_charge(steady->operation, unserved,
                     price_ceiling_apply(&steady->gas->base, node->curtailment_cost));
    steady_state_record(steady, "unserved", node->id, "unserved", unserved, 1);
    steady->injection[index].high = node->backflow;
}

static void add_pressure(SteadyState *steady, int index)
{
    const Node *node = &steady->gas->nodes[index];
    Range range = steady_state_pressure_range(steady, index);
    steady->pressure[index] =
        model_var(steady->model, range.low, range.high, "squared_pressure[%s]", node->id);
    operation_record(steady->operation, (Reading){.sheet = "pressures",
                                                  .id = node->id,
                                                  .column = "pressure",
                                                  .share = 1,
                                                  .kind = READ_ROOT,
                                                  .index = steady->pressure[index],
                                                  .scale = steady->gas->top_pressure});
}

SteadyState steady_state_begin(const Gas *gas, Operation *operation)
{
    size_t count = (size_t)gas->node_count;
    SteadyState steady = {
        .gas = gas,
        .operation = operation,
        .model = operation->model,
        .balance = g_new(Row, count),
        .pressure = gas->flow == FLOW_TRANSPORT ? NULL : g_new(Var, count),
        .injection = g_new(Range, count),
        .inlets = g_new(GArray *, count),
        .outlets = g_new(GArray *, count),
    };
    const Study *study = gas->base.study;
    if (study->caps_emissions) /* a security case is no part of any year */
        steady.emitted =
            model_row(steady.model, -INFINITY, operation->contingency_rows ? INFINITY : 0,
                      TERMS({operation->offtake[study_gas_links(study)], -1}), "emitted");
    for (int node = 0; node < gas->node_count; node++) {
        steady.inlets[node] = g_array_new(FALSE, FALSE, sizeof(Term));
        steady.outlets[node] = g_array_new(FALSE, FALSE, sizeof(Term));
        add_balance(&steady, node);
        if (operation->loose_balances)
            steady.injection[node] = (Range){-INFINITY, INFINITY};
        if (steady.pressure)
            add_pressure(&steady, node);
    }
    return steady;
}

void steady_state_clear(SteadyState *steady)
{
    for (int node = 0; node < steady->gas->node_count; node++) {
        g_array_unref(steady->inlets[node]);
        g_array_unref(steady->outlets[node]);
    }
    g_free(steady->balance);
    g_free(steady->pressure);
    g_free(steady->injection);
    g_free(steady->inlets);
    g_free(steady->outlets);
}

void steady_state_transfer(SteadyState *steady, int from, int to, Var flow, double scale)
{
    model_add_term(steady->model, steady->balance[from], flow, -scale);
    model_add_term(steady->model, steady->balance[to], flow, scale);
}

void steady_state_emit(SteadyState *steady, Var var, double rate)
{
    if (!steady->gas->base.study->caps_emissions || rate == 0)
        return;
    model_add_term(steady->model, steady->emitted, var, rate);
    steady_state_record(steady, "emissions", "all", "emissions", var, rate);
}

void steady_state_opening(SteadyState *steady, int from, int to, Var open)
{
    terms_append(steady->outlets[from], open, 1);
    terms_append(steady->inlets[to], open, 1);
}

static void require_opening(SteadyState *steady, const GArray *openings, const char *what, int node)
{
    Terms terms = terms_of(openings);
    for (int i = 0; i < terms.count; i++)
        if (terms.items[i].var == NO_VAR)
            return;
    if (terms.count > 0)
        model_row(steady->model, 1, INFINITY, terms, "%s[%s]", what, steady->gas->nodes[node].id);
}

void steady_state_cut_directions(SteadyState *steady)
{
    for (int node = 0; node < steady->gas->node_count; node++) {
        if (steady->injection[node].high < 0)
            require_opening(steady, steady->inlets[node], "way_in", node);
        if (steady->injection[node].low > 0)
            require_opening(steady, steady->outlets[node], "way_out", node);
    }
}

Range steady_state_pressure_range(const SteadyState *steady, int node)
{
    double low = steady->gas->nodes[node].pressure_min / steady->gas->top_pressure;
    double high = steady->gas->nodes[node].pressure_max / steady->gas->top_pressure;
    return (Range){low * low, high * high};
}

void steady_state_record(SteadyState *steady, const char *sheet, const char *id, const char *column,
                         Var var, double scale)
{
    operation_record(steady->operation, (Reading){.sheet = sheet,
                                                  .id = id,
                                                  .column = column,
                                                  .share = 1,
                                                  .kind = READ_VALUE,
                                                  .index = var,
                                                  .scale = scale});
}

Var steady_state_amount(SteadyState *steady, Range range, Var units, const char *what,
                        const char *id)
{
    Model *model = steady->model;
    if (units == NO_VAR)
        return model_var(model, range.low, range.high, "%s[%s]", what, id);
    /* The rows alone hold it, so that their duals price the units. */
    Var amount = model_var(model, range.low < 0 ? -INFINITY : 0, range.high > 0 ? INFINITY : 0,
                           "%s[%s]", what, id);
    if (range.high != 0)
        model_row(model, -INFINITY, 0, TERMS({amount, 1}, {units, -range.high}), "most_%s[%s]",
                  what, id);
    if (range.low != 0)
        model_row(model, 0, INFINITY, TERMS({amount, 1}, {units, -range.low}), "least_%s[%s]", what,
                  id);
    return amount;
}

Var steady_state_units(const SteadyState *steady, const Asset *asset, int copy)
{
    if (asset->candidate == CANDIDATE_NO)
        return NO_VAR;
    return operation_units(steady->operation, asset, copy);
}
