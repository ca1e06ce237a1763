#include "common/model/flow_cost.h"

void flow_cost_charge(Operation *operation, FlowCost cost, Term flow, double share, const char *id)
{
    double reverse = isnan(cost.reverse) ? cost.forward : cost.reverse;
    if ((cost.forward == 0 && reverse == 0) || flow.coefficient == 0)
        return;
    Model *model = operation->model;
    if (model_var_at(model, flow.var)->lower >= 0) {
        operation_charge(operation, flow.var,
                         share * flow.coefficient *
                             (flow.coefficient > 0 ? cost.forward : -reverse));
        return;
    }
    Var along = model_var(model, 0, INFINITY, "along.%s", id);
    Var against = model_var(model, 0, INFINITY, "against.%s", id);
    model_row(model, 0, 0, TERMS(flow, {along, -1}, {against, 1}), "carried.%s", id);
    operation_charge(operation, along, share * cost.forward);
    operation_charge(operation, against, share * reverse);
}
