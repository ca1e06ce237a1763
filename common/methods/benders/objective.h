/* What a plan costs, given each cut group's hourly cost components.
 *
 * A cut group has one cost component for each operator, and one more for each bid that gas holds.
 * The objective has a measure for each operator. A measure is a list of scenarios, each linear in
 * the plan and in one cost component, and its value is
 *
 *     Σ base · scenario + max { Σ share · scenario : 0 ≤ share ≤ cap, Σ share = mass }.
 *
 * For an operator whose data is here, that is its expected cost plus its weighted CVaR, in dual
 * form: base = probability, mass = risk_weight and cap = risk_weight · probability / (1 −
 * confidence). objective_load writes it as Rockafellar and Uryasev's rows. For the other operator
 * it is the largest of the lower bounds that are known on its cost. */
#pragma once

#include "common/methods/slots/cut_groups.h"
#include "common/model/investment.h"
#include "common/solver/lp.h"

typedef struct {
    Role measure;
    int component;
    int reference; /* an earlier scenario with nearly the same terms, or its own index; or -1 */
    double base;
    double cap;
    double constant;
    double *investment; /* for each decision, or NULL */
    GArray *hours;      /* Terms whose `var` is a cut group */
} Scenario;

typedef struct {
    const CutGroups *cut_groups;
    int decision_count;
    int component_count;
    double masses[OPERATOR_COUNT];
    GArray *scenarios; /* Scenario */
} Objective;

/* Starts with the measures of the operators that are not NULL. */
Objective *objective_new(const Investment *investment, const CutGroups *cut_groups,
                         const Operator *const operators[OPERATOR_COUNT]);
void objective_destroy(Objective *objective);

/* Adds a lower bound on an absent operator's cost: the constant plus each cut group's cost
 * component times its weight and its factor. NULL factors are all 1. */
void objective_add_bound(Objective *objective, Role role, int component, double constant,
                         const double *factors);

/* Removes all such bounds but the first `kept`. */
void objective_drop_bounds(Objective *objective, Role role, int kept);

int objective_scenario_count(const Objective *objective);
const Scenario *objective_scenario(const Objective *objective, int index);

/* A scenario's value. `components` has a row for each cut group; NULL counts as zeros. */
double objective_scenario_value(const Objective *objective, int index, const double *plan,
                                const double *components);

/* The objective's value, split by measure in `parts`. Fills `risk_weights` with each scenario's
 * base plus share. */
double objective_value(const Objective *objective, const double *plan, const double *components,
                       double parts[OPERATOR_COUNT], double *risk_weights);

/* The factor on each cut group's cost components under given risk weights, relative to the cut
 * group's weight. */
void objective_factors(const Objective *objective, const double *risk_weights, double *factors);

/* Appends a scenario's value to `terms` as an expression in an LP, and returns its constant. */
typedef double ScenarioExpression(void *context, int scenario, GArray *terms);

/* Makes the objective an LP's, and returns its constant. `unit` is a small amount of money. */
double objective_load(const Objective *objective, Lp *lp, double unit,
                      ScenarioExpression *expression, void *context);
