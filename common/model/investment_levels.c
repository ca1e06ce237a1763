/* A store's level through the sequence of days. Each representative day changes it by the same
 * amount wherever it falls, so the level on any date is linear in those changes. */
#include "common/model/day_sequence.h"
#include "common/model/investment_parts.h"
#include "common/model/limit_share.h"
#include "common/study/numbers.h"

/* One store in one period, on its way through the year. */
typedef struct {
    Investment *investment;
    int first[LEVEL_PARTS]; /* the decisions of the period's first day */
    double *passed;         /* for each day: how often it has occurred so far */
} Walk;

static void add_rule(const Walk *walk, GArray *terms, double limit, const char *what, int number)
{
    const Decision *decision = &walk->investment->decisions[walk->first[LEVEL_NEW_YEAR]];
    const char *id = decision->coupling->asset->id;
    Rule rule = {decision->owner,
                 g_strdup_printf("%s.%s.%s%d", id,
                                 walk->investment->study->periods[decision->period].id, what,
                                 number),
                 g_strdup_printf("passes its %s", id), terms, limit};
    g_array_append_val(walk->investment->rules, rule);
}

/* sign · (the change in level so far, less the start of day `today` unless that is -1). */
static GArray *change_so_far(const Walk *walk, int today, double sign)
{
    GArray *terms = g_array_new(FALSE, FALSE, sizeof(Term));
    for (int day = 0; day < walk->investment->study->day_count; day++) {
        double passed = walk->passed[day];
        if (passed > 0 || day == today)
            terms_append(terms, walk->first[LEVEL_START] + day, -sign * (passed + (day == today)));
        if (passed > 0)
            terms_append(terms, walk->first[LEVEL_END] + day, sign * passed);
    }
    return terms;
}

/* 0 ≤ level − start, and level − start + top ≤ the units in service. */
static void hold_day(const Walk *walk, int day, int number)
{
    int new_year = walk->first[LEVEL_NEW_YEAR];
    GArray *lowest = change_so_far(walk, day, -1);
    terms_append(lowest, new_year, -1);
    add_rule(walk, lowest, 0, "empty", number);
    GArray *highest = change_so_far(walk, day, 1);
    terms_append(highest, new_year, 1);
    terms_append(highest, walk->first[LEVEL_TOP] + day, 1);
    double units = investment_subtract_holder(walk->investment,
                                              &walk->investment->decisions[new_year], highest);
    add_rule(walk, highest, units, "full", number);
}

static void hold_below_top(const Walk *walk, LevelPart part, int day)
{
    GArray *terms = g_array_new(FALSE, FALSE, sizeof(Term));
    terms_append(terms, walk->first[part] + day, 1);
    terms_append(terms, walk->first[LEVEL_TOP] + day, -1);
    add_rule(walk, terms, 0, part == LEVEL_START ? "start" : "end", day + 1);
}

/* Within a run the level moves one way, so its first and last day bound the others. */
static void add_year(const Walk *walk, const GArray *runs)
{
    for (int day = 0; day < walk->investment->study->day_count; day++) {
        hold_below_top(walk, LEVEL_START, day);
        hold_below_top(walk, LEVEL_END, day);
    }
    int number = 0;
    for (guint i = 0; i < runs->len; i++) {
        DayRun run = g_array_index(runs, DayRun, i);
        double before = walk->passed[run.day];
        hold_day(walk, run.day, ++number);
        /* An event that does happen is longer than it is on average. */
        const Event *event = walk->investment->study->days[run.day].event;
        double longest = event ? event->hours / 24 : run.length;
        if (longest > 1) {
            walk->passed[run.day] = before + longest - 1;
            hold_day(walk, run.day, ++number);
        }
        walk->passed[run.day] = before + run.length;
    }
    add_rule(walk, change_so_far(walk, -1, -1), 0, "refilled", 1);
}

void investment_add_levels(Investment *investment, const Operator *owner,
                           const LimitShare *limit_share)
{
    const Study *study = investment->study;
    int *first_part =
        &investment->first_part[investment->first_coupling[owner->role] + limit_share->coupling];
    for (int part = 0; part < LEVEL_PARTS; part++) {
        const CouplingVar *coupling =
            &g_array_index(owner->couplings, CouplingVar, limit_share->coupling + part);
        first_part[part] = investment->count;
        for (int slot = 0; slot < study->slot_count; slot++) {
            const Slot *at = &study->slots[slot];
            if (at->state == NORMAL_STATE && (part != LEVEL_NEW_YEAR || at->day == 0))
                investment->decisions[investment->count++] =
                    (Decision){owner, coupling, at->period, false, -1, -1, -1, slot};
        }
    }
    g_autoptr(GArray) runs = day_sequence_runs(owner);
    for (int period = 0; period < study->period_count; period++) {
        g_autofree double *passed = numbers_new(study->day_count);
        Walk walk = {investment, .passed = passed};
        for (int part = 0; part < LEVEL_PARTS; part++)
            walk.first[part] =
                first_part[part] + period * (part == LEVEL_NEW_YEAR ? 1 : study->day_count);
        add_year(&walk, runs);
    }
}
