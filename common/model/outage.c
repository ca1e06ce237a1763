#include "common/model/outage.h"

#include "common/model/event_effects.h"
#include "common/study/events.h"
#include "common/study/register.h"

/* The default model is said to mislead if it leaves out more of the hours than CVaR's usual
 * tail holds. */
static const double NOTABLE_COINCIDENCE = 0.05;

/* A place from 0 to 1, in an additive recurrence that spreads evenly over days and states. */
static double place_in_stratum(const Operator *owner, const Slot *slot)
{
    static const double by_day[OPERATOR_COUNT] = {0.6180339887498949, 0.4142135623730951};
    static const double by_state[OPERATOR_COUNT] = {0.7548776662466927, 0.5698402909980532};
    int day = slot->period * owner->study->day_count + slot->day;
    return fmod(0.5 + day * by_day[owner->role] + slot->state * by_state[owner->role], 1);
}

Outage outage_of_slot(const Operator *owner, int slot)
{
    const Study *study = owner->study;
    Outage outage = {owner, study->slots[slot].state, NULL};
    if (!study->independent || outage.state == NORMAL_STATE)
        return outage;
    const State *state = study_slot_state(study, &study->slots[slot]);
    int day = study->slots[slot].day;
    if (study->enumerated && !study_has_event_states(study, day)) {
        guint count = study->registers[owner->role]->len;
        outage.units = g_new0(bool, count + 1);
        for (guint i = 0; i < count; i++)
            outage.units[i] = state->units[owner->role] >> i & 1;
    } else if (owner->outage_tables && !state_spares(state, owner->role)) {
        Ranks ranks = state->ranks[owner->role];
        double place = place_in_stratum(owner, &study->slots[slot]);
        outage.units = outage_table_draw(outage_table_on(owner->outage_tables, study, day),
                                         ranks.from + place * (ranks.to - ranks.from));
    }
    return outage;
}

Outage outage_copy(const Outage *outage)
{
    guint count = outage->owner->study->registers[outage->owner->role]->len;
    return (Outage){outage->owner, outage->state, g_memdup2(outage->units, count * sizeof(bool))};
}

void outage_clear(Outage *outage)
{
    g_clear_pointer(&outage->units, g_free);
}

static int count_out(const Outage *outage, const Asset *asset)
{
    if (!outage->owner->study->independent) {
        const State *state = &outage->owner->study->states[outage->state];
        return (state->owner == outage->owner->role && state->entry == asset->entry) ||
               (asset->also_out &&
                g_hash_table_contains(asset->also_out, GINT_TO_POINTER(outage->state)));
    }
    int count = 0;
    for (int unit = 0; outage->units && asset->entry >= 0 && unit < asset->failing_units; unit++)
        count += outage->units[asset->entry + unit];
    return count;
}

bool outage_takes(const Outage *outage, const Asset *asset, int unit)
{
    if (unit == WHOLE_ROW || asset->failing_units == 1)
        return count_out(outage, asset) == asset->failing_units;
    return outage->units && outage->units[asset->entry + unit];
}

bool outage_touches(const Outage *outage, const Asset *asset)
{
    return count_out(outage, asset) > 0;
}

char *outage_ids(const Outage *outage)
{
    GString *text = g_string_new("");
    for (guint i = 0; i < outage->owner->assets->len; i++) {
        const Asset *asset = outage->owner->assets->pdata[i];
        for (int unit = 0; unit < asset->failing_units; unit++) {
            if (!outage_takes(outage, asset, unit))
                continue;
            g_string_append_printf(text, "%s%s", text->len ? " " : "", asset->id);
            if (asset->failing_units > 1)
                g_string_append_printf(text, "#%d", unit + 1);
        }
    }
    return g_string_free(text, FALSE);
}

/* What is unlimited counts like the largest asset that is not. */
static double unit_size(const Operator *owner, const Asset *asset)
{
    double largest = 1;
    for (guint i = 0; !isfinite(asset->capacity) && i < owner->assets->len; i++) {
        const Asset *other = owner->assets->pdata[i];
        if (other->outage_rate > 0 && isfinite(other->capacity))
            largest = fmax(largest, fabs(other->capacity));
    }
    return isfinite(asset->capacity) ? fabs(asset->capacity) : largest;
}

/* A line's or pipe's capacity says little of what its outage does. They rank by rarity instead,
 * around their mean capacity, as a rare outage is only drawn if it lies in a narrow stratum. */
static double branch_size(const Operator *owner, const Asset *branch)
{
    double capacity = 0;
    double rarity = 0;
    for (guint i = 0; i < owner->assets->len; i++) {
        const Asset *other = owner->assets->pdata[i];
        if (other->to >= 0 && other->outage_rate > 0) {
            capacity += unit_size(owner, other);
            rarity -= log(other->outage_rate);
        }
    }
    return rarity > 0 ? capacity * -log(branch->outage_rate) / rarity : unit_size(owner, branch);
}

/* Before there is a plan, a candidate counts for a part of its size, and its later units for less.
 */
static FailingUnit failing_unit(const Operator *owner, const Event *event, const Asset *asset,
                                int unit, const double *built)
{
    EventEffect effect = event_effect(owner, event, asset);
    bool branch = asset->to >= 0 && asset->outage_rate > 0;
    FailingUnit failing = {effect.outage_rate,
                           effect.availability * (branch ? branch_size : unit_size)(owner, asset)};
    if (asset->candidate == CANDIDATE_SIZED && !branch)
        failing.size *= built ? *built : asset->max_units;
    if (asset_is_new(asset) && !built)
        failing.size /= 2 + unit;
    if (built && *built == 0)
        failing.rate = 0;
    return failing;
}

