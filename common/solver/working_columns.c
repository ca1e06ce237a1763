/* The bounds that parameters set, and the columns that are in the working set. */
#include "common/solver/working_parts.h"

/* For each row, about this many nonbasic columns stay: those with the least reduced cost. */
static const double SPARE_COLUMNS = 4;
enum { RANKS = 128 };
/* With fewer flows than this in all hours, a first solve takes only milliseconds as it is. */
enum { MANY_DEPENDENTS = 5000 };

/* A bounding row's first term is the variable, and its second the parameter. */
static void apply_bounding_row(Lp *lp, Row row)
{
    const LpRow *bounding = lp_row_at(lp, row);
    const Term *terms = &g_array_index(lp->terms, Term, bounding->first);
    const LpColumn *parameter = lp_column_at(lp, terms[1].var);
    if (parameter->lower != parameter->upper) {
        working_admit(lp, row, NO_VAR);
        return;
    }
    double part = terms[1].coefficient * parameter->lower;
    double from_lower = (bounding->lower - part) / terms[0].coefficient;
    double from_upper = (bounding->upper - part) / terms[0].coefficient;
    double lower = terms[0].coefficient > 0 ? from_lower : from_upper;
    double upper = terms[0].coefficient > 0 ? from_upper : from_lower;
    WorkingColumn *column = working_column(lp->working, terms[0].var);
    if (lower > column->lower) {
        column->lower = lower;
        column->lower_row = row;
    }
    if (upper < column->upper) {
        column->upper = upper;
        column->upper_row = row;
    }
}

bool working_narrow_bounds(Lp *lp)
{
    WorkingSet *working = lp->working;
    for (Var var = 0; var < column_count(lp); var++) {
        WorkingColumn *column = working_column(working, var);
        column->lower = lp_column_at(lp, var)->lower;
        column->upper = lp_column_at(lp, var)->upper;
        column->lower_row = column->upper_row = -1;
    }
    for (Row row = 0; working->sifts && row < (Row)lp->rows->len; row++)
        if (lp_row_at(lp, row)->kind == ROW_BOUNDING &&
            g_array_index(working->places, int, row) < 0)
            apply_bounding_row(lp, row);
    for (Var var = 0; var < column_count(lp); var++) {
        WorkingColumn *column = working_column(working, var);
        if (column->lower > column->upper + LP_TOLERANCE * lp_column_at(lp, var)->unit)
            return false;
        column->lower = MIN(column->lower, column->upper);
    }
    return true;
}

static void set_in(WorkingSet *working, WorkingColumn *column, bool in)
{
    working->stale |= column->in != in;
    column->in = in;
}

void working_place_columns(Lp *lp)
{
    WorkingSet *working = lp->working;
    for (Var var = 0; var < column_count(lp); var++) {
        WorkingColumn *column = working_column(working, var);
        bool fixed = column->lower == column->upper;
        if (column->status == BASIC)
            continue;
        bool up = column->status == FIXED ? lp_column_at(lp, var)->reduced_cost < 0
                                          : column->status == AT_UPPER;
        up = isfinite(column->upper) && (up || isinf(column->lower));
        double *value = &g_array_index(lp->values, double, var);
        *value = up ? column->upper : column->lower;
        column->status = fixed ? FIXED : up ? AT_UPPER : AT_LOWER;
        if (isinf(*value)) {
            *value = 0;
            column->status = AT_ZERO;
        }
    }
}

static bool is_at_bound(const WorkingColumn *column)
{
    return column->status == AT_LOWER || column->status == AT_UPPER;
}

static bool is_held_out(const Lp *lp, Var var)
{
    return lp->working->unlinked && lp_column_at(lp, var)->kind == VAR_LINKING;
}

/* Whether a column may enter or leave the working set. */
static bool is_optional(const Lp *lp, Var var)
{
    return is_at_bound(working_column(lp->working, var)) && !is_held_out(lp, var);
}

