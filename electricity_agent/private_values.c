#include "electricity_agent/private_values.h"

#include "common/model/private_value.h"
#include "electricity_agent/generation/generator.h"

static void add(GArray *values, const Generator *plant, const char *what, bool is_price,
                double value)
{
    PrivateValue entry = {plant->asset.table, plant->asset.id, what, is_price, value, plant->link};
    g_array_append_val(values, entry);
}

void power_list_private_values(const Operator *self, GArray *values)
{
    for (guint i = 0; i < self->assets->len; i++) {
        const Asset *asset = self->assets->pdata[i];
        if (!g_str_equal(asset->table, generator_table.name))
            continue;
        const Generator *plant = (const Generator *)asset;
        const Curve *heat = &plant->heat;
        double full = asset->capacity;
        if (plant->link < 0)
            continue;
        add(values, plant, "burn at full output", false,
            heat->no_load + (heat->linear + heat->quadratic * full) * full);
        add(values, plant, "gas price at which it curtails", true,
            (self->curtailment_cost - plant->cost.linear) / heat->linear);
        if (plant->has_second_fuel)
            add(values, plant, "gas price at which it changes fuel", true,
                plant->second_fuel.linear / heat->linear);
    }
}
