#include "electricity_agent/check/power_check.h"

#include "common/model/event_effects.h"
#include "common/study/events.h"
#include "common/study/numbers.h"
#include "electricity_agent/dc_line.h"
#include "electricity_agent/generation/generator.h"
#include "electricity_agent/power_to_gas.h"
#include "electricity_agent/series.h"
#include "electricity_agent/storage.h"

void power_check_inject(const PowerCheck *power, int bus, int block, double amount)
{
    ROW(power->surplus, bus, power->block_count)[block] += amount;
    ROW(power->traffic, bus, power->block_count)[block] += fabs(amount);
}

double power_check_factor(const PowerCheck *power, const Series *series, int block)
{
    return series ? series_at(series, power->check->slot->period, power->profile_rows[block]) : 1;
}

double power_check_mean_factor(const PowerCheck *power, const Series *series)
{
    double mean = 0;
    for (int block = 0; block < power->block_count; block++)
        mean += power->hours[block] / HOURS_A_DAY * power_check_factor(power, series, block);
    return mean;
}

double power_check_duration(const PowerCheck *power, int block)
{
    const LoadBlock *profile = table_rows(power->system->profile);
    return profile[power->profile_rows[block]].duration;
}

/* One of an asset's columns, which lies between 0 and `most` for each unit. */
static const double *checked_cells(const PowerCheck *power, const Asset *asset, const char *column,
                                   const char *rule, const double range[2], double units)
{
    const double *values = check_cells(power->check, asset->table, asset->id, column);
    for (int block = 0; block < power->block_count; block++)
        check_asset_flow(power->check, rule, asset, block, values[block], range, units);
    return values;
}

/* What a store keeps of its level before a block, and takes of its inflow. */
static double carried_into(const PowerCheck *power, const Store *store, const double *level,
                           double start, const double *inflow, int block)
{
    double hours = power_check_duration(power, block);
    double most = store->inflow * power_check_factor(power, store->inflow_series, block);
    check_flow(power->check, CHECK_LIMITS, "inflow", store->asset.id, block,
               fmax(-inflow[block], inflow[block] - most), most);
    if (store->level_limits) {
        LevelLimit limit = store->level_limits[power->profile_rows[block]];
        check_note(
            power->check,
            (Violation){CHECK_LIMITS, "storage level", store->asset.id, .unit = "MWh",
                        .amount = fmax(limit.minimum - level[block], level[block] - limit.maximum)},
            block, fmax(level[block], power->check->scale));
    }
    double before = block > 0 ? level[block - 1] : start;
    return hours * inflow[block] + (block == 0 && !isnan(store->initial_level)
                                        ? store->initial_level
                                        : before * pow(1 - store->standing_loss, hours));
}

/* Notes what the day draws from a store that lasts the year, and returns the level at its start. */
static double carry_over(const PowerCheck *power, const Store *store, const double *level,
                         double units)
{
    const Asset *asset = &store->asset;
    double start = *check_cells(power->check, asset->table, asset->id, "start_level");
    double end = level[power->block_count - 1];
    double lowest = start;
    double highest = start;
    for (int block = 0; block < power->block_count; block++) {
        lowest = fmin(lowest, level[block]);
        highest = fmax(highest, level[block]);
    }
    check_use(power->check,
              (YearlyUse){YEARLY_STORE, "energy over the year", asset->id, "MWh",
                          units * store->energy, (start - end) / HOURS_A_DAY, power->check->scale,
                          start - lowest, highest - end, units == 0});
    return start;
}

