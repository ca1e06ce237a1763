#include "common/solver/exact_pins.h"

#include "common/solver/exact_curves.h"

enum { MOST_STEPS = 12 };

struct Pins {
    GArray *trail; /* Bounds: what each change replaced */
};

void pins_begin(Search *search)
{
    search->program->pins = g_new(Pins, 1);
    search->program->pins->trail = g_array_new(FALSE, FALSE, sizeof(Bounds));
}

void pins_narrow(Search *search, Bounds bounds)
{
    Program *program = search->program;
    Bounds old = {bounds.var, lp_lower(search->lp, bounds.var), lp_upper(search->lp, bounds.var)};
    g_array_append_val(program->pins->trail, old);
    lp_set_bounds(search->lp, bounds.var, CLAMP(bounds.lower, old.lower, old.upper),
                  CLAMP(bounds.upper, old.lower, old.upper));
}

guint pins_mark(const Search *search)
{
    return search->program->pins->trail->len;
}

static void undo(Program *program, guint mark)
{
    GArray *trail = program->pins->trail;
    for (guint i = trail->len; i > mark; i--) {
        Bounds old = g_array_index(trail, Bounds, i - 1);
        lp_set_bounds(program->lp, old.var, old.lower, old.upper);
    }
    g_array_set_size(trail, mark);
}

void pins_undo(Search *search, guint mark)
{
    undo(search->program, mark);
    if (search->pinned)
        lp_remove_tagged(search->lp, TAG_PIN);
    search->pinned = false;
}

static double cost_with(Search *search, guint mark, Var var, double value,
                        LpStatus (*solve)(Search *search))
{
    pins_undo(search, mark);
    pins_narrow(search, (Bounds){var, value, value});
    return solve(search) == LP_OPTIMAL ? lp_objective(search->lp) : INFINITY;
}

bool pins_round(Search *search, Var var, LpStatus (*solve)(Search *search))
{
    guint mark = pins_mark(search);
    double value = lp_values(search->lp)[var];
    double near = round(value);
    double before = lp_objective(search->lp);
    double first = cost_with(search, mark, var, near, solve);
    if (first <= before + 1e-7 * search->size)
        return true;
    double second = cost_with(search, mark, var, near > value ? near - 1 : near + 1, solve);
    return isfinite(first < second ? cost_with(search, mark, var, near, solve) : second);
}

static void remove_own_rows(Lp *lp)
{
    g_autofree bool *drop = g_new(bool, (gsize)lp_row_count(lp) + 1);
    for (Row row = 0; row < lp_row_count(lp); row++)
        drop[row] = lp_row_tag(lp, row) >= TAG_FINE_TANGENT && lp_row_tag(lp, row) <= TAG_PIN;
    lp_remove_rows(lp, drop);
}

void program_release(Program *program)
{
    if (!program->pins)
        return;
    undo(program, 0);
    remove_own_rows(program->lp);
    g_array_unref(program->pins->trail);
    g_clear_pointer(&program->pins, g_free);
}

/* The square becomes its tangent, within the window where that is accurate. If `lenient`, it may
 * stay as far from the tangent as the centre is. */
static void pin_square(Search *search, const Square *square, const double *centre, bool lenient)
{
    double units = curve_units(square, centre);
    if (square->units != NO_VAR)
        pins_narrow(search, (Bounds){square->units, units - 2 * WHOLE, units + 2 * WHOLE});
    if (units < 10 * WHOLE)
        return;
    double point = centre[square->argument] / units;
    double touch = curve_touch(search, square, point);
    double window = sqrt(curve_tolerance(search, square, point) / square->coefficient);
    double off = curve_excess(square, centre) +
                 square->coefficient * units * (point - touch) * (point - touch);
    pins_narrow(search,
                (Bounds){square->argument, units * (touch - window), units * (touch + window)});
    curve_add_line(search, square, touch, lenient ? fmin(off, 0) : 0, lenient ? fmax(off, 0) : 0,
                   TAG_PIN);
}

static LpStatus solve_pinned(Search *search, const double *centre, bool lenient)
{
    for (guint i = 0; i < search->program->integers->len; i++) {
        Var var = search_integer(search, i);
        pins_narrow(search, (Bounds){var, round(centre[var]), round(centre[var])});
    }
    for (guint i = 0; i < search->program->squares->len; i++)
        if (search_square(search, i)->exact)
            pin_square(search, search_square(search, i), centre, lenient);
    search->solves++;
    return program_solve(search->program);
}

/* Solves around `centre`, and returns the objective or INFINITY. */
static double try_centre(Search *search, guint mark, const double *centre, bool lenient)
{
    pins_undo(search, mark);
    double objective =
        solve_pinned(search, centre, lenient) == LP_OPTIMAL ? lp_objective(search->lp) : INFINITY;
    search->pinned = true;
    if (objective < search->objective) {
        search->objective = objective;
        search->lenient = lenient;
        memcpy(search->centre, centre, sizeof(double) * (size_t)search->var_count);
    }
    return objective;
}

void pins_try(Search *search, const double *values)
{
    try_centre(search, pins_mark(search), values, false);
}

double pins_offer(Search *search)
{
    guint mark = pins_mark(search);
    size_t bytes = sizeof(double) * (size_t)search->var_count;
    g_autofree double *centre = g_memdup2(lp_values(search->lp), bytes);
    double before = search->objective;
    double cost = 0;
    for (Var var = 0; var < search->var_count; var++)
        cost += lp_cost(search->lp, var) * centre[var];
    double last = try_centre(search, mark, centre, false);
    if (search->curved && cost < search_cutoff(search))
        last = try_centre(search, mark, centre, true);
    double objective = last;
    for (int step = 0; step < MOST_STEPS && isfinite(objective) && search->curved &&
                       search->floor < search_cutoff(search);
         step++) {
        memcpy(centre, lp_values(search->lp), bytes);
        last = try_centre(search, mark, centre, false);
        bool gains =
            last < objective - search->options->gap * fabs(objective) - 1e-9 * search->size;
        objective = fmin(objective, last);
        if (!gains)
            break;
    }
    /* The pins stay only if the search ends with them. */
    if (last != search->objective || last == before || search->floor < search_cutoff(search))
        pins_undo(search, mark);
    return objective;
}

LpStatus pins_restore_best(Search *search)
{
    if (search->pinned)
        return LP_OPTIMAL;
    pins_undo(search, 0);
    remove_own_rows(search->lp);
    LpStatus status = solve_pinned(search, search->centre, search->lenient);
    if (status == LP_OPTIMAL || search->lenient)
        return status;
    search->pinned = true;
    pins_undo(search, 0);
    return solve_pinned(search, search->centre, true);
}
