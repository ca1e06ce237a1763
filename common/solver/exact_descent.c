#include "common/solver/exact_descent.h"

#include "common/solver/exact_curves.h"
#include "common/solver/exact_pins.h"

/* The first charge for a square's whole height, as a share of the objective. */
static const double FIRST_CHARGE = 1e-2;
static const double CHARGE_GROWTH = 4;
/* A round has stalled if it leaves this share of the excess. */
static const double STALL = 0.7;
static const double BLAME_DECAY = 0.8;
enum { MOST_STALLS = 4 };

/* A square seen together with its twin. */
typedef struct {
    double point; /* net; negative if the twin has more */
    double excess;
    bool broken;
} Net;

static Net net_of(const Descent *descent, guint index)
{
    const double *values = lp_values(descent->lp);
    const Square *square = search_square(descent->search, index);
    double units = curve_units(square, values);
    double argument = values[square->argument];
    double result = values[square->result];
    bool binds = square->exact;
    if (descent->twins[index] >= 0) {
        const Square *twin = search_square(descent->search, (guint)descent->twins[index]);
        units += curve_units(twin, values);
        argument -= values[twin->argument];
        result += values[twin->result];
        binds |= fraction_of(values[descent->ways[index]]) > WHOLE;
    }
    if (units < 10 * WHOLE)
        return (Net){NAN, 0, false};
    double point = argument / units;
    double excess = binds ? fabs(result - square->coefficient * argument * point) : 0;
    return (Net){point, excess, excess > curve_tolerance(descent->search, square, point)};
}

void descent_restore_costs(const Descent *descent)
{
    lp_clear_costs(descent->lp);
    for (Var var = 0; var < descent->search->var_count; var++)
        lp_add_cost(descent->lp, var, descent->costs[var]);
}

static void charge_square(Descent *descent, guint index)
{
    Search *search = descent->search;
    const Square *square = search_square(search, index);
    double point = net_of(descent, index).point;
    int twin = descent->twins[index];
    if (isnan(point) || (!square->exact && twin < 0))
        return;
    double touch = 0;
    if (twin >= 0 && point < 0) {
        touch = -curve_touch(search, search_square(search, (guint)twin), -point);
    } else {
        touch = curve_touch(search, square, point);
        if (touch != descent->touches[index])
            curve_draw(search, index, touch);
    }
    descent->touches[index] = touch;
    double charge = descent->charges[index];
    lp_add_cost(descent->lp, square->result, charge / square->coefficient);
    lp_add_cost(descent->lp, square->argument, -2 * charge * touch);
    if (square->units != NO_VAR)
        lp_add_cost(descent->lp, square->units, charge * touch * touch);
}

LpStatus descent_step(Descent *descent)
{
    descent_restore_costs(descent);
    for (guint i = 0; i < descent->search->program->squares->len; i++)
        charge_square(descent, i);
    return curves_relax(descent->search, DRAW_GRID, INFINITY);
}

/* The excess of the squares that break their law. */
static double total_excess(const Descent *descent)
{
    double total = 0;
    for (guint i = 0; i < descent->search->program->squares->len; i++) {
        Net net = net_of(descent, i);
        total += net.broken ? net.excess / search_square(descent->search, i)->coefficient : 0;
    }
    return total;
}

void descent_raise_charges(Descent *descent)
{
    double total = total_excess(descent);
    for (guint i = 0; i < descent->search->program->squares->len; i++) {
        Net net = net_of(descent, i);
        if (!net.broken)
            continue;
        descent->charges[i] *= CHARGE_GROWTH;
        if (descent->twins[i] < 0)
            continue;
        double *blame = &descent->search->blame[descent->ways[i]];
        *blame +=
            (1 - *blame) * net.excess / search_square(descent->search, i)->coefficient / total;
    }
}

double descent_cost(const Descent *descent)
{
    double cost = 0;
    for (Var var = 0; var < descent->search->var_count; var++)
        cost += descent->costs[var] * lp_values(descent->lp)[var];
    return cost;
}

double descent_run(Descent *descent, long last_solve)
{
    Search *search = descent->search;
    double least = INFINITY;
    for (int stalls = 0;;) {
        if (search->solves > last_solve || search_is_over(search) ||
            descent_step(descent) != LP_OPTIMAL || descent_cost(descent) >= search_cutoff(search))
            return INFINITY;
        double excess = total_excess(descent);
        bool stalled = excess > STALL * least;
        stalls = stalled ? stalls + 1 : 0;
        if (excess == 0 || stalls > MOST_STALLS)
            return excess;
        if (stalled)
            descent_raise_charges(descent);
        else
            least = excess;
    }
}

void descent_reset_charges(Descent *descent)
{
    for (guint i = 0; i < descent->search->program->squares->len; i++)
        descent->charges[i] = FIRST_CHARGE * descent->search->size;
}

static void pair_squares(Descent *descent)
{
    const Program *program = descent->search->program;
    for (guint i = 0; i < program->squares->len; i++) {
        descent->twins[i] = -1;
        descent->touches[i] = NAN;
    }
    for (guint i = 0; i < program->two_ways->len; i++) {
        const TwoWay *pair = &g_array_index(program->two_ways, TwoWay, i);
        descent->twins[pair->forwards] = pair->backwards;
        descent->twins[pair->backwards] = pair->forwards;
        descent->ways[pair->forwards] = descent->ways[pair->backwards] = pair->way;
        descent->is_way[pair->way] = true;
    }
}

Descent descent_begin(Search *search)
{
    gsize vars = (gsize)search->var_count;
    gsize squares = search->program->squares->len;
    Descent descent = {.search = search,
                       .lp = search->lp,
                       .costs = g_new(double, vars),
                       .charges = g_new(double, squares),
                       .touches = g_new(double, squares),
                       .twins = g_new(int, squares),
                       .ways = g_new(Var, squares),
                       .is_way = g_new0(bool, vars)};
    for (Var var = 0; var < search->var_count; var++) {
        descent.costs[var] = lp_cost(search->lp, var);
        search->blame[var] *= BLAME_DECAY;
    }
    pair_squares(&descent);
    return descent;
}

void descent_clear(Descent *descent)
{
    g_free(descent->costs);
    g_free(descent->charges);
    g_free(descent->touches);
    g_free(descent->twins);
    g_free(descent->ways);
    g_free(descent->is_way);
}

void descent_orient(const Descent *descent)
{
    Search *search = descent->search;
    const GArray *pairs = search->program->two_ways;
    const double *values = lp_values(descent->lp);
    g_autofree double *nets = g_new0(double, (gsize)search->var_count);
    for (guint i = 0; i < pairs->len; i++) {
        const TwoWay *pair = &g_array_index(pairs, TwoWay, i);
        nets[pair->way] += values[search_square(search, (guint)pair->forwards)->argument] -
                           values[search_square(search, (guint)pair->backwards)->argument];
    }
    for (Var var = 0; var < search->var_count; var++) {
        if (!descent->is_way[var])
            continue;
        double way = fabs(nets[var]) > 1e-9 ? nets[var] > 0 : round(values[var]);
        pins_narrow(search, (Bounds){var, way, way});
    }
}
