#include "common/study/study.h"

#include "common/input/input_limits.h"
#include "common/study/independent.h"
#include "common/study/register.h"

#include <math.h>
#include <sodium.h>

const char *role_name(Role role)
{
    static const char *const names[] = {"electricity", "gas", "coordinator"};
    return names[role];
}

static void clear_states(Study *study)
{
    for (int i = 0; i < MAX(study->state_count, study->event_state_count); i++)
        g_free(study->states[i].label);
    g_free(study->states);
    g_clear_pointer(&study->event_states, g_free);
    g_free(study->slots);
    for (int role = 0; role < OPERATOR_COUNT; role++)
        g_clear_pointer(&study->registers[role], g_array_unref);
    study->state_count = 0;
    study->event_state_count = 0;
    study->slot_count = 0;
}

void study_destroy(Study *study)
{
    if (!study)
        return;
    clear_states(study);
    for (int i = 0; i < study->period_count; i++)
        g_free(study->periods[i].id);
    for (int i = 0; i < study->path_count; i++)
        g_free(study->paths[i].periods);
    for (int i = 0; i < study->day_count; i++)
        g_free(study->days[i].id);
    for (int i = 0; i < study->link_count; i++)
        g_free(study->links[i].id);
    g_free(study->periods);
    g_free(study->paths);
    g_free(study->days);
    g_free(study->events);
    g_free(study->links);
    g_free(study->name);
    g_free(study->gas_unit);
    g_free(study->flow_unit);
    g_strfreev(study->warnings);
    g_free(study->file);
    g_free(study);
}

static int count_entries(const Study *study, const GArray *entries)
{
    return entries && study->contingencies ? (int)entries->len : 0;
}

static int count_day_slots(const Study *study, int day, int entries)
{
    if (!study->days[day].outages || entries == 0)
        return 1;
    if (study_has_event_states(study, day))
        return 1 + independent_wanted_states(study);
    return 1 + (study->independent ? independent_state_count(study, entries) : entries);
}

static double count_slots(const Study *study, int entries)
{
    double slots = 0;
    for (int day = 0; day < study->day_count; day++)
        slots += count_day_slots(study, day, entries);
    return slots * study->period_count;
}

bool study_fits(const Study *study, const GArray *electricity, const GArray *gas, Faults *faults)
{
    int entries = count_entries(study, electricity) + count_entries(study, gas);
    double slots = count_slots(study, entries);
    if (slots <= MOST_SLOTS && slots * study->link_count <= MOST_ENTRIES)
        return true;
    faults_add(faults, study->file, 0,
               "periods, days and outages make %.0f slots with %d links, over the limit of %d "
               "slots or of %d slots times links",
               slots, study->link_count, MOST_SLOTS, MOST_ENTRIES);
    return false;
}

static void derive_states(Study *study)
{
    GArray *const *registers = study->registers;
    double outage_hours = study_outage_hours(study);
    int count = 1 + count_entries(study, registers[0]) + count_entries(study, registers[1]);
    study->states = g_new(State, (guint)count);
    study->states[study->state_count++] = (State){.label = g_strdup("normal"),
                                                  .owner = ROLE_COORDINATOR,
                                                  .entry = -1,
                                                  .repair_hours = NAN,
                                                  .probability = 1};
    double total = 1;
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        for (int i = 0; i < count_entries(study, registers[role]); i++) {
            const RegisterEntry *entry = &g_array_index(registers[role], RegisterEntry, i);
            double odds = entry->rate / (1 - entry->rate);
            study->states[study->state_count++] = (State){
                .label = g_strdup(entry->label),
                .owner = (Role)role,
                .entry = i,
                .rate = entry->rate,
                .repair_hours = entry->repair_hours,
                .probability = odds,
                .share =
                    isnan(entry->repair_hours) ? 1 : fmin(1, entry->repair_hours / outage_hours),
            };
            total += odds;
        }
    }
    for (int i = 0; i < study->state_count; i++)
        study->states[i].probability /= total;
}

/* The expected fraction of an outage day's hours. */
static double chance_of(const Study *study, int index)
{
    const State *state = &study->states[index];
    return study->independent ? state->chance : state->probability * state->share;
}

static void derive_slots(Study *study)
{
    double out = 0;
    for (int state = 1; state < study->state_count; state++)
        out += chance_of(study, state);
    double normal = study->independent ? chance_of(study, NORMAL_STATE) : 1 - out;
    int entries = (int)(study->registers[ROLE_ELECTRICITY]->len + study->registers[ROLE_GAS]->len);
    study->slots = g_new(Slot, (gsize)count_slots(study, entries));
    for (int day = 0, first = 0; day < study->day_count; first += study->days[day++].slot_count) {
        study->days[day].first_slot = first;
        study->days[day].slot_count = count_day_slots(study, day, entries);
    }
    for (int period = 0; period < study->period_count; period++) {
        const Period *when = &study->periods[period];
        for (int day = 0; day < study->day_count; day++) {
            double hours = when->reach * when->discount * 24 * study->days[day].count;
            for (int state = 0; state < study->days[day].slot_count; state++) {
                double chance = study_has_event_states(study, day)
                                    ? study->event_states[state].chance
                                : state != NORMAL_STATE    ? chance_of(study, state)
                                : study->days[day].outages ? normal
                                                           : 1;
                study->slots[study->slot_count++] = (Slot){period, day, state, hours * chance};
            }
        }
    }
}

