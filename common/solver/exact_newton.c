#include "common/solver/exact_newton.h"

#include "common/solver/exact_curves.h"
#include "common/solver/exact_pins.h"

/* The trust region starts at this share of an argument's range. */
static const double FIRST_RADIUS = 0.3;
static const double ROUNDING_RADIUS = 0.02;
static const double SHRINKING = 0.5;
/* A miss of this much is left for the pins to take up. */
static const double SLACK = 1e-6;
/* A rounding may cost this share of the objective's size before the region is widened for it. */
static const double CHEAP_ROUNDING = 1e-4;
static const double WIDENING = 8;
enum { MOST_STEPS = 14, MOST_ROUNDINGS = 4, MOST_WIDENINGS = 3 };

/* A square and its twin are one curve: net result = coefficient · x · |x| of the net argument x. */
typedef struct {
    const Square *forwards;
    const Square *backwards; /* the same square, unless it is `two_way` */
    bool two_way;
    double point;
    double result;
} Signed;

/* False if the square is not exact, is out of use, or is its twin's backward half. */
static bool read_curve(const Descent *descent, guint index, Signed *curve)
{
    const double *values = lp_values(descent->lp);
    int twin = descent->twins[index];
    const Square *square = search_square(descent->search, index);
    bool two_way = twin >= 0;
    const Square *other = search_square(descent->search, two_way ? (guint)twin : index);
    double units = curve_units(square, values) + (two_way ? curve_units(other, values) : 0);
    *curve = (Signed){square, other, two_way,
                      values[square->argument] - (two_way ? values[other->argument] : 0),
                      values[square->result] - (two_way ? values[other->result] : 0)};
    return square->exact && (!two_way || twin > (int)index) && fabs(units - 1) < 10 * WHOLE;
}

static double height_at(const Signed *curve)
{
    return curve->forwards->coefficient * curve->point *
           (curve->two_way ? fabs(curve->point) : curve->point);
}

static void linearise(Lp *lp, const Signed *curve, double radius)
{
    const Square *square = curve->forwards;
    const Square *other = curve->backwards;
    double slope = 2 * square->coefficient * (curve->two_way ? fabs(curve->point) : curve->point);
    double offset = height_at(curve) - slope * curve->point;
    Term law[] = {{square->result, 1},
                  {square->argument, -slope},
                  {other->result, -1},
                  {other->argument, slope}};
    lp_add_row(lp, offset, offset, (Terms){law, curve->two_way ? 4 : 2}, TAG_NEWTON);
    Term net[] = {{square->argument, 1}, {other->argument, -1}};
    double reach = radius * (square->high - square->low);
    lp_add_row(lp, curve->point - reach, curve->point + reach, (Terms){net, curve->two_way ? 2 : 1},
               TAG_NEWTON);
}

static bool keeps_the_law(const Descent *descent)
{
    Signed curve;
    for (guint i = 0; i < descent->search->program->squares->len; i++)
        if (read_curve(descent, i, &curve) &&
            fabs(curve.result - height_at(&curve)) >
                curve_tolerance(descent->search, curve.forwards, curve.point) + SLACK)
            return false;
    return true;
}

static LpStatus solve_on_tangents(Search *search)
{
    search->solves++;
    return lp_solve(search->lp);
}

static bool take_step(const Descent *descent, double radius)
{
    Search *search = descent->search;
    lp_remove_tagged(descent->lp, TAG_NEWTON);
    for (guint i = 0; i < search->program->squares->len; i++) {
        Signed curve;
        if (read_curve(descent, i, &curve))
            linearise(descent->lp, &curve, radius);
        else if (!curve.forwards->exact)
            curve_draw_near(search, i);
    }
    return solve_on_tangents(search) == LP_OPTIMAL;
}

/* Takes steps until the law holds. Returns whether it does. */
static bool converge(const Descent *descent, double radius)
{
    for (int step = 0; step < MOST_STEPS && radius < 2 && !search_is_over(descent->search);
         step++) {
        bool solved = take_step(descent, radius);
        if (solved && keeps_the_law(descent))
            return true;
        radius *= solved ? SHRINKING : 1 / (SHRINKING * SHRINKING);
    }
    return false;
}

static Var most_fractional(const Search *search)
{
    Var chosen = NO_VAR;
    double most = WHOLE;
    for (guint i = 0; i < search->program->integers->len; i++) {
        double fraction = fraction_of(lp_values(search->lp)[search_integer(search, i)]);
        if (fraction > most) {
            most = fraction;
            chosen = search_integer(search, i);
        }
    }
    return chosen;
}

static void widen_region(Lp *lp)
{
    for (Row row = 0; row < lp_row_count(lp); row++)
        if (lp_row_tag(lp, row) == TAG_NEWTON)
            lp_widen_row(lp, row, WIDENING);
}

/* The last steps leave a small trust region, in which a whole number may be out of reach, or within
 * reach only by shedding load. The region is then widened. */
static bool round_one(Search *search, Var var)
{
    guint mark = pins_mark(search);
    double ceiling = lp_objective(search->lp) + CHEAP_ROUNDING * search->size;
    for (int widenings = 0;; widenings++) {
        bool rounded = pins_round(search, var, solve_on_tangents);
        if (widenings == MOST_WIDENINGS || (rounded && lp_objective(search->lp) <= ceiling))
            return rounded;
        pins_undo(search, mark);
        widen_region(search->lp);
        if (solve_on_tangents(search) != LP_OPTIMAL)
            return false;
        if (fraction_of(lp_values(search->lp)[var]) <= WHOLE) {
            double value = round(lp_values(search->lp)[var]);
            pins_narrow(search, (Bounds){var, value, value});
            return true;
        }
    }
}

/* Fixes the integers one by one on the tangents. */
static bool round_integers(Search *search)
{
    for (Var var = most_fractional(search); var != NO_VAR; var = most_fractional(search))
        if (!round_one(search, var))
            return false;
    return true;
}

static bool find_point(const Descent *descent)
{
    Search *search = descent->search;
    curves_drop_tangents(search);
    if (!converge(descent, FIRST_RADIUS))
        return false;
    descent_orient(descent);
    for (int tries = 0; tries < MOST_ROUNDINGS; tries++) {
        if (!converge(descent, ROUNDING_RADIUS) || !round_integers(search))
            return false;
        if (keeps_the_law(descent))
            return true;
    }
    return false;
}

bool newton_offer(const Descent *descent)
{
    Search *search = descent->search;
    guint mark = pins_mark(search);
    bool found = find_point(descent);
    lp_remove_tagged(descent->lp, TAG_NEWTON);
    found = found && isfinite(pins_offer(search));
    if (!search->pinned)
        pins_undo(search, mark);
    return found;
}
