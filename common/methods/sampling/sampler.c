#include "common/methods/sampling/sampler.h"

#include "common/methods/sampling/counterpart.h"
#include "common/study/independent.h"
#include "common/study/numbers.h"

enum {
    STRATA_EACH = 32,  /* of an operator's outages */
    JOBS_AT_ONCE = 64, /* after which the other ranks learn of an interrupt */
};

static GPtrArray *tables_of(const SampledPlan *sampled, const Operator *owner)
{
    const Investment *investment = sampled->investment;
    g_autofree double *built = numbers_new((int)owner->assets->len);
    for (guint i = 0; owner->study->contingencies && i < owner->assets->len; i++) {
        const Asset *asset = owner->assets->pdata[i];
        int first = investment->first_coupling[owner->role] + asset->first_coupling;
        built[i] = asset->candidate == CANDIDATE_NO;
        for (int period = 0; period < owner->study->period_count; period++) {
            double units = 0;
            for (int copy = 0; copy < asset->copies; copy++)
                units += service_amount(investment_in_service(investment, period)[first + copy],
                                        sampled->plan);
            built[i] = fmax(built[i], units);
        }
    }
    return outage_tables_of(owner, built);
}

static GArray *strata_of(const Sampler *sampler)
{
    double chances[OPERATOR_COUNT] = {0};
    int count = 0;
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        if (!sampler->sampled->whole->operators[role] && counterpart_is_known(sampler->sampled))
            chances[role] = counterpart_outage_chance(sampler->study, role);
        for (guint i = 0; sampler->tables[role] && i < sampler->tables[role]->len; i++)
            chances[role] =
                fmax(chances[role], outage_table_chance(sampler->tables[role]->pdata[i]));
        count += chances[role] > 0 ? STRATA_EACH : 0;
    }
    return independent_strata(chances, count);
}

static void cut_set_clear(void *set)
{
    g_array_unref(((CutSet *)set)->units);
}

static void cell_clear(void *cell)
{
    draw_clear(&((DrawCell *)cell)->probe);
}

Sampler sampler_new(const SampledPlan *sampled, const SamplingOptions *options)
{
    const Study *study = sampled->whole->study;
    Sampler sampler = {sampled,
                       study,
                       *options,
                       regions_of(sampled->whole),
                       .cut_sets = g_array_new(FALSE, FALSE, sizeof(CutSet)),
                       .day_count = study->period_count * study->day_count};
    g_array_set_clear_func(sampler.cut_sets, cut_set_clear);
    sampler.width = region_measure(sampler.regions->len);
    for (int role = 0; role < OPERATOR_COUNT; role++)
        if (sampled->whole->operators[role] && study->registers[role]->len > 0)
            sampler.tables[role] = tables_of(sampled, sampled->whole->operators[role]);
    sampler.strata = strata_of(&sampler);
    sampler.days = g_new(SampledDay, (gsize)sampler.day_count);
    for (int day = 0; day < sampler.day_count; day++) {
        sampler.days[day] = (SampledDay){numbers_new(sampler.width),
                                         .cells = g_array_new(FALSE, FALSE, sizeof(DrawCell))};
        g_array_set_clear_func(sampler.days[day].cells, cell_clear);
        for (guint i = 0; i < sampler.strata->len; i++) {
            const State *stratum = &g_array_index(sampler.strata, State, i);
            DrawCell cell = {day, stratum, .chance = stratum->chance};
            g_array_append_val(sampler.days[day].cells, cell);
        }
    }
    return sampler;
}

void sampler_clear(Sampler *sampler)
{
    for (int day = 0; day < sampler->day_count; day++) {
        g_free(sampler->days[day].forecast);
        g_clear_pointer(&sampler->days[day].shortfalls, g_array_unref);
        g_array_unref(sampler->days[day].cells);
    }
    g_free(sampler->days);
    for (int role = 0; role < OPERATOR_COUNT; role++)
        g_clear_pointer(&sampler->tables[role], g_ptr_array_unref);
    g_array_unref(sampler->strata);
    g_array_unref(sampler->cut_sets);
    g_array_unref(sampler->regions);
}

