#include "common/study/residuals.h"

#include "common/study/numbers.h"

#include <math.h>

static double root_mean_square(const Study *study, const double *values)
{
    double sum = 0;
    double weight = 0;
    for (int slot = 0; slot < study->slot_count; slot++) {
        const double *row = ROW(values, slot, study->link_count);
        sum += study->slots[slot].weight * numbers_dot(row, row, study->link_count);
        weight += study->slots[slot].weight * study->link_count;
    }
    return weight > 0 ? sqrt(sum / weight) : 0;
}

double residual_of_quantities(const Study *study, const double *asked, const double *offered)
{
    g_autofree double *difference = numbers_copy(asked, study_entry_count(study));
    numbers_add(difference, -1, offered, study_entry_count(study));
    double size = fmax(root_mean_square(study, asked), root_mean_square(study, offered));
    return root_mean_square(study, difference) / fmax(size, 1e-3);
}

double residual_price_size(const Study *study, const double *price)
{
    g_autofree double *full = numbers_copy(price, study_entry_count(study));
    for (int entry = 0; entry < study_entry_count(study); entry++)
        full[entry] += study->links[entry % study->link_count].tariff;
    double size = fmax(root_mean_square(study, full), root_mean_square(study, price));
    return size > 0 ? size : 1;
}

double residual_of_prices(const Study *study, const double *change, const double *price)
{
    return root_mean_square(study, change) / residual_price_size(study, price);
}
