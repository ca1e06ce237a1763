/* The penalty convex-concave procedure (Lipp and Boyd, 2016). Each square is charged for its height
 * above the tangent at the last point, which is 0 only on the curve. The two squares of a TwoWay
 * share one tangent, at their net argument, so a flow can turn round without any branching. Where
 * progress stalls, the charges on the squares at fault go up. */
#include "common/lp/exact_repair.h"

#include "common/lp/exact_curves.h"
#include "common/lp/exact_pins.h"

/* The first charge for a square's whole height, as a share of the objective. */
static const double FIRST_CHARGE = 1e-2;
static const double CHARGE_GROWTH = 4;
/* A round has stalled if it leaves this share of the excess. */
static const double STALL = 0.7;
static const double BLAME_DECAY = 0.8;
enum { MOST_STALLS = 4, MOST_RESTARTS = 4 };

typedef struct {
    Search *search;
    Lp *lp;
    double *costs;   /* the true ones */
    double *choice;  /* for each integer with a cost: where it is fixed */
    double *charges; /* for each square */
    double *touches; /* for each square: its last tangent */
    int *twins;      /* for each square: the other of its TwoWay, or -1 */
    Var *ways;       /* for each square: its TwoWay's switch */
    bool *is_way;    /* for each variable */
    int *conflicts;  /* for each variable: how often it could be neither rounded up nor down */
    guint start;     /* the pins before the repair */
    bool buys;       /* it may raise the choice */
} Repair;

/* A square seen together with its twin. */
typedef struct {
    double point; /* net; negative if the twin has more */
    double excess;
    bool broken;
} Net;

static Net net_of(const Repair *repair, guint index)
{
    const double *values = lp_values(repair->lp);
    const Square *square = search_square(repair->search, index);
    double units = curve_units(square, values);
    double argument = values[square->argument];
    double result = values[square->result];
    bool binds = square->exact;
    if (repair->twins[index] >= 0) {
        const Square *twin = search_square(repair->search, (guint)repair->twins[index]);
        units += curve_units(twin, values);
        argument -= values[twin->argument];
        result += values[twin->result];
        binds |= fraction_of(values[repair->ways[index]]) > WHOLE;
    }
    if (units < 10 * WHOLE)
        return (Net){NAN, 0, false};
    double point = argument / units;
    double excess = binds ? fabs(result - square->coefficient * argument * point) : 0;
    return (Net){point, excess, excess > curve_allowance(repair->search, square, point)};
}

static void restore_costs(const Repair *repair)
{
    lp_clear_costs(repair->lp);
    for (Var var = 0; var < repair->search->var_count; var++)
        lp_add_cost(repair->lp, var, repair->costs[var]);
}

static void charge_square(Repair *repair, guint index)
{
    Search *search = repair->search;
    const Square *square = search_square(search, index);
    double point = net_of(repair, index).point;
    int twin = repair->twins[index];
    if (isnan(point) || (!square->exact && twin < 0))
        return;
    double touch = 0;
    if (twin >= 0 && point < 0) {
        touch = -curve_touch(search, search_square(search, (guint)twin), -point);
    } else {
        touch = curve_touch(search, square, point);
        if (touch != repair->touches[index])
            curve_draw(search, index, touch);
    }
    repair->touches[index] = touch;
    double charge = repair->charges[index];
    lp_add_cost(repair->lp, square->result, charge / square->coefficient);
    lp_add_cost(repair->lp, square->argument, -2 * charge * touch);
    if (square->units != NO_VAR)
        lp_add_cost(repair->lp, square->units, charge * touch * touch);
}

static LpStatus take_step(Repair *repair)
{
    restore_costs(repair);
    for (guint i = 0; i < repair->search->program->squares->len; i++)
        charge_square(repair, i);
    return curves_relax(repair->search, DRAW_GRID, INFINITY);
}

/* The excess of the squares that break their law. */
static double total_excess(const Repair *repair)
{
    double total = 0;
    for (guint i = 0; i < repair->search->program->squares->len; i++) {
        Net net = net_of(repair, i);
        total += net.broken ? net.excess / search_square(repair->search, i)->coefficient : 0;
    }
    return total;
}

static void raise_charges(Repair *repair)
{
    double total = total_excess(repair);
    for (guint i = 0; i < repair->search->program->squares->len; i++) {
        Net net = net_of(repair, i);
        if (!net.broken)
            continue;
        repair->charges[i] *= CHARGE_GROWTH;
        if (repair->twins[i] < 0)
            continue;
        double *blame = &repair->search->blame[repair->ways[i]];
        *blame += (1 - *blame) * net.excess / search_square(repair->search, i)->coefficient / total;
    }
}

