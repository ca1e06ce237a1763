#include "common/model/operation.h"

#include "common/model/event_effects.h"
#include "common/model/limit_share.h"
#include "common/model/price_ceiling.h"
#include "common/model/security/contingency.h"
#include "common/model/timing.h"

static bool is_worn_out(const Operation *operation, const Asset *asset)
{
    return !asset_is_new(asset) &&
           timing_wears_out(asset, 0, &operation->owner->study->periods[operation->slot->period]);
}

/* Spread over a year's hours, a fixed cost is paid in full in every outcome. */
static void charge_fixed_costs(Operation *operation)
{
    const Operator *owner = operation->owner;
    double hours = 0;
    for (int day = 0; day < owner->study->day_count; day++)
        hours += 24 * owner->study->days[day].count;
    if (hours == 0)
        return;
    for (guint i = 0; i < owner->assets->len; i++) {
        const Asset *asset = owner->assets->pdata[i];
        if (asset->fixed_cost > 0 && asset->candidate == CANDIDATE_NO &&
            !is_worn_out(operation, asset))
            operation_charge(operation, model_one(operation->model), asset->fixed_cost / hours);
    }
    for (guint i = 0; i < owner->couplings->len; i++)
        operation_charge(operation, operation->couplings[i],
                         g_array_index(owner->couplings, CouplingVar, i).asset->fixed_cost / hours);
}

static void limit_unserved(Operation *operation)
{
    const Operator *owner = operation->owner;
    Terms unserved = terms_of(operation->unserved);
    if (!owner->unserved || unserved.count == 0)
        return;
    Row row = limit_share_row(operation, owner->unserved, owner->unserved_limit);
    for (int i = 0; i < unserved.count; i++)
        model_add_term(operation->model, row, unserved.items[i].var, unserved.items[i].coefficient);
}

static void add_costs(Operation *operation)
{
    const Operator *owner = operation->owner;
    const Study *study = owner->study;
    charge_fixed_costs(operation);
    for (guint i = 0; i < operation->cost->len; i++)
        g_array_index(operation->cost, Term, i).coefficient *= 1 + owner->behaviour.shown_markup;
    double sign = owner->role == ROLE_ELECTRICITY ? 1 : -1;
    for (int link = 0; link < study->link_count; link++)
        operation_charge(operation, operation->offtake[link], sign * study->links[link].tariff);
}

/* A variable for the sum of the terms. Its bound never binds, so that it takes no row's dual. */
static Var add_total(Model *model, const Asset *asset, const char *name, const GArray *terms)
{
    Var total =
        model_var(model, 0, 2 * asset->max_units, "%s.%s.%s", name, asset->table, asset->id);
    Row row =
        model_row(model, 0, 0, terms_of(terms), "%s_units.%s.%s", name, asset->table, asset->id);
    model_add_term(model, row, total, -1);
    return total;
}

/* A unit that is installed is up or down, and its outage changes the bounds that say which. */
static Var add_failing_unit(Operation *operation, const Asset *asset, int unit, Var installed)
{
    Var up = model_var(operation->model, 0, 2, "up");
    Var down = model_var(operation->model, 0, 0, "down");
    model_row(operation->model, 0, 0, TERMS({up, 1}, {down, 1}, {installed, -1}), "unit");
    OutageBounds bounds[] = {{asset, unit, up, 0, 0}, {asset, unit, down, 0, 2}};
    g_array_append_vals(operation->outage_bounds, bounds, G_N_ELEMENTS(bounds));
    return up;
}

static void add_available_units(Operation *operation, const Asset *asset)
{
    Var *available = &operation->available[asset->first_coupling];
    bool may_fail = operation_may_fail(operation, asset);
    g_autoptr(GArray) up = g_array_new(FALSE, FALSE, sizeof(Term));
    for (int unit = 0; unit < asset->failing_units; unit++) {
        if (may_fail)
            terms_append(up, add_failing_unit(operation, asset, unit, available[unit]), 1);
        else if (!outage_takes(&operation->outage, asset, unit))
            terms_append(up, available[unit], 1);
        else if (asset->switched)
            available[unit] =
                model_var(operation->model, 0, 0, "out%d.%s.%s", unit + 1, asset->table, asset->id);
    }
    if (!asset->switched)
        *available = add_total(operation->model, asset, "available", up);
}

static void add_available(Operation *operation)
{
    const Operator *owner = operation->owner;
    for (guint i = 0; owner->study->independent && i < owner->assets->len; i++) {
        const Asset *asset = owner->assets->pdata[i];
        if (asset->failing_units > 1 && !operation->available)
            operation->available =
                g_memdup2(operation->couplings, owner->couplings->len * sizeof(Var));
        if (asset->failing_units > 1)
            add_available_units(operation, asset);
    }
}

