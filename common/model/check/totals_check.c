#include "common/model/check/totals_check.h"

#include "common/model/check/plan_check.h"
#include "common/model/check/slot_check.h"
#include "common/model/day_sequence.h"
#include "common/study/events.h"
#include "common/study/numbers.h"

/* A year's small limit is measured against this share of what the year's flows come to. */
static const double SMALL_LIMIT = 1e-2;

/* Fills in each day's total over a year with this event, in which one state's outage falls.
 * `hourly` has a value for each slot of a period. */
static void day_totals(const Study *study, const double *hourly, const Event *event, int state,
                       double *totals)
{
    for (int day = 0; day < study->day_count; day++) {
        const Day *at = &study->days[day];
        double mean = study_day_share(study, day, state, NORMAL_STATE) * hourly[0];
        int end = study->independent ? at->slot_count : MIN(state + 1, at->slot_count);
        for (int other = study->independent ? 1 : MAX(state, 1); other < end; other++) {
            double share = study_day_share(study, day, state, other);
            mean += share > 0 ? share * hourly[other] : 0;
        }
        totals[day] = 24 * events_day_count(study, day, event) * mean;
        hourly += at->slot_count;
    }
}

static double sum_of(const double *values, int count)
{
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += values[i];
    return sum;
}

/* Each day's total, on average over the events. */
static void mean_totals(const Study *study, const double *hourly, int state, double *means)
{
    g_autofree double *totals = numbers_new(study->day_count);
    memset(means, 0, sizeof(double) * (size_t)study->day_count);
    for (int kind = 0; kind <= study->event_count; kind++) {
        const Event *event = events_of_year(study, kind);
        day_totals(study, hourly, event, state, totals);
        numbers_add(means, events_probability(study, event), totals, study->day_count);
    }
}

/* A year's total, with whichever event makes it largest. */
static double largest_total(const Study *study, const double *hourly, int state)
{
    g_autofree double *totals = numbers_new(study->day_count);
    double largest = -INFINITY;
    for (int kind = 0; kind <= study->event_count; kind++) {
        const Event *event = events_of_year(study, kind);
        day_totals(study, hourly, event, state, totals);
        if (events_probability(study, event) > 0)
            largest = fmax(largest, sum_of(totals, study->day_count));
    }
    return largest;
}

/* Each for every slot of a period, or for every day of an outcome's year. */
typedef struct {
    double *use;
    double *dip;
    double *fall;
} Uses;

/* The most that a store falls below full, if it is kept as full as it can be, round the year. */
static double deepest_draw(const Operator *owner, Uses totals)
{
    g_autoptr(GArray) runs = day_sequence_runs(owner);
    double deepest = 0;
    double drawn = 0;
    for (guint i = 0; i < 2 * runs->len; i++) {
        DayRun run = g_array_index(runs, DayRun, i % runs->len);
        double count = owner->study->days[run.day].count;
        double daily = totals.use[run.day] / count;
        const Event *event = owner->study->days[run.day].event;
        double length = event ? event->hours / 24 : run.length;
        double earlier_days = fmax(length - 1, 0) * fmax(daily, 0);
        deepest = fmax(deepest, drawn + length * daily);
        deepest = fmax(deepest, drawn + earlier_days + totals.dip[run.day] / count);
        drawn =
            fmax(drawn + run.length * daily, run.length >= 1 ? totals.fall[run.day] / count : 0);
        deepest = fmax(deepest, drawn);
    }
    return deepest;
}

static void check_limit(const Operator *owner, YearlyUse use, Uses hourly, double flows,
                        CheckReport *report)
{
    const Study *study = owner->study;
    int days = study->day_count;
    g_autofree double *room = numbers_new(3 * days);
    Uses totals = {room, ROW(room, 1, days), ROW(room, 2, days)};
    double expected = 0;
    double excess = -INFINITY;
    for (int state = 0; state < study->state_count; state++) {
        mean_totals(study, hourly.use, state, totals.use);
        double total = sum_of(totals.use, days);
        expected += study->states[state].probability * total;
        if (use.kind != YEARLY_STORE) {
            excess = fmax(excess, largest_total(study, hourly.use, state) - use.limit);
            continue;
        }
        mean_totals(study, hourly.dip, state, totals.dip);
        mean_totals(study, hourly.fall, state, totals.fall);
        excess = fmax(excess, fmax(total, deepest_draw(owner, totals) - use.limit));
    }
    Violation violation = {use.kind == YEARLY_STORE ? CHECK_LIMITS : CHECK_POLICIES,
                           use.rule,
                           use.id,
                           .slot = -1,
                           .amount = use.kind == YEARLY_EXPECTED ? expected - use.limit : excess,
                           .unit = use.unit};
    check_report_add(report, violation, fmax(use.limit, SMALL_LIMIT * flows));
}

