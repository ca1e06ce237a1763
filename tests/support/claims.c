#include "tests/support/claims.h"

/* Two solves of the same plan agree to the LP solver's tolerances. */
static const double ROUNDING = 1e-6;

void assert_cost(const Known *known, const char *what, double cost, double excess)
{
    double above = (cost - known->optimum) / fabs(known->optimum);
    cr_assert(above >= -known->precision && above <= fmax(excess, known->precision),
              "%s: %s gives %.10g, which is %+.2e from the optimum %.10g", known->label, what, cost,
              above, known->optimum);
}

static void assert_bound_holds(const Known *known, const char *out, double gap)
{
    double bound = test_number(test_result(out), "bound");
    cr_assert(bound <= known->optimum + known->precision * fabs(known->optimum),
              "%s: the bound %.10g is above the optimum %.10g", known->label, bound,
              known->optimum);
    /* Integers inside a slot can leave a gap, but then the status may not claim a proof. */
    double cost = test_objective(out);
    if (g_str_equal(test_string(test_result(out), "status"), "optimal"))
        cr_assert(cost - bound <= (gap + ROUNDING) * fabs(cost),
                  "%s: %.10g is called optimal at the bound %.10g", known->label, cost, bound);
}

void assert_plan_costs_no_more(const Known *known, const char *out)
{
    const char *command = test_text("evaluate --plan %s", test_quoted(test_path(out, "plan.csv")));
    double cost = test_objective(test_solve(command, known->folder, known->options));
    double reported = test_objective(out);
    cr_assert(cost <= reported + ROUNDING * fabs(reported), "%s: the plan costs %.10g, not %.10g",
              known->label, cost, reported);
    assert_cost(known, "evaluate", cost, INFINITY);
}

void assert_central_solves(const Known *known)
{
    const char *out = test_solve("central", known->folder, known->options);
    assert_cost(known, "central", test_objective(out), 1e-5);
    assert_bound_holds(known, out, 1e-6);
    assert_plan_costs_no_more(known, out);
}

void assert_simulate_solves(const Known *known, const char *disclosure, double excess)
{
    const char *command = test_text("simulate --quiet --disclosure %s", disclosure);
    const char *out = test_solve(command, known->folder, known->options);
    assert_cost(known, command, test_objective(out), excess);
    if (g_str_equal(disclosure, "joint-cost"))
        assert_bound_holds(known, out, 1e-4);
    assert_plan_costs_no_more(known, out);
}

const char *assert_all_solve(const char *folder, double optimum)
{
    assert_near(test_cbc_optimum(folder, ""), optimum, 1e-6);
    assert_near(test_objective(test_solve("central --gap 1e-7", folder, "")), optimum, 1e-6);
    const char *out = test_solve("simulate --gap 1e-6", folder, "");
    assert_near(test_objective(out), optimum, 1e-5);
    return out;
}
