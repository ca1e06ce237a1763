#include "common/methods/sampling/standard.h"

#include "common/methods/collect.h"
#include "common/methods/sampling/reliability.h"
#include "common/methods/sampling/shortfall.h"
#include "common/model/limit_share.h"
#include "common/study/numbers.h"

/* A first sample has so many draws for each of a few periods. One whose interval holds the standard
 * grows, up to so many draws, or draws times the variables of a day's model. Beyond that it grows
 * once, and only if the narrower interval is likely to lie within the standard. */
enum { FIRST_SAMPLES = 1000, SAMPLED_PERIODS = 4, GROWTH = 4, MOST_SAMPLES = 32000 };
static const double MOST_WORK = 2.5e7;

/* `sample` takes small seeds, and so draws afresh. */
enum { SEED = 1979 << 16 };

/* Cuts are bold once a measurement takes this much work, or after so many rounds. */
static const double BOLD_WORK = 3e6;
enum { BOLD_ROUND = 15 };

/* What a build already averts is in no shortfall, so a cut gives it no credit, and a search can
 * trade one remedy for another without end. From this round on, bold cuts only let it add. */
enum { KEEPING_ROUND = 1 };

/* The next sample has other noise, so a cut aims this far below the standard; a bold one further.
 */
static const double LEAST_AIM = 0.01;
static const double BOLD_AIM = 0.15;
enum { AIM_STEPS = 3 };

/* Plans whose hours differ by less than this share of the standard are too alike to compare. */
static const double TELLING_SHARE = 0.1;

static const double NOISE_HOURS = 1e-9;

typedef struct {
    Interval *yearly[OPERATOR_COUNT]; /* for each period */
    double *by_gas;                   /* electricity's hours that are due to gas */
    double narrowing; /* the largest sample's margins, over those of this one; 0 if it is exact */
    GArray *shortfalls;
} Measurement;

static void measurement_clear(Measurement *measurement)
{
    for (int role = 0; role < OPERATOR_COUNT; role++)
        g_free(measurement->yearly[role]);
    g_free(measurement->by_gas);
    g_clear_pointer(&measurement->shortfalls, g_array_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Measurement, measurement_clear)

bool standard_is_set(const Operator *owner)
{
    return owner && isfinite(owner->loss_of_load_hours);
}

static bool applies(const SampledPlan *sampled, Role role, int period)
{
    return standard_is_set(sampled->whole->operators[role]) &&
           sampled->whole->study->periods[period].reach > 0;
}

static bool exceeds(const SampledPlan *sampled, Role role, double hours)
{
    return operator_misses_standard(sampled->whole->operators[role], hours);
}

/* Whether the study's slots hold every combination of outages that its model knows. */
static bool is_exact(const Study *study)
{
    return !study->independent || study->state_count == 1 ||
           (study->enumerated && study->event_count == 0);
}

bool standard_rests_on_strata(const Operator *owner)
{
    const Study *study = owner->study;
    return !is_exact(study) && study->link_count > 0 &&
           study->registers[OPERATOR_COUNT - 1 - owner->role]->len > 0;
}

static int first_samples(const Study *study)
{
    return FIRST_SAMPLES * MIN(study->period_count, SAMPLED_PERIODS);
}

bool standard_is_dear_to_measure(const Case *whole)
{
    int runs = is_exact(whole->study) ? whole->study->slot_count : first_samples(whole->study);
    return sampled_day_size(whole) * runs > BOLD_WORK;
}

static bool run_slots_of_day(const SampledPlan *sampled, int normal, Measurement *measurement,
                             GError **error)
{
    const Study *study = sampled->whole->study;
    int count = study->days[study->slots[normal].day].slot_count;
    int index = study->slots[normal].period;
    g_autoptr(GArray) no_regions = g_array_new(FALSE, FALSE, sizeof(Region));
    g_autoptr(DrawnDay) day = drawn_day_new(sampled, no_regions, normal);
    g_autoptr(GArray) draws = g_array_set_size(draws_new(), (guint)count);
    Draw *draw = (void *)draws->data;
    for (int i = 0; i < count; i++) {
        draw[i].slot = normal + i;
        draw[i].hours = study->slots[normal + i].weight /
                        (study->periods[index].reach * study->periods[index].discount);
        for (int role = 0; role < OPERATOR_COUNT; role++)
            if (sampled->whole->operators[role])
                draw[i].outages[role] = outage_of_slot(sampled->whole->operators[role], normal + i);
        drawn_day_expect(day, &draw[i]);
    }
    for (int i = 0; i < count; i++) {
        double measures[MEASURE_REGIONS] = {0};
        if (study->slots[normal + i].weight == 0)
            continue;
        if (!drawn_day_run(day, &draw[i], measures, error))
            return false;
        for (int role = 0; role < OPERATOR_COUNT; role++) {
            Interval *year = &measurement->yearly[role][index];
            year->low = year->high = year->mean +=
                draw[i].hours * measures[MEASURE_LOSS_HOURS + role];
        }
        measurement->by_gas[index] += draw[i].hours * measures[MEASURE_LOSS_HOURS_BY_GAS];
    }
    g_autoptr(GArray) shortfalls = drawn_day_take_shortfalls(day);
    shortfalls_copy(measurement->shortfalls, shortfalls);
    return true;
}

/* Where no draw loses load, the interval only says how few the draws were. */
static bool run_sample(const SampledPlan *sampled, int samples, Measurement *measurement,
                       GError **error)
{
    g_auto(Reliability) reliability = {0};
    if (!reliability_estimate(sampled, &(SamplingOptions){samples, SEED, 0}, &reliability, error))
        return false;
    if (reliability.infeasible_slot >= 0) {
        g_autofree char *name = study_slot_name(sampled->whole->study, reliability.infeasible_slot);
        g_set_error(error, PLANNER_ERROR, 0, "the solver could not repeat %s to measure lost load",
                    name);
        return false;
    }
    g_array_unref(measurement->shortfalls);
    measurement->shortfalls = g_steal_pointer(&reliability.shortfalls);
    for (int period = 0; period < sampled->whole->study->period_count; period++) {
        const Interval *year = ROW(reliability.yearly, period, reliability.width);
        measurement->by_gas[period] = year[MEASURE_LOSS_HOURS_BY_GAS].mean;
        for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
            Interval hours = year[MEASURE_LOSS_HOURS + role];
            hours.high = hours.mean > 0 ? hours.high : 0;
            measurement->yearly[role][period] = hours;
        }
    }
    return true;
}

