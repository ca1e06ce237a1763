#include "common/solver/exact_curves.h"

/* Shares of a square's greatest height: what is always allowed, which matters near an argument of
 * 0; and the violations that are worth a tangent. */
static const double LEAST_TOLERANCE = 1e-8;
static const double ROUGH_VIOLATION = 3e-4;
static const double GRID_VIOLATION = 1e-9;
enum { ROUGH_ROUNDS = 3, MOST_ROUNDS = 200, TANGENTS_KEPT = 4 };

double curve_units(const Square *square, const double *values)
{
    return square->units == NO_VAR ? 1 : values[square->units];
}

static double point_of(const Square *square, const double *values)
{
    double point = values[square->argument] / fmax(curve_units(square, values), 1e-12);
    return CLAMP(point, square->low, square->high);
}

/* The result, less the tangent at a point. */
static double above_line(const Square *square, double point, const double *values)
{
    return values[square->result] -
           square->coefficient * point *
               (2 * values[square->argument] - point * curve_units(square, values));
}

double curve_excess(const Square *square, const double *values)
{
    return above_line(square, point_of(square, values), values);
}

double curve_tolerance(const Search *search, const Square *square, double point)
{
    return 2 * search->options->tolerance * square->coefficient * point * point +
           LEAST_TOLERANCE * square_height(square);
}

double curve_miss(const Search *search, const Square *square, const double *values)
{
    if (!square->exact || curve_units(square, values) < 10 * WHOLE)
        return 0;
    return curve_excess(square, values) / curve_tolerance(search, square, point_of(square, values));
}

double curve_touch(const Search *search, const Square *square, double point)
{
    double grid = square_touch(square, point);
    double error = square->coefficient * (point - grid) * (point - grid);
    return !square->exact || 2 * error <= curve_tolerance(search, square, point) ? grid : point;
}

/* low ≤ result − the line through the curve's points at `first` and `second` ≤ high. */
static void add_secant(Search *search, const Square *square, const double ends[2],
                       const double range[2], int tag)
{
    double offset = square->coefficient * ends[0] * ends[1];
    Term terms[] = {{square->result, 1},
                    {square->argument, -square->coefficient * (ends[0] + ends[1])},
                    {square->units, offset}};
    double shift = square->units == NO_VAR ? offset : 0;
    lp_add_row(search->lp, range[0] - shift, range[1] - shift,
               (Terms){terms, square->units == NO_VAR ? 2 : 3}, tag);
}

void curve_add_line(Search *search, const Square *square, double point, double low, double high,
                    int tag)
{
    add_secant(search, square, (double[]){point, point}, (double[]){low, high}, tag);
}

static double give_at(const Search *search, const Square *square, double point)
{
    return search->options->give * curve_tolerance(search, square, point);
}

bool curve_draw(Search *search, guint index, double touch)
{
    const Square *square = search_square(search, index);
    if (touch == square_touch(square, touch))
        return program_draw_tangent(search->program, index, touch);
    curve_add_line(search, square, touch, -give_at(search, square, touch), INFINITY,
                   TAG_FINE_TANGENT);
    return true;
}

static bool draw_below(Search *search, guint index, Drawing drawing)
{
    const Square *square = search_square(search, index);
    const double *values = lp_values(search->lp);
    double point = point_of(square, values);
    if (drawing == DRAW_FINELY && curve_miss(search, square, values) < -1)
        return curve_draw(search, index, curve_touch(search, square, point));
    double grid = square_touch(square, point);
    double worth =
        (drawing == DRAW_ROUGHLY ? ROUGH_VIOLATION : GRID_VIOLATION) * square_height(square);
    return above_line(square, grid, values) < -worth && curve_draw(search, index, grid);
}

