/* What the steps of reliability_estimate share: the days, their cells, and how a draw is made and
 * run. A cell is a day and a part of its outages from which draws are taken. */
#pragma once

#include "common/methods/sampling/drawn_day.h"

/* The measures that steer the draws. */
enum { LOSS_UNSERVED, LOSS_HOURS = OPERATOR_COUNT, LOSS_INFEASIBLE = 2 * OPERATOR_COUNT, LOSSES };

/* An entry of an operator's register. */
typedef struct {
    Role role;
    int entry;
} Unit;

/* A minimal cut set: units whose joint outage loses load, while that of fewer does not. */
typedef struct {
    GArray *units;         /* Unit */
    double losses[LOSSES]; /* on the day on which it was found */
} CutSet;

/* The strata divide all outages between them. A cut set's cell overlaps them: it holds the outages
 * that include the set. */
typedef struct {
    int day;
    const State *stratum; /* one of these two is NULL */
    const CutSet *cut_set;
    double chance;
    double losses[LOSSES]; /* that a draw is expected to have */
    Draw probe;            /* a stratum's, if it had any losses */
    double density;        /* its chance of being drawn */
} DrawCell;

typedef struct {
    double *forecast;              /* its measures without outages */
    GArray *shortfalls;            /* of that run, or NULL */
    double demand[OPERATOR_COUNT]; /* see drawn_day_demand */
    GArray *cells;                 /* DrawCell: the strata in their order, and then the cut sets */
} SampledDay;

typedef struct {
    const SampledPlan *sampled;
    const Study *study;
    SamplingOptions options;
    GArray *regions;
    int width;                         /* the number of measures */
    GPtrArray *tables[OPERATOR_COUNT]; /* see outage_tables_of; NULL if nothing can fail */
    GArray *strata;                    /* State */
    GArray *cut_sets;                  /* CutSet */
    int day_count;                     /* of all periods */
    SampledDay *days;
} Sampler;

Sampler sampler_new(const SampledPlan *sampled, const SamplingOptions *options);
void sampler_clear(Sampler *sampler);

static inline DrawCell *sampler_cell(const Sampler *sampler, int day, guint index)
{
    return &g_array_index(sampler->days[day].cells, DrawCell, index);
}

static inline const Period *sampler_period(const Sampler *sampler, int day)
{
    return &sampler->study->periods[day / sampler->study->day_count];
}

/* A day's hours in a year. */
static inline double sampler_hours(const Sampler *sampler, int day)
{
    return 24 * sampler->study->days[day % sampler->study->day_count].count;
}

int sampler_normal_slot(const Sampler *sampler, int day);

/* NULL if nothing of the operator's can fail. */
const OutageTable *sampler_table(const Sampler *sampler, int day, Role role);

/* Whether a draw from the cell can differ from the forecast. */
bool sampler_cell_varies(const Sampler *sampler, const DrawCell *cell);

/* Where a draw lies in its cell, from 0 to 1 for each operator. */
typedef struct {
    double of[OPERATOR_COUNT];
} Places;

/* `place` is that of the operator whose outages set the cell apart. */
Places sampler_places(const DrawCell *cell, double place, double other);
Draw sampler_draw(const Sampler *sampler, const DrawCell *cell, Places places);

/* The probe in which only these Units are out. */
Draw sampler_probe(const Sampler *sampler, int day, const GArray *units);

bool cut_set_is_out(const CutSet *set, const Draw *draw);

/* The day's stratum in the middle of the ranks of a draw's capacity. */
const DrawCell *sampler_stratum_of(const Sampler *sampler, int day, const Draw *draw);

DrawnDay *sampler_load_day(const Sampler *sampler, int day);

/* Sets `measures` to a draw's departure from the forecast. A day that cannot be run counts at its
 * usual cost. */
bool sampler_run(const Sampler *sampler, DrawnDay *loaded, int day, const Draw *draw,
                 double *measures, GError **error);

/* Sets the sizes of a probe's departures. For a standard, only its operator's count. */
bool sampler_run_probe(const Sampler *sampler, DrawnDay *loaded, int day, const Draw *probe,
                       double losses[LOSSES], GError **error);

/* Each job has random numbers of its own, so that the threads do not change the sample. */
typedef enum { STAGE_STRATA, STAGE_CUT_SETS, STAGE_SAMPLE } SamplerStage;
GRand *sampler_random(const Sampler *sampler, SamplerStage stage, int job);

/* Runs jobs 0 to count - 1 on the plan's workers. After an interrupt some are skipped. */
typedef bool SamplerJob(const Sampler *sampler, int index, void *context, GError **error);
bool sampler_run_jobs(const Sampler *sampler, int count, SamplerJob *job, void *context,
                      GError **error);

/* Runs each day without outages, and then once in each stratum from the most severe down, for as
 * long as load is lost. */
bool pilot_strata(const Sampler *sampler, GError **error);

/* Adds the cut sets' cells, and runs each day with the likeliest of them out. */
bool pilot_cut_sets(const Sampler *sampler, GError **error);

/* After pilot_strata: finds cut sets whose capacity is too small to rank them as severe. */
bool cut_sets_find(const Sampler *sampler, GError **error);

/* After both pilots: sets the cells' densities. */
void allocate_draws(const Sampler *sampler);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Sampler, sampler_clear)
