#include "common/methods/sampling/drawn_day.h"

#include "common/methods/collect.h"
#include "common/methods/sampling/counterpart.h"
#include "common/methods/sampling/shortfall.h"
#include "common/model/limit_share.h"
#include "common/model/price_ceiling.h"
#include "common/solver/program.h"
#include "common/study/numbers.h"

/* Less than this share of the demand is the solver's noise, and no loss of load. */
static const double NOISE = 1e-6;

/* The demand that goes unserved at one site in one block. */
typedef struct {
    Var var;
    const char *block;
    double share;
    int region; /* or -1 */
} Unserved;

typedef struct {
    Program *program;
    Var *couplings; /* and then the offtakes */
    Var gas_cost;   /* see counterpart_impose */
    Operation operations[OPERATOR_COUNT];
    GArray *unserved[OPERATOR_COUNT]; /* Unserved, block by block */
    double demand[OPERATOR_COUNT];
    GArray *replaced; /* OutageBounds: those that the present draw has replaced */
} Loaded;

struct DrawnDay {
    const SampledPlan *sampled;
    const GArray *regions;
    int slot;
    GPtrArray *failing;
    Loaded *joint;
    Loaded *alone; /* electricity, with unlimited gas */
    double demand[OPERATOR_COUNT];
    GArray *shortfalls;
};

static int find_region(const GArray *regions, Role role, const char *name)
{
    for (guint i = 0; name && i < regions->len; i++) {
        const Region *region = &g_array_index(regions, Region, i);
        if (region->role == role && g_str_equal(region->name, name))
            return (int)i;
    }
    return -1;
}

GArray *regions_of(const Case *whole)
{
    GArray *regions = g_array_new(FALSE, FALSE, sizeof(Region));
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        for (guint i = 0; whole->operators[role] && i < whole->operators[role]->sites->len; i++) {
            Region region = {role, g_array_index(whole->operators[role]->sites, Site, i).region};
            if (region.name && find_region(regions, role, region.name) < 0)
                g_array_append_val(regions, region);
        }
    }
    return regions;
}

void draw_clear(Draw *draw)
{
    for (int role = 0; role < OPERATOR_COUNT; role++)
        outage_clear(&draw->outages[role]);
}

GArray *draws_new(void)
{
    GArray *draws = g_array_new(FALSE, TRUE, sizeof(Draw));
    g_array_set_clear_func(draws, (GDestroyNotify)draw_clear);
    return draws;
}

static void loaded_destroy(Loaded *loaded)
{
    if (!loaded)
        return;
    program_destroy(loaded->program);
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        operation_clear(&loaded->operations[role]);
        g_clear_pointer(&loaded->unserved[role], g_array_unref);
    }
    g_array_unref(loaded->replaced);
    g_free(loaded->couplings);
    g_free(loaded);
}

static void list_unserved(const DrawnDay *day, Loaded *loaded, Role role)
{
    const Operation *operation = &loaded->operations[role];
    g_autoptr(GHashTable) regions = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < operation->owner->sites->len; i++) {
        const Site *site = &g_array_index(operation->owner->sites, Site, i);
        g_hash_table_insert(regions, (void *)site->id, (void *)site->region);
    }
    loaded->unserved[role] = g_array_new(FALSE, FALSE, sizeof(Unserved));
    for (guint i = 0; i < operation->readings->len; i++) {
        const Reading *reading = &g_array_index(operation->readings, Reading, i);
        if (!g_str_equal(reading->column, "unserved"))
            continue;
        Unserved unserved = {
            reading->index, reading->block, reading->share,
            find_region(day->regions, role, g_hash_table_lookup(regions, reading->id))};
        g_array_append_val(loaded->unserved[role], unserved);
        loaded->demand[role] += reading->share * lp_upper(loaded->program->lp, reading->index);
    }
}