static void check_store(const PowerCheck *power, const Store *store, double units)
{
    const Asset *asset = &store->asset;
    const double *charge = checked_cells(power, asset, "charge", "charge_capacity",
                                         (double[]){0, store->charge_capacity}, units);
    const double *discharge =
        checked_cells(power, asset, "discharge", "capacity", (double[]){0, asset->capacity}, units);
    const double *level = check_cells(power->check, asset->table, asset->id, "level");
    const double *inflow = check_cells(power->check, asset->table, asset->id, "inflow");
    double start = store->cycle == CYCLE_YEAR ? carry_over(power, store, level, units)
                                              : level[power->block_count - 1];
    double size = fmin(store->energy * fmax(units, 1), HOURS_A_DAY * power->check->scale) +
                  power->check->scale;
    for (int block = 0; block < power->block_count; block++) {
        double before = units > 0 ? carried_into(power, store, level, start, inflow, block) : 0;
        double stored =
            power_check_duration(power, block) * (store->charge_efficiency * charge[block] -
                                                  discharge[block] / store->discharge_efficiency);
        check_note(power->check,
                   (Violation){CHECK_BALANCES, "stored energy", asset->id,
                               .amount = fabs(level[block] - before - stored), .unit = "MWh"},
                   block, size);
        check_note(power->check,
                   (Violation){CHECK_LIMITS, "energy", asset->id,
                               .amount = MAX(-level[block], level[block] - units * store->energy),
                               .unit = "MWh"},
                   block, size);
        power_check_inject(power, asset->from, block, discharge[block] - charge[block]);
        check_pay(power->check,
                  store->variable_cost * discharge[block] * power->hours[block] / HOURS_A_DAY);
    }
    power->firm[asset->from] += units * store->capacity_credit * asset->capacity;
}

static void check_converter(const PowerCheck *power, const Converter *converter, double units)
{
    const Asset *asset = &converter->asset;
    const double *draw =
        checked_cells(power, asset, "draw", "capacity", (double[]){0, asset->capacity}, units);
    for (int block = 0; block < power->block_count; block++) {
        double mean = draw[block] * power->hours[block] / HOURS_A_DAY;
        power_check_inject(power, asset->from, block, -draw[block]);
        power->burn[converter->link] -= converter->yield * mean;
        check_pay(power->check, converter->variable_cost * mean);
    }
}

static void check_dc_line(const PowerCheck *power, const DcLine *line, double units)
{
    const Asset *asset = &line->asset;
    const double *forward = checked_cells(power, asset, "forward", "flow limit",
                                          (double[]){line->minimum, asset->capacity}, units);
    const double *reverse = checked_cells(power, asset, "reverse", "reverse_capacity",
                                          (double[]){0, line->reverse_capacity}, units);
    for (int block = 0; block < power->block_count; block++) {
        power_check_inject(power, asset->from, block,
                           (1 - line->reverse_loss_share) * reverse[block] - forward[block]);
        power_check_inject(power, asset->to, block,
                           (1 - line->loss_share) * forward[block] - reverse[block] -
                               units * line->no_load_loss);
        check_pay(power->check, line->variable_cost * (forward[block] + reverse[block]) *
                                    power->hours[block] / HOURS_A_DAY);
    }
}

static void check_assets(PowerCheck *power)
{
    const GPtrArray *assets = power->system->base.assets;
    for (guint i = 0; i < assets->len; i++) {
        const Asset *asset = assets->pdata[i];
        double units = power->check->units[i];
        if (asset->table == generator_table.name)
            generator_check(power, asset, units);
        else if (asset->table == power_storage_table.name)
            check_store(power, (const Store *)asset, units);
        else if (asset->table == power_to_gas_table.name)
            check_converter(power, (const Converter *)asset, units);
        else if (asset->table == dc_line_table.name)
            check_dc_line(power, (const DcLine *)asset, units);
    }
    lines_check(power);
}

