#include "electricity_agent/generation/generator.h"

#include "common/model/limit_share.h"
#include "electricity_agent/generation/plant.h"
#include "electricity_agent/reserve.h"
#include "electricity_agent/series.h"

static void check_output(const Generator *generator, Faults *faults)
{
    Origin at = generator->asset.origin;
    double capacity = generator->asset.capacity;
    if (capacity >= 0 && generator->min_output > capacity)
        faults_add(faults, at.file, at.line, "min_output %g is above capacity %g",
                   generator->min_output, capacity);
    if ((generator->link_id || generator->fuel_id) && generator->min_output < 0)
        faults_add(faults, at.file, at.line,
                   "min_output: a generator that burns fuel cannot have a negative output");
}

static void check_fuels(const Generator *generator, Faults *faults)
{
    Origin at = generator->asset.origin;
    Curve heat = generator->heat;
    Curve second = generator->second_fuel;
    if (generator->link_id && isnan(heat.linear))
        faults_add(faults, at.file, at.line, "heat_rate: a generator with a link needs one");
    if (generator->fuel_id && isnan(generator->fuel_rate))
        faults_add(faults, at.file, at.line, "fuel_rate: a generator with a fuel needs one");
    if (!generator->fuel_id && generator->fuel_rate > 0)
        faults_add(faults, at.file, at.line, "fuel: a generator with a fuel_rate needs one");
    if (isnan(second.linear) && !generator->fuel_id && (second.no_load > 0 || second.quadratic > 0))
        faults_add(faults, at.file, at.line,
                   "second_fuel_cost: needed with the other terms of the second fuel's curve");
    if (!generator->link_id &&
        (heat.linear > 0 || heat.no_load > 0 || heat.quadratic > 0 || second.linear > 0))
        faults_warn(faults, at.file, at.line,
                    "'%s' has no link, so it burns no gas: its heat rate and second fuel are "
                    "ignored",
                    generator->asset.id);
}

bool generator_commits(const Generator *generator)
{
    bool no_load = false;
    for (int i = 0; i < generator->other_fuel_count; i++)
        no_load |= generator->other_fuels[i]->cost.no_load != 0;
    return !generator->must_run &&
           (no_load || generator->min_output > 0 || generator->cost.no_load != 0 ||
            generator->heat.no_load != 0 || generator->second_fuel.no_load != 0 ||
            cost_curve_at(generator->cost_curve, 0) != 0);
}

static void check_day_limits(const Generator *generator, Faults *faults)
{
    Origin at = generator->asset.origin;
    if (generator->energy_series_id && isinf(generator->daily_energy) &&
        isinf(generator->yearly_energy))
        faults_add(faults, at.file, at.line,
                   "daily_energy or yearly_energy: needed with an energy_series");
    if (generator->start_cost > 0 && !generator_commits(generator))
        faults_warn(faults, at.file, at.line,
                    "'%s' never pays its start_cost: it must run, or has no min_output or no-load "
                    "term to make it stop",
                    generator->asset.id);
}

static void resolve_names(const PowerSystem *system, Generator *generator, Faults *faults)
{
    Origin at = generator->asset.origin;
    generator->asset.from = table_resolve(system->buses, generator->bus_id, at, "bus", faults);
    generator->link = study_resolve_link(system->base.study, generator->link_id, at, faults);
    generator->fuel = generator->fuel_id
                          ? table_resolve(system->fuels, generator->fuel_id, at, "fuel", faults)
                          : -1;
    generator->cost_series =
        series_resolve(system, generator->cost_series_id, at, "cost_series", faults);
    generator->availability =
        series_resolve(system, generator->availability_id, at, "availability", faults);
    generator->energy_series =
        series_resolve(system, generator->energy_series_id, at, "energy_series", faults);
}

/* Leaves the curves that do not apply at 0, so that the model need not ask. */
static void settle_fuels(const PowerSystem *system, Generator *generator)
{
    generator->has_second_fuel = generator->link >= 0 && system->second_fuel != SECOND_FUEL_OFF &&
                                 (!isnan(generator->second_fuel.linear) || generator->fuel >= 0);
    if (system->second_fuel == SECOND_FUEL_OFF)
        generator->other_fuel_count = 0;
    if (generator->link < 0)
        generator->heat = (Curve){0};
    if (!generator->has_second_fuel)
        generator->second_fuel = (Curve){0};
    if (isnan(generator->second_fuel.linear))
        generator->second_fuel.linear = 0;
    if (isnan(generator->second_fuel_emission_rate))
        generator->second_fuel_emission_rate = generator->emission_rate;
}

static void *read_generators(PowerSystem *system, const char *folder, Faults *faults)
{
    Table *table = table_read(&generator_table, folder, &system->base.notation, faults);
    cost_curves_read(table, folder, &system->base.notation, faults);
    system->other_fuels = other_fuels_read(system, table, folder, faults);
    pollutant_rates_read(system, table, folder, faults);
    Generator *generators = table_rows(table);
    for (int i = 0; i < table_count(table); i++) {
        Generator *generator = &generators[i];
        Asset *asset = &generator->asset;
        asset->table = generator_table.name;
        asset->to = -1;
        asset->technology = generator->technology ? generator->technology : "";
        resolve_names(system, generator, faults);
        check_output(generator, faults);
        check_fuels(generator, faults);
        settle_fuels(system, generator);
        check_day_limits(generator, faults);
        if (!generator->in_service)
            continue;
        system->base.has_exact_curves |= generator->heat.quadratic > 0;
        asset->fails_by_bounds = plant_is_free_when_idle(generator) &&
                                 !(generator->availability && system->availability_interval > 0);
        operator_add_asset(&system->base, asset, faults);
        reserve_credit(system, asset, generator->capacity_credit * asset->capacity);
        if (isfinite(generator->yearly_energy) || generator->yearly_capacity_factor < 1)
            generator->limit_share =
                limit_share_new(&system->base, SHARE_BY_DAY, asset, "yearly_energy.%s", asset->id);
    }
    return table;
}

static void add_generators(const void *table, Dispatch *dispatch)
{
    const Generator *generators = table_rows(table);
    for (int i = 0; i < table_count(table); i++)
        if (generators[i].in_service &&
            !operation_is_out(dispatch->operation, &generators[i].asset))
            plant_add(&generators[i], dispatch);
}

static void destroy_generators(void *table)
{
    Generator *generators = table_rows(table);
    for (int i = 0; i < table_count(table); i++) {
        g_free(generators[i].cost_curve.segments);
        g_free(generators[i].pollutant_rates);
    }
    table_destroy(table);
}

const AssetKind generator_kind = {read_generators, add_generators, destroy_generators};
