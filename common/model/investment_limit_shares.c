/* The decisions that divide yearly limits, and the rules that keep their sums. */
#include "common/model/investment_parts.h"
#include "common/model/limit_share.h"
#include "common/study/events.h"
#include "common/study/numbers.h"

static int parts_of_period(const Study *study, const LimitShare *limit_share)
{
    if (limit_share->kind == LEVELS_IN_SEQUENCE)
        return LEVEL_NEW_YEAR * study->day_count + 1;
    return limit_share->kind == SHARE_BY_SLOT ? study->slot_count / study->period_count
                                              : study->day_count;
}

int investment_limit_share_count(const Operator *owner)
{
    int count = 0;
    for (guint i = 0; owner && i < owner->limit_shares->len; i++)
        count += owner->study->period_count *
                 parts_of_period(owner->study, owner->limit_shares->pdata[i]);
    return count;
}

double investment_subtract_holder(const Investment *investment, const Decision *decision,
                                  GArray *terms)
{
    const Asset *holder = decision->coupling->limit_share->holder;
    int copies = holder ? holder->copies : 0;
    double existing = copies == 0;
    for (int copy = 0; copy < copies; copy++) {
        int coupling = investment->first_coupling[decision->owner->role] + holder->first_coupling;
        Service units = investment_in_service(investment, decision->period)[coupling + copy];
        existing += units.existing;
        if (units.added >= 0)
            terms_append(terms, units.added, -1);
        if (units.removed >= 0)
            terms_append(terms, units.removed, 1);
    }
    return existing;
}

/* Σ of `count` decisions from `first` on ≤ the holder's units in service, or ≤ 1. A day's
 * share is of an average year, so it is scaled to one with `event`, or with none. */
static void add_rule(Investment *investment, const LimitShare *limit_share, int first, int count,
                     const Event *event)
{
    const Study *study = investment->study;
    const Decision *decision = &investment->decisions[first];
    const Operator *owner = decision->owner;
    if (count == 1 && !(limit_share->holder && limit_share->holder->copies > 0))
        return; /* its bound says the same */
    GArray *terms = g_array_new(FALSE, FALSE, sizeof(Term));
    for (int i = 0; i < count; i++) {
        bool scaled = limit_share->kind == SHARE_BY_DAY && study->days[i].count > 0;
        terms_append(terms, first + i,
                     scaled ? events_day_count(study, i, event) / study->days[i].count : 1);
    }
    double existing = investment_subtract_holder(investment, decision, terms);
    const char *day = count == 1 ? study->days[study->slots[decision->slot].day].id
                      : event    ? event->id
                                 : "year";
    const char *id = limit_share->label.id;
    Rule rule = {owner, g_strdup_printf("%s.%s.%s", id, study->periods[decision->period].id, day),
                 g_strdup_printf("passes its %s", id), terms, existing};
    g_array_append_val(investment->rules, rule);
}

/* A store's levels are those of an average year. An event that does happen draws 1 / probability
 * times as much, and the store must hold that when it begins. */
static void add_event_rule(Investment *investment, const LimitShare *limit_share, int before,
                           int after, const Event *event)
{
    const Decision *decision = &investment->decisions[before];
    GArray *terms = g_array_new(FALSE, FALSE, sizeof(Term));
    terms_append(terms, before, 1 / event->probability - 1);
    terms_append(terms, after, -1 / event->probability);
    const char *id = limit_share->label.id;
    Rule rule = {decision->owner,
                 g_strdup_printf("%s.%s.%s.lasts", id,
                                 investment->study->periods[decision->period].id, event->id),
                 g_strdup_printf("runs out of its %s in event '%s'", id, event->id), terms, 0};
    g_array_append_val(investment->rules, rule);
}

/* A day that never occurs has no hours in which to fill a store. */
static void add_idle_rule(Investment *investment, const LimitShare *limit_share, int before,
                          int after)
{
    const Study *study = investment->study;
    const Decision *decision = &investment->decisions[before];
    GArray *terms = g_array_new(FALSE, FALSE, sizeof(Term));
    terms_append(terms, before, -1);
    terms_append(terms, after, 1);
    const char *id = limit_share->label.id;
    Rule rule = {decision->owner,
                 g_strdup_printf("%s.%s.%s.idle", id, study->periods[decision->period].id,
                                 study->days[study->slots[decision->slot].day].id),
                 g_strdup_printf("passes its %s", id), terms, 0};
    g_array_append_val(investment->rules, rule);
}

