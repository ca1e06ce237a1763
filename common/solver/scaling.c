#include "common/solver/scaling.h"

enum { PASSES = 4 };
static const double MATRIX_SPREAD = 1e8;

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

static double largest_bound(const ModelVar *var)
{
    return fmax(isfinite(var->lower) ? fabs(var->lower) : 0,
                isfinite(var->upper) ? fabs(var->upper) : 0);
}

/* Balancing fixes only the ratios between units. Their common size is set so that a typical bound
 * is about 100, which puts the solver's absolute tolerance near 1e-9 of it in any units. */
static void anchor(const Model *model, double *units)
{
    double exponents = 0;
    int count = 0;
    for (Var var = 0; var < (int)model->vars->len; var++) {
        double bound = largest_bound(model_var_at(model, var));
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
    g_autofree double *row_factors = g_new(double, model->rows->len + 1);
    for (Var var = 0; var < (int)model->vars->len; var++) {
        double bound = largest_bound(model_var_at(model, var));
        units[var] = bound > 0 ? bound : 1;
    }
    for (int pass = 0; pass < PASSES; pass++) {
        balance(model, true, units, row_factors);
        balance(model, false, row_factors, units);
    }
    anchor(model, units);
}
