/* One day of a plan, run under many draws of independent outages, and the load that each loses. */
#pragma once

#include "common/methods/sampling/sampled_plan.h"

/* What a run measures after the ESTIMATES, as hourly means. Hours of lost load are by role. Each
 * region then has its unserved demand and its hours. */
enum {
    MEASURE_LOSS_HOURS = ESTIMATES,
    MEASURE_UNSERVED_BY_GAS = MEASURE_LOSS_HOURS + OPERATOR_COUNT,
    MEASURE_LOSS_HOURS_BY_GAS,
    MEASURE_REGIONS,
};

typedef struct {
    Role role;
    const char *name;
} Region;

/* The Regions that buses and nodes name. */
GArray *regions_of(const Case *whole);

static inline int region_measure(guint region)
{
    return MEASURE_REGIONS + 2 * (int)region;
}

typedef struct {
    Outage outages[OPERATOR_COUNT]; /* without an owner if the operator is absent */
    double demand_error;
    bool probes;                  /* it only steers a sample, so its shortfalls are not collected */
    double hours;                 /* of a year, that it stands for */
    double ranks[OPERATOR_COUNT]; /* see outage_table.h */
    int slot; /* whose terms hold for an operator that is absent; see counterpart.h */
} Draw;

void draw_clear(Draw *draw);

/* An empty array of Draws, which clears them. */
GArray *draws_new(void);

typedef struct DrawnDay DrawnDay;

/* `slot` is the day's normal one. */
DrawnDay *drawn_day_new(const SampledPlan *sampled, const GArray *regions, int slot);
void drawn_day_destroy(DrawnDay *day);

/* Call it before the first run, until every asset that will be out has been in a draw. One model
 * then stays loaded, and serves for all draws that only change its bounds. */
void drawn_day_expect(DrawnDay *day, const Draw *draw);

/* Runs a draw at least joint cost. `measures` must be zeros; if the day cannot be run, only
 * MEASURE_INFEASIBLE is set. False if the solver fails. */
bool drawn_day_run(DrawnDay *day, const Draw *draw, double *measures, GError **error);

/* The Shortfalls of its runs since the last call. The caller frees them. */
GArray *drawn_day_take_shortfalls(DrawnDay *day);

/* After a run: the hourly mean of an operator's demand that may go unserved. */
double drawn_day_demand(const DrawnDay *day, Role role);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Draw, draw_clear)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(DrawnDay, drawn_day_destroy)
