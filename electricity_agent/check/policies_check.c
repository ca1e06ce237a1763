/* What limits all generators together: fuels, emissions, renewables and reserve margins. */
#include "electricity_agent/check/power_check.h"

#include "electricity_agent/generation/fuel.h"
#include "electricity_agent/generation/pollutant.h"
#include "electricity_agent/reserve.h"
#include "electricity_agent/series.h"

static double yearly_factor(const PowerCheck *power, const Series *series)
{
    return series_yearly_mean(power->system, series, power->check->slot->period);
}

static void check_fuels(const PowerCheck *power)
{
    const Stock *stocks = table_rows(power->system->fuels);
    for (int i = 0; i < table_count(power->system->fuels); i++) {
        const Stock *stock = &stocks[i];
        double daily = stock->daily_limit * power_check_mean_factor(power, stock->limit_series);
        if (isfinite(daily))
            check_note(power->check,
                       (Violation){CHECK_POLICIES, "daily_limit", stock->id,
                                   .amount = HOURS_A_DAY * power->fuel[i] - daily,
                                   .unit = "fuel units"},
                       -1, fmax(daily, power->check->scale));
        if (isfinite(stock->yearly_limit))
            check_use(power->check,
                      (YearlyUse){YEARLY_EVERY_OUTCOME, "yearly_limit", stock->id, "fuel units",
                                  stock->yearly_limit * yearly_factor(power, stock->limit_series),
                                  power->fuel[i], .scale = power->check->scale});
    }
}

/* Of a region, or of all buses for NULL. */
static double demand_of(const PowerCheck *power, const char *region, int profile_row)
{
    const Bus *buses = table_rows(power->system->buses);
    double demand = 0;
    for (int bus = 0; bus < table_count(power->system->buses); bus++)
        if (!region || g_strcmp0(buses[bus].region, region) == 0)
            demand += demand_at(power->system, bus, power->check->slot->period, profile_row);
    return demand;
}

static void check_targets(const PowerCheck *power)
{
    SlotCheck *check = power->check;
    const Target *cap = &power->system->emission_cap;
    const Target *share = &power->system->renewable_share;
    if (isfinite(cap->value))
        check_use(check, (YearlyUse){YEARLY_EVERY_OUTCOME, "emission_cap", NULL, "t",
                                     cap->value * yearly_factor(power, cap->series), power->emitted,
                                     .scale = check->scale});
    const Study *study = check->owner->study;
    if (study->caps_emissions)
        check_use(check, (YearlyUse){YEARLY_EVERY_OUTCOME, "joint emission_cap", NULL, "t",
                                     study->periods[check->slot->period].emission_cap,
                                     power->emitted + check->offtake[study_gas_links(study)],
                                     .scale = check->scale});
    if (!isfinite(share->value))
        return;
    /* A year's limit is taken from its first slot. */
    bool first = check->slot->day == 0 && check->slot->state == NORMAL_STATE;
    double demand = 0;
    for (int row = 0; first && row < table_count(power->system->profile); row++)
        demand += demand_yearly_hours(power->system, row) * demand_of(power, NULL, row);
    double rest = fmax(1 - share->value * yearly_factor(power, share->series), 0);
    check_use(check,
              (YearlyUse){YEARLY_EVERY_OUTCOME, "renewable_share", NULL, "MWh",
                          rest * fmax(demand, 0), power->not_renewable, .scale = check->scale});
}

static void check_pollutants(const PowerCheck *power)
{
    const Pollutant *rows = table_rows(power->system->pollutants);
    for (int i = 0; i < table_count(power->system->pollutants); i++)
        if (isfinite(rows[i].cap))
            check_use(power->check,
                      (YearlyUse){YEARLY_EVERY_OUTCOME, "cap", rows[i].id, "t",
                                  rows[i].cap * yearly_factor(power, rows[i].cap_series),
                                  power->polluted[i], .scale = power->polluted[i]});
}

static void check_room(const PowerCheck *power, const char *name, const double *held)
{
    const PowerSystem *system = power->system;
    const double *missing = check_cells(power->check, "net_load", name, "shortfall");
    for (int block = 0; block < power->block_count; block++) {
        double demand = 0;
        for (int bus = 0; bus < table_count(system->buses); bus++)
            demand += fmax(
                demand_at(system, bus, power->check->slot->period, power->profile_rows[block]), 0);
        double needed = system->demand_interval * (1 + system->base.demand_error) * demand;
        double paid = isnan(system->interval_shortfall_cost) ? 0 : missing[block];
        check_flow(power->check, CHECK_POLICIES, "interval of net load", name, block,
                   fmax(needed - held[block] - paid, -paid), demand);
        if (paid != 0)
            check_pay(power->check,
                      system->interval_shortfall_cost * paid * power->hours[block] / HOURS_A_DAY);
    }
}

static void check_reserve(const PowerCheck *power, const char *region, double margin)
{
    const Bus *buses = table_rows(power->system->buses);
    double firm = 0;
    for (int bus = 0; bus < table_count(power->system->buses); bus++)
        firm += !region || g_strcmp0(buses[bus].region, region) == 0 ? power->firm[bus] : 0;
    double peak = 0;
    for (int block = 0; block < power->block_count; block++)
        peak = fmax(peak, demand_of(power, region, power->profile_rows[block]));
    check_flow(power->check, CHECK_POLICIES, region ? "reserve margin" : "reserve_margin", region,
               -1, (1 + margin) * peak - firm, peak);
}

void policies_check(const PowerCheck *power)
{
    const PowerSystem *system = power->system;
    check_fuels(power);
    check_targets(power);
    check_pollutants(power);
    if (net_load_has_interval(system)) {
        check_room(power, "room_up", power->room_up);
        check_room(power, "room_down", power->room_down);
    }
    const Slot *slot = power->check->slot;
    if (slot->state != NORMAL_STATE || system->base.study->days[slot->day].event)
        return;
    if (!isnan(system->reserve_margin))
        check_reserve(power, NULL, system->reserve_margin);
    const Reserve *reserves = table_rows(system->reserves);
    for (int i = 0; i < table_count(system->reserves); i++)
        check_reserve(power, reserves[i].region, reserves[i].margin);
}
