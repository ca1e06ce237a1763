#include "common/methods/fixed_trader.h"

#include "common/model/operation.h"

typedef struct {
    Operator base;
    const double *quantity;
    double shortfall_cost;
} FixedTrader;

static void add_operation(const Operator *self, Operation *operation)
{
    const FixedTrader *trader = (const FixedTrader *)self;
    const Study *study = self->study;
    const double *wanted = &trader->quantity[(operation->slot - study->slots) * study->link_count];
    bool firm = isinf(trader->shortfall_cost);
    for (int link = 0; link < study->link_count; link++) {
        const char *id = study->links[link].id;
        Var offtake = operation->offtake[link];
        Var missing = model_var(operation->model, 0, firm ? 0 : fabs(wanted[link]), "short.%s", id);
        model_row(operation->model, wanted[link], wanted[link],
                  TERMS({offtake, 1}, {missing, wanted[link] < 0 ? -1 : 1}), "wanted.%s", id);
        operation_charge(operation, missing, firm ? 0 : trader->shortfall_cost);
        operation_charge(operation, offtake,
                         (self->role == ROLE_GAS ? 1 : -1) * study->links[link].tariff);
    }
}

static void destroy(Operator *self)
{
    g_free(self);
}

Operator *fixed_trader_new(Role role, const Operator *facing, const double *quantity,
                           double shortfall_cost)
{
    FixedTrader *trader = g_new0(FixedTrader, 1);
    operator_init(&trader->base, role, facing->study);
    trader->base.risk_weight = facing->risk_weight;
    trader->base.confidence = facing->confidence;
    trader->base.curtailment_cost = NAN;
    trader->base.add_operation = add_operation;
    trader->base.destroy = destroy;
    trader->quantity = quantity;
    trader->shortfall_cost = shortfall_cost;
    return &trader->base;
}
