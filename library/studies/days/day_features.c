#include "library/studies/days/day_features.h"

#include "common/study/numbers.h"

double *day_features_add(const DayFeatures *features, GPtrArray *list)
{
    double *vector = numbers_new(features->days);
    g_ptr_array_add(list, vector);
    return vector;
}

DayFeatures day_features_new(const Operator *owner)
{
    DayFeatures features = {owner->study->day_count, g_ptr_array_new_with_free_func(g_free),
                            g_ptr_array_new_with_free_func(g_free),
                            g_ptr_array_new_with_free_func(g_free)};
    if (owner->role == ROLE_ELECTRICITY)
        power_features_add(owner, &features);
    else
        gas_features_add(owner, &features);
    return features;
}

void day_features_clear(DayFeatures *features)
{
    g_clear_pointer(&features->shape, g_ptr_array_unref);
    g_clear_pointer(&features->totals, g_ptr_array_unref);
    g_clear_pointer(&features->stresses, g_ptr_array_unref);
}
