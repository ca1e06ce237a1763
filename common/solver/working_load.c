#include "common/solver/elimination.h"
#include "common/solver/scaling.h"
#include "common/solver/working_parts.h"

#include <float.h>

static const double COST_SPREAD = 1e8;
enum { STATUS_BITS = 7 };

static double clp_bound(double bound)
{
    return isinf(bound) ? copysign(DBL_MAX, bound) : bound;
}

/* What loading needs of a variable, packed so that the dense rows are read quickly. */
typedef struct {
    double outside; /* its value, if it is outside the working set; else 0 */
    double unit;
    int place;
} Packed;

static Packed *pack_columns(const Lp *lp, int *count)
{
    Packed *packed = g_new0(Packed, lp->columns->len + 1);
    const double *values = lp_values(lp);
    *count = 0;
    for (Var var = 0; var < column_count(lp); var++) {
        WorkingColumn *column = working_column(lp->working, var);
        bool in = column->in && lp_column_at(lp, var)->kind != VAR_DEPENDENT;
        column->place = in ? (*count)++ : -1;
        packed[var] = (Packed){in ? 0 : values[var], lp_column_at(lp, var)->unit, column->place};
    }
    return packed;
}

/* Returns what each constraint's columns outside the working set add to it. The same pass over the
 * dense rows counts the terms of each of Clp's columns, two places up in `counts`. */
static double *outside_parts(const Lp *lp, const Packed *packed, CoinBigIndex *counts)
{
    const WorkingSet *working = lp->working;
    double *parts = g_new(double, working->constraints->len + 1);
    for (guint place = 0; place < working->constraints->len; place++) {
        const Constraint *constraint = working_constraint(working, place);
        Terms terms =
            working->sifts || working->stale ? constraint_terms(lp, constraint) : NO_TERMS;
        double sum = constraint->constant;
        for (int i = 0; i < terms.count; i++) {
            const Packed *column = &packed[terms.items[i].var];
            sum += terms.items[i].coefficient * column->outside;
            counts[column->place + 2]++;
        }
        parts[place] = sum;
    }
    return parts;
}

/* `starts` comes with the counts of outside_parts. */
static void load_matrix(const Lp *lp, const Packed *packed, int columns, CoinBigIndex *starts)
{
    WorkingSet *working = lp->working;
    int rows = (int)working->constraints->len;
    starts[1] = 0;
    for (int column = 0; column < columns; column++)
        starts[column + 2] += starts[column + 1];
    CoinBigIndex count = starts[columns + 1];
    g_autofree int *indices = g_new(int, (gsize)count + 1);
    g_autofree double *elements = g_new(double, (gsize)count + 1);
    /* About half of the terms are left out, so a branch would be mispredicted. They all go to the
     * spare place at the end. */
    starts[0] = count;
    for (int row = 0; row < rows; row++) {
        const Constraint *constraint = working_constraint(working, (guint)row);
        Terms terms = constraint_terms(lp, constraint);
        for (int i = 0; i < terms.count; i++) {
            const Packed *column = &packed[terms.items[i].var];
            CoinBigIndex at = starts[column->place + 1];
            starts[column->place + 1] += column->place >= 0;
            indices[at] = row;
            elements[at] = terms.items[i].coefficient * column->unit * constraint->factor;
        }
    }
    starts[0] = 0;
    Clp_loadProblem(working->clp, columns, rows, starts, indices, elements, NULL, NULL, NULL, NULL,
                    NULL);
    working->stale = false;
}

static double cost_factor(const Lp *lp)
{
    double smallest = INFINITY;
    double largest = 0;
    for (Var var = 0; var < column_count(lp); var++) {
        const LpColumn *column = lp_column_at(lp, var);
        double size = fabs(column->cost) * column->unit;
        if (size > 0 && column->lower < column->upper) {
            smallest = MIN(smallest, size);
            largest = MAX(largest, size);
        }
    }
    return scaling_factor(smallest, largest, COST_SPREAD);
}

static void load_columns(const Lp *lp, unsigned char *basis)
{
    WorkingSet *working = lp->working;
    double *lower = Clp_columnLower(working->clp);
    double *upper = Clp_columnUpper(working->clp);
    double *costs = Clp_objective(working->clp);
    double *solution = Clp_primalColumnSolution(working->clp);
    working->cost_factor = cost_factor(lp);
    for (Var var = 0; var < column_count(lp); var++) {
        const WorkingColumn *column = working_column(working, var);
        if (column->place < 0)
            continue;
        double unit = lp_column_at(lp, var)->unit;
        lower[column->place] = clp_bound(column->lower / unit);
        upper[column->place] = clp_bound(column->upper / unit);
        costs[column->place] = lp_column_at(lp, var)->cost * unit * working->cost_factor;
        solution[column->place] = lp_values(lp)[var] / unit;
        basis[column->place] = column->status;
    }
}

