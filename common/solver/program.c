#include "common/solver/program.h"

#include "common/solver/tolerances.h"

static Program *create(const Model *model, Lp *lp)
{
    Program *program = g_new0(Program, 1);
    program->lp = lp;
    program->effort = 1;
    program->integers = g_array_new(FALSE, FALSE, sizeof(Var));
    for (Var var = 0; var < (int)model->vars->len; var++)
        if (model_var_at(model, var)->integer)
            g_array_append_val(program->integers, var);
    program->squares = g_array_copy(model->squares);
    program->two_ways = g_array_copy(model->two_ways);
    program->drawn = g_new0(bool, (gsize)model->squares->len *(SQUARE_PIECES + 1));
    return program;
}

Program *program_new(const Model *model)
{
    return create(model, lp_new(model));
}

Program *program_new_reduced(const Model *model)
{
    return create(model, lp_new_reduced(model));
}

void program_destroy(Program *program)
{
    if (!program)
        return;
    program_release(program);
    lp_destroy(program->lp);
    g_array_unref(program->integers);
    g_array_unref(program->squares);
    g_array_unref(program->two_ways);
    g_free(program->drawn);
    g_free(program);
}

/* The tangent that the point violates most is the one nearest to it. */
static int nearest_piece(const Square *square, const double *values)
{
    double units = square->units == NO_VAR ? 1 : fmax(values[square->units], ROUNDING_NOISE);
    double place = (values[square->argument] / units - square->low) / (square->high - square->low);
    return (int)lround(fmin(fmax(place, 0), 1) * SQUARE_PIECES);
}

static bool add_violated_tangent(Program *program, guint index)
{
    const Square *square = &g_array_index(program->squares, Square, index);
    const double *values = lp_values(program->lp);
    int piece = nearest_piece(square, values);
    bool *drawn = &program->drawn[index * (SQUARE_PIECES + 1) + (guint)piece];
    Term terms[3];
    int count = 0;
    double lower = square_tangent(square, piece, terms, &count);
    double reach = fmax(fabs(square->low), fabs(square->high));
    double violation = lower - terms_value((Terms){terms, count}, values);
    if (*drawn || violation <= TANGENT_TOLERANCE * square->coefficient * reach * reach)
        return false;
    lp_add_row(program->lp, lower, INFINITY, (Terms){terms, count}, PROGRAM_TAG_TANGENT);
    *drawn = true;
    return true;
}

LpStatus program_solve(Program *program)
{
    for (;;) {
        LpStatus status = lp_solve(program->lp);
        bool added = false;
        for (guint i = 0; status == LP_OPTIMAL && i < program->squares->len; i++)
            added |= add_violated_tangent(program, i);
        if (!added)
            return status;
    }
}

bool program_is_convex(const Program *program)
{
    return program->integers->len == 0 && !squares_any_exact(program->squares);
}
