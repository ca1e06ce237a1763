#include "common/model/security/contingency.h"

#include "common/model/security/criterion.h"

Contingency *contingency_new(const Operator *owner, int slot)
{
    Contingency *contingency = g_new(Contingency, 1);
    *contingency =
        (Contingency){owner, slot, g_ptr_array_new(), g_array_new(FALSE, FALSE, sizeof(Move))};
    return contingency;
}

Contingency *contingency_copy(const Contingency *contingency)
{
    Contingency *copy = contingency_new(contingency->owner, contingency->slot);
    g_ptr_array_extend(copy->out, contingency->out, NULL, NULL);
    g_array_append_vals(copy->moves, contingency->moves->data, contingency->moves->len);
    return copy;
}

void contingency_destroy(Contingency *contingency)
{
    if (!contingency)
        return;
    g_ptr_array_unref(contingency->out);
    g_array_unref(contingency->moves);
    g_free(contingency);
}

static void list_uncertainties(const Operation *operation, Contingency *uncertainty_set)
{
    const Operator *owner = operation->owner;
    for (guint i = 0; owner->criterion.outages > 0 && i < owner->assets->len; i++) {
        Asset *asset = owner->assets->pdata[i];
        if (criterion_may_fail(owner, asset) && !operation_is_out(operation, asset))
            g_ptr_array_add(uncertainty_set->out, asset);
    }
    for (int site = 0; site < (int)owner->sites->len; site++) {
        const Move ends[] = {{site, criterion_rise(owner, site)},
                             {site, -criterion_fall(owner, site)}};
        for (int end = 0; end < 2; end++)
            if (operation->contingency_rows->shifts[site] != NO_VAR && ends[end].share != 0)
                g_array_append_val(uncertainty_set->moves, ends[end]);
    }
}

/* Only the side's model knows which sites have a demand in the slot, so a scratch one is built. */
Contingency *contingency_uncertainty_set(const Operator *owner, int slot)
{
    g_autoptr(Contingency) calm = contingency_new(owner, slot);
    g_autoptr(Model) model = model_new(false);
    int count = (int)owner->couplings->len + owner->study->link_count;
    g_autofree Var *vars = g_new0(Var, (gsize)count + 1);
    for (int i = 0; i < count; i++)
        vars[i] = model_var(model, 0, 1, "given");
    Operation operation = operation_add_with((OperationOptions){.contingency = calm}, model, owner,
                                             slot, vars, vars + owner->couplings->len);
    Contingency *uncertainty_set = contingency_new(owner, slot);
    list_uncertainties(&operation, uncertainty_set);
    operation_clear(&operation);
    return uncertainty_set;
}

double contingency_shift(const Contingency *contingency, int site)
{
    for (guint i = 0; i < contingency->moves->len; i++)
        if (g_array_index(contingency->moves, Move, i).site == site)
            return g_array_index(contingency->moves, Move, i).share;
    return 0;
}

static const char *joint(guint place, guint count)
{
    if (place == 0)
        return ", with ";
    return place + 1 == count ? " and " : ", ";
}

char *contingency_text(const Contingency *contingency)
{
    const Study *study = contingency->owner->study;
    const Slot *slot = &study->slots[contingency->slot];
    GString *text = g_string_new(NULL);
    g_string_printf(text, "the %s operator's security criterion in period %s, day %s",
                    role_name(contingency->owner->role), study->periods[slot->period].id,
                    study->days[slot->day].id);
    guint count = contingency->out->len + contingency->moves->len;
    if (count == 0)
        g_string_append(text, ", with nothing out and demand as forecast");
    for (guint i = 0; i < contingency->out->len; i++) {
        const Asset *asset = contingency->out->pdata[i];
        g_string_append_printf(text, "%s'%s' (%s) out", joint(i, count), asset->id, asset->table);
    }
    for (guint i = 0; i < contingency->moves->len; i++) {
        Move move = g_array_index(contingency->moves, Move, i);
        g_string_append_printf(text, "%sdemand at '%s' %s %g%%",
                               joint(contingency->out->len + i, count),
                               g_array_index(contingency->owner->sites, Site, move.site).id,
                               move.share > 0 ? "up" : "down", 100 * fabs(move.share));
    }
    return g_string_free(text, FALSE);
}

ContingencyRows *contingency_rows_new(const Contingency *contingency, Model *model)
{
    guint sites = contingency->owner->sites->len;
    ContingencyRows *contingency_rows = g_malloc0(sizeof(ContingencyRows) + sites * sizeof(Var));
    contingency_rows->contingency = contingency;
    if (contingency->owner->criterion.shortfall > 0)
        contingency_rows->shortfall = model_row(model, -INFINITY, 0, NO_TERMS, "shortfall");
    for (guint site = 0; site < sites; site++)
        contingency_rows->shifts[site] = NO_VAR;
    return contingency_rows;
}

static Var shift_of(const Operation *operation, int site)
{
    const Operator *owner = operation->owner;
    Var *shift = &operation->contingency_rows->shifts[site];
    if (*shift == NO_VAR && criterion_rise(owner, site) + criterion_fall(owner, site) > 0) {
        double share = contingency_shift(operation->contingency_rows->contingency, site);
        *shift = model_var(operation->model, share, share, "demand_shift.%s",
                           g_array_index(owner->sites, Site, site).id);
    }
    return *shift;
}

/* served + unserved = demand · (1 + shift), and Σ unserved ≤ shortfall · Σ demand over the day. */
void contingency_add_demand(Operation *operation, int site, Row balance, double demand,
                            double share)
{
    Model *model = operation->model;
    Var shift = shift_of(operation, site);
    if (shift != NO_VAR)
        model_add_term(model, balance, shift, -demand);
    double allowed = operation->owner->criterion.shortfall;
    if (allowed == 0)
        return;
    Var unserved = model_var(model, 0, shift == NO_VAR ? demand : INFINITY, "short%d", balance);
    model_add_term(model, balance, unserved, 1);
    if (shift != NO_VAR)
        model_row(model, -INFINITY, demand, TERMS({unserved, 1}, {shift, -demand}), "short%d_max",
                  balance);
    model_add_term(model, operation->contingency_rows->shortfall, unserved, share);
    model_row_at(model, operation->contingency_rows->shortfall)->upper += allowed * share * demand;
}
