#include "cli/studies/stand_in.h"

#include "common/model/operation.h"

typedef struct {
    Operator base;
    const double *quantity;
    double shortfall_cost;
} StandIn;

static void add_operation(const Operator *self, Operation *operation)
{
    const StandIn *stand_in = (const StandIn *)self;
    const Study *study = self->study;
    const double *wanted =
        &stand_in->quantity[(operation->slot - study->slots) * study->link_count];
    bool firm = isinf(stand_in->shortfall_cost);
    for (int link = 0; link < study->link_count; link++) {
        const char *id = study->links[link].id;
        Var offtake = operation->offtake[link];
        Var missing = model_var(operation->model, 0, firm ? 0 : fabs(wanted[link]), "short.%s", id);
        model_row(operation->model, wanted[link], wanted[link],
                  TERMS({offtake, 1}, {missing, wanted[link] < 0 ? -1 : 1}), "wanted.%s", id);
        operation_charge(operation, missing, firm ? 0 : stand_in->shortfall_cost);
        operation_charge(operation, offtake,
                         (self->role == ROLE_GAS ? 1 : -1) * study->links[link].tariff);
    }
}

static void destroy(Operator *self)
{
    g_free(self);
}

Operator *stand_in_new(Role role, const Operator *facing, const double *quantity,
                       double shortfall_cost)
{
    StandIn *stand_in = g_new0(StandIn, 1);
    operator_init(&stand_in->base, role, facing->study);
    stand_in->base.risk_weight = facing->risk_weight;
    stand_in->base.confidence = facing->confidence;
    stand_in->base.curtailment_cost = NAN;
    stand_in->base.add_operation = add_operation;
    stand_in->base.destroy = destroy;
    stand_in->quantity = quantity;
    stand_in->shortfall_cost = shortfall_cost;
    return &stand_in->base;
}