int sampler_normal_slot(const Sampler *sampler, int day)
{
    const Study *study = sampler->study;
    return day / study->day_count * (study->slot_count / study->period_count) +
           study->days[day % study->day_count].first_slot;
}

const OutageTable *sampler_table(const Sampler *sampler, int day, Role role)
{
    return sampler->tables[role] ? outage_table_on(sampler->tables[role], sampler->study,
                                                   day % sampler->study->day_count)
                                 : NULL;
}

bool sampler_cell_varies(const Sampler *sampler, const DrawCell *cell)
{
    return cell->chance > 0 && (cell->cut_set || cell->stratum->owner != ROLE_COORDINATOR ||
                                sampler->options.demand_spread > 0);
}

Places sampler_places(const DrawCell *cell, double place, double other)
{
    Role owner =
        cell->stratum ? cell->stratum->owner : g_array_index(cell->cut_set->units, Unit, 0).role;
    return owner == ROLE_GAS ? (Places){{other, place}} : (Places){{place, other}};
}

/* An operator that is absent has the given rank, and one that is present that of its outages. */
static void set_slot(const Sampler *sampler, int day, Draw *draw)
{
    if (counterpart_is_known(sampler->sampled))
        draw->slot = counterpart_slot(
            sampler_normal_slot(sampler, day), draw->ranks,
            &draw->outages[sampler->sampled->quotes ? ROLE_ELECTRICITY : ROLE_GAS]);
}

static Draw draw_at(const Sampler *sampler, int day, const double ranks[OPERATOR_COUNT])
{
    Draw draw = {0};
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        draw.ranks[role] = ranks[role];
        draw.outages[role].owner = sampler->sampled->whole->operators[role];
        if (sampler->tables[role])
            draw.outages[role].units =
                outage_table_draw(sampler_table(sampler, day, role), ranks[role]);
    }
    return draw;
}

static void add_outages(const Sampler *sampler, int day, const GArray *units, Draw *draw)
{
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        bool *out = draw->outages[role].units;
        if (!out)
            continue;
        for (guint i = 0; i < units->len; i++)
            if (g_array_index(units, Unit, i).role == role)
                out[g_array_index(units, Unit, i).entry] = true;
        draw->ranks[role] = outage_table_rank(sampler_table(sampler, day, role), out);
    }
}

/* As units fail independently, those outside a cut set are drawn as if nothing were known. */
Draw sampler_draw(const Sampler *sampler, const DrawCell *cell, Places places)
{
    for (int role = 0; cell->stratum && role < OPERATOR_COUNT; role++) {
        Ranks ranks = cell->stratum->ranks[role];
        places.of[role] = ranks.from + places.of[role] * (ranks.to - ranks.from);
    }
    Draw draw = draw_at(sampler, cell->day, places.of);
    if (cell->cut_set)
        add_outages(sampler, cell->day, cell->cut_set->units, &draw);
    set_slot(sampler, cell->day, &draw);
    return draw;
}

Draw sampler_probe(const Sampler *sampler, int day, const GArray *units)
{
    Draw draw = draw_at(sampler, day, (double[OPERATOR_COUNT]){1, 1});
    for (int role = 0; role < OPERATOR_COUNT; role++)
        if (draw.outages[role].units)
            memset(draw.outages[role].units, 0, sampler->study->registers[role]->len);
    if (units)
        add_outages(sampler, day, units, &draw);
    set_slot(sampler, day, &draw);
    draw.probes = true;
    return draw;
}

bool cut_set_is_out(const CutSet *set, const Draw *draw)
{
    for (guint i = 0; i < set->units->len; i++) {
        Unit unit = g_array_index(set->units, Unit, i);
        if (!draw->outages[unit.role].units[unit.entry])
            return false;
    }
    return true;
}

