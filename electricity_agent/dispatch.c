#include "electricity_agent/dispatch.h"

#include "common/model/event_effects.h"
#include "common/model/price_ceiling.h"
#include "common/model/security/contingency.h"
#include "common/model/security/criterion.h"
#include "common/study/events.h"
#include "electricity_agent/demand.h"
#include "electricity_agent/generation/fuel.h"
#include "electricity_agent/policy.h"
#include "electricity_agent/series.h"

static bool may_curtail(const Dispatch *dispatch)
{
    return !isnan(dispatch->system->base.curtailment_cost);
}

/* Power balance: generation, net inflow and demand not served add up to demand. */
static void add_bus(Dispatch *dispatch, Block *block, int bus, double demand)
{
    const char *id = g_array_index(dispatch->system->base.sites, Site, bus).id;
    Row balance =
        model_row(dispatch->model, demand, demand, NO_TERMS, "balance.%s.%s", id, block->name);
    block->balance[bus] = balance;
    block->forced[bus] = fmax(-demand, 0);
    block->withdrawal += fmax(demand, 0);
    operation_record(dispatch->operation,
                     (Reading){"prices", id, block->name, "price", block->share, READ_DUAL, balance,
                               1 / block->share, 0});
    if (demand > 0 && dispatch->operation->contingency_rows) {
        contingency_add_demand(dispatch->operation, bus, balance, demand, block->share);
        block->withdrawal += demand * criterion_rise(&dispatch->system->base, bus);
        return;
    }
    if (demand <= 0 || !may_curtail(dispatch))
        return;
    Var unserved = model_var(dispatch->model, 0, demand, "unserved.%s.%s", id, block->name);
    model_add_term(dispatch->model, balance, unserved, 1);
    operation_curtail(dispatch->operation, unserved, block->share);
    dispatch_record(dispatch, block, "unserved", id, "unserved", (Term){unserved, 1});
}

/* An outage can strand an injection that cannot be turned down. It is shed like demand. */
static void add_spill(Dispatch *dispatch, const Block *block, int bus)
{
    const Operator *owner = &dispatch->system->base;
    const char *id = g_array_index(owner->sites, Site, bus).id;
    Var spilled =
        model_var(dispatch->model, 0, block->forced[bus], "spilled.%s.%s", id, block->name);
    model_add_term(dispatch->model, block->balance[bus], spilled, -1);
    operation_charge(dispatch->operation, spilled,
                     block->share * price_ceiling_apply(owner, owner->curtailment_cost));
    dispatch_record(dispatch, block, "unserved", id, "spilled", (Term){spilled, 1});
}

static void add_block(Dispatch *dispatch, const LoadBlock *load, int profile_row)
{
    const PowerSystem *system = dispatch->system;
    int bus_count = table_count(system->buses);
    Block *block = &dispatch->blocks[dispatch->block_count++];
    *block = (Block){
        .name = load->name,
        .share = load->hours / HOURS_A_DAY,
        .duration = load->duration,
        .profile_row = profile_row,
        .balance = g_new(Row, (size_t)bus_count),
        .forced = g_new(double, (size_t)bus_count),
    };
    for (int bus = 0; bus < bus_count; bus++)
        add_bus(dispatch, block, bus,
                (1 + system->base.demand_error) *
                    event_demand(&system->base, dispatch->operation->slot->day, bus) *
                    demand_at(system, bus, dispatch->operation->slot->period, profile_row));
    dispatch->peak_demand = fmax(dispatch->peak_demand, block->withdrawal);
}

Dispatch dispatch_open(const PowerSystem *system, Operation *operation)
{
    const Study *study = system->base.study;
    Dispatch dispatch = {
        .system = system,
        .operation = operation,
        .model = operation->model,
        .blocks = g_new(Block, (size_t)table_count(system->profile)),
        .peak_demand = 1,
        .burn = g_new(Row, (size_t)study->link_count),
    };
    for (int link = 0; link < study_gas_links(study); link++)
        dispatch.burn[link] = model_row(dispatch.model, 0, 0, TERMS({operation->offtake[link], -1}),
                                        "burn.%s", study->links[link].id);
    const LoadBlock *loads = table_rows(system->profile);
    for (int i = 0; i < table_count(system->profile); i++)
        if (loads[i].day == events_profile_day(study, operation->slot->day))
            add_block(&dispatch, &loads[i], i);
    fuels_open(&dispatch);
    policy_open(&dispatch);
    return dispatch;
}

void dispatch_close(Dispatch *dispatch)
{
    for (int i = 0; i < dispatch->block_count; i++) {
        Block *block = &dispatch->blocks[i];
        for (int bus = 0; bus < table_count(dispatch->system->buses); bus++)
            if (block->forced[bus] > 0 && may_curtail(dispatch))
                add_spill(dispatch, block, bus);
        g_free(block->balance);
        g_free(block->forced);
    }
    g_free(dispatch->blocks);
    g_free(dispatch->burn);
    g_free(dispatch->daily_fuel);
    g_free(dispatch->yearly_fuel);
    g_free(dispatch->polluted);
}

void dispatch_count(const Dispatch *dispatch, Row limit, Var var, double coefficient)
{
    if (limit != NO_ROW)
        model_add_term(dispatch->model, limit, var, coefficient);
}

double dispatch_factor(const Dispatch *dispatch, const Block *block, const Series *series)
{
    return series_at(series, dispatch->operation->slot->period, block->profile_row);
}

double dispatch_mean_factor(const Dispatch *dispatch, const Series *series)
{
    double mean = 0;
    for (int i = 0; i < dispatch->block_count; i++)
        mean += dispatch->blocks[i].share * dispatch_factor(dispatch, &dispatch->blocks[i], series);
    return mean;
}

void dispatch_record(const Dispatch *dispatch, const Block *block, const char *sheet,
                     const char *id, const char *column, Term term)
{
    operation_record(dispatch->operation, (Reading){sheet, id, block->name, column, block->share,
                                                    READ_VALUE, term.var, term.coefficient, 0});
}

Var dispatch_amount(const Dispatch *dispatch, const Block *block, const Asset *asset,
                    const char *name, double most)
{
    bool exists = asset->candidate == CANDIDATE_NO;
    double upper = exists ? most : LOOSE_BOUND * most * asset->max_units;
    Var amount = model_var(dispatch->model, 0, upper, "%s.%s.%s", name, asset->id, block->name);
    if (!exists && most > 0)
        model_row(dispatch->model, -INFINITY, 0,
                  TERMS({amount, 1}, {operation_units(dispatch->operation, asset, 0), -most}),
                  "%s_max.%s.%s", name, asset->id, block->name);
    operation_on_outage(dispatch->operation, asset, amount, 0, 0);
    dispatch_record(dispatch, block, asset->table, asset->id, name, (Term){amount, 1});
    return amount;
}