static OutageTable *table_of(const Operator *owner, const Event *event, const double *built)
{
    g_autoptr(GArray) units = g_array_new(FALSE, TRUE, sizeof(FailingUnit));
    for (guint i = 0; i < owner->assets->len; i++) {
        const Asset *asset = owner->assets->pdata[i];
        if (asset->entry < 0)
            continue;
        g_array_set_size(units, MAX(units->len, (guint)(asset->entry + asset->failing_units)));
        for (int unit = 0; unit < asset->failing_units; unit++) {
            FailingUnit failing = failing_unit(owner, event, asset, unit, built ? &built[i] : NULL);
            /* Units that never wear out serve from the first on. */
            if (built && asset->candidate == CANDIDATE_YES && isnan(asset->service_years) &&
                unit >= built[i] && asset->failing_units > 1)
                failing.rate = 0;
            g_array_index(units, FailingUnit, asset->entry + unit) = failing;
        }
    }
    return outage_table_new((const void *)units->data, (int)units->len);
}

GPtrArray *outage_tables_of(const Operator *owner, const double *built)
{
    GPtrArray *tables = g_ptr_array_new_with_free_func((GDestroyNotify)outage_table_destroy);
    for (int kind = 0; kind <= owner->study->event_count; kind++)
        g_ptr_array_add(tables, table_of(owner, events_of_year(owner->study, kind), built));
    return tables;
}

const OutageTable *outage_table_on(const GPtrArray *tables, const Study *study, int day)
{
    const Event *event = study->days[day].event;
    return tables->pdata[event ? 1 + (event - study->events) : 0];
}

static void warn_of_coincidence(const Operator *owner, const char *file, Faults *faults)
{
    g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(FailingUnit));
    for (guint i = 0; i < owner->assets->len; i++) {
        const Asset *asset = owner->assets->pdata[i];
        if (asset->outage_rate == 0 || asset_is_new(asset))
            continue;
        double units = asset->candidate == CANDIDATE_RETIRABLE ? asset->max_units : 1;
        FailingUnit row = {asset->outage_rate, units * unit_size(owner, asset)};
        g_array_append_val(rows, row);
    }
    if (rows->len < 2)
        return;
    g_autoptr(OutageTable) table = outage_table_new((const void *)rows->data, (int)rows->len);
    double chance = outage_table_beyond_largest(table);
    if (chance > NOTABLE_COINCIDENCE)
        faults_warn(faults, file, 0,
                    "coinciding outages are likely to matter: if each outage_rate is the chance of "
                    "being out at any hour, then for %.2g%% of the time more of %s's capacity is "
                    "out than in any one outage. The study takes one at a time; set "
                    "'outage_model: independent' to see that risk",
                    fmin(100 * chance, 99), role_name(owner->role));
}

static void warn_of_firm_demand(const Operator *owner, const char *file, Faults *faults)
{
    bool fails = false;
    for (guint i = 0; i < owner->assets->len; i++)
        fails |= ((const Asset *)owner->assets->pdata[i])->outage_rate > 0;
    if (fails && isnan(owner->curtailment_cost))
        faults_warn(faults, file, 0,
                    "%s has no curtailment_cost, so under 'outage_model: independent' a plan must "
                    "serve its demand in the most severe outages that are drawn",
                    role_name(owner->role));
}

void outage_check_model(const Operator *owner, const char *file, Faults *faults)
{
    if (isfinite(owner->loss_of_load_hours) && !owner->study->independent)
        faults_warn(faults, file, 0,
                    "loss_of_load_hours counts one outage at a time here, which misses most lost "
                    "load; set 'outage_model: independent'");
    if (!owner->study->contingencies)
        return;
    if (owner->study->independent)
        warn_of_firm_demand(owner, file, faults);
    else
        warn_of_coincidence(owner, file, faults);
}

static RegisterEntry entry_of(const Asset *asset)
{
    return (RegisterEntry){.rate = asset->outage_rate, .repair_hours = asset->repair_hours};
}

static int compare_outages(const void *left, const void *right)
{
    RegisterEntry a = entry_of(*(const Asset *const *)left);
    RegisterEntry b = entry_of(*(const Asset *const *)right);
    return register_compare(&a, &b);
}

GArray *operator_outages(Operator *self)
{
    g_autoptr(GPtrArray) failing = g_ptr_array_new();
    for (guint i = 0; i < self->assets->len; i++)
        if (((const Asset *)self->assets->pdata[i])->outage_rate > 0)
            g_ptr_array_add(failing, self->assets->pdata[i]);
    g_ptr_array_sort(failing, compare_outages);
    GArray *entries = register_new();
    for (guint i = 0; i < failing->len; i++) {
        Asset *asset = failing->pdata[i];
        asset->entry = (int)entries->len;
        for (int unit = 0; unit < asset->failing_units; unit++) {
            RegisterEntry entry = entry_of(asset);
            entry.label = g_strdup_printf("%c-%08x%04x", *role_name(self->role), g_random_int(),
                                          g_random_int() >> 16);
            g_array_append_val(entries, entry);
        }
    }
    g_clear_pointer(&self->outage_tables, g_ptr_array_unref);
    self->outage_tables = self->study->independent ? outage_tables_of(self, NULL) : NULL;
    return entries;
}
