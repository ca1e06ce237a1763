/* The decisions that divide yearly limits, and the rules that keep their sums. */
#include "common/model/allowance.h"
#include "common/model/investment_parts.h"
#include "common/study/numbers.h"

static int parts_of_period(const Study *study, const Allowance *allowance)
{
    return allowance->kind == SHARE_BY_SLOT ? study->slot_count / study->period_count
                                            : study->day_count;
}

int investment_allowance_count(const Operator *owner)
{
    int count = 0;
    for (guint i = 0; owner && i < owner->allowances->len; i++)
        count +=
            owner->study->period_count * parts_of_period(owner->study, owner->allowances->pdata[i]);
    return count;
}

/* Σ of `count` decisions from `first` on ≤ the holder's units in service, or ≤ 1. */
static void add_rule(Investment *investment, const Allowance *allowance, int first, int count)
{
    const Decision *decision = &investment->decisions[first];
    const Operator *owner = decision->owner;
    Service units = {1, -1, -1};
    if (allowance->holder && allowance->holder->candidate != CANDIDATE_NO)
        units = investment_in_service(investment,
                                      decision->period)[investment->first_lever[owner->role] +
                                                        allowance->holder->first_lever];
    else if (count == 1)
        return; /* its bound says the same */
    GArray *terms = g_array_new(FALSE, FALSE, sizeof(Term));
    for (int i = first; i < first + count; i++)
        terms_append(terms, i, 1);
    if (units.added >= 0)
        terms_append(terms, units.added, -1);
    if (units.removed >= 0)
        terms_append(terms, units.removed, 1);
    const Study *study = investment->study;
    const char *day = count == 1 ? study->days[study->slots[decision->slot].day].id : "year";
    const char *id = allowance->label.id;
    Rule rule = {owner, g_strdup_printf("%s.%s.%s", id, study->periods[decision->period].id, day),
                 g_strdup_printf("passes its %s", id), terms, units.existing};
    g_array_append_val(investment->rules, rule);
}

static void add_allowance(Investment *investment, const Operator *owner, const Allowance *allowance)
{
    const Study *study = investment->study;
    const Lever *lever = &g_array_index(owner->levers, Lever, allowance->lever);
    int first = investment->count;
    int *first_part =
        &investment->first_part[investment->first_lever[owner->role] + allowance->lever];
    first_part[0] = first;
    if (allowance->kind == LEVEL_BY_DAY)
        first_part[1] = first;
    for (int slot = 0; slot < study->slot_count; slot++)
        if (allowance->kind == SHARE_BY_SLOT || study->slots[slot].state == NORMAL_STATE)
            investment->decisions[investment->count++] =
                (Decision){owner, lever, study->slots[slot].period, false, -1, -1, -1, slot};
    int together = allowance->kind == LEVEL_BY_DAY ? 1 : parts_of_period(study, allowance);
    for (int i = first; i < investment->count; i += together)
        add_rule(investment, allowance, i, together);
}

void investment_add_allowances(Investment *investment, const Operator *owner)
{
    for (guint i = 0; i < owner->allowances->len; i++)
        add_allowance(investment, owner, owner->allowances->pdata[i]);
}

Service investment_service(const Investment *investment, int slot, int lever)
{
    const Study *study = investment->study;
    const Slot *at = &study->slots[slot];
    int first = investment->first_part[lever];
    if (first < 0)
        return investment_in_service(investment, at->period)[lever];
    const Decision *decision = &investment->decisions[first];
    const Allowance *allowance = decision->lever->allowance;
    if (allowance->kind == SHARE_BY_SLOT)
        return (Service){0, first + slot, -1};
    /* A store's level after a day is its level before the next, round the year. */
    int later = lever - investment->first_lever[decision->owner->role] - allowance->lever;
    return (Service){
        0, first + at->period * study->day_count + (at->day + later) % study->day_count, -1};
}

static bool is_allowance_of(const Decision *decision, Role role)
{
    return decision->lever->allowance && decision->owner->role == role;
}

double *investment_allowances(const Investment *investment, Role role, const double *plan)
{
    double *allowances = numbers_new(investment->count);
    for (int i = 0, next = 0; i < investment->count; i++)
        if (is_allowance_of(&investment->decisions[i], role))
            allowances[next++] = plan[i];
    return allowances;
}

void investment_set_allowances(const Investment *investment, Role role, const double *allowances,
                               double *plan)
{
    for (int i = 0, next = 0; i < investment->count; i++)
        if (is_allowance_of(&investment->decisions[i], role))
            plan[i] = allowances[next++];
}
