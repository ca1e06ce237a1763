#include "common/model/check/check.h"

#include "common/model/check/plan_check.h"
#include "common/model/check/slot_check.h"
#include "common/model/check/totals_check.h"
#include "common/model/event_effects.h"
#include "common/study/numbers.h"

static const double COST_TOLERANCE = CHECK_TOLERANCE / 10;

typedef struct {
    const OperatorResult *result;
    CheckReport report;
    CellIndex *cells;
    double *installed; /* for each asset: its units in the period */
    double *gone;      /* those that it has had before, and has no more */
    double *units;     /* those that it has in the slot */
    GArray *yearly;    /* YearlyUse of the period's slots so far */
} Checker;

static Checker checker_new(const OperatorResult *result)
{
    int assets = (int)result->owner->assets->len;
    return (Checker){.result = result,
                     .cells = cell_index_new(result->cells),
                     .installed = numbers_new(assets),
                     .gone = numbers_new(assets),
                     .units = numbers_new(assets),
                     .yearly = g_array_new(FALSE, FALSE, sizeof(YearlyUse))};
}

static CheckReport checker_end(Checker *checker)
{
    cell_index_destroy(checker->cells);
    g_free(checker->installed);
    g_free(checker->gone);
    g_free(checker->units);
    g_array_unref(checker->yearly);
    return checker->report;
}

/* A row's units are numbered in the order of their building, and the oldest go first. */
static double units_up(const Checker *checker, const Outage *outage, guint index)
{
    const Asset *asset = outage->owner->assets->pdata[index];
    double units = checker->installed[index];
    if (asset->idle || outage_takes(outage, asset, WHOLE_ROW))
        return 0;
    int first = (int)lround(checker->gone[index]);
    int end = MIN(first + (int)lround(units), asset->failing_units);
    for (int unit = first; asset->failing_units > 1 && unit < end; unit++)
        units -= outage_takes(outage, asset, unit);
    return units;
}

static SlotCheck check_slot(Checker *checker, int index)
{
    const Operator *owner = checker->result->owner;
    const Study *study = owner->study;
    SlotCheck check = {.owner = owner,
                       .index = index,
                       .slot = &study->slots[index],
                       .offtake = ROW(checker->result->offtake, index, study->link_count),
                       .units = checker->units,
                       .report = &checker->report,
                       .cells = checker->cells,
                       .yearly = checker->yearly};
    g_auto(Outage) outage = outage_of_slot(owner, index);
    for (guint i = 0; i < owner->assets->len; i++)
        checker->units[i] =
            event_effect_on(owner, check.slot->day, owner->assets->pdata[i]).availability > 0
                ? units_up(checker, &outage, i)
                : 0;
    owner->verify(owner, &check);
    check.blocks = NULL;
    if (isfinite(owner->unserved_limit))
        check_use(&check, (YearlyUse){YEARLY_EXPECTED, "unserved_limit", NULL,
                                      owner->role == ROLE_GAS ? study->gas_unit : "MWh",
                                      owner->unserved_limit, check.unserved, .scale = check.scale});
    for (int link = 0; link < study->link_count; link++)
        check_note(&check,
                   (Violation){CHECK_LIMITS, "reverse_limit", study->links[link].id,
                               .amount = -check.offtake[link] - study->links[link].reverse_limit,
                               .unit = study->flow_unit},
                   -1, fmax(numbers_peak(check.offtake, study->link_count), 1));
    return check;
}

/* Adds what the operator's own check leaves out, and compares the sum with the result's. */
static double check_hourly_cost(const Checker *checker, SlotCheck *check)
{
    const Operator *owner = check->owner;
    const Study *study = owner->study;
    double hours = 0;
    for (int day = 0; day < study->day_count; day++)
        hours += 24 * study->days[day].count;
    for (guint i = 0; hours > 0 && i < owner->assets->len; i++) {
        const Asset *asset = owner->assets->pdata[i];
        check_pay(check, asset->fixed_cost * checker->installed[i] / hours);
    }
    check_pay(check, owner->behaviour.shown_markup * check->cost);
    for (int link = 0; link < study->link_count; link++) {
        double payment = study->links[link].tariff * check->offtake[link];
        check_pay(check, owner->role == ROLE_ELECTRICITY ? payment : -payment);
        check->rounding += CHECK_TOLERANCE * fabs(study->links[link].tariff) *
                           numbers_peak(check->offtake, study->link_count);
    }
    /* No solver has reason to cost a slot that counts for nothing. */
    double miss = fabs(checker->result->hourly_cost[check->index] - check->cost) - check->rounding;
    if (check->slot->weight > 0)
        check_note(check,
                   (Violation){CHECK_COSTS, "hourly cost", .amount = miss, .unit = "",
                               .tolerance = COST_TOLERANCE},
                   -1, fmax(check->turnover, 1));
    return check->cost;
}

CheckReport check_result(const OperatorResult *result, double *hourly_cost)
{
    const Study *study = result->owner->study;
    Checker checker = checker_new(result);
    plan_check(result->owner, result->builds, &checker.report);
    int slots = study->slot_count / study->period_count;
    for (int period = 0; period < study->period_count; period++) {
        plan_units(result->owner, result->builds, period, checker.installed, checker.gone);
        g_array_set_size(checker.yearly, 0);
        for (int slot = period * slots; slot < (period + 1) * slots; slot++) {
            SlotCheck check = check_slot(&checker, slot);
            hourly_cost[slot] = check_hourly_cost(&checker, &check);
        }
        totals_check_year(result->owner, period, checker.yearly, &checker.report);
    }
    totals_check_costs(result, &checker.report);
    return checker_end(&checker);
}

CheckReport check_operation(const OperatorResult *result, int slot)
{
    Checker checker = checker_new(result);
    plan_units(result->owner, result->builds, result->owner->study->slots[slot].period,
               checker.installed, checker.gone);
    check_slot(&checker, slot);
    return checker_end(&checker);
}
