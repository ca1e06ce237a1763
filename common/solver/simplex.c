#include "common/solver/simplex.h"

#include "common/solver/clp_settings.h"
#include "common/solver/tolerances.h"

#include <malloc.h>

/* A method that has taken this many steps for each row and column is going round in circles. */
enum { FIRST_PATIENCE = 1, LAST_PATIENCE = 8 };
enum {
    CLP_OPTIMAL = 0,
    CLP_INFEASIBLE = 1,
    CLP_EMPTY_PROBLEM = 6,
    CLP_PERTURB = 50,
    CLP_PERTURB_IF_STALLED = 100
};

/* Clp allocates and frees its work areas in every solve. Left to itself, malloc would hand that
 * memory back to the system each time, which takes a quarter of a run. */
static void *keep_freed_memory(void *unused)
{
    enum { KEPT_BYTES = 32 << 20 };
    mallopt(M_MMAP_THRESHOLD, KEPT_BYTES);
    mallopt(M_TRIM_THRESHOLD, KEPT_BYTES);
    return unused;
}

Clp_Simplex *simplex_new(void)
{
    static GOnce once = G_ONCE_INIT;
    g_once(&once, keep_freed_memory, NULL);
    Clp_Simplex *clp = Clp_newModel();
    Clp_setLogLevel(clp, 0);
    /* Clp would scale afresh at every solve, which costs as much as a warm solve itself. */
    Clp_scaling(clp, 0);
    return clp;
}

/* The least and the greatest that factor × a value between two of Clp's bounds adds to a sum. */
static void add_span(double span[2], double factor, double lower, double upper)
{
    if (fabs(factor) < RAY_NOISE)
        return;
    span[0] += factor * (factor > 0 ? lower : upper);
    span[1] += factor * (factor > 0 ? upper : lower);
}

/* Whether Clp's ray is a Farkas certificate: a sum of rows that no values within the bounds meet.
 */
static bool proves_infeasible(Clp_Simplex *clp)
{
    double *ray = Clp_infeasibilityRay(clp);
    if (!ray)
        return false;
    double largest = 0;
    for (Row row = 0; row < Clp_numberRows(clp); row++)
        largest = fmax(largest, fabs(ray[row]));
    double span[2] = {0, 0};
    for (Row row = 0; row < Clp_numberRows(clp); row++)
        add_span(span, -ray[row] / largest, Clp_rowLower(clp)[row], Clp_rowUpper(clp)[row]);
    const int *rows = Clp_getIndices(clp);
    const double *elements = Clp_getElements(clp);
    for (Var var = 0; var < Clp_numberColumns(clp); var++) {
        CoinBigIndex first = Clp_getVectorStarts(clp)[var];
        CoinBigIndex end = first + Clp_getVectorLengths(clp)[var];
        double factor = 0;
        for (CoinBigIndex i = first; i < end; i++)
            factor += ray[rows[i]] * elements[i];
        add_span(span, factor / largest, Clp_columnLower(clp)[var], Clp_columnUpper(clp)[var]);
    }
    Clp_freeRay(clp, ray);
    return span[0] > RAY_NOISE || span[1] < -RAY_NOISE;
}

/* Factorising takes time for every row, and a step of a large sparse program does not. */
static void space_factorisations(Clp_Simplex *clp)
{
    enum { USUAL_STEPS = 200, MOST_STEPS = 1000, MANY_ROWS = 10000, ROWS_A_STEP = 25 };
    int rows = Clp_numberRows(clp);
    clp_refactorise_after(clp,
                          rows < MANY_ROWS ? USUAL_STEPS : MIN(rows / ROWS_A_STEP, MOST_STEPS));
}

/* Runs one simplex method and returns whether it reached a clean verdict. */
static bool run_simplex(Clp_Simplex *clp, bool primal, bool degenerate, int patience, double *work)
{
    int size = Clp_numberRows(clp) + Clp_numberColumns(clp);
    Clp_setMaximumIterations(clp, 1000 + patience * size);
    Clp_setPerturbation(clp, degenerate ? CLP_PERTURB : CLP_PERTURB_IF_STALLED);
    space_factorisations(clp);
    if (primal)
        Clp_primal(clp, 0);
    else
        Clp_dual(clp, 0);
    double entries = Clp_getNumElements(clp);
    double step = (degenerate ? 0.02 : 0.05) * Clp_numberRows(clp) +
                  0.003 * Clp_numberColumns(clp) + 0.0005 * entries;
    *work +=
        30 + 0.4 * size + (degenerate ? 0.03 : 0.1) * entries + step * Clp_numberIterations(clp);
    int status = Clp_status(clp);
    int detail = Clp_secondaryStatus(clp);
    /* With free variables, the dual method can call a feasible program infeasible. */
    if (status == CLP_INFEASIBLE)
        return primal || proves_infeasible(clp);
    return status == CLP_OPTIMAL && (detail == 0 || detail == CLP_EMPTY_PROBLEM);
}

LpStatus simplex_solve(Clp_Simplex *clp, bool primal, bool degenerate, bool hasty, double *work)
{
    if (hasty && !run_simplex(clp, false, degenerate, 0, work))
        return LP_FAILED;
    if (!hasty && !run_simplex(clp, primal, degenerate, FIRST_PATIENCE, work) &&
        !run_simplex(clp, !primal, degenerate, FIRST_PATIENCE, work)) {
        Clp_copyinStatus(clp, NULL);
        Clp_scaling(clp, 3);
        if (!run_simplex(clp, false, true, LAST_PATIENCE, work))
            run_simplex(clp, true, true, LAST_PATIENCE, work);
        Clp_scaling(clp, 0);
    }
    if (Clp_status(clp) == CLP_OPTIMAL)
        return LP_OPTIMAL;
    return Clp_status(clp) == CLP_INFEASIBLE ? LP_INFEASIBLE : LP_FAILED;
}

bool simplex_cross_over(Clp_Simplex *clp)
{
    Clp_setMaximumIterations(clp, 1000 + Clp_numberRows(clp) + Clp_numberColumns(clp));
    Clp_setPerturbation(clp, CLP_PERTURB_IF_STALLED);
    space_factorisations(clp);
    Clp_primal(clp, 1);
    return Clp_status(clp) == CLP_OPTIMAL;
}
