#include "common/solver/scaling.h"

enum { PASSES = 4 };
static const double MATRIX_SPREAD = 1e8;
static const double IRRELEVANT_BOUND = 1e4;
static const double USUAL_NEED = 1e3;

double scaling_factor(double smallest, double largest, double spread)
{
    if (!(largest > 0))
        return 1;
    double centre = sqrt(largest) * sqrt(fmax(smallest, largest / spread));
    return ldexp(1, -ilogb(centre));
}

/* Sets the factors of all rows, or of all columns, given those of the other kind. */
static void balance(const Model *model, bool by_row, const double *others, double *factors)
{
    guint count = by_row ? model->rows->len : model->vars->len;
    g_autofree double *smallest = g_new0(double, count + 1);
    g_autofree double *largest = g_new0(double, count + 1);
    for (guint i = 0; i < model->entries->len; i++) {
        const ModelEntry *entry = &g_array_index(model->entries, ModelEntry, i);
        int own = by_row ? entry->row : entry->term.var;
        double size = fabs(entry->term.coefficient) * others[by_row ? entry->term.var : entry->row];
        smallest[own] = largest[own] > 0 ? MIN(smallest[own], size) : size;
        largest[own] = MAX(largest[own], size);
    }
    for (guint i = 0; i < count; i++)
        factors[i] = scaling_factor(smallest[i], largest[i], MATRIX_SPREAD);
}

/* The largest right-hand side of an equation, such as a demand. */
static double largest_need(const Model *model)
{
    double largest = 0;
    for (Row row = 0; row < (int)model->rows->len; row++)
        if (model_row_at(model, row)->lower == model_row_at(model, row)->upper)
            largest = MAX(largest, fabs(model_row_at(model, row)->lower));
    return largest > 0 ? largest : USUAL_NEED;
}

/* A bound far above every need, such as 1e9 for "no limit", says nothing of a variable's size. */
static double largest_bound(const ModelVar *var, double need)
{
    double bound = fmax(isfinite(var->lower) ? fabs(var->lower) : 0,
                        isfinite(var->upper) ? fabs(var->upper) : 0);
    return bound > IRRELEVANT_BOUND * need ? need : bound;
}

/* Balancing fixes only the ratios between units. Their common size is set so that a typical bound
 * is about 100, which puts the solver's absolute tolerance near 1e-9 of it in any units. */
static void anchor(const Model *model, double need, double *units)
{
    double exponents = 0;
    int count = 0;
    for (Var var = 0; var < (int)model->vars->len; var++) {
        double bound = largest_bound(model_var_at(model, var), need);
        if (bound > 0) {
            exponents += log2(bound / units[var] / 100);
            count++;
        }
    }
    for (guint var = 0; count > 0 && var < model->vars->len; var++)
        units[var] = ldexp(units[var], (int)lround(exponents / count));
}

void scaling_units(const Model *model, double *units)
{
    double need = largest_need(model);
    g_autofree double *row_factors = g_new(double, model->rows->len + 1);
    for (Var var = 0; var < (int)model->vars->len; var++) {
        double bound = largest_bound(model_var_at(model, var), need);
        units[var] = bound > 0 ? bound : 1;
    }
    for (int pass = 0; pass < PASSES; pass++) {
        balance(model, true, units, row_factors);
        balance(model, false, row_factors, units);
    }
    anchor(model, need, units);
}