bool working_pays_to_unlink(const Lp *lp)
{
    int dependents = 0;
    bool linked = false;
    for (Var var = 0; lp->elimination && var < column_count(lp); var++) {
        VarKind kind = lp_column_at(lp, var)->kind;
        dependents += kind == VAR_DEPENDENT;
        linked |= kind == VAR_LINKING && is_at_bound(working_column(lp->working, var));
    }
    return linked && dependents >= MANY_DEPENDENTS;
}

void working_link(Lp *lp)
{
    for (Var var = 0; var < column_count(lp); var++) {
        WorkingColumn *column = working_column(lp->working, var);
        if (is_held_out(lp, var) && is_at_bound(column)) {
            set_in(lp->working, column, true);
            column->idle = 0;
        }
    }
    lp->working->unlinked = false;
}

void working_rank_columns(Lp *lp)
{
    for (Var var = 0; var < column_count(lp); var++) {
        const LpColumn *column = lp_column_at(lp, var);
        double size = column->reduced_cost * column->unit * lp->working->cost_factor;
        GDoubleIEEE754 square = {size * size};
        int exponent = (int)square.mpn.biased_exponent - G_IEEE754_DOUBLE_BIAS + 1;
        working_column(lp->working, var)->rank =
            (unsigned char)CLAMP(exponent + RANKS / 2, 0, RANKS - 1);
    }
}

/* The least rank up to which there are this many columns at a bound. */
static int rank_for(const Lp *lp, double wanted)
{
    int counts[RANKS] = {0};
    for (Var var = 0; var < column_count(lp); var++)
        counts[working_column(lp->working, var)->rank] += is_optional(lp, var);
    int rank = 0;
    for (int count = counts[0]; rank + 1 < RANKS && count < wanted;)
        count += counts[++rank];
    return rank;
}

void working_sift_columns(Lp *lp)
{
    WorkingSet *working = lp->working;
    working->reach = rank_for(lp, SPARE_COLUMNS * working->constraints->len);
    for (Var var = 0; var < column_count(lp); var++) {
        WorkingColumn *column = working_column(working, var);
        if (column->status == BASIC)
            continue;
        bool near = column->idle < COLUMN_PATIENCE || column->rank <= working->reach;
        set_in(working, column,
               column->status == AT_ZERO || column->status == SUPERBASIC ||
                   (is_optional(lp, var) && near));
        column->idle = (unsigned char)MIN(column->idle + 1, COLUMN_PATIENCE);
    }
}

bool working_admit_priced(Lp *lp)
{
    WorkingSet *working = lp->working;
    bool any = false;
    for (Var var = 0; var < column_count(lp); var++) {
        WorkingColumn *column = working_column(working, var);
        if (column->in || !is_optional(lp, var))
            continue;
        double gain = lp_column_at(lp, var)->reduced_cost * lp_column_at(lp, var)->unit *
                      working->cost_factor;
        if ((column->status == AT_UPPER ? gain : -gain) > LP_TOLERANCE) {
            set_in(working, column, true);
            any = true;
        }
    }
    return any;
}

bool working_widen(Lp *lp)
{
    WorkingSet *working = lp->working;
    int in = 0;
    int out = 0;
    for (Var var = 0; var < column_count(lp); var++) {
        const WorkingColumn *column = working_column(working, var);
        in += is_optional(lp, var) && column->rank <= working->reach;
        out += is_optional(lp, var) && !column->in;
    }
    working->reach = rank_for(lp, in + MAX(in, out / 2) + 1);
    for (Var var = 0; var < column_count(lp); var++) {
        WorkingColumn *column = working_column(working, var);
        if (is_optional(lp, var) && column->rank <= working->reach)
            set_in(working, column, true);
    }
    return out > 0;
}

void working_price_bounding_rows(Lp *lp)
{
    for (Var var = 0; var < column_count(lp); var++) {
        const WorkingColumn *column = working_column(lp->working, var);
        double cost = lp_column_at(lp, var)->reduced_cost;
        Row row = cost > 0 ? column->lower_row : column->upper_row;
        if (row >= 0 && cost != 0)
            lp_price_row(lp, row,
                         cost /
                             g_array_index(lp->terms, Term, lp_row_at(lp, row)->first).coefficient);
    }
}
