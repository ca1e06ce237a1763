#include "gas_agent/throughput.h"

#include "common/model/security/criterion.h"
#include "gas_agent/assets/kinds.h"
#include "gas_agent/calendar.h"

/* Where neither supply nor demand has a limit, the answer is this many times all that the case
 * does state, and no less than the floor. */
static const double UNLIMITED_FACTOR = 100;
static const double UNLIMITED_FLOOR = 1e6;

static double peak_demand(const Gas *gas)
{
    const Study *study = gas->base.study;
    double peak = 0;
    for (int period = 0; period < study->period_count; period++) {
        for (int day = 0; day < study->day_count; day++) {
            double total = 0;
            for (int node = 0; node < gas->node_count; node++)
                total += calendar_demand(gas, node, period, day);
            peak = fmax(peak, total);
        }
    }
    return peak;
}

static double stated_capacity(const Gas *gas)
{
    double total = 0;
    for (guint i = 0; i < gas->base.assets->len; i++) {
        const Asset *asset = gas->base.assets->pdata[i];
        double capacity = asset->capacity * most_units(asset);
        total += isfinite(capacity) ? capacity : 0;
    }
    return total;
}

double throughput_of(const Gas *gas)
{
    const Supply *supplies = table_rows(gas->tables[GAS_SUPPLIES]);
    const Compressor *compressors = table_rows(gas->tables[GAS_COMPRESSORS]);
    double given = 0;
    double taken = peak_demand(gas) * (1 + criterion_top_rise(&gas->base));
    for (int i = 0; i < table_count(gas->tables[GAS_SUPPLIES]); i++) {
        double units = most_units(&supplies[i].asset);
        given += units > 0 ? supplies[i].asset.capacity * units : 0;
        taken -= fmin(supplies[i].minimum, 0) * units;
    }
    for (int node = 0; node < gas->node_count; node++)
        given += gas->nodes[node].backflow;
    const GasStore *stores = table_rows(gas->tables[GAS_STORES]);
    for (int i = 0; i < table_count(gas->tables[GAS_STORES]); i++) {
        given += stores[i].asset.capacity * most_units(&stores[i].asset);
        taken += stores[i].injection_capacity * most_units(&stores[i].asset);
    }
    for (int i = 0; i < table_count(gas->tables[GAS_COMPRESSORS]); i++)
        taken *= 1 + 2 * (compressors[i].fuel_share + compressors[i].most_lift_share);
    /* A limit that could bind would take the place of a price. */
    double most = 1.01 * (gas->base.study->link_count > 0 ? given : fmin(given, taken));
    if (isfinite(most))
        return most;
    return fmax(UNLIMITED_FACTOR * (taken + stated_capacity(gas)), UNLIMITED_FLOOR);
}