static void load_rows(const Lp *lp, const double *parts, unsigned char *basis)
{
    WorkingSet *working = lp->working;
    for (guint place = 0; place < working->constraints->len; place++) {
        const Constraint *constraint = working_constraint(working, place);
        bool is_row = constraint->row >= 0;
        double lower =
            is_row ? lp_row_at(lp, constraint->row)->lower : lp_lower(lp, constraint->var);
        double upper =
            is_row ? lp_row_at(lp, constraint->row)->upper : lp_upper(lp, constraint->var);
        double outside = parts[place];
        Clp_rowLower(working->clp)[place] = clp_bound((lower - outside) * constraint->factor);
        Clp_rowUpper(working->clp)[place] = clp_bound((upper - outside) * constraint->factor);
        basis[place] = constraint->status;
    }
}

void working_load(Lp *lp)
{
    WorkingSet *working = lp->working;
    int columns = 0;
    g_autofree Packed *packed = pack_columns(lp, &columns);
    g_autofree CoinBigIndex *starts = g_new0(CoinBigIndex, (gsize)columns + 2);
    g_autofree double *outside = outside_parts(lp, packed, starts);
    if (working->stale)
        load_matrix(lp, packed, columns, starts);
    g_autofree unsigned char *basis = g_malloc((gsize)columns + working->constraints->len + 1);
    load_columns(lp, basis);
    load_rows(lp, outside, basis + columns);
    Clp_copyinStatus(working->clp, basis);
}

void working_read_basis(Lp *lp)
{
    WorkingSet *working = lp->working;
    const unsigned char *basis = Clp_statusArray(working->clp);
    for (Var var = 0; basis && var < column_count(lp); var++) {
        WorkingColumn *column = working_column(working, var);
        if (column->place < 0)
            continue;
        unsigned char status = basis[column->place] & STATUS_BITS;
        column->idle = status != BASIC && column->status != BASIC ? column->idle : 0;
        column->status = status;
    }
    for (guint place = 0; basis && place < working->constraints->len; place++)
        working_constraint(working, place)->status =
            basis[(guint)Clp_numberColumns(working->clp) + place] & STATUS_BITS;
}

static void read_values(Lp *lp)
{
    const double *scaled = Clp_getColSolution(lp->working->clp);
    double *values = (double *)(void *)lp->values->data;
    for (Var var = 0; var < column_count(lp); var++) {
        int place = working_column(lp->working, var)->place;
        if (place >= 0)
            values[var] = scaled[place] * lp_column_at(lp, var)->unit;
    }
    if (lp->elimination)
        elimination_values(lp->elimination, lp, values);
}

static double dual_at(const WorkingSet *working, guint place)
{
    return Clp_getRowPrice(working->clp)[place] * working_constraint(working, place)->factor /
           working->cost_factor;
}

static void read_duals(Lp *lp)
{
    const WorkingSet *working = lp->working;
    for (Var var = 0; var < column_count(lp); var++)
        lp_column_at(lp, var)->reduced_cost = lp_column_at(lp, var)->cost;
    for (Row row = 0; row < (Row)lp->rows->len; row++)
        lp_row_at(lp, row)->dual = 0;
    for (guint place = 0; place < working->constraints->len; place++) {
        const Constraint *constraint = working_constraint(working, place);
        if (constraint->row >= 0)
            lp_price_row(lp, constraint->row, dual_at(working, place));
        else
            lp_column_at(lp, constraint->var)->reduced_cost -= dual_at(working, place);
    }
    if (lp->elimination)
        elimination_duals(lp->elimination, lp);
    for (Var var = 0; var < column_count(lp); var++)
        if (working_column(working, var)->status == BASIC)
            lp_column_at(lp, var)->reduced_cost = 0;
    for (guint place = 0; place < working->constraints->len; place++)
        if (working_constraint(working, place)->row < 0)
            lp_column_at(lp, working_constraint(working, place)->var)->reduced_cost =
                dual_at(working, place);
}

void working_read_solution(Lp *lp)
{
    read_values(lp);
    read_duals(lp);
}
