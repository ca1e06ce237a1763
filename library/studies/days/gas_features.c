#include "common/study/numbers.h"
#include "gas_agent/calendar.h"
#include "library/studies/days/day_features.h"

void gas_features_add(const Operator *owner, DayFeatures *features)
{
    const Gas *gas = (const Gas *)owner;
    double *total = day_features_add(features, features->totals);
    for (int node = 0; node < (int)gas->base.sites->len; node++) {
        double *own = day_features_add(features, features->shape);
        for (int day = 0; day < features->days; day++)
            own[day] = calendar_demand(gas, node, gas->base.study->period_count - 1, day);
        numbers_add(total, 1, own, features->days);
    }
    g_ptr_array_add(features->shape, numbers_copy(total, features->days));
    g_ptr_array_add(features->stresses, numbers_copy(total, features->days));
}