/* The model of one draw, or with NULL the one that draws share. */
static Loaded *load(const DrawnDay *day, const Draw *draw, bool alone)
{
    DayOptions options = {.demand_error = draw ? draw->demand_error : 0, .without_gas = alone};
    for (int role = 0; role < OPERATOR_COUNT; role++)
        options.operations[role] = (OperationOptions){.with_readings = true,
                                                      .failing = draw ? NULL : day->failing,
                                                      .outage = draw ? &draw->outages[role] : NULL};
    Loaded *loaded = g_new0(Loaded, 1);
    loaded->replaced = g_array_new(FALSE, FALSE, sizeof(OutageBounds));
    g_autoptr(Model) model = model_new(false);
    loaded->gas_cost = NO_VAR;
    loaded->couplings =
        sampled_plan_add_day(day->sampled, day->slot, &options, model, loaded->operations);
    loaded->program =
        loaded->operations[ROLE_ELECTRICITY].cost ? program_new_reduced(model) : program_new(model);
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        if (!loaded->operations[role].cost)
            continue;
        Terms cost = terms_of(loaded->operations[role].cost);
        for (int i = 0; i < cost.count; i++)
            lp_add_cost(loaded->program->lp, cost.items[i].var, cost.items[i].coefficient);
        list_unserved(day, loaded, role);
    }
    return loaded;
}

static void take_out(Loaded *loaded, const Draw *draw)
{
    Lp *lp = loaded->program->lp;
    program_release(loaded->program);
    for (guint i = 0; i < loaded->replaced->len; i++) {
        const OutageBounds *normal = &g_array_index(loaded->replaced, OutageBounds, i);
        lp_set_bounds(lp, normal->var, normal->lower, normal->upper);
    }
    g_array_set_size(loaded->replaced, 0);
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        const GArray *bounds = loaded->operations[role].outage_bounds;
        for (guint i = 0; bounds && i < bounds->len; i++) {
            const OutageBounds *out = &g_array_index(bounds, OutageBounds, i);
            if (!outage_takes(&draw->outages[role], out->asset, out->unit))
                continue;
            OutageBounds normal = {out->asset, out->unit, out->var, lp_lower(lp, out->var),
                                   lp_upper(lp, out->var)};
            g_array_append_val(loaded->replaced, normal);
            lp_set_bounds(lp, out->var, out->lower, out->upper);
        }
    }
}

/* Whether the shared model can run a draw. If so, what the draw takes out joins `failing`, which
 * may be NULL. */
static bool can_share(const Draw *draw, GPtrArray *failing)
{
    guint before = failing ? failing->len : 0;
    bool shares = draw->demand_error == 0;
    for (int role = 0; shares && role < OPERATOR_COUNT; role++) {
        const Operator *owner = draw->outages[role].owner;
        shares = !owner || owner->days_share_models;
        for (guint i = 0; shares && owner && i < owner->assets->len; i++) {
            Asset *asset = owner->assets->pdata[i];
            if (!outage_touches(&draw->outages[role], asset))
                continue;
            shares = asset->fails_by_bounds;
            if (failing && !g_ptr_array_find(failing, asset, NULL))
                g_ptr_array_add(failing, asset);
        }
    }
    if (!shares && failing)
        g_ptr_array_set_size(failing, (int)before);
    return shares;
}

DrawnDay *drawn_day_new(const SampledPlan *sampled, const GArray *regions, int slot)
{
    DrawnDay *day = g_new(DrawnDay, 1);
    *day = (DrawnDay){sampled, regions, slot, g_ptr_array_new(), .shortfalls = shortfalls_new()};
    return day;
}

void drawn_day_expect(DrawnDay *day, const Draw *draw)
{
    can_share(draw, day->failing);
}

void drawn_day_destroy(DrawnDay *day)
{
    if (!day)
        return;
    loaded_destroy(day->joint);
    loaded_destroy(day->alone);
    g_ptr_array_unref(day->failing);
    g_array_unref(day->shortfalls);
    g_free(day);
}

/* `places` holds what the system and then each region lack in a block. */
static void count_block(double *places, guint regions, double share, double noise, Role role,
                        double *measures)
{
    for (guint i = 0; i <= regions; i++) {
        if (places[i] > noise) {
            measures[i ? region_measure(i - 1) : MEASURE_UNSERVED + (int)role] += share * places[i];
            measures[i ? region_measure(i - 1) + 1 : MEASURE_LOSS_HOURS + (int)role] += share;
        }
        places[i] = 0;
    }
}

static bool collects(const DrawnDay *day, const Draw *draw, Role role)
{
    const Operator *owner = day->sampled->whole->operators[role];
    return day->sampled->for_standard && !draw->probes && owner &&
           isfinite(owner->loss_of_load_hours);
}

