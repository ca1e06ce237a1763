#include "gas_agent/private_values.h"

#include "common/model/private_value.h"
#include "gas_agent/calendar.h"

static void add(GArray *values, PrivateValue value)
{
    g_array_append_val(values, value);
}

static void add_prices(const Gas *gas, const Supply *supply, GArray *values)
{
    for (int period = 0; period < gas->base.study->period_count; period++) {
        double price =
            calendar_price(gas, supply, period) / (1 - supply->loss_share) + supply->handling_cost;
        add(values,
            (PrivateValue){supply->asset.table, supply->asset.id, "price", true, price, -1});
    }
}

void gas_list_private_values(const Operator *self, GArray *values)
{
    const Gas *gas = (const Gas *)self;
    const Supply *supplies = table_rows(gas->tables[GAS_SUPPLIES]);
    for (int i = 0; i < table_count(gas->tables[GAS_SUPPLIES]); i++)
        add_prices(gas, &supplies[i], values);
    add(values,
        (PrivateValue){"operator.yaml", "", "curtailment cost", true, self->curtailment_cost, -1});
    for (const Node *node = gas->nodes; node < gas->nodes + gas->node_count; node++)
        if (node->curtailment_cost != self->curtailment_cost)
            add(values, (PrivateValue){"nodes", node->id, "curtailment cost", true,
                                       node->curtailment_cost, -1});
    for (guint i = 0; i < self->assets->len; i++) {
        const Asset *asset = self->assets->pdata[i];
        add(values,
            (PrivateValue){asset->table, asset->id, "capacity", false, asset->capacity, -1});
    }
}
