#include "common/model/price_ceiling.h"

/* Prices up to the first multiple of the usual one solve well. If any is higher, the ceiling is the
 * second. Prices below the least usual one only break ties. */
static const double SAFE_RATIO = 1e8;
static const double CEILING_RATIO = 1e7;
static const double LEAST_USUAL_PRICE = 0.1;

static int compare_numbers(const void *left, const void *right)
{
    double a = *(const double *)left;
    double b = *(const double *)right;
    return (a > b) - (a < b);
}

static double median_of(GArray *values)
{
    g_array_sort(values, compare_numbers);
    return values->len > 0 ? g_array_index(values, double, (values->len - 1) / 2) : 0;
}

/* The median price, or the median capex for each hour of a unit of capacity if that is higher. */
static double usual_price(const Operator *owner, const GArray *prices)
{
    g_autoptr(GArray) running = g_array_new(FALSE, FALSE, sizeof(double));
    for (guint i = 0; i < prices->len; i++) {
        const StatedPrice *price = &g_array_index(prices, StatedPrice, i);
        if (!price->penalty && price->value > 0)
            g_array_append_vals(running, &price->value, 1);
    }
    double hours = 0;
    for (int day = 0; day < owner->study->day_count; day++)
        hours += 24 * owner->study->days[day].count * study_years(owner->study);
    g_autoptr(GArray) building = g_array_new(FALSE, FALSE, sizeof(double));
    for (guint i = 0; hours > 0 && i < owner->assets->len; i++) {
        const Asset *asset = owner->assets->pdata[i];
        double price = asset->capex / hours / (isinf(asset->capacity) ? 1 : asset->capacity);
        if (price > 0 && isfinite(price))
            g_array_append_val(building, price);
    }
    return fmax(fmax(median_of(running), median_of(building)), LEAST_USUAL_PRICE);
}

void price_ceiling_set(Operator *owner, const GArray *prices, Faults *faults)
{
    double usual = usual_price(owner, prices);
    for (guint i = 0; i < prices->len; i++) {
        const StatedPrice *price = &g_array_index(prices, StatedPrice, i);
        if (!(price->value > SAFE_RATIO * usual))
            continue;
        owner->price_ceiling = CEILING_RATIO * usual;
        faults_warn(faults, price->origin.file, price->origin.line,
                    "%s %g is too far above the other prices to solve with, so the search counts "
                    "it as %.3g; a plan that pays it is costed in full, but cannot be proven "
                    "optimal",
                    price->column, price->value, price_ceiling_apply(owner, price->value));
    }
}

double price_ceiling_apply(const Operator *owner, double price)
{
    double ceiling = owner->price_ceiling;
    return price > ceiling ? ceiling * (1 + (double)log10l(price / ceiling) / 10) : price;
}
