#include "common/model/security/stress.h"

#include "common/model/security/criterion.h"

Stress *stress_new(const Operator *owner, int slot)
{
    Stress *stress = g_new(Stress, 1);
    *stress = (Stress){owner, slot, g_ptr_array_new(), g_array_new(FALSE, FALSE, sizeof(Move))};
    return stress;
}

Stress *stress_copy(const Stress *stress)
{
    Stress *copy = stress_new(stress->owner, stress->slot);
    g_ptr_array_extend(copy->out, stress->out, NULL, NULL);
    g_array_append_vals(copy->moves, stress->moves->data, stress->moves->len);
    return copy;
}

void stress_destroy(Stress *stress)
{
    if (!stress)
        return;
    g_ptr_array_unref(stress->out);
    g_array_unref(stress->moves);
    g_free(stress);
}

static void list_threats(const Operation *operation, Stress *threats)
{
    const Operator *owner = operation->owner;
    for (guint i = 0; owner->criterion.outages > 0 && i < owner->assets->len; i++) {
        Asset *asset = owner->assets->pdata[i];
        if (criterion_may_fail(owner, asset) && !operation_is_out(operation, asset))
            g_ptr_array_add(threats->out, asset);
    }
    for (int site = 0; site < (int)owner->sites->len; site++) {
        const Move ends[] = {{site, criterion_rise(owner, site)},
                             {site, -criterion_fall(owner, site)}};
        for (int end = 0; end < 2; end++)
            if (operation->strain->shifts[site] != NO_VAR && ends[end].share != 0)
                g_array_append_val(threats->moves, ends[end]);
    }
}

/* Only the side's model knows which sites have a demand in the slot, so a scratch one is built. */
Stress *stress_threats(const Operator *owner, int slot)
{
    g_autoptr(Stress) calm = stress_new(owner, slot);
    g_autoptr(Model) model = model_new(false);
    int count = (int)owner->levers->len + owner->study->link_count;
    g_autofree Var *vars = g_new0(Var, (gsize)count + 1);
    for (int i = 0; i < count; i++)
        vars[i] = model_var(model, 0, 1, "given");
    Operation operation =
        operation_add_under(calm, model, owner, slot, vars, vars + owner->levers->len, false);
    Stress *threats = stress_new(owner, slot);
    list_threats(&operation, threats);
    operation_clear(&operation);
    return threats;
}

double stress_shift(const Stress *stress, int site)
{
    for (guint i = 0; i < stress->moves->len; i++)
        if (g_array_index(stress->moves, Move, i).site == site)
            return g_array_index(stress->moves, Move, i).share;
    return 0;
}

static const char *joint(guint place, guint count)
{
    if (place == 0)
        return ", with ";
    return place + 1 == count ? " and " : ", ";
}

char *stress_text(const Stress *stress)
{
    const Study *study = stress->owner->study;
    const Slot *slot = &study->slots[stress->slot];
    GString *text = g_string_new(NULL);
    g_string_printf(text, "period %s, day %s", study->periods[slot->period].id,
                    study->days[slot->day].id);
    guint count = stress->out->len + stress->moves->len;
    if (count == 0)
        g_string_append(text, ", with nothing out and demand as forecast");
    for (guint i = 0; i < stress->out->len; i++) {
        const Asset *asset = stress->out->pdata[i];
        g_string_append_printf(text, "%s'%s' (%s) out", joint(i, count), asset->id, asset->table);
    }
    for (guint i = 0; i < stress->moves->len; i++) {
        Move move = g_array_index(stress->moves, Move, i);
        g_string_append_printf(text, "%sdemand at '%s' %s %g%%", joint(stress->out->len + i, count),
                               g_array_index(stress->owner->sites, Site, move.site).id,
                               move.share > 0 ? "up" : "down", 100 * fabs(move.share));
    }
    return g_string_free(text, FALSE);
}

Strain *strain_new(const Stress *stress, Model *model)
{
    guint sites = stress->owner->sites->len;
    Strain *strain = g_malloc0(sizeof(Strain) + sites * sizeof(Var));
    strain->stress = stress;
    if (stress->owner->criterion.shortfall > 0)
        strain->shortfall = model_row(model, -INFINITY, 0, NO_TERMS, "shortfall");
    for (guint site = 0; site < sites; site++)
        strain->shifts[site] = NO_VAR;
    return strain;
}

static Var shift_of(const Operation *operation, int site)
{
    const Operator *owner = operation->owner;
    Var *shift = &operation->strain->shifts[site];
    if (*shift == NO_VAR && criterion_rise(owner, site) + criterion_fall(owner, site) > 0) {
        double share = stress_shift(operation->strain->stress, site);
        *shift = model_var(operation->model, share, share, "demand_shift.%s",
                           g_array_index(owner->sites, Site, site).id);
    }
    return *shift;
}

/* served + unserved = demand · (1 + shift), and Σ unserved ≤ shortfall · Σ demand over the day. */
void strain_add_demand(Operation *operation, int site, Row balance, double demand, double share)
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
    model_add_term(model, operation->strain->shortfall, unserved, share);
    model_row_at(model, operation->strain->shortfall)->upper += allowed * share * demand;
}
