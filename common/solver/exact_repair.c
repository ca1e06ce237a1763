#include "common/solver/exact_repair.h"

#include "common/solver/exact_curves.h"
#include "common/solver/exact_descent.h"
#include "common/solver/exact_newton.h"
#include "common/solver/exact_pins.h"

/* With few pipes, branching soon finds the best operation, and a local optimum is no help. */
enum { FEW_TWO_WAYS = 20 };
enum { MOST_RAISES = 4, MOST_RESTARTS = 4 };

typedef struct {
    Search *search;
    Lp *lp;
    Descent *descent;
    double *choice; /* for each integer with a cost: where it is fixed */
    int *conflicts; /* for each variable: how often it could be neither rounded up nor down */
    guint start;    /* the pins before the repair */
    bool buys;      /* it may raise the choice */
} Repair;

static Var next_to_round(const Repair *repair, bool ways)
{
    Var chosen = NO_VAR;
    double highest = 0;
    for (guint i = 0; i < repair->search->program->integers->len; i++) {
        Var var = search_integer(repair->search, i);
        double fraction = fraction_of(lp_values(repair->lp)[var]);
        if (repair->descent->is_way[var] == ways && fraction > WHOLE &&
            repair->conflicts[var] + fraction > highest) {
            highest = repair->conflicts[var] + fraction;
            chosen = var;
        }
    }
    return chosen;
}

static LpStatus relax_roughly(Search *search)
{
    return curves_relax(search, DRAW_ROUGHLY, INFINITY);
}

static bool round_one(Repair *repair, Var var)
{
    bool rounded = pins_round(repair->search, var, relax_roughly);
    repair->conflicts[var] += !rounded;
    return rounded;
}

static bool round_all(Repair *repair, long last_solve)
{
    for (Var var = next_to_round(repair, false); var != NO_VAR; var = next_to_round(repair, false))
        if (repair->search->solves > last_solve || search_is_over(repair->search) ||
            !round_one(repair, var))
            return false;
    return true;
}

static void fix_choice(Repair *repair)
{
    Search *search = repair->search;
    pins_undo(search, repair->start);
    for (guint i = 0; i < search->program->integers->len; i++) {
        Var var = search_integer(search, i);
        if (repair->descent->costs[var] != 0)
            pins_narrow(search, (Bounds){var, repair->choice[var], repair->choice[var]});
    }
}

/* The costly integer that rises most when all may, or NO_VAR. */
static Var most_wanted(Repair *repair)
{
    Search *search = repair->search;
    if (descent_step(repair->descent) != LP_OPTIMAL)
        return NO_VAR;
    Var wanted = NO_VAR;
    double highest = 1e3 * WHOLE;
    for (guint i = 0; i < search->program->integers->len; i++) {
        Var var = search_integer(search, i);
        double rise = lp_values(repair->lp)[var] - repair->choice[var];
        if (repair->descent->costs[var] != 0 && rise > highest) {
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
    double room = search_cutoff(search) - descent_cost(repair->descent);
    pins_undo(search, repair->start);
    for (guint i = 0; i < search->program->integers->len; i++) {
        Var var = search_integer(search, i);
        double least = repair->choice[var];
        if (repair->descent->costs[var] != 0)
            pins_narrow(search, (Bounds){var, least, least + (repair->descent->costs[var] < room)});
    }
    Var wanted = most_wanted(repair);
    for (int tries = 0; wanted == NO_VAR && tries < MOST_RAISES; tries++) {
        descent_raise_charges(repair->descent);
        wanted = most_wanted(repair);
    }
    if (wanted == NO_VAR)
        return false;
    repair->choice[wanted]++;
    fix_choice(repair);
    descent_reset_charges(repair->descent);
    return true;
}

/* Whether it reaches a point with whole integers at which every square keeps to its law. Integers
 * are rounded only at such points, and let go again if that leads nowhere. */
static bool find_solution(Repair *repair, long last_solve)
{
    Search *search = repair->search;
    guint mark = pins_mark(search);
    for (int restarts = 0; restarts <= MOST_RESTARTS;) {
        double excess = descent_run(repair->descent, last_solve);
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
            descent_orient(repair->descent);
        else if (sound)
            return true;
        if (!sound) {
            pins_undo(search, mark);
            restarts++;
        }
    }
    return false;
}

/* Whether the present choice gives the best solution so far. */
static bool try_choice(Repair *repair, long solves)
{
    Search *search = repair->search;
    double before = search->objective;
    descent_reset_charges(repair->descent);
    fix_choice(repair);
    bool found = find_solution(repair, search->solves + solves);
    descent_restore_costs(repair->descent);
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
                repair->descent->costs[var] >
                    (dearest == NO_VAR ? 0 : repair->descent->costs[dearest]))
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
    g_autofree double *choice = g_new(double, (gsize)search->var_count);
    g_autofree int *conflicts = g_new0(int, (gsize)search->var_count);
    for (Var var = 0; var < search->var_count; var++)
        choice[var] = ceil(lp_values(search->lp)[var] - WHOLE);
    Descent descent = descent_begin(search);
    Repair repair = {search, search->lp, &descent, choice, conflicts, pins_mark(search), buys};
    bool found = search->curved && !buys && search->program->two_ways->len > FEW_TWO_WAYS &&
                 newton_offer(&descent);
    if (!found && try_choice(&repair, solves) && buys)
        drop_units(&repair, solves);
    if (!search->pinned)
        pins_undo(search, repair.start);
    descent_clear(&descent);
}