/* Hashes what was read and nothing derived, whose last bits may differ between machines. */
static void derive_hash(Study *study)
{
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "coplan study 1\n%zu:%s %zu:%s %.17g %d %d\n", strlen(study->name),
                    study->name, strlen(study->gas_unit), study->gas_unit, study->discount_rate,
                    study->contingencies, study->staged);
    for (const Period *p = study->periods; p < study->periods + study->period_count; p++)
        g_string_append_printf(text, "period %zu:%s %d %d %.17g\n", strlen(p->id), p->id, p->parent,
                               p->years, p->probability);
    for (const Day *day = study->days; day < study->days + study->day_count; day++)
        g_string_append_printf(text, "day %zu:%s %.17g %d\n", strlen(day->id), day->id,
                               day->stated_count, day->outages);
    for (const Event *event = study->events; event < study->events + study->event_count; event++)
        g_string_append_printf(text, "event %zu:%s %.17g %.17g %d %d\n", strlen(event->id),
                               event->id, event->probability, event->hours, event->day,
                               study->event_state_count);
    for (const Link *link = study->links; link < study->links + study->link_count; link++)
        g_string_append_printf(text, "link %zu:%s %.17g\n", strlen(link->id), link->id,
                               link->tariff);
    for (int link = 0; link < study->link_count; link++)
        if (study->links[link].reverse_limit > 0)
            g_string_append_printf(text, "reverse %d %.17g\n", link,
                                   study->links[link].reverse_limit);
    if (study->notation.heating_value.size > 0)
        g_string_append_printf(text, "heating value %.12g\n", study->notation.heating_value.size);
    for (int period = 0; study->caps_emissions && period < study->period_count; period++)
        g_string_append_printf(text, "emission cap %.17g\n", study->periods[period].emission_cap);
    if (study->independent)
        g_string_append_printf(text, "independent %d\n", study->state_count);
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        for (guint i = 0; i < study->registers[role]->len; i++) {
            const RegisterEntry *entry = &g_array_index(study->registers[role], RegisterEntry, i);
            g_string_append_printf(text, "state %s %.17g %.17g\n", role_name(role), entry->rate,
                                   isnan(entry->repair_hours) ? -1 : entry->repair_hours);
        }
    }
    crypto_hash_sha256(study->hash, (const unsigned char *)text->str, text->len);
}

void study_set_states(Study *study, const GArray *electricity, const GArray *gas)
{
    clear_states(study);
    study->registers[ROLE_ELECTRICITY] = register_copy(study->contingencies ? electricity : NULL);
    study->registers[ROLE_GAS] = register_copy(study->contingencies ? gas : NULL);
    if (study->independent)
        independent_derive_states(study);
    else
        derive_states(study);
    derive_slots(study);
    derive_hash(study);
}

bool study_descends_from(const Study *study, int period, int ancestor)
{
    while (period > ancestor)
        period = study->periods[period].parent;
    return period == ancestor;
}

int study_years(const Study *study)
{
    const Path *path = &study->paths[0];
    const Period *last = &study->periods[path->periods[path->period_count - 1]];
    return last->start_year + last->years;
}

double study_outage_hours(const Study *study)
{
    double hours = 0;
    for (int day = 0; day < study->day_count; day++)
        hours += study->days[day].outages ? 24 * study->days[day].count : 0;
    return hours;
}

double study_day_share(const Study *study, int day, int outcome, int state)
{
    if (!study->days[day].outages)
        return 1;
    if (study_has_event_states(study, day))
        return study->event_states[state].chance;
    const State *worst = &study->states[outcome];
    if (!study->independent && state == NORMAL_STATE)
        return 1 - worst->share;
    if (state == outcome)
        return worst->share;
    return state < outcome ? worst->milder_share * study->states[state].chance : 0;
}

bool study_has_event_states(const Study *study, int day)
{
    return study->independent && study->days[day].event;
}

const State *study_slot_state(const Study *study, const Slot *slot)
{
    return &(study_has_event_states(study, slot->day) ? study->event_states
                                                      : study->states)[slot->state];
}

bool state_spares(const State *state, Role role)
{
    return state->owner != role && state->owner != ROLE_COORDINATOR;
}

char *study_slot_name(const Study *study, int slot)
{
    const Slot *at = &study->slots[slot];
    return g_strdup_printf("period %s, day %s, state %s", study->periods[at->period].id,
                           study->days[at->day].id, study->states[at->state].label);
}

int study_entry_count(const Study *study)
{
    return study->slot_count * study->link_count;
}
