/* Every worker runs the same loop: it prices a period of the oldest round that has one waiting, or
 * else solves the master with the columns so far and opens a round. A round proves its bound when
 * its last period is in, however many rounds have been opened since. */
#include "common/methods/columns/generation.h"

#include "common/methods/columns/restricted.h"
#include "common/study/numbers.h"

#include <pthread.h>

/* The bound tails off, so after this many rounds the rest is left to the tree search. */
enum { MOST_ROUNDS = 60, MOST_IDLE_ROUNDS = 10 };
/* Early pricings stop at this gap, and later ones at this share of the master's. */
static const double FIRST_GAP = 1e-3;
static const double GAP_SHARE = 0.2;
static const double LEAST_GAP = 1e-8;

typedef struct {
    Duals duals;
    double gap;
    int missing;    /* periods that have not answered */
    double *bounds; /* for each period; NAN until it is taken */
} PricingRound;

typedef struct {
    const Goal *goal;
    int periods;
    int depth;
    Pricing **pricings;
    pthread_mutex_t lock; /* on all below, and on calls of the goal's should_stop */
    pthread_cond_t changed;
    Restricted *master;
    GPtrArray *open; /* PricingRound, the oldest first */
    bool *busy;      /* for each period */
    int completed;
    int idle;   /* completed rounds since the bound rose */
    bool fresh; /* whether a column has come since the master was solved */
    bool over;
    double bound;
} Generation;

static void round_destroy(void *round)
{
    PricingRound *self = round;
    duals_clear(&self->duals);
    g_free(self->bounds);
    g_free(self);
}

static void open_round(Generation *generation, Duals duals, double gap)
{
    PricingRound *round = g_new(PricingRound, 1);
    *round = (PricingRound){duals, gap, generation->periods, numbers_new(generation->periods)};
    for (int period = 0; period < generation->periods; period++)
        round->bounds[period] = NAN;
    g_ptr_array_add(generation->open, round);
}

/* The other half of the goal's gap is left for the plan. */
static double aimed_gap(const Generation *generation)
{
    return fmax(generation->goal->gap / 2, LEAST_GAP);
}

static void consult_master(Generation *generation)
{
    Duals duals = {0};
    double promise = 0;
    generation->fresh = false;
    bool solved = restricted_solve(generation->master, &duals, &promise);
    double gap = (promise - generation->bound) / fmax(fabs(generation->bound), 1);
    if (solved && gap > aimed_gap(generation)) {
        open_round(generation, duals, fmin(GAP_SHARE * gap, FIRST_GAP));
    } else {
        duals_clear(&duals);
        generation->over = true;
    }
}

static void complete_round(Generation *generation, PricingRound *round)
{
    double bound = round->duals.constant;
    for (int period = 0; period < generation->periods; period++)
        bound += round->bounds[period];
    generation->idle++;
    if (bound > generation->bound) {
        generation->bound = bound;
        generation->idle = 0;
        restricted_centre(generation->master, &round->duals);
    }
    g_ptr_array_remove(generation->open, round);
    if (++generation->completed >= MOST_ROUNDS || generation->idle >= MOST_IDLE_ROUNDS)
        generation->over = true;
}

static bool should_stop(void *context)
{
    Generation *generation = context;
    const Goal *goal = generation->goal;
    pthread_mutex_lock(&generation->lock);
    bool over = generation->over || (goal->should_stop && goal->should_stop(goal->context));
    pthread_mutex_unlock(&generation->lock);
    return over;
}

/* Lets go of the lock meanwhile. */
static void price(Generation *generation, PricingRound *round, int period)
{
    Goal limits = open_goal;
    limits.gap = round->gap;
    limits.should_stop = should_stop;
    limits.context = generation;
    double bound = -INFINITY;
    round->bounds[period] = bound;
    generation->busy[period] = true;
    pthread_mutex_unlock(&generation->lock);
    PeriodColumn *column =
        pricing_solve(generation->pricings[period], &round->duals, limits, &bound);
    pthread_mutex_lock(&generation->lock);
    generation->busy[period] = false;
    if (!column) {
        generation->over = true;
        return;
    }
    restricted_add(generation->master, column);
    generation->fresh = true;
    round->bounds[period] = bound;
    if (--round->missing == 0)
        complete_round(generation, round);
}

/* Returns whether there was anything to do. Late periods go first, as they build the most. */
static bool take_step(Generation *generation)
{
    for (guint i = 0; i < generation->open->len; i++) {
        PricingRound *round = generation->open->pdata[i];
        for (int period = generation->periods - 1; period >= 0; period--) {
            if (isnan(round->bounds[period]) && !generation->busy[period]) {
                price(generation, round, period);
                return true;
            }
        }
    }
    if (generation->completed == 0 || !generation->fresh ||
        (int)generation->open->len >= generation->depth)
        return false;
    consult_master(generation);
    return true;
}

static void work(void *context, int index, G_GNUC_UNUSED double *output)
{
    (void)index;
    Generation *generation = context;
    pthread_mutex_lock(&generation->lock);
    while (!generation->over) {
        if (take_step(generation))
            pthread_cond_broadcast(&generation->changed);
        else
            pthread_cond_wait(&generation->changed, &generation->lock);
    }
    pthread_mutex_unlock(&generation->lock);
}

Generated generation_run(const Problem *problem, const Goal *goal,
                         Operator *const operators[OPERATOR_COUNT], Workers *workers, int depth)
{
    int periods = problem->study->period_count;
    g_autofree Pricing **pricings = g_new0(Pricing *, (gsize)periods);
    g_autofree bool *busy = g_new0(bool, (gsize)periods);
    g_autoptr(GPtrArray) open = g_ptr_array_new_with_free_func(round_destroy);
    for (int period = 0; period < periods; period++)
        pricings[period] = pricing_new(problem, goal, operators, period);
    Generation generation = {goal,
                             periods,
                             depth,
                             pricings,
                             PTHREAD_MUTEX_INITIALIZER,
                             PTHREAD_COND_INITIALIZER,
                             restricted_new(problem, goal, pricings),
                             open,
                             busy,
                             .bound = -INFINITY};
    open_round(&generation, restricted_first_duals(generation.master), FIRST_GAP);
    workers_run_here(workers, periods, work, &generation, NULL, 0);

    Generated generated = {generation.bound, numbers_copy(restricted_plan(generation.master),
                                                          problem->investment->count)};
    restricted_destroy(generation.master);
    for (int period = 0; period < periods; period++)
        pricing_destroy(pricings[period]);
    pthread_cond_destroy(&generation.changed);
    pthread_mutex_destroy(&generation.lock);
    return generated;
}
