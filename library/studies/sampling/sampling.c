/* Every day is first run without outages at its forecast demand, and only the departures from that
 * are sampled. A third of the samples have no outage, a third one, and a third several, however
 * rare that is; each stratum is weighted by its hours. */
#include "library/studies/sampling/sampling.h"

#include "common/report/words.h"
#include "library/studies/sampling/outage_draws.h"

/* Costs below this share of a day's own are solver noise. */
static const double NOISE = 1e-7;

const char *const estimate_names[ESTIMATES] = {
    "electricity_cost", "gas_cost",         "electricity_unserved",
    "gas_unserved",     "infeasible_hours", "joint_cost",
};

typedef struct {
    int slot;
    double hours; /* expected, not discounted */
    double discount;
    bool outages;
    double forecast[MEASURES];
} SampledDay;

typedef struct {
    const SampledPlan *sampled;
    const SamplingOptions *options;
    OutageDraws *draws;
    GArray *days;
    GRand *random;
    GHashTable *hurts; /* the objects of estimates->hurts, by their words */
    Estimates *estimates;
} Sampler;

static void to_totals(const SampledDay *day, const double *hourly, double hours, double *totals)
{
    for (int i = 0; i < MEASURES; i++)
        totals[i] = hours * hourly[i] * (i < MEASURE_UNSERVED ? day->discount : 1);
    totals[ESTIMATE_JOINT_COST] =
        totals[MEASURE_COST + ROLE_ELECTRICITY] + totals[MEASURE_COST + ROLE_GAS];
}

static bool run_forecasts(const Sampler *sampler, GError **error)
{
    const Study *study = sampler->sampled->whole->study;
    for (int index = 0; index < study->slot_count; index++) {
        const Slot *slot = &study->slots[index];
        const Period *period = &study->periods[slot->period];
        if (slot->state != NORMAL_STATE)
            continue;
        SampledDay day = {.slot = index,
                          .hours =
                              period->reach * period->years * 24 * study->days[slot->day].count,
                          .discount = period->discount / period->years,
                          .outages = study->days[slot->day].outages};
        if (!sampled_plan_run_day(sampler->sampled, index, NULL, 0, day.forecast, error))
            return false;
        if (day.forecast[MEASURE_INFEASIBLE] > 0) {
            sampler->estimates->infeasible_slot = index;
            return true;
        }
        double totals[ESTIMATES];
        to_totals(&day, day.forecast, day.hours, totals);
        for (int i = 0; i < ESTIMATES; i++)
            sampler->estimates->mean[i] += totals[i];
        g_array_append_val(sampler->days, day);
    }
    return true;
}

static double hours_in(const Sampler *sampler, guint index, OutCount stratum)
{
    const SampledDay *day = &g_array_index(sampler->days, SampledDay, index);
    return day->hours *
           (day->outages ? outage_draws_chance(sampler->draws, stratum) : stratum == OUT_NONE);
}

static double stratum_hours(const Sampler *sampler, OutCount stratum)
{
    double hours = 0;
    for (guint i = 0; i < sampler->days->len; i++)
        hours += hours_in(sampler, i, stratum);
    return hours;
}

static const SampledDay *draw_day(const Sampler *sampler, OutCount stratum, double hours)
{
    double left = g_rand_double(sampler->random) * hours;
    guint chosen = 0;
    for (guint i = 0; i < sampler->days->len && left >= 0; i++) {
        chosen = hours_in(sampler, i, stratum) > 0 ? i : chosen;
        left -= hours_in(sampler, i, stratum);
    }
    return &g_array_index(sampler->days, SampledDay, chosen);
}

static void note_hurt(const Sampler *sampler, const GArray *out, const double *totals, int samples)
{
    g_autoptr(GString) words = g_string_new("");
    g_autoptr(json_t) states = json_array();
    for (guint i = 0; i < out->len; i++) {
        const Asset *asset = outage_asset(sampler->sampled->whole, g_array_index(out, int, i));
        g_autofree char *kind = words_kind(asset->table);
        g_string_append_printf(words, "%s%s %s", i ? " and " : "", kind, asset->id);
        json_array_append_new(states, json_integer(g_array_index(out, int, i)));
    }
    json_t *hurt = g_hash_table_lookup(sampler->hurts, words->str);
    if (!hurt) {
        hurt = append_object(sampler->estimates->hurts);
        set_text(hurt, "outages", words->str);
        json_object_set(hurt, "states", states);
        g_hash_table_insert(sampler->hurts, g_strdup(words->str), hurt);
    }
    add_number(hurt, "samples", 1);
    add_number(hurt, "added_cost", totals[ESTIMATE_JOINT_COST] / samples);
    add_number(hurt, "infeasible_hours", totals[MEASURE_INFEASIBLE] / samples);
}