static void add_rules(Investment *investment, const LimitShare *limit_share, int first)
{
    const Study *study = investment->study;
    int parts = parts_of_period(study, limit_share);
    if (limit_share->kind == SHARE_BY_SLOT)
        add_rule(investment, limit_share, first, parts, NULL);
    for (int kind = 0; limit_share->kind == SHARE_BY_DAY && kind <= study->event_count; kind++)
        if (events_probability(study, events_of_year(study, kind)) > 0)
            add_rule(investment, limit_share, first, parts, events_of_year(study, kind));
    for (int day = 0; limit_share->kind == LEVEL_BY_DAY && day < parts; day++) {
        add_rule(investment, limit_share, first + day, 1, NULL);
        const Event *event = study->days[day].event;
        if (study->days[day].count == 0)
            add_idle_rule(investment, limit_share, first + day, first + (day + 1) % parts);
        else if (event)
            add_event_rule(investment, limit_share, first + day, first + (day + 1) % parts, event);
    }
}

static void add_limit_share(Investment *investment, const Operator *owner,
                            const LimitShare *limit_share)
{
    const Study *study = investment->study;
    const CouplingVar *coupling =
        &g_array_index(owner->couplings, CouplingVar, limit_share->coupling);
    int first = investment->count;
    int *first_part =
        &investment->first_part[investment->first_coupling[owner->role] + limit_share->coupling];
    first_part[0] = first;
    if (limit_share->kind == LEVEL_BY_DAY)
        first_part[1] = first;
    for (int slot = 0; slot < study->slot_count; slot++)
        if (limit_share->kind == SHARE_BY_SLOT || study->slots[slot].state == NORMAL_STATE)
            investment->decisions[investment->count++] =
                (Decision){owner, coupling, study->slots[slot].period, false, -1, -1, -1, slot};
    for (int i = first; i < investment->count; i += parts_of_period(study, limit_share))
        add_rules(investment, limit_share, i);
}

void investment_add_limit_shares(Investment *investment, const Operator *owner)
{
    for (guint i = 0; i < owner->limit_shares->len; i++) {
        const LimitShare *limit_share = owner->limit_shares->pdata[i];
        if (limit_share->kind == LEVELS_IN_SEQUENCE)
            investment_add_levels(investment, owner, limit_share);
        else
            add_limit_share(investment, owner, limit_share);
    }
}

Service investment_service(const Investment *investment, int slot, int coupling)
{
    const Study *study = investment->study;
    const Slot *at = &study->slots[slot];
    int first = investment->first_part[coupling];
    if (first < 0)
        return investment_in_service(investment, at->period)[coupling];
    const Decision *decision = &investment->decisions[first];
    const LimitShare *limit_share = decision->coupling->limit_share;
    if (limit_share->kind == SHARE_BY_SLOT)
        return (Service){0, first + slot, -1};
    if (limit_share->kind == LEVELS_IN_SEQUENCE && decision->coupling->copy == LEVEL_NEW_YEAR)
        return (Service){0, first + at->period, -1};
    if (limit_share->kind == LEVELS_IN_SEQUENCE)
        return (Service){0, first + at->period * study->day_count + at->day, -1};
    /* A store's level after a day is its level before the next, round the year. */
    int later =
        coupling - investment->first_coupling[decision->owner->role] - limit_share->coupling;
    return (Service){
        0, first + at->period * study->day_count + (at->day + later) % study->day_count, -1};
}

static bool is_limit_share_of(const Decision *decision, Role role)
{
    return decision->coupling->limit_share && decision->owner->role == role;
}

double *investment_limit_shares(const Investment *investment, Role role, const double *plan)
{
    double *limit_shares = numbers_new(investment->count);
    for (int i = 0, next = 0; i < investment->count; i++)
        if (is_limit_share_of(&investment->decisions[i], role))
            limit_shares[next++] = plan[i];
    return limit_shares;
}

void investment_set_limit_shares(const Investment *investment, Role role,
                                 const double *limit_shares, double *plan)
{
    for (int i = 0, next = 0; i < investment->count; i++)
        if (is_limit_share_of(&investment->decisions[i], role))
            plan[i] = limit_shares[next++];
}