static void measure(const DrawnDay *day, const Loaded *loaded, const Draw *draw, Role role,
                    bool alone, double *measures)
{
    double noise = NOISE * loaded->demand[role];
    const double *values = lp_values(loaded->program->lp);
    double cost = terms_value(terms_of(loaded->operations[role].cost), values);
    measures[MEASURE_COST + role] = cost;
    measures[ESTIMATE_JOINT_COST] += cost;
    const GArray *sites = loaded->unserved[role];
    g_autofree double *places = numbers_new((int)day->regions->len + 1);
    for (guint i = 0; i < sites->len; i++) {
        const Unserved *site = &g_array_index(sites, Unserved, i);
        places[0] += values[site->var];
        if (site->region >= 0)
            places[site->region + 1] += values[site->var];
        if (i + 1 < sites->len && site[1].block == site->block)
            continue;
        if (collects(day, draw, role) && places[0] > noise) {
            Shortfall shortfall = {role,
                                   alone,
                                   day->sampled->whole->study->slots[day->slot].period,
                                   site->share * draw->hours,
                                   places[0],
                                   NULL,
                                   draw->slot};
            g_array_append_val(day->shortfalls, shortfall);
        }
        count_block(places, day->regions->len, site->share, noise, role, measures);
    }
}

/* Adds `factor` times each coupling variable's reduced cost in the relaxation. */
static void add_slopes(const Loaded *loaded, int count, double factor, double *slopes)
{
    bool solved = program_solve(loaded->program) == LP_OPTIMAL;
    for (int i = 0; i < count; i++)
        slopes[i] +=
            solved ? factor * lp_reduced_cost(loaded->program->lp, loaded->couplings[i]) : NAN;
}

/* How fast each coupling variable lowers an operator's unserved demand: what a second curtailment
 * cost adds to its slope. */
static void find_relief(const Loaded *loaded, Role role, int count, double *relief)
{
    const Operation *operation = &loaded->operations[role];
    double price =
        fmax(price_ceiling_apply(operation->owner, operation->owner->curtailment_cost), 1);
    Terms unserved = terms_of(operation->unserved);
    program_release(loaded->program);
    for (int sign = 1; sign >= -1; sign -= 2) {
        add_slopes(loaded, count, sign / price, relief);
        for (int i = 0; i < unserved.count; i++)
            lp_add_cost(loaded->program->lp, unserved.items[i].var,
                        sign * price * unserved.items[i].coefficient);
    }
}

/* A slope at 0 can be far too steep, but no unit relieves more than its capacity. An unbuilt unit
 * with a yearly limit has no share of that yet, and so takes the share's slope. */
static void settle_credits(const DrawnDay *day, const Loaded *loaded, Role role, double *credits)
{
    for (Role side = 0; side < (Role)OPERATOR_COUNT; side++) {
        const Operator *owner = day->sampled->whole->operators[side];
        int first = day->sampled->investment->first_coupling[side];
        double *own = &credits[first];
        for (guint i = 0; owner && i < owner->couplings->len; i++) {
            const CouplingVar *coupling = &g_array_index(owner->couplings, CouplingVar, i);
            const Asset *holder = coupling->limit_share ? coupling->limit_share->holder : NULL;
            for (int copy = 0; holder && copy < holder->copies; copy++)
                if (lp_upper(loaded->program->lp,
                             loaded->couplings[first + holder->first_coupling + copy]) == 0)
                    own[holder->first_coupling + copy] += fmax(own[i], 0);
        }
        for (guint i = 0; owner && i < owner->couplings->len; i++) {
            const CouplingVar *coupling = &g_array_index(owner->couplings, CouplingVar, i);
            double most = coupling->limit_share ? 0
                          : side == role        ? fabs(coupling->asset->capacity)
                                                : INFINITY;
            own[i] = own[i] > NOISE * loaded->demand[role] ? fmin(own[i], most) : 0;
        }
    }
}

