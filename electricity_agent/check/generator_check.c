/* A generator's output, burn and cost, with its curves taken exactly. */
#include "electricity_agent/check/power_check.h"

#include "common/model/event_effects.h"
#include "common/study/numbers.h"
#include "electricity_agent/generation/fuel.h"
#include "electricity_agent/generation/generator.h"
#include "electricity_agent/series.h"

/* The search that holds a quadratic burn to its curve from above stops this near to it. */
static const double CURVED_BURN_TOLERANCE = 1e-2;
/* Fewer units than this are none. */
static const double NO_UNITS = 1e-9;

/* A generator's cells, each for every block. */
typedef struct {
    PowerCheck *power;
    const Generator *generator;
    double units;  /* in service */
    bool optional; /* its units need not all run */
    bool divided;  /* the results tell the units on each fuel */
    EventEffect event;
    const double *output;
    const double *second_output;
    const double *running;
    const double *second_running;
    const double *gas_burn;
} PlantCheck;

/* The units that share an output. */
typedef struct {
    double units;
    double output;
} Load;

static double curve_value(Curve curve, Load load)
{
    double value = curve.no_load * load.units + curve.linear * load.output;
    return curve.quadratic != 0 && load.units > NO_UNITS
               ? value + curve.quadratic * load.output * load.output / load.units
               : value;
}

static double piecewise_value(CostCurve curve, Load load)
{
    double value = curve.count > 0 ? -INFINITY : 0;
    for (int i = 0; i < curve.count; i++)
        value = fmax(value, curve.segments[i].intercept * load.units +
                                curve.segments[i].slope * load.output);
    return value;
}

static double running_in(const PlantCheck *plant, int block)
{
    return plant->optional || plant->divided ? plant->running[block] : plant->units;
}

static void note_units(const PlantCheck *plant, const char *rule, int block, double miss)
{
    check_note(plant->power->check,
               (Violation){CHECK_LIMITS, rule, plant->generator->asset.id, .amount = miss,
                           .unit = "units"},
               block, fmax(plant->units, 1));
}

static void check_commitment(const PlantCheck *plant, int block)
{
    const Generator *generator = plant->generator;
    double running = plant->running[block];
    double second = plant->second_running[block];
    note_units(plant, "units in service", block,
               plant->optional ? fmax(-running, running - plant->units)
                               : fabs(running - plant->units));
    note_units(plant, "units on each fuel", block, fmax(-second, second - running));
    if (!plant->optional || plant->power->system->commitment != COMMITMENT_WHOLE)
        return;
    bool sized = generator->asset.candidate == CANDIDATE_SIZED;
    note_units(plant, "whole units running", block,
               sized ? fmin(running, plant->units - running) : fabs(running - round(running)));
}

static void check_output(const PlantCheck *plant, Load load, int block)
{
    const Generator *generator = plant->generator;
    double most = generator->asset.capacity * plant->event.availability *
                  MIN(power_check_factor(plant->power, generator->availability, block), 1);
    double least = generator->must_run ? MIN(generator->min_output, most) : generator->min_output;
    check_asset_flow(plant->power->check, "output limit", &generator->asset, block, load.output,
                     (double[]){least, most}, load.units);
}

static void pay_for_fuel(const PlantCheck *plant, Load load, bool second, int block)
{
    PowerCheck *power = plant->power;
    const PowerSystem *system = power->system;
    const Generator *generator = plant->generator;
    double share = power->hours[block] / HOURS_A_DAY;
    double scale = plant->event.price * power_check_factor(power, generator->cost_series, block);
    Curve curved = {generator->cost.no_load, 0, generator->cost.quadratic};
    check_buy(power->check, load.output, scale * generator->cost.linear, share);
    double cost =
        scale * (curve_value(curved, load) + piecewise_value(generator->cost_curve, load));
    if (second)
        cost += plant->event.price * curve_value(generator->second_fuel, load);
    double emitted =
        load.output * (second ? generator->second_fuel_emission_rate : generator->emission_rate);
    power->emitted += share * emitted;
    cost += emitted * system->emission_price *
            power_check_factor(power, system->emission_price_series, block);
    if (generator->fuel >= 0 && second == (generator->link >= 0)) {
        const Stock *stock = (const Stock *)table_rows(system->fuels) + generator->fuel;
        double burnt = generator->fuel_rate * load.output;
        power->fuel[generator->fuel] += share * burnt;
        cost += burnt * stock->price * plant->event.price *
                power_check_factor(power, stock->price_series, block);
    }
    check_pay(power->check, share * cost);
}

static void check_burn(const PlantCheck *plant, Load load, int block)
{
    const PowerCheck *power = plant->power;
    const Generator *generator = plant->generator;
    double due = curve_value(generator->heat, load);
    double typical = fmin(generator->asset.capacity, power->check->scale);
    check_note(power->check,
               (Violation){CHECK_BALANCES, "heat rate", generator->asset.id,
                           .amount = fabs(plant->gas_burn[block] - due),
                           .unit = power->system->base.study->flow_unit,
                           .tolerance = generator->heat.quadratic > 0 ? CURVED_BURN_TOLERANCE : 0},
               block, fmax(due, curve_value(generator->heat, (Load){1, typical}) / 100));
    power->burn[generator->link] += plant->gas_burn[block] * power->hours[block] / HOURS_A_DAY;
}