/* One sample's departure from the forecast, as if it held for all hours of its stratum. */
static bool draw_sample(const Sampler *sampler, OutCount stratum, int samples, double *totals,
                        GError **error)
{
    double hours = stratum_hours(sampler, stratum);
    const SampledDay *day = draw_day(sampler, stratum, hours);
    g_autoptr(GArray) out = outage_draws_next(sampler->draws, stratum, sampler->random);
    double hourly[MEASURES] = {0};
    if (!sampled_plan_run_day(sampler->sampled, day->slot, out,
                              sampling_demand_error(sampler->options, sampler->random), hourly,
                              error))
        return false;
    for (int i = 0; i < MEASURE_INFEASIBLE && hourly[MEASURE_INFEASIBLE] == 0; i++)
        hourly[i] -= day->forecast[i];
    to_totals(day, hourly, hours, totals);
    double own = fabs(day->forecast[ROLE_ELECTRICITY]) + fabs(day->forecast[ROLE_GAS]);
    if (stratum == OUT_SEVERAL &&
        (totals[ESTIMATE_JOINT_COST] > NOISE * hours * own || totals[MEASURE_INFEASIBLE] > 0))
        note_hurt(sampler, out, totals, samples);
    return true;
}

/* With Welford's running mean and sum of squares. */
static bool run_stratum(const Sampler *sampler, OutCount stratum, int samples, GError **error)
{
    double mean[ESTIMATES] = {0};
    double squares[ESTIMATES] = {0};
    for (int drawn = 1; drawn <= samples; drawn++) {
        double totals[ESTIMATES];
        if (!draw_sample(sampler, stratum, samples, totals, error))
            return false;
        for (int i = 0; i < ESTIMATES; i++) {
            double departure = totals[i] - mean[i];
            mean[i] += departure / drawn;
            squares[i] += departure * (totals[i] - mean[i]);
        }
    }
    for (int i = 0; i < ESTIMATES; i++) {
        sampler->estimates->mean[i] += mean[i];
        sampler->estimates->variance[i] += squares[i] / (samples - 1) / samples;
    }
    return true;
}

static bool varies(const Sampler *sampler, OutCount stratum)
{
    return stratum_hours(sampler, stratum) > 0 &&
           (stratum != OUT_NONE || sampler->options->demand_spread > 0);
}

bool sampling_run(const SampledPlan *sampled, const SamplingOptions *options, Estimates *estimates,
                  GError **error)
{
    *estimates = (Estimates){.infeasible_slot = -1, .hurts = json_array()};
    g_autoptr(OutageDraws) draws = outage_draws_new(sampled->whole->study);
    g_autoptr(GArray) days = g_array_new(FALSE, FALSE, sizeof(SampledDay));
    g_autoptr(GRand) random = g_rand_new_with_seed((guint32)options->seed);
    g_autoptr(GHashTable) hurts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Sampler sampler = {sampled, options, draws, days, random, hurts, estimates};
    if (!run_forecasts(&sampler, error))
        return false;
    int strata =
        varies(&sampler, OUT_NONE) + varies(&sampler, OUT_ONE) + varies(&sampler, OUT_SEVERAL);
    for (OutCount stratum = 0; stratum < (OutCount)STRATA && estimates->infeasible_slot < 0;
         stratum++)
        if (varies(&sampler, stratum) &&
            !run_stratum(&sampler, stratum, options->samples / MAX(strata, 1), error))
            return false;
    sort_descending(estimates->hurts, "added_cost");
    sort_descending(estimates->hurts, "infeasible_hours");
    return true;
}

void estimates_clear(Estimates *estimates)
{
    g_clear_pointer(&estimates->hurts, json_decref);
}