Operation operation_add_with(OperationOptions options, Model *model, const Operator *owner,
                             int slot, const Var *couplings, const Var *offtake)
{
    Operation operation = {
        .model = model,
        .owner = owner,
        .slot = &owner->study->slots[slot],
        .couplings = couplings,
        .outage = options.outage ? outage_copy(options.outage) : outage_of_slot(owner, slot),
        .offtake = offtake,
        .loose_balances = options.loose_balances,
        .cost = g_array_new(FALSE, FALSE, sizeof(Term)),
        .unserved = g_array_new(FALSE, FALSE, sizeof(Term)),
        .readings = options.with_readings ? g_array_new(FALSE, FALSE, sizeof(Reading)) : NULL,
        .contingency_rows =
            options.contingency ? contingency_rows_new(options.contingency, model) : NULL,
        .failing = options.failing,
        .outage_bounds = options.failing ? g_array_new(FALSE, FALSE, sizeof(OutageBounds)) : NULL,
    };
    add_available(&operation);
    owner->add_operation(owner, &operation);
    if (options.contingency) {
        g_array_set_size(operation.cost, 0);
    } else {
        limit_unserved(&operation);
        add_costs(&operation);
    }
    return operation;
}

Operation operation_add(Model *model, const Operator *owner, int slot, const Var *couplings,
                        const Var *offtake, bool with_readings)
{
    return operation_add_with((OperationOptions){.with_readings = with_readings}, model, owner,
                              slot, couplings, offtake);
}

Model *operation_first_model(const Operator *owner)
{
    Model *model = model_new(false);
    int count = (int)owner->couplings->len + owner->study->link_count;
    g_autofree Var *given = g_new(Var, (gsize)count + 1);
    for (int i = 0; i < count; i++)
        given[i] = model_var(model, 0, 1, "given");
    Operation operation =
        operation_add(model, owner, 0, given, given + owner->couplings->len, false);
    operation_clear(&operation);
    return model;
}

bool operation_may_fail(const Operation *operation, const Asset *asset)
{
    return operation->failing && g_ptr_array_find((GPtrArray *)operation->failing, asset, NULL);
}

void operation_on_outage(Operation *operation, const Asset *asset, Var var, double lower,
                         double upper)
{
    OutageBounds bounds = {asset, WHOLE_ROW, var, lower, upper};
    if (operation_may_fail(operation, asset))
        g_array_append_val(operation->outage_bounds, bounds);
}

void operation_clear(Operation *operation)
{
    outage_clear(&operation->outage);
    g_clear_pointer(&operation->available, g_free);
    g_clear_pointer(&operation->cost, g_array_unref);
    g_clear_pointer(&operation->unserved, g_array_unref);
    g_clear_pointer(&operation->readings, g_array_unref);
    g_clear_pointer(&operation->outage_bounds, g_array_unref);
    g_clear_pointer(&operation->contingency_rows, g_free);
}

bool operation_is_out(const Operation *operation, const Asset *asset)
{
    if (operation->contingency_rows &&
        g_ptr_array_find(operation->contingency_rows->contingency->out, asset, NULL))
        return true;
    return outage_takes(&operation->outage, asset, WHOLE_ROW) || asset->idle ||
           is_worn_out(operation, asset) ||
           event_effect_on(operation->owner, operation->slot->day, asset).availability == 0;
}

Var operation_units(const Operation *operation, const Asset *asset, int copy)
{
    if (asset->candidate == CANDIDATE_NO)
        return is_worn_out(operation, asset)
                   ? model_var(operation->model, 0, 0, "worn_out.%s", asset->id)
                   : model_one(operation->model);
    const Var *amounts = operation->available ? operation->available : operation->couplings;
    return amounts[asset->first_coupling + copy];
}

Var operation_installed(const Operation *operation, const Asset *asset)
{
    if (asset->failing_units == 1)
        return operation_units(operation, asset, 0);
    g_autoptr(GArray) units = g_array_new(FALSE, FALSE, sizeof(Term));
    for (int unit = 0; unit < asset->failing_units; unit++)
        terms_append(units, operation->couplings[asset->first_coupling + unit], 1);
    return add_total(operation->model, asset, "installed", units);
}

void operation_charge(Operation *operation, Var var, double price)
{
    terms_append(operation->cost, var, price);
}

void operation_curtail(Operation *operation, Var var, double share)
{
    terms_append(operation->unserved, var, share);
    operation_charge(operation, var,
                     share *
                         price_ceiling_apply(operation->owner, operation->owner->curtailment_cost));
}

void operation_record(Operation *operation, Reading reading)
{
    if (operation->readings)
        g_array_append_val(operation->readings, reading);
}