static Var next_to_round(const Repair *repair, bool ways)
{
    Var chosen = NO_VAR;
    double highest = 0;
    for (guint i = 0; i < repair->search->program->integers->len; i++) {
        Var var = search_integer(repair->search, i);
        double fraction = fraction_of(lp_values(repair->lp)[var]);
        if (repair->is_way[var] == ways && fraction > WHOLE &&
            repair->conflicts[var] + fraction > highest) {
            highest = repair->conflicts[var] + fraction;
            chosen = var;
        }
    }
    return chosen;
}

static double solve_with(Repair *repair, guint mark, Var var, double value)
{
    pins_undo(repair->search, mark);
    pins_narrow(repair->search, (Bounds){var, value, value});
    return curves_relax(repair->search, DRAW_ROUGHLY, INFINITY) == LP_OPTIMAL
               ? lp_objective(repair->lp)
               : INFINITY;
}

/* Fixes a variable at the better of its two neighbours. False if neither works. */
static bool round_one(Repair *repair, Var var)
{
    guint mark = pins_mark(repair->search);
    double value = lp_values(repair->lp)[var];
    double near = round(value);
    double before = lp_objective(repair->lp);
    double first = solve_with(repair, mark, var, near);
    if (first <= before + 1e-7 * repair->search->size)
        return true;
    double second = solve_with(repair, mark, var, near > value ? near - 1 : near + 1);
    if (first < second)
        second = solve_with(repair, mark, var, near);
    repair->conflicts[var] += isinf(second);
    return isfinite(second);
}

static bool round_all(Repair *repair, long last_solve)
{
    for (Var var = next_to_round(repair, false); var != NO_VAR; var = next_to_round(repair, false))
        if (repair->search->solves > last_solve || search_is_over(repair->search) ||
            !round_one(repair, var))
            return false;
    return true;
}

/* Sets every TwoWay's switch to the way of its net argument. */
static void orient(Repair *repair)
{
    Search *search = repair->search;
    const GArray *pairs = search->program->two_ways;
    const double *values = lp_values(repair->lp);
    g_autofree double *nets = g_new0(double, (gsize)search->var_count);
    for (guint i = 0; i < pairs->len; i++) {
        const TwoWay *pair = &g_array_index(pairs, TwoWay, i);
        nets[pair->way] += values[search_square(search, (guint)pair->forwards)->argument] -
                           values[search_square(search, (guint)pair->backwards)->argument];
    }
    for (Var var = 0; var < search->var_count; var++) {
        if (!repair->is_way[var])
            continue;
        double way = fabs(nets[var]) > 1e-9 ? nets[var] > 0 : round(values[var]);
        pins_narrow(search, (Bounds){var, way, way});
    }
}

static double true_cost(const Repair *repair)
{
    double cost = 0;
    for (Var var = 0; var < repair->search->var_count; var++)
        cost += repair->costs[var] * lp_values(repair->lp)[var];
    return cost;
}

/* Takes steps, raising the charges at each stall, and returns the excess that is left when that no
 * longer helps; INFINITY if the point is of no use. */
static double descend(Repair *repair, long last_solve)
{
    Search *search = repair->search;
    double least = INFINITY;
    for (int stalls = 0;;) {
        if (search->solves > last_solve || search_is_over(search) ||
            take_step(repair) != LP_OPTIMAL || true_cost(repair) >= search_cutoff(search))
            return INFINITY;
        double excess = total_excess(repair);
        bool stalled = excess > STALL * least;
        stalls = stalled ? stalls + 1 : 0;
        if (excess == 0 || stalls > MOST_STALLS)
            return excess;
        if (stalled)
            raise_charges(repair);
        else
            least = excess;
    }
}

static void fix_choice(Repair *repair)
{
    Search *search = repair->search;
    pins_undo(search, repair->start);
    for (guint i = 0; i < search->program->integers->len; i++) {
        Var var = search_integer(search, i);
        if (repair->costs[var] != 0)
            pins_narrow(search, (Bounds){var, repair->choice[var], repair->choice[var]});
    }
}

static void reset_charges(Repair *repair)
{
    for (guint i = 0; i < repair->search->program->squares->len; i++)
        repair->charges[i] = FIRST_CHARGE * repair->search->size;
}

/* The costly integer that rises most when all may, or NO_VAR. */
static Var most_wanted(Repair *repair)
{
    Search *search = repair->search;
    if (take_step(repair) != LP_OPTIMAL)
        return NO_VAR;
    Var wanted = NO_VAR;
    double highest = 1e3 * WHOLE;
    for (guint i = 0; i < search->program->integers->len; i++) {
        Var var = search_integer(search, i);
        double rise = lp_values(repair->lp)[var] - repair->choice[var];
        if (repair->costs[var] != 0 && rise > highest) {
            highest = rise;
            wanted = var;
        }
    }
    return wanted;
}

