#include "common/model/allowance.h"

const Allowance *allowance_new(Operator *owner, AllowanceKind kind, const Asset *holder,
                               const char *name, ...)
{
    va_list values;
    va_start(values, name);
    g_autofree char *id = g_strdup_vprintf(name, values);
    va_end(values);
    Allowance *allowance = g_malloc(sizeof *allowance + strlen(id) + 1);
    double upper = holder && holder->candidate != CANDIDATE_NO ? holder->max_units : 1;
    *allowance = (Allowance){
        .label = {.id = memcpy(allowance + 1, id, strlen(id) + 1),
                  .table = role_name(owner->role),
                  .candidate = CANDIDATE_SIZED,
                  .max_units = upper},
        .kind = kind,
        .holder = holder,
        .lever = (int)owner->levers->len,
    };
    g_ptr_array_add(owner->allowances, allowance);
    for (int copy = 0; copy < (kind == LEVEL_BY_DAY ? 2 : 1); copy++) {
        Lever lever = {&allowance->label, copy, upper, allowance};
        g_array_append_val(owner->levers, lever);
    }
    return allowance;
}

/* The hours of a year for which an allowance must last. */
static double hours_of(const Study *study, const Slot *slot, AllowanceKind kind)
{
    if (kind != SHARE_BY_SLOT)
        return 24 * study->days[slot->day].count;
    const Period *period = &study->periods[slot->period];
    return slot->weight > 0 ? slot->weight / (period->reach * period->discount) : 0;
}

/* hours · hourly use ≤ limit · share, or ≤ limit · (level before − level after). */
Row allowance_row(Operation *operation, const Allowance *allowance, double limit)
{
    Model *model = operation->model;
    const Var *levers = &operation->levers[allowance->lever];
    double hours = hours_of(operation->owner->study, operation->slot, allowance->kind);
    const char *id = allowance->label.id;
    if (hours == 0 || operation->strain) /* a security case is no part of any year */
        return model_row(model, -INFINITY, INFINITY, NO_TERMS, "%s", id);
    Row row = model_row(model, -INFINITY, 0, TERMS({levers[0], -limit / hours}), "%s", id);
    if (allowance->kind == LEVEL_BY_DAY)
        model_add_term(model, row, levers[1], limit / hours);
    return row;
}

void allowance_limit_unserved(Operator *owner)
{
    if (isfinite(owner->unserved_limit))
        owner->unserved = allowance_new(owner, SHARE_BY_SLOT, NULL, "unserved_limit");
}

bool allowance_tells_states_apart(const Operator *owner)
{
    return owner && owner->unserved;
}