/* Whether the hours exceed a standard so many margins above their mean. */
static bool any_exceeds(const SampledPlan *sampled, const Measurement *measurement, double margins)
{
    bool found = false;
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        for (int period = 0; period < sampled->whole->study->period_count; period++) {
            Interval hours = measurement->yearly[role][period];
            found |= applies(sampled, role, period) &&
                     exceeds(sampled, role, hours.high + (margins - 1) * (hours.high - hours.mean));
        }
    }
    return found;
}

static bool measure(const SampledPlan *sampled, Measurement *measurement, GError **error)
{
    const Study *study = sampled->whole->study;
    for (int role = 0; role < OPERATOR_COUNT; role++)
        measurement->yearly[role] = g_new0(Interval, (gsize)study->period_count);
    measurement->by_gas = numbers_new(study->period_count);
    measurement->shortfalls = shortfalls_new();
    if (is_exact(study)) {
        for (int slot = 0; slot < study->slot_count; slot++)
            if (study->slots[slot].state == NORMAL_STATE &&
                !workers_interrupted(sampled->workers) &&
                !run_slots_of_day(sampled, slot, measurement, error))
                return false;
        return true;
    }
    int samples = first_samples(study);
    double size = sampled_day_size(sampled->whole);
    bool cheap = size * samples * GROWTH <= MOST_WORK;
    int most = cheap ? (int)fmin(MOST_WORK / size, MOST_SAMPLES) : samples * GROWTH;
    for (;; samples = MIN(samples * GROWTH, most)) {
        if (!run_sample(sampled, samples, measurement, error))
            return false;
        measurement->narrowing = sqrt((double)samples / most);
        if (samples == most || !any_exceeds(sampled, measurement, 1) ||
            any_exceeds(sampled, measurement, cheap ? -1 : measurement->narrowing))
            return true;
    }
}

static void judge(const SampledPlan *sampled, const Measurement *measurement,
                  StandardReview *review)
{
    const Study *study = sampled->whole->study;
    double worst = 0;
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        const Operator *owner = sampled->whole->operators[role];
        if (!standard_is_set(owner))
            continue;
        review->hours[role] = numbers_new(HOURS_WIDTH * study->period_count);
        for (int period = 0; period < study->period_count; period++) {
            Interval hours = measurement->yearly[role][period];
            double *row = ROW(review->hours[role], period, HOURS_WIDTH);
            row[HOURS_MEAN] = hours.mean;
            row[HOURS_LOW] = hours.low;
            row[HOURS_HIGH] = hours.high;
            if (!applies(sampled, role, period) || !exceeds(sampled, role, hours.high))
                continue;
            review->status = STANDARD_MISSED;
            review->missed[role] = true;
            if (hours.high - owner->loss_of_load_hours > worst)
                review->miss = (StandardMiss){role, period, hours.high, false};
            worst = fmax(worst, hours.high - owner->loss_of_load_hours);
        }
    }
}