/* Raises one costly integer, as the charges make worth while. */
static bool buy_one(Repair *repair)
{
    Search *search = repair->search;
    double room = search_cutoff(search) - true_cost(repair);
    pins_undo(search, repair->start);
    for (guint i = 0; i < search->program->integers->len; i++) {
        Var var = search_integer(search, i);
        double least = repair->choice[var];
        if (repair->costs[var] != 0)
            pins_narrow(search, (Bounds){var, least, least + (repair->costs[var] < room)});
    }
    Var wanted = most_wanted(repair);
    for (int tries = 0; wanted == NO_VAR && tries < MOST_STALLS; tries++) {
        raise_charges(repair);
        wanted = most_wanted(repair);
    }
    if (wanted == NO_VAR)
        return false;
    repair->choice[wanted]++;
    fix_choice(repair);
    reset_charges(repair);
    return true;
}

/* Whether it reaches a point with whole integers at which every square keeps to its law. Integers
 * are rounded only at such points, and let go again if that leads nowhere. */
static bool find_solution(Repair *repair, long last_solve)
{
    Search *search = repair->search;
    guint mark = pins_mark(search);
    for (int restarts = 0; restarts <= MOST_RESTARTS;) {
        double excess = descend(repair, last_solve);
        bool sound = excess == 0 || (isfinite(excess) && !search->curved);
        if (!sound && pins_mark(search) == mark) {
            if (!repair->buys || isinf(excess) || !buy_one(repair))
                return false;
            mark = pins_mark(search);
            continue;
        }
        if (sound && next_to_round(repair, false) != NO_VAR)
            sound = round_all(repair, last_solve);
        else if (sound && next_to_round(repair, true) != NO_VAR)
            orient(repair);
        else if (sound)
            return true;
        if (!sound) {
            pins_undo(search, mark);
            restarts++;
        }
    }
    return false;
}

static void pair_squares(Repair *repair)
{
    const Program *program = repair->search->program;
    for (guint i = 0; i < program->squares->len; i++) {
        repair->twins[i] = -1;
        repair->touches[i] = NAN;
    }
    for (guint i = 0; i < program->two_ways->len; i++) {
        const TwoWay *pair = &g_array_index(program->two_ways, TwoWay, i);
        repair->twins[pair->forwards] = pair->backwards;
        repair->twins[pair->backwards] = pair->forwards;
        repair->ways[pair->forwards] = repair->ways[pair->backwards] = pair->way;
        repair->is_way[pair->way] = true;
    }
}

/* Whether the present choice gives the best solution so far. */
static bool try_choice(Repair *repair, long solves)
{
    Search *search = repair->search;
    double before = search->objective;
    reset_charges(repair);
    fix_choice(repair);
    bool found = find_solution(repair, search->solves + solves);
    restore_costs(repair);
    if (found)
        pins_offer(search);
    return search->objective < before;
}

/* Tries to do without each unit of the choice, the dearest first. */
static void drop_units(Repair *repair, long solves)
{
    Search *search = repair->search;
    g_autofree bool *tried = g_new0(bool, (gsize)search->var_count);
    repair->buys = false;
    while (search->floor < search_cutoff(search) && !search_is_over(search)) {
        pins_undo(search, repair->start);
        Var dearest = NO_VAR;
        for (guint i = 0; i < search->program->integers->len; i++) {
            Var var = search_integer(search, i);
            if (!tried[var] && repair->choice[var] > lp_lower(search->lp, var) &&
                repair->costs[var] > (dearest == NO_VAR ? 0 : repair->costs[dearest]))
                dearest = var;
        }
        if (dearest == NO_VAR)
            return;
        tried[dearest] = true;
        repair->choice[dearest]--;
        if (!try_choice(repair, solves))
            repair->choice[dearest]++;
    }
}

void repair_solution(Search *search, long solves, bool buys)
{
    gsize vars = (gsize)search->var_count;
    gsize squares = search->program->squares->len;
    g_autofree double *numbers = g_new(double, 2 * (vars + squares));
    g_autofree int *indices = g_new0(int, vars + 2 * squares);
    g_autofree bool *is_way = g_new0(bool, vars);
    Repair repair = {.search = search,
                     .lp = search->lp,
                     .costs = numbers,
                     .choice = numbers + vars,
                     .charges = numbers + 2 * vars,
                     .touches = numbers + 2 * vars + squares,
                     .conflicts = indices,
                     .twins = indices + vars,
                     .ways = indices + vars + squares,
                     .is_way = is_way,
                     .start = pins_mark(search),
                     .buys = buys};
    for (Var var = 0; var < search->var_count; var++) {
        repair.costs[var] = lp_cost(search->lp, var);
        repair.choice[var] = ceil(lp_values(search->lp)[var] - WHOLE);
        search->blame[var] *= BLAME_DECAY;
    }
    pair_squares(&repair);
    if (try_choice(&repair, solves) && buys)
        drop_units(&repair, solves);
    if (!search->pinned)
        pins_undo(search, repair.start);
}
