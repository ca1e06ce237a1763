#include "common/solver/milp.h"

#include "common/solver/cbc.h"
#include "common/solver/lp_parts.h"
#include "common/solver/scaling.h"
#include "common/solver/tolerances.h"

static const double SPREAD = 1e8;
/* The work of one LP, for each entry of the matrix; see lp_work. */
static const double WORK_PER_ENTRY = 0.3;

/* The program as Cbc gets it: scaled, and without its fixed columns and free rows. */
typedef struct {
    const Lp *lp;
    int columns;
    int *places; /* for each variable: its column, or -1 */
    double *units;
    double *lower;
    double *upper;
    double *costs;
    bool *integer;
    double cost_factor;
    double offset;
    GArray *starts;
    GArray *indices;
    GArray *elements;
    GArray *row_lower;
    GArray *row_upper;
} Scaled;

static void scaled_clear(Scaled *scaled)
{
    void *vectors[] = {scaled->places, scaled->units, scaled->lower,
                       scaled->upper,  scaled->costs, scaled->integer};
    for (size_t i = 0; i < G_N_ELEMENTS(vectors); i++)
        g_free(vectors[i]);
    GArray *arrays[] = {scaled->starts, scaled->indices, scaled->elements, scaled->row_lower,
                        scaled->row_upper};
    for (size_t i = 0; i < G_N_ELEMENTS(arrays); i++)
        g_array_unref(arrays[i]);
}

/* Multiplies numbers by the factor that centres them on 1, and returns it. */
static double centre_on_one(double *numbers, int count)
{
    double smallest = INFINITY;
    double largest = 0;
    for (int i = 0; i < count; i++) {
        smallest = numbers[i] != 0 ? fmin(smallest, fabs(numbers[i])) : smallest;
        largest = fmax(largest, fabs(numbers[i]));
    }
    double factor = scaling_factor(smallest, largest, SPREAD);
    for (int i = 0; i < count; i++)
        numbers[i] *= factor;
    return factor;
}

static void add_columns(Scaled *scaled, const GArray *integers)
{
    const Lp *lp = scaled->lp;
    g_autofree bool *integer = g_new0(bool, (gsize)lp_var_count(lp) + 1);
    for (guint i = 0; i < integers->len; i++)
        integer[g_array_index(integers, Var, i)] = true;
    for (Var var = 0; var < lp_var_count(lp); var++) {
        if (lp_lower(lp, var) == lp_upper(lp, var)) {
            scaled->places[var] = -1;
            scaled->offset += lp_cost(lp, var) * lp_lower(lp, var);
            continue;
        }
        int column = scaled->places[var] = scaled->columns++;
        double unit = scaled->units[column] = integer[var] ? 1 : lp_unit(lp, var);
        scaled->integer[column] = integer[var];
        scaled->lower[column] = lp_lower(lp, var) / unit;
        scaled->upper[column] = lp_upper(lp, var) / unit;
        scaled->costs[column] = lp_cost(lp, var) * unit;
    }
    scaled->cost_factor = centre_on_one(scaled->costs, scaled->columns);
}

/* A row of fixed columns alone is left to the caller, who has solved the relaxation. */
static void add_row(Scaled *scaled, double lower, double upper, Terms terms)
{
    guint first = scaled->elements->len;
    double fixed = 0;
    for (int i = 0; i < terms.count && (isfinite(lower) || isfinite(upper)); i++) {
        Term term = terms.items[i];
        int column = scaled->places[term.var];
        if (column < 0) {
            fixed += term.coefficient * lp_lower(scaled->lp, term.var);
        } else if (term.coefficient != 0) {
            double element = term.coefficient * scaled->units[column];
            g_array_append_val(scaled->indices, column);
            g_array_append_val(scaled->elements, element);
        }
    }
    int end = (int)scaled->elements->len;
    if (end == (int)first)
        return;
    double factor =
        centre_on_one(&g_array_index(scaled->elements, double, first), end - (int)first);
    double bounds[] = {(lower - fixed) * factor, (upper - fixed) * factor};
    g_array_append_val(scaled->row_lower, bounds[0]);
    g_array_append_val(scaled->row_upper, bounds[1]);
    g_array_append_val(scaled->starts, end);
}