/* Every candidate is built, nothing is closed, and each unit has all of its yearly limits. */
static double *fullest_plan(const SampledPlan *sampled)
{
    const Investment *investment = sampled->investment;
    double *plan = numbers_copy(sampled->plan, investment->count);
    for (int i = 0; i < investment->count; i++) {
        const CouplingVar *coupling = investment->decisions[i].coupling;
        const LimitShare *share = coupling->limit_share;
        if (!share)
            plan[i] = coupling->asset->candidate == CANDIDATE_RETIRABLE ? 0 : coupling->upper;
        else if (share->holder && asset_is_new(share->holder) && share->kind == SHARE_BY_DAY)
            plan[i] = coupling->upper;
    }
    return plan;
}

/* The slots in which gas makes electricity lose load, but for the rarest ones that fit in `spare`
 * hours. */
static GArray *starved_slots(const SampledPlan *sampled, const GArray *shortfalls, int period,
                             double spare)
{
    int count = sampled->whole->study->slot_count;
    g_autofree double *hours = numbers_new(count);
    for (guint i = 0; i < shortfalls->len; i++) {
        const Shortfall *shortfall = &g_array_index(shortfalls, Shortfall, i);
        if (shortfall->period == period)
            hours[shortfall->slot] += shortfall->without_gas ? -shortfall->hours : shortfall->hours;
    }
    GArray *starved = g_array_new(FALSE, FALSE, sizeof(int));
    for (;;) {
        int rarest = -1;
        for (int slot = 0; slot < count; slot++)
            if (hours[slot] > 0 && (rarest < 0 || hours[slot] < hours[rarest]))
                rarest = slot;
        if (rarest < 0)
            return starved;
        spare -= hours[rarest];
        hours[rarest] = 0;
        if (spare < 0)
            g_array_append_val(starved, rarest);
    }
}

/* Credits are slopes, and can overlook what only helps in a whole step. So the fullest plan decides
 * whether the standard is in reach. */
static void review_fullest(SampledPlan sampled, StandardReview *review)
{
    g_autofree double *plan = sampled.plan = fullest_plan(&sampled);
    g_auto(Measurement) measurement = {0};
    g_auto(StandardReview) fullest = {0};
    if (!measure(&sampled, &measurement, NULL))
        return; /* not every candidate can run beside all others */
    judge(&sampled, &measurement, &fullest);
    if (!any_exceeds(&sampled, &measurement, 0))
        return;
    StandardMiss miss = fullest.miss;
    review->status = STANDARD_OUT_OF_REACH;
    review->miss = (StandardMiss){miss.role, miss.period, miss.hours, true};
    double mean = measurement.yearly[miss.role][miss.period].mean;
    double spare = sampled.whole->operators[miss.role]->loss_of_load_hours * mean / miss.hours -
                   (mean - measurement.by_gas[miss.period]);
    review->under_quotes = sampled.quotes && spare > -NOISE_HOURS;
    if (review->under_quotes)
        review->starved =
            starved_slots(&sampled, measurement.shortfalls, miss.period, spare + NOISE_HOURS);
}

/* Returns whether the credits gave the cuts. Under quotes, what is lost whatever gas delivers comes
 * first, as its cut also serves for gas's other plans. */
static bool add_cuts(CutRequest request, const Measurement *measurement, StandardReview *review)
{
    const SampledPlan *sampled = request.sampled;
    Interval hours = measurement->yearly[request.role][request.period];
    double aim = sampled->whole->operators[request.role]->loss_of_load_hours * hours.mean /
                 (hours.mean + measurement->narrowing * (hours.high - hours.mean));
    if (measurement->narrowing > 0)
        aim *= 1 - (request.bold ? BOLD_AIM : LEAST_AIM);
    double own = hours.mean - measurement->by_gas[request.period];
    request.without_gas =
        sampled->quotes && exceeds(sampled, request.role, own * hours.high / hours.mean);
    double lost = request.without_gas ? own : hours.mean;
    double standard = sampled->whole->operators[request.role]->loss_of_load_hours;
    double *cut = NULL;
    /* Hours that nothing relieves may leave no room for the whole margin. */
    for (int step = 0; !cut && step <= AIM_STEPS && (step == 0 || aim < standard); step++) {
        request.kept = (aim + (fmin(standard, lost) - aim) * step / (AIM_STEPS + 1)) / lost;
        cut = adequacy_cut(request);
    }
    bool credited = cut != NULL;
    cut = cut ? cut : adequacy_cut_for_more(sampled, request.period);
    GPtrArray *cuts = sampled->quotes && !request.without_gas ? review->quoted_cuts : review->cuts;
    if (cut)
        g_ptr_array_add(cuts, cut);
    if (cut && request.keeps_builds)
        adequacy_cuts_keep_builds(sampled, request.period, cuts);
    return credited;
}