static void check_block(const PlantCheck *plant, int block)
{
    PowerCheck *power = plant->power;
    const Generator *generator = plant->generator;
    Load all = {running_in(plant, block), plant->output[block]};
    Load second = {plant->second_running[block], plant->second_output[block]};
    Load first = {all.units - second.units, all.output - second.output};
    if (plant->optional || plant->divided)
        check_commitment(plant, block);
    check_output(plant, plant->divided ? first : all, block);
    if (plant->divided)
        check_output(plant, second, block);
    else if (second.output != 0)
        check_flow(
            power->check, CHECK_LIMITS, "output on the second fuel", generator->asset.id, block,
            generator->has_second_fuel ? fmax(-second.output, -first.output) : fabs(second.output),
            all.output);
    pay_for_fuel(plant, first, false, block);
    if (generator->has_second_fuel)
        pay_for_fuel(plant, second, true, block);
    if (generator->link >= 0)
        check_burn(plant, first, block);
    power_check_inject(power, generator->asset.from, block, all.output);
    if (generator->must_run && generator->min_output > 0)
        ROW(power->forced, generator->asset.from, power->block_count)
    [block] += generator->min_output *
               (generator->asset.candidate == CANDIDATE_NO ? 1 : generator->asset.max_units);
}

static void check_step(const PlantCheck *plant, int before, int now)
{
    const PowerCheck *power = plant->power;
    const Generator *generator = plant->generator;
    if (generator->start_cost > 0 && plant->optional)
        check_pay(power->check, generator->start_cost / HOURS_A_DAY * power->hours[now] /
                                    power_check_duration(power, now) *
                                    fmax(plant->running[now] - plant->running[before], 0));
    if (isinf(generator->ramp_rate))
        return;
    double step =
        fmax(generator->ramp_rate *
                 (power_check_duration(power, before) + power_check_duration(power, now)) / 2,
             generator->must_run ? 0 : generator->min_output);
    check_asset_flow(power->check, "ramp_rate", &generator->asset, now,
                     plant->output[now] - plant->output[before], (double[]){-step, step},
                     plant->units);
}

static void check_energy(const PlantCheck *plant, const char *rule, double energy, double each)
{
    const SlotCheck *check = plant->power->check;
    if (isfinite(each))
        check_note(check,
                   (Violation){CHECK_LIMITS, rule, plant->generator->asset.id,
                               .amount = energy - plant->units * each, .unit = "MWh"},
                   -1, fmax(each * fmax(plant->units, 1), check->scale));
}

static void check_day(const PlantCheck *plant)
{
    PowerCheck *power = plant->power;
    const Generator *generator = plant->generator;
    double energy = numbers_dot(plant->output, power->hours, power->block_count);
    double second = numbers_dot(plant->second_output, power->hours, power->block_count);
    power->not_renewable += generator->renewable ? 0 : energy / HOURS_A_DAY;
    if (generator->capacity_factor < 1)
        check_energy(plant, "capacity_factor", energy,
                     generator->capacity_factor * generator->asset.capacity * HOURS_A_DAY);
    if (isfinite(generator->daily_energy))
        check_energy(plant, "daily_energy", energy,
                     generator->daily_energy *
                         power_check_mean_factor(power, generator->energy_series));
    check_energy(plant, "second_fuel_tank", second, generator->second_fuel_tank);
    if (generator->has_second_fuel && power->system->second_fuel == SECOND_FUEL_DAILY)
        check_flow(power->check, CHECK_LIMITS, "one fuel a day", generator->asset.id, -1,
                   fmin(second, energy - second) / HOURS_A_DAY, energy / HOURS_A_DAY);
    if (isinf(generator->yearly_energy) && generator->yearly_capacity_factor == 1)
        return;
    const Study *study = power->system->base.study;
    double most = 0;
    for (int day = 0; day < study->day_count; day++)
        most += generator->yearly_capacity_factor * generator->asset.capacity * HOURS_A_DAY *
                study->days[day].count;
    most = fmin(most, generator->yearly_energy * series_yearly_mean(power->system,
                                                                    generator->energy_series,
                                                                    power->check->slot->period));
    check_use(power->check,
              (YearlyUse){YEARLY_EVERY_OUTCOME, "yearly energy", generator->asset.id, "MWh",
                          plant->units * most, energy / HOURS_A_DAY, .scale = power->check->scale});
}

static bool is_curved(Curve curve)
{
    return curve.no_load != 0 || curve.quadratic != 0;
}

void generator_check(PowerCheck *power, const Asset *asset, double units)
{
    const Generator *generator = (const Generator *)asset;
    const SlotCheck *check = power->check;
    bool curved = is_curved(generator->cost) || is_curved(generator->heat) ||
                  is_curved(generator->second_fuel) || generator->cost_curve.count > 0;
    PlantCheck plant = {
        .power = power,
        .generator = generator,
        .units = units,
        .event = event_effect_on(check->owner, check->slot->day, asset),
        .optional = generator_commits(generator),
        .divided = generator->has_second_fuel &&
                   (curved || power->system->second_fuel == SECOND_FUEL_DAILY),
        .output = check_cells(check, "dispatch", asset->id, "output"),
        .second_output = check_cells(check, "dispatch", asset->id, "second_fuel_output"),
        .running = check_cells(check, "dispatch", asset->id, "running"),
        .second_running = check_cells(check, "dispatch", asset->id, "second_fuel_running"),
        .gas_burn = check_cells(check, "dispatch", asset->id, "gas_burn"),
    };
    for (int block = 0; block < power->block_count; block++) {
        check_block(&plant, block);
        if (block > 0 || power->system->days_repeat)
            check_step(&plant, (block > 0 ? block : power->block_count) - 1, block);
    }
    check_day(&plant);
    power->firm[asset->from] += units * generator->capacity_credit * asset->capacity;
}