static void check_bus(const PowerCheck *power, int bus, const double *demand)
{
    SlotCheck *check = power->check;
    const char *id = g_array_index(check->owner->sites, Site, bus).id;
    double price = check->owner->curtailment_cost;
    const double *unserved = check_cells(check, "unserved", id, "unserved");
    const double *spilled = check_cells(check, "unserved", id, "spilled");
    for (int block = 0; block < power->block_count; block++) {
        double share = power->hours[block] / HOURS_A_DAY;
        if (unserved[block] != 0 || spilled[block] != 0) {
            double sheddable = isnan(price) ? 0 : fmax(demand[block], 0);
            double forced = ROW(power->forced, bus, power->block_count)[block];
            double stranded = isnan(price) ? 0 : forced + fmax(-demand[block], 0);
            check_flow(check, CHECK_LIMITS, "limit on unserved demand", id, block,
                       fmax(-unserved[block], unserved[block] - sheddable), sheddable);
            check_flow(check, CHECK_LIMITS, "limit on spilled power", id, block,
                       fmax(-spilled[block], spilled[block] - stranded), stranded);
            check_buy(check, unserved[block] + spilled[block], isnan(price) ? 0 : price, share);
            check->unserved += share * unserved[block];
        }
        power_check_inject(power, bus, block, unserved[block] - spilled[block] - demand[block]);
        check_flow(check, CHECK_BALANCES, "balance", id, block,
                   fabs(ROW(power->surplus, bus, power->block_count)[block]),
                   ROW(power->traffic, bus, power->block_count)[block] / 2);
    }
}

static void check_links(const PowerCheck *power)
{
    const SlotCheck *check = power->check;
    const Study *study = check->owner->study;
    for (int link = 0; link < study_gas_links(study); link++)
        check_note(check,
                   (Violation){CHECK_BALANCES, "balance of burn and offtake", study->links[link].id,
                               .amount = fabs(power->burn[link] - check->offtake[link]),
                               .unit = study->flow_unit},
                   -1, fmax(numbers_peak(check->offtake, study->link_count), 1));
}

/* Each bus's demand in each block. Sets the check's scale to the peak of them all. */
static double *demands_of(const PowerCheck *power)
{
    SlotCheck *check = power->check;
    int buses = table_count(power->system->buses);
    double *demands = numbers_new(buses * power->block_count);
    check->scale = 1;
    for (int block = 0; block < power->block_count; block++) {
        double total = 0;
        for (int bus = 0; bus < buses; bus++) {
            double demand =
                (1 + check->owner->demand_error) *
                event_demand(check->owner, check->slot->day, bus) *
                demand_at(power->system, bus, check->slot->period, power->profile_rows[block]);
            ROW(demands, bus, power->block_count)[block] = demand;
            total += fabs(demand);
        }
        check->scale = fmax(check->scale, total);
    }
    return demands;
}

void power_verify(const Operator *self, SlotCheck *check)
{
    const PowerSystem *system = (const PowerSystem *)self;
    const LoadBlock *profile = table_rows(system->profile);
    int rows = table_count(system->profile);
    g_autofree int *profile_rows = g_new(int, (gsize)rows);
    int count = 0;
    for (int row = 0; row < rows; row++)
        if (profile[row].day == events_profile_day(self->study, check->slot->day))
            profile_rows[count++] = row;
    g_autofree const char **names = g_new(const char *, (gsize)count);
    g_autofree double *hours = numbers_new(count);
    for (int block = 0; block < count; block++) {
        names[block] = profile[profile_rows[block]].name;
        hours[block] = profile[profile_rows[block]].hours;
    }
    check_read_cells(check, names, count);
    check->unit = "MW";

    int buses = table_count(system->buses);
    g_autofree double *surplus = numbers_new(buses * count);
    g_autofree double *traffic = numbers_new(buses * count);
    g_autofree double *forced = numbers_new(buses * count);
    g_autofree double *firm = numbers_new(buses);
    g_autofree double *burn = numbers_new(self->study->link_count);
    g_autofree double *fuel = numbers_new(table_count(system->fuels));
    g_autofree double *polluted = numbers_new(table_count(system->pollutants));
    g_autofree double *room_up = numbers_new(count);
    g_autofree double *room_down = numbers_new(count);
    PowerCheck power = {check,   system,   count,   profile_rows, hours, surplus,
                        traffic, forced,   firm,    burn,         fuel,  0,
                        0,       polluted, room_up, room_down};
    g_autofree double *demands = demands_of(&power);
    check_assets(&power);
    for (int bus = 0; bus < buses; bus++)
        check_bus(&power, bus, ROW(demands, bus, count));
    check_links(&power);
    policies_check(&power);
}
