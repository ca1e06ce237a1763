/* A generator's output, burn and cost, with its curves taken exactly. */
#include "electricity_agent/check/power_check.h"

#include "common/model/event_effects.h"
#include "common/study/numbers.h"
#include "electricity_agent/generation/fuel.h"
#include "electricity_agent/generation/generator.h"
#include "electricity_agent/generation/pollutant.h"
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
    const double *running;
    const double *gas_burn;
    const double *room_up; /* NULL without an interval of net load */
    const double *room_down;
    int fuel_count;                        /* its places, of which the second may be empty */
    const double *fuel_output[MOST_FUELS]; /* of all but the first, which has the rest */
    const double *fuel_running[MOST_FUELS];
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
    note_units(plant, "units in service", block,
               plant->optional ? fmax(-running, running - plant->units)
                               : fabs(running - plant->units));
    double rest = running;
    for (int fuel = SECOND_FUEL; fuel < plant->fuel_count; fuel++) {
        double own = plant->fuel_running[fuel][block];
        rest -= own;
        note_units(plant, "units on each fuel", block, fmax(-own, -rest));
    }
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

static void pay_for_pollutants(const PlantCheck *plant, double output, int fuel, int block)
{
    const PowerCheck *power = plant->power;
    const Pollutant *rows = table_rows(power->system->pollutants);
    int count = table_count(power->system->pollutants);
    for (int i = 0; i < count; i++) {
        double mean = ROW(plant->generator->pollutant_rates, fuel, count)[i] * output *
                      power->hours[block] / HOURS_A_DAY;
        power->polluted[i] += mean;
        check_pay(power->check,
                  mean * rows[i].price * power_check_factor(power, rows[i].price_series, block));
    }
}

/* What sets one of a generator's fuels apart, in the terms of a row of other_fuels. */
static OtherFuel terms_of_fuel(const Generator *generator, int fuel)
{
    if (fuel >= FIRST_OTHER_FUEL)
        return *generator->other_fuels[fuel - FIRST_OTHER_FUEL];
    bool second = fuel == SECOND_FUEL;
    return (OtherFuel){.fuel_rate = generator->fuel_rate,
                       .cost = second ? generator->second_fuel : (Curve){0, 0, 0},
                       .emission_rate =
                           second ? generator->second_fuel_emission_rate : generator->emission_rate,
                       .fuel = second == (generator->link >= 0) ? generator->fuel : -1};
}

static void pay_for_fuel(const PlantCheck *plant, Load load, int fuel, int block)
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
    OtherFuel terms = terms_of_fuel(generator, fuel);
    cost += plant->event.price * curve_value(terms.cost, load);
    double emitted = load.output * terms.emission_rate;
    power->emitted += share * emitted;
    cost += emitted * system->emission_price *
            power_check_factor(power, system->emission_price_series, block);
    if (terms.fuel >= 0) {
        const Stock *stock = (const Stock *)table_rows(system->fuels) + terms.fuel;
        double burnt = terms.fuel_rate * load.output;
        power->fuel[terms.fuel] += share * burnt;
        cost += burnt * stock->price * plant->event.price *
                power_check_factor(power, stock->price_series, block);
    }
    check_pay(power->check, share * cost);
    if (generator->pollutant_rates)
        pay_for_pollutants(plant, load.output, fuel, block);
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

/* Checks and pays for the fuels after the first, and returns what they leave to that. */
static Load check_further_fuels(const PlantCheck *plant, Load all, int block)
{
    const Generator *generator = plant->generator;
    Load first = all;
    for (int fuel = SECOND_FUEL; fuel < plant->fuel_count; fuel++) {
        Load own = {plant->fuel_running[fuel][block], plant->fuel_output[fuel][block]};
        bool allowed = fuel != SECOND_FUEL || generator->has_second_fuel;
        first = (Load){first.units - own.units, first.output - own.output};
        if (plant->divided && allowed)
            check_output(plant, own, block);
        else if (own.output != 0)
            check_flow(plant->power->check, CHECK_LIMITS,
                       fuel == SECOND_FUEL ? "output on the second fuel" : "output on another fuel",
                       generator->asset.id, block,
                       allowed ? fmax(-own.output, -first.output) : fabs(own.output), all.output);
        if (allowed)
            pay_for_fuel(plant, own, fuel, block);
    }
    return first;
}