/* Gives an operator's shortfalls from `first` on their credits. `share` is that of their blocks. */
static void add_credits(const DrawnDay *day, const Loaded *loaded, Role role, guint first,
                        double share)
{
    int count = day->sampled->investment->coupling_count;
    double *credits = g_rc_box_alloc0(sizeof(double) * ((gsize)count + 1));
    find_relief(loaded, role, count, credits);
    for (int i = 0; i < count; i++)
        credits[i] /= share;
    settle_credits(day, loaded, role, credits);
    for (guint i = first; i < day->shortfalls->len; i++) {
        Shortfall *shortfall = &g_array_index(day->shortfalls, Shortfall, i);
        if (shortfall->role == role)
            shortfall->credits = g_rc_box_acquire(credits);
    }
    g_rc_box_release(credits);
}

static LpStatus solve(DrawnDay *day, Loaded *loaded, const Draw *draw, bool alone, double *measures)
{
    const SampledPlan *sampled = day->sampled;
    if (!alone && counterpart_is_known(sampled))
        counterpart_impose(sampled, draw->slot,
                           &loaded->operations[sampled->quotes ? ROLE_ELECTRICITY : ROLE_GAS],
                           loaded->couplings + sampled->investment->coupling_count,
                           loaded->program->lp, &loaded->gas_cost);
    guint first = day->shortfalls->len;
    double bound = 0;
    LpStatus status = program_solve_exact(loaded->program, &bound);
    for (Role role = 0; status == LP_OPTIMAL && role < (Role)OPERATOR_COUNT; role++)
        if (loaded->operations[role].cost)
            measure(day, loaded, draw, role, alone, measures);
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++)
        if (measures[MEASURE_LOSS_HOURS + role] > 0 && collects(day, draw, role))
            add_credits(day, loaded, role, first, measures[MEASURE_LOSS_HOURS + role]);
    if (!alone)
        memcpy(day->demand, loaded->demand, sizeof day->demand);
    return status;
}

/* A draw that the shared model does not solve gets its own, whose verdict stands. */
static LpStatus run(DrawnDay *day, const Draw *draw, bool alone, double *measures)
{
    Loaded **shared = alone ? &day->alone : &day->joint;
    if (can_share(draw, NULL)) {
        if (!*shared)
            *shared = load(day, NULL, alone);
        take_out(*shared, draw);
        if (solve(day, *shared, draw, alone, measures) == LP_OPTIMAL)
            return LP_OPTIMAL;
    }
    Loaded *own = load(day, draw, alone);
    LpStatus status = solve(day, own, draw, alone, measures);
    loaded_destroy(own);
    return status;
}

/* Due to gas is what would not be lost if every link could deliver any amount at its tariff. */
static LpStatus blame_gas(DrawnDay *day, const Draw *draw, double *measures)
{
    g_autofree double *alone = numbers_new(region_measure(day->regions->len));
    LpStatus status = run(day, draw, true, alone);
    double energy = measures[MEASURE_UNSERVED] - alone[MEASURE_UNSERVED];
    if (status == LP_OPTIMAL && energy > NOISE * day->demand[ROLE_ELECTRICITY]) {
        measures[MEASURE_UNSERVED_BY_GAS] = energy;
        measures[MEASURE_LOSS_HOURS_BY_GAS] =
            fmax(measures[MEASURE_LOSS_HOURS] - alone[MEASURE_LOSS_HOURS], 0);
    }
    return status == LP_OPTIMAL ? LP_OPTIMAL : LP_FAILED;
}

bool drawn_day_run(DrawnDay *day, const Draw *draw, double *measures, GError **error)
{
    const Study *study = day->sampled->whole->study;
    LpStatus status = run(day, draw, false, measures);
    measures[MEASURE_INFEASIBLE] = status == LP_INFEASIBLE;
    bool blames = day->sampled->for_standard ? day->sampled->quotes != NULL : study->link_count > 0;
    blames = blames && !draw->probes;
    if (measures[MEASURE_UNSERVED + ROLE_ELECTRICITY] > 0 && blames)
        status = blame_gas(day, draw, measures);
    if (status != LP_FAILED)
        return true;
    g_set_error(error, PLANNER_ERROR, 0, "the solver failed on a sample of period %s, day %s",
                study->periods[study->slots[day->slot].period].id,
                study->days[study->slots[day->slot].day].id);
    return false;
}

double drawn_day_demand(const DrawnDay *day, Role role)
{
    return day->demand[role];
}

GArray *drawn_day_take_shortfalls(DrawnDay *day)
{
    GArray *taken = day->shortfalls;
    day->shortfalls = shortfalls_new();
    return taken;
}