static bool draw_chord(Search *search, const Square *square)
{
    const double *values = lp_values(search->lp);
    if (curve_miss(search, square, values) <= 1)
        return false;
    Bounds bounds = {square->argument, lp_lower(search->lp, square->argument),
                     lp_upper(search->lp, square->argument)};
    double ends[2] = {fmax(bounds.lower, square->low), fmin(bounds.upper, square->high)};
    double chord = square->coefficient * ((ends[0] + ends[1]) * values[square->argument] -
                                          ends[0] * ends[1] * curve_units(square, values));
    double give = give_at(search, square, fmax(fabs(ends[0]), fabs(ends[1])));
    if (values[square->result] - chord - give <=
        (1 - search->options->give) * curve_tolerance(search, square, point_of(square, values)) / 2)
        return false;
    add_secant(search, square, ends, (double[]){-INFINITY, give}, TAG_CHORD);
    g_array_append_val(search->chords, bounds);
    return true;
}

static bool is_tangent(const Lp *lp, Row row)
{
    return lp_row_tag(lp, row) == PROGRAM_TAG_TANGENT || lp_row_tag(lp, row) == TAG_FINE_TANGENT;
}

/* Once tangents have piled up, removes those that the last solution does not touch. */
static void thin_tangents(Search *search)
{
    Lp *lp = search->lp;
    guint squares = search->program->squares->len;
    guint count = 0;
    for (Row row = 0; row < lp_row_count(lp); row++)
        count += is_tangent(lp, row);
    if (count <= TANGENTS_KEPT * squares + SQUARE_PIECES)
        return;
    g_autofree bool *drop = g_new(bool, (gsize)lp_row_count(lp));
    for (Row row = 0; row < lp_row_count(lp); row++)
        drop[row] = is_tangent(lp, row) && lp_row_is_slack(lp, row);
    lp_remove_rows(lp, drop);
    program_forget_tangents(search->program);
}

LpStatus curves_relax(Search *search, Drawing drawing, double cutoff)
{
    for (int round = 1; round <= MOST_ROUNDS; round++) {
        search->solves++;
        LpStatus status = lp_solve(search->lp);
        if (status != LP_OPTIMAL)
            return status;
        if (lp_objective(search->lp) >= cutoff)
            return LP_INFEASIBLE;
        if (drawing == DRAW_ROUGHLY && round == ROUGH_ROUNDS)
            return LP_OPTIMAL;
        if (round == 1)
            thin_tangents(search);
        bool added = false;
        for (guint i = 0; i < search->program->squares->len; i++)
            added |= draw_below(search, i, drawing) || draw_chord(search, search_square(search, i));
        if (!added)
            return LP_OPTIMAL;
    }
    return LP_FAILED;
}

void curves_drop_chords(Search *search)
{
    Lp *lp = search->lp;
    if (search->chords->len == 0)
        return;
    g_autofree bool *drop = g_new0(bool, (gsize)lp_row_count(lp));
    Bounds *chords = (void *)search->chords->data;
    guint kept = 0;
    const Bounds *chord = chords;
    for (Row row = 0; row < lp_row_count(lp); row++) {
        if (lp_row_tag(lp, row) != TAG_CHORD)
            continue;
        drop[row] =
            lp_lower(lp, chord->var) < chord->lower || lp_upper(lp, chord->var) > chord->upper;
        if (!drop[row])
            chords[kept++] = *chord;
        chord++;
    }
    g_array_set_size(search->chords, kept);
    lp_remove_rows(lp, drop);
}

int curves_worst(const Search *search, const double *values)
{
    int worst = -1;
    double largest = 0;
    for (guint i = 0; i < search->program->squares->len; i++) {
        const Square *square = search_square(search, i);
        double excess = curve_excess(square, values) / square_height(square);
        if (curve_miss(search, square, values) > 1 && excess > largest) {
            largest = excess;
            worst = (int)i;
        }
    }
    return worst;
}

void curve_draw_near(Search *search, guint index)
{
    const Square *square = search_square(search, index);
    curve_draw(search, index, square_touch(square, point_of(square, lp_values(search->lp))));
}

void curves_drop_tangents(Search *search)
{
    lp_remove_tagged(search->lp, PROGRAM_TAG_TANGENT);
    lp_remove_tagged(search->lp, TAG_FINE_TANGENT);
    program_forget_tangents(search->program);
}