static void check_room(const PlantCheck *plant, Load all, int block)
{
    const PowerCheck *power = plant->power;
    const Generator *generator = plant->generator;
    double up = plant->room_up[block];
    double down = plant->room_down[block];
    check_flow(power->check, CHECK_LIMITS, "room for the interval", generator->asset.id, block,
               fmax(-up, -down), all.output);
    check_output(plant, (Load){all.units, all.output + up}, block);
    check_output(plant, (Load){all.units, all.output - down}, block);
    power->room_up[block] += up;
    power->room_down[block] += down;
    if (generator->availability)
        power->room_up[block] -= power->system->availability_interval * plant->units *
                                 plant->event.availability * generator->asset.capacity *
                                 fmin(power_check_factor(power, generator->availability, block), 1);
}

static void check_block(const PlantCheck *plant, int block)
{
    PowerCheck *power = plant->power;
    const Generator *generator = plant->generator;
    Load all = {running_in(plant, block), plant->output[block]};
    if (plant->optional || plant->divided)
        check_commitment(plant, block);
    Load first = check_further_fuels(plant, all, block);
    check_output(plant, plant->divided ? first : all, block);
    pay_for_fuel(plant, first, FIRST_FUEL, block);
    if (plant->room_up)
        check_room(plant, all, block);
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
    for (int turn = 0; plant->room_up && before != now && turn < 2; turn++) {
        int high = turn == 0 ? now : before;
        int low = turn == 0 ? before : now;
        check_asset_flow(power->check, "ramp_rate across the interval", &generator->asset, now,
                         plant->output[high] + plant->room_up[high] - plant->output[low] +
                             plant->room_down[low],
                         (double[]){-step, step}, plant->units);
    }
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
    double second = numbers_dot(plant->fuel_output[SECOND_FUEL], power->hours, power->block_count);
    power->not_renewable += generator->renewable ? 0 : energy / HOURS_A_DAY;
    if (generator->capacity_factor < 1)
        check_energy(plant, "capacity_factor", energy,
                     generator->capacity_factor * generator->asset.capacity * HOURS_A_DAY);
    if (isfinite(generator->daily_energy))
        check_energy(plant, "daily_energy", energy,
                     generator->daily_energy *
                         power_check_mean_factor(power, generator->energy_series));
    check_energy(plant, "second_fuel_tank", second, generator->second_fuel_tank);
    for (int fuel = SECOND_FUEL;
         power->system->second_fuel == SECOND_FUEL_DAILY && fuel < plant->fuel_count; fuel++) {
        double own = numbers_dot(plant->fuel_output[fuel], power->hours, power->block_count);
        check_flow(power->check, CHECK_LIMITS, "one fuel a day", generator->asset.id, -1,
                   fmin(own, energy - own) / HOURS_A_DAY, energy / HOURS_A_DAY);
    }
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
    for (int i = 0; i < generator->other_fuel_count; i++)
        curved |= is_curved(generator->other_fuels[i]->cost);
    PlantCheck plant = {
        .power = power,
        .generator = generator,
        .units = units,
        .event = event_effect_on(check->owner, check->slot->day, asset),
        .optional = generator_commits(generator),
        .divided = (generator->has_second_fuel || generator->other_fuel_count > 0) &&
                   (curved || power->system->second_fuel == SECOND_FUEL_DAILY),
        .output = check_cells(check, "dispatch", asset->id, "output"),
        .running = check_cells(check, "dispatch", asset->id, "running"),
        .gas_burn = check_cells(check, "dispatch", asset->id, "gas_burn"),
        .fuel_count = FIRST_OTHER_FUEL + generator->other_fuel_count,
        .fuel_output[SECOND_FUEL] = check_cells(check, "dispatch", asset->id, "second_fuel_output"),
        .fuel_running[SECOND_FUEL] =
            check_cells(check, "dispatch", asset->id, "second_fuel_running"),
    };
    for (int fuel = FIRST_OTHER_FUEL; fuel < plant.fuel_count; fuel++) {
        const char *id = generator->other_fuels[fuel - FIRST_OTHER_FUEL]->id;
        plant.fuel_output[fuel] = check_cells(check, other_fuel_table.name, id, "output");
        plant.fuel_running[fuel] = check_cells(check, other_fuel_table.name, id, "running");
    }
    if (net_load_has_interval(power->system)) {
        plant.room_up = check_cells(check, "dispatch", asset->id, "room_up");
        plant.room_down = check_cells(check, "dispatch", asset->id, "room_down");
    }
    for (int block = 0; block < power->block_count; block++) {
        check_block(&plant, block);
        if (block > 0 || power->system->days_repeat)
            check_step(&plant, (block > 0 ? block : power->block_count) - 1, block);
    }
    check_day(&plant);
    power->firm[asset->from] += units * generator->capacity_credit * asset->capacity;
}