bool standard_review(SampledPlan sampled, int round, StandardReview *review, GError **error)
{
    *review = (StandardReview){.cuts = g_ptr_array_new_with_free_func(g_free),
                               .quoted_cuts = g_ptr_array_new_with_free_func(g_free)};
    workers_report(sampled.workers, "measuring lost load", NAN);
    sampled.for_standard = true;
    g_auto(Measurement) measurement = {0};
    if (!measure(&sampled, &measurement, error))
        return false;
    if (workers_interrupted(sampled.workers)) {
        review->status = STANDARD_UNMEASURED;
        return true;
    }
    judge(&sampled, &measurement, review);
    bool bold = review->bold = standard_is_dear_to_measure(sampled.whole) || round >= BOLD_ROUND;
    bool credited = true;
    for (Role role = 0; round >= 0 && role < (Role)OPERATOR_COUNT; role++)
        for (int period = 0; period < sampled.whole->study->period_count; period++)
            if (applies(&sampled, role, period) &&
                exceeds(&sampled, role, measurement.yearly[role][period].high))
                credited &= add_cuts((CutRequest){&sampled, measurement.shortfalls, role, false,
                                                  period, 0, bold, bold && round >= KEEPING_ROUND},
                                     &measurement, review);
    if (!credited)
        review_fullest(sampled, review);
    if (review->status == STANDARD_MISSED && round >= 0 &&
        review->cuts->len + review->quoted_cuts->len == 0)
        review->status = STANDARD_OUT_OF_REACH;
    if (review->status == STANDARD_OUT_OF_REACH && workers_interrupted(sampled.workers))
        review->status = STANDARD_MISSED;
    workers_report(sampled.workers, "searching on", NAN);
    return true;
}

void standard_review_clear(StandardReview *review)
{
    for (int role = 0; role < OPERATOR_COUNT; role++)
        g_free(review->hours[role]);
    g_clear_pointer(&review->cuts, g_ptr_array_unref);
    g_clear_pointer(&review->quoted_cuts, g_ptr_array_unref);
    g_clear_pointer(&review->starved, g_array_unref);
    *review = (StandardReview){0};
}

char *standard_miss_text(const Operator *owner, StandardMiss miss)
{
    return g_strdup_printf(
        "The standard of %s, loss_of_load_hours %g, is out of reach: %s loses load for %s%.3g "
        "hours a year in period %s.",
        role_name(owner->role), owner->loss_of_load_hours,
        miss.with_all ? "even with every candidate built, it" : "the last plan tried",
        is_exact(owner->study) ? "" : "up to ", miss.hours, owner->study->periods[miss.period].id);
}

static double mean_hours(const Study *study, const double *hours)
{
    double mean = 0;
    for (int i = 0; i < study->period_count; i++)
        mean += study->periods[i].reach * study->periods[i].years *
                ROW(hours, i, HOURS_WIDTH)[HOURS_MEAN];
    return mean / study_years(study);
}

void standard_note_miss(GArray *misses, const Study *study, const double *hours, double cost)
{
    double miss[] = {mean_hours(study, hours), cost};
    g_array_append_vals(misses, miss, G_N_ELEMENTS(miss));
}

double standard_last_hour_cost(const GArray *misses, const Operator *owner, const double *hours,
                               double cost)
{
    double found = misses->len > 0 ? NAN : 0;
    for (guint i = misses->len; i > 0; i -= 2) {
        const double *miss = &g_array_index(misses, double, i - 2);
        double saved = miss[0] - mean_hours(owner->study, hours);
        bool tells = saved > 0 && cost >= miss[1];
        found = tells ? (cost - miss[1]) / saved : found;
        if (tells && saved > TELLING_SHARE * owner->loss_of_load_hours)
            break;
    }
    return found;
}
