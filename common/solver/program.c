#include "common/solver/program.h"

#include "common/solver/tolerances.h"

/* Slack tangents are removed once there are this many for each square. Even ones never are. */
enum { MOST_TANGENTS = SQUARE_PIECES + 1 };

typedef struct {
    guint square;
    double point;
} Tangent;

static guint hash_tangent(const void *key)
{
    const Tangent *tangent = key;
    return tangent->square * 8191 + g_double_hash(&tangent->point);
}

static gboolean same_tangent(const void *left, const void *right)
{
    const Tangent *a = left;
    const Tangent *b = right;
    return a->square == b->square && a->point == b->point;
}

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
    program->drawn = g_hash_table_new_full(hash_tangent, same_tangent, g_free, NULL);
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
    g_hash_table_unref(program->drawn);
    g_free(program);
}

bool program_draw_tangent(Program *program, guint square, double point)
{
    Tangent tangent = {square, point + 0.0};
    if (g_hash_table_contains(program->drawn, &tangent))
        return false;
    g_hash_table_add(program->drawn, g_memdup2(&tangent, sizeof tangent));
    Term terms[3];
    int count = 0;
    double lower =
        square_tangent(&g_array_index(program->squares, Square, square), point, terms, &count);
    lp_add_row(program->lp, lower, INFINITY, (Terms){terms, count}, PROGRAM_TAG_TANGENT);
    return true;
}

void program_forget_tangents(Program *program)
{
    g_hash_table_remove_all(program->drawn);
}

/* The tangent that the point violates most is the one nearest to it. */
static bool add_violated_tangent(Program *program, guint index)
{
    const Square *square = &g_array_index(program->squares, Square, index);
    const double *values = lp_values(program->lp);
    double units = square->units == NO_VAR ? 1 : fmax(values[square->units], ROUNDING_NOISE);
    double point = square_touch(square, values[square->argument] / units);
    Term terms[3];
    int count = 0;
    double lower = square_tangent(square, point, terms, &count);
    double violation = lower - terms_value((Terms){terms, count}, values);
    return violation > TANGENT_TOLERANCE * square_height(square) &&
           program_draw_tangent(program, index, point);
}

static void remove_slack_tangents(Program *program)
{
    Lp *lp = program->lp;
    g_autofree bool *drop = g_new(bool, (gsize)lp_row_count(lp));
    for (Row row = 0; row < lp_row_count(lp); row++)
        drop[row] = lp_row_tag(lp, row) == PROGRAM_TAG_TANGENT && lp_row_is_slack(lp, row);
    lp_remove_rows(lp, drop);
    program_forget_tangents(program);
}

LpStatus program_solve(Program *program)
{
    if (g_hash_table_size(program->drawn) > MOST_TANGENTS * program->squares->len)
        remove_slack_tangents(program);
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