static Scaled scaled_new(const Program *program)
{
    const Lp *lp = program->lp;
    gsize most = (gsize)lp_var_count(lp) + 1;
    Scaled scaled = {.lp = lp,
                     .places = g_new0(int, most),
                     .units = g_new0(double, most),
                     .lower = g_new(double, most),
                     .upper = g_new(double, most),
                     .costs = g_new(double, most),
                     .integer = g_new(bool, most),
                     .starts = g_array_set_size(g_array_new(FALSE, TRUE, sizeof(int)), 1),
                     .indices = g_array_new(FALSE, FALSE, sizeof(int)),
                     .elements = g_array_new(FALSE, FALSE, sizeof(double)),
                     .row_lower = g_array_new(FALSE, FALSE, sizeof(double)),
                     .row_upper = g_array_new(FALSE, FALSE, sizeof(double))};
    add_columns(&scaled, program->integers);
    for (Row row = 0; row < lp_row_count(lp); row++)
        if (lp_row_tag(lp, row) != PROGRAM_TAG_TANGENT)
            add_row(&scaled, lp_row_at(lp, row)->lower, lp_row_at(lp, row)->upper,
                    lp_row_terms(lp, row));
    for (guint i = 0; i < program->squares->len; i++) {
        for (int piece = 0; piece <= SQUARE_PIECES; piece++) {
            Term terms[3];
            int count = 0;
            double lower =
                square_tangent(&g_array_index(program->squares, Square, i), piece, terms, &count);
            add_row(&scaled, lower, INFINITY, (Terms){terms, count});
        }
    }
    return scaled;
}

static bool is_within(double value, double lower, double upper, double size)
{
    double room = MILP_FEASIBILITY_TOLERANCE * fmax(size, 1);
    return value >= lower - room && value <= upper + room;
}

static bool is_solution(const CbcProgram *program, const double *values)
{
    for (int column = 0; column < program->columns; column++) {
        double value = values[column];
        if (!is_within(value, program->lower[column], program->upper[column], fabs(value)) ||
            (program->integer[column] && !is_within(value, round(value), round(value), 1)))
            return false;
    }
    for (int row = 0; row < program->rows; row++) {
        double sum = 0;
        double size = 0;
        for (int i = program->row_starts[row]; i < program->row_starts[row + 1]; i++) {
            sum += program->elements[i] * values[program->indices[i]];
            size += fabs(program->elements[i] * values[program->indices[i]]);
        }
        if (!is_within(sum, program->row_lower[row], program->row_upper[row], size))
            return false;
    }
    return true;
}

MilpOutcome milp_solve(Program *program, const ExactOptions *options, double *values)
{
    Lp *lp = program->lp;
    Scaled scaled = scaled_new(program);
    CbcProgram given = {.columns = scaled.columns,
                        .rows = (int)scaled.row_lower->len,
                        .row_starts = (const void *)scaled.starts->data,
                        .indices = (const void *)scaled.indices->data,
                        .elements = (const void *)scaled.elements->data,
                        .row_lower = (const void *)scaled.row_lower->data,
                        .row_upper = (const void *)scaled.row_upper->data,
                        .lower = scaled.lower,
                        .upper = scaled.upper,
                        .costs = scaled.costs,
                        .offset = scaled.offset * scaled.cost_factor,
                        .integer = scaled.integer};
    CbcLimits limits = {.gap = options->gap,
                        .precision = EVALUATION_PRECISION,
                        .integrality = INTEGRALITY_TOLERANCE,
                        .solves = (double)options->solves,
                        .most_solves = (double)options->most_solves,
                        .should_stop = options->should_stop,
                        .context = options->context};
    g_autofree double *solution = g_new0(double, (gsize)scaled.columns + 1);
    CbcOutcome outcome = cbc_solve(&given, &limits, solution);
    lp->work += WORK_PER_ENTRY * (outcome.solves + 1) * scaled.elements->len;
    bool sound = outcome.found && is_solution(&given, solution);
    for (Var var = 0; sound && var < lp_var_count(lp); var++) {
        int column = scaled.places[var];
        values[var] = column < 0 ? lp_lower(lp, var) : solution[column] * scaled.units[column];
    }
    MilpOutcome result = {sound, outcome.stopped || sound != outcome.found,
                          outcome.bound / scaled.cost_factor};
    scaled_clear(&scaled);
    return result;
}

bool milp_is_requested(const char *place)
{
    return g_strcmp0(g_getenv("COPLAN_CBC"), place) == 0;
}