const DrawCell *sampler_stratum_of(const Sampler *sampler, int day, const Draw *draw)
{
    double ranks[OPERATOR_COUNT];
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++)
        ranks[role] = sampler->tables[role] ? outage_table_rank(sampler_table(sampler, day, role),
                                                                draw->outages[role].units)
                                            : draw->ranks[role];
    guint index = sampler->strata->len - 1;
    for (; index > NORMAL_STATE; index--) {
        const State *stratum = sampler_cell(sampler, day, index)->stratum;
        if (ranks[stratum->owner] < stratum->ranks[stratum->owner].to)
            break;
    }
    return sampler_cell(sampler, day, index);
}

DrawnDay *sampler_load_day(const Sampler *sampler, int day)
{
    return drawn_day_new(sampler->sampled, sampler->regions, sampler_normal_slot(sampler, day));
}

bool sampler_run(const Sampler *sampler, DrawnDay *loaded, int day, const Draw *draw,
                 double *measures, GError **error)
{
    memset(measures, 0, sizeof(double) * (size_t)sampler->width);
    if (!drawn_day_run(loaded, draw, measures, error))
        return false;
    if (measures[MEASURE_INFEASIBLE] == 0)
        numbers_add(measures, -1, sampler->days[day].forecast, sampler->width);
    return true;
}

bool sampler_run_probe(const Sampler *sampler, DrawnDay *loaded, int day, const Draw *probe,
                       double losses[LOSSES], GError **error)
{
    g_autofree double *measures = numbers_new(sampler->width);
    if (!sampler_run(sampler, loaded, day, probe, measures, error))
        return false;
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        const Operator *owner = sampler->sampled->whole->operators[role];
        bool steers =
            owner && (!sampler->sampled->for_standard || isfinite(owner->loss_of_load_hours));
        losses[LOSS_UNSERVED + role] = steers ? fabs(measures[MEASURE_UNSERVED + role]) : 0;
        losses[LOSS_HOURS + role] = steers ? fabs(measures[MEASURE_LOSS_HOURS + role]) : 0;
    }
    losses[LOSS_INFEASIBLE] = measures[MEASURE_INFEASIBLE];
    return true;
}

GRand *sampler_random(const Sampler *sampler, SamplerStage stage, int job)
{
    guint32 seed[] = {(guint32)sampler->options.seed, stage, (guint32)job};
    return g_rand_new_with_seed_array(seed, G_N_ELEMENTS(seed));
}

typedef struct {
    const Sampler *sampler;
    SamplerJob *job;
    void *context;
    int first;
    GError *errors[JOBS_AT_ONCE];
} Jobs;

static void run_job(void *context, int index, double *output G_GNUC_UNUSED)
{
    Jobs *jobs = context;
    if (!workers_job_is_void(jobs->sampler->sampled->workers))
        jobs->job(jobs->sampler, jobs->first + index, jobs->context, &jobs->errors[index]);
}

bool sampler_run_jobs(const Sampler *sampler, int count, SamplerJob *job, void *context,
                      GError **error)
{
    Jobs jobs = {sampler, job, context, 0, {0}};
    bool done = true;
    for (; done && jobs.first < count; jobs.first += JOBS_AT_ONCE) {
        workers_run_here(sampler->sampled->workers, MIN(count - jobs.first, JOBS_AT_ONCE), run_job,
                         &jobs, NULL, 0);
        bool interrupted = workers_interrupted(sampler->sampled->workers);
        for (int i = 0; i < JOBS_AT_ONCE; i++) {
            if (jobs.errors[i] && done && !interrupted) {
                g_propagate_error(error, g_steal_pointer(&jobs.errors[i]));
                done = false;
            }
            g_clear_error(&jobs.errors[i]);
        }
        if (interrupted)
            break;
    }
    return done;
}
