#include "common/model/limit_share.h"

const LimitShare *limit_share_new(Operator *owner, LimitShareKind kind, const Asset *holder,
                                  const char *name, ...)
{
    va_list values;
    va_start(values, name);
    g_autofree char *id = g_strdup_vprintf(name, values);
    va_end(values);
    LimitShare *limit_share = g_malloc(sizeof *limit_share + strlen(id) + 1);
    double upper = holder && holder->candidate != CANDIDATE_NO ? holder->max_units : 1;
    *limit_share = (LimitShare){
        .label = {.id = memcpy(limit_share + 1, id, strlen(id) + 1),
                  .table = role_name(owner->role),
                  .candidate = CANDIDATE_SIZED,
                  .max_units = upper},
        .kind = kind,
        .holder = holder,
        .coupling = (int)owner->couplings->len,
    };
    g_ptr_array_add(owner->limit_shares, limit_share);
    int copies = kind == LEVELS_IN_SEQUENCE ? LEVEL_PARTS : kind == LEVEL_BY_DAY ? 2 : 1;
    for (int copy = 0; copy < copies; copy++) {
        CouplingVar coupling = {&limit_share->label, copy, upper, limit_share};
        g_array_append_val(owner->couplings, coupling);
    }
    return limit_share;
}

/* The hours of a year for which a limit share must last. */
static double hours_of(const Study *study, const Slot *slot, LimitShareKind kind)
{
    if (kind == LEVELS_IN_SEQUENCE)
        return 24;
    if (kind != SHARE_BY_SLOT)
        return 24 * study->days[slot->day].count;
    const Period *period = &study->periods[slot->period];
    return slot->weight > 0 ? slot->weight / (period->reach * period->discount) : 0;
}

static bool is_store(const LimitShare *limit_share)
{
    return limit_share->kind == LEVEL_BY_DAY || limit_share->kind == LEVELS_IN_SEQUENCE;
}

bool limit_share_has_stores(const Operator *owner)
{
    for (guint i = 0; i < owner->limit_shares->len; i++)
        if (is_store(owner->limit_shares->pdata[i]))
            return true;
    return false;
}

/* hours · hourly use ≤ limit · share, or ≤ limit · (level before − level after). */
Row limit_share_row(Operation *operation, const LimitShare *limit_share, double limit)
{
    Model *model = operation->model;
    const Var *couplings = &operation->couplings[limit_share->coupling];
    double hours = hours_of(operation->owner->study, operation->slot, limit_share->kind);
    const char *id = limit_share->label.id;
    if (hours == 0 || operation->contingency_rows) /* a security case is no part of any year */
        return model_row(model, -INFINITY, INFINITY, NO_TERMS, "%s", id);
    Row row = model_row(model, -INFINITY, 0, TERMS({couplings[0], -limit / hours}), "%s", id);
    if (is_store(limit_share))
        model_add_term(model, row, couplings[1], limit / hours);
    return row;
}

void limit_share_unserved(Operator *owner)
{
    if (isfinite(owner->unserved_limit))
        owner->unserved = limit_share_new(owner, SHARE_BY_SLOT, NULL, "unserved_limit");
}

bool limit_share_tells_states_apart(const Operator *owner)
{
    return owner && owner->unserved;
}
