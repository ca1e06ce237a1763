#include "common/planner/operation.h"

Operation operation_add(Model *model, const Operator *owner, int slot, const Var *levers,
                        const Var *offtake, bool with_readings)
{
    const Study *study = owner->study;
    Operation operation = {
        .model = model,
        .owner = owner,
        .slot = &study->slots[slot],
        .levers = levers,
        .offtake = offtake,
        .cost = g_array_new(FALSE, FALSE, sizeof(Term)),
        .unserved = g_array_new(FALSE, FALSE, sizeof(Term)),
        .readings = with_readings ? g_array_new(FALSE, FALSE, sizeof(Reading)) : NULL,
    };
    owner->add_operation(owner, &operation);
    for (guint i = 0; i < operation.cost->len; i++)
        g_array_index(operation.cost, Term, i).coefficient *= 1 + owner->behaviour.shown_markup;
    double sign = owner->role == ROLE_ELECTRICITY ? 1 : -1;
    for (int link = 0; link < study->link_count; link++)
        operation_charge(&operation, offtake[link], sign * study->links[link].tariff);
    return operation;
}

void operation_clear(Operation *operation)
{
    g_clear_pointer(&operation->cost, g_array_unref);
    g_clear_pointer(&operation->unserved, g_array_unref);
    g_clear_pointer(&operation->readings, g_array_unref);
}

bool operation_is_out(const Operation *operation, const Asset *asset)
{
    const State *state = &operation->owner->study->states[operation->slot->state];
    return asset->idle || (state->owner == operation->owner->role && state->entry == asset->entry);
}

Var operation_units(const Operation *operation, const Asset *asset, int copy)
{
    if (asset->candidate == CANDIDATE_NO)
        return model_one(operation->model);
    return operation->levers[asset->first_lever + copy];
}

void operation_charge(Operation *operation, Var var, double price)
{
    terms_append(operation->cost, var, price);
}

void operation_curtail(Operation *operation, Var var, double share)
{
    terms_append(operation->unserved, var, share);
    operation_charge(operation, var, share * operation->owner->curtailment_cost);
}

void operation_record(Operation *operation, Reading reading)
{
    if (operation->readings)
        g_array_append_val(operation->readings, reading);
}
