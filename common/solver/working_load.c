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

static int number_columns(const Lp *lp)
{
    int count = 0;
    for (Var var = 0; var < lp_var_count(lp); var++) {
        WorkingColumn *column = working_column(lp->working, var);
        column->place = column->in && lp_column_at(lp, var)->kind != VAR_DEPENDENT ? count++ : -1;
    }
    return count;
}

static void load_matrix(Lp *lp)
{
    WorkingSet *working = lp->working;
    int count = number_columns(lp);
    g_autofree CoinBigIndex *starts = g_new0(CoinBigIndex, (gsize)count + 2);
    for (guint place = 0; place < working->constraints->len; place++) {
        Terms terms = constraint_terms(lp, working_constraint(working, place));
        for (int i = 0; i < terms.count; i++) {
            int column = working_column(working, terms.items[i].var)->place;
            if (column >= 0)
                starts[column + 2]++;
        }
    }
    for (int column = 0; column < count; column++)
        starts[column + 2] += starts[column + 1];
    g_autofree int *indices = g_new(int, (gsize)starts[count + 1] + 1);
    g_autofree double *elements = g_new(double, (gsize)starts[count + 1] + 1);
    for (guint place = 0; place < working->constraints->len; place++) {
        const Constraint *constraint = working_constraint(working, place);
        Terms terms = constraint_terms(lp, constraint);
        for (int i = 0; i < terms.count; i++) {
            Term term = terms.items[i];
            int column = working_column(working, term.var)->place;
            if (column < 0)
                continue;
            CoinBigIndex at = starts[column + 1]++;
            indices[at] = (int)place;
            elements[at] = term.coefficient * lp_column_at(lp, term.var)->unit * constraint->factor;
        }
    }
    Clp_loadProblem(working->clp, count, (int)working->constraints->len, starts, indices, elements,
                    NULL, NULL, NULL, NULL, NULL);
    working->stale = false;
}

static double cost_factor(const Lp *lp)
{
    double smallest = INFINITY;
    double largest = 0;
    for (Var var = 0; var < lp_var_count(lp); var++) {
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
    for (Var var = 0; var < lp_var_count(lp); var++) {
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

/* What a constraint's columns outside the working set add to it. */
static double outside_part(const Lp *lp, const Constraint *constraint)
{
    Terms terms = lp->working->sifts ? constraint_terms(lp, constraint) : NO_TERMS;
    const double *values = lp_values(lp);
    double sum = constraint->constant;
    for (int i = 0; i < terms.count; i++)
        if (working_column(lp->working, terms.items[i].var)->place < 0)
            sum += terms.items[i].coefficient * values[terms.items[i].var];
    return sum;
}

static void load_rows(const Lp *lp, unsigned char *basis)
{
    WorkingSet *working = lp->working;
    for (guint place = 0; place < working->constraints->len; place++) {
        const Constraint *constraint = working_constraint(working, place);
        bool is_row = constraint->row >= 0;
        double lower =
            is_row ? lp_row_at(lp, constraint->row)->lower : lp_lower(lp, constraint->var);
        double upper =
            is_row ? lp_row_at(lp, constraint->row)->upper : lp_upper(lp, constraint->var);
        double outside = outside_part(lp, constraint);
        Clp_rowLower(working->clp)[place] = clp_bound((lower - outside) * constraint->factor);
        Clp_rowUpper(working->clp)[place] = clp_bound((upper - outside) * constraint->factor);
        basis[place] = constraint->status;
    }
}

void working_load(Lp *lp)
{
    WorkingSet *working = lp->working;
    if (working->stale)
        load_matrix(lp);
    int columns = Clp_numberColumns(working->clp);
    g_autofree unsigned char *basis = g_malloc((gsize)columns + working->constraints->len + 1);
    load_columns(lp, basis);
    load_rows(lp, basis + columns);
    Clp_copyinStatus(working->clp, basis);
}

void working_read_basis(Lp *lp)
{
    WorkingSet *working = lp->working;
    const unsigned char *basis = Clp_statusArray(working->clp);
    for (Var var = 0; basis && var < lp_var_count(lp); var++) {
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
    for (Var var = 0; var < lp_var_count(lp); var++) {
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
    for (Var var = 0; var < lp_var_count(lp); var++)
        lp_column_at(lp, var)->reduced_cost = lp_column_at(lp, var)->cost;
    for (Row row = 0; row < lp_row_count(lp); row++)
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
    for (Var var = 0; var < lp_var_count(lp); var++)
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