void totals_check_year(const Operator *owner, int period, const GArray *uses, CheckReport *report)
{
    const Study *study = owner->study;
    int slots = study->slot_count / study->period_count;
    int limits = (int)uses->len / slots;
    g_autofree double *room = numbers_new(3 * slots);
    Uses hourly = {room, ROW(room, 1, slots), ROW(room, 2, slots)};
    for (int limit = 0; limit < limits; limit++) {
        YearlyUse year = g_array_index(uses, YearlyUse, limit);
        double flows = 0;
        for (int slot = 0; slot < slots; slot++) {
            const YearlyUse *use = &g_array_index(uses, YearlyUse, slot * limits + limit);
            const Slot *at = &study->slots[period * slots + slot];
            if (use->is_out)
                use = &g_array_index(uses, YearlyUse, (slot - at->state) * limits + limit);
            hourly.use[slot] = use->hourly;
            hourly.dip[slot] = use->dip / 24;
            hourly.fall[slot] = use->fall / 24;
            flows += at->state == NORMAL_STATE ? 24 * study->days[at->day].count * use->scale : 0;
        }
        check_limit(owner, year, hourly, flows, report);
    }
}

static int dearest_first(const void *left, const void *right)
{
    double a = ((const Outcome *)left)->cost;
    double b = ((const Outcome *)right)->cost;
    return (a < b) - (a > b);
}

/* The mean cost of the dearest `tail` of the outcomes. */
static double tail_mean(GArray *outcomes, double tail)
{
    g_array_sort(outcomes, dearest_first);
    double sum = 0;
    double left = tail;
    for (guint i = 0; i < outcomes->len && left > 0; i++) {
        const Outcome *outcome = &g_array_index(outcomes, Outcome, i);
        sum += fmin(outcome->probability, left) * outcome->cost;
        left -= outcome->probability;
    }
    return sum / tail;
}

static double operation_cost(const OperatorResult *result, const Path *path, const Event *event,
                             int state, double *totals)
{
    const Study *study = result->owner->study;
    int slots = study->slot_count / study->period_count;
    double cost = 0;
    for (int step = 0; step < path->period_count; step++) {
        const Period *period = &study->periods[path->periods[step]];
        day_totals(study, ROW(result->hourly_cost, path->periods[step], slots), event, state,
                   totals);
        double yearly = sum_of(totals, study->day_count);
        for (int year = 1; year <= period->years; year++)
            cost += yearly * pow(1 + study->discount_rate, -(period->start_year + year));
    }
    return cost;
}

static void compare(CheckReport *report, const char *rule, double given, double due, double scale)
{
    check_report_add(report,
                     (Violation){CHECK_OBJECTIVE, rule, .slot = -1, .amount = fabs(given - due),
                                 .unit = "", .tolerance = CHECK_TOLERANCE / 10},
                     fmax(scale, fabs(due)));
}

void totals_check_costs(const OperatorResult *result, CheckReport *report)
{
    const Operator *owner = result->owner;
    const Study *study = owner->study;
    g_autoptr(GArray) outcomes = g_array_new(FALSE, FALSE, sizeof(Outcome));
    g_autofree double *totals = numbers_new(study->day_count);
    double investment = 0;
    double operation = 0;
    for (const Path *path = study->paths; path < study->paths + study->path_count; path++) {
        double invested =
            (1 + owner->behaviour.shown_markup) * plan_cost(owner, result->builds, path);
        investment += path->probability * invested;
        for (int i = 0; i < (study->event_count + 1) * study->state_count; i++) {
            const Event *event = events_of_year(study, i / study->state_count);
            int state = i % study->state_count;
            double cost = operation_cost(result, path, event, state, totals);
            Outcome outcome = {.probability = path->probability * study->states[state].probability *
                                              events_probability(study, event),
                               .cost = invested + cost};
            operation += outcome.probability * cost;
            g_array_append_val(outcomes, outcome);
        }
    }
    double cvar = tail_mean(outcomes, 1 - owner->confidence);
    double scale = fabs(investment) + fabs(operation) + 1;
    compare(report, "investment", result->investment, investment, scale);
    compare(report, "expected operation", result->expected_operation, operation, scale);
    compare(report, "CVaR", result->cvar, cvar, scale);
    compare(report, "objective", result->objective,
            investment + operation + owner->risk_weight * cvar, scale);
}
