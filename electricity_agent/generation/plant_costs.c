#include "electricity_agent/generation/fuel.h"
#include "electricity_agent/generation/plant.h"
#include "electricity_agent/generation/pollutant.h"

#include "common/model/price_ceiling.h"
#include "common/study/numbers.h"

static double factor(const Plant *plant, const Series *series)
{
    return dispatch_factor(plant->dispatch, plant->block, series);
}

/* Adds what a fuel's purchase and emissions cost for each MWh. */
static Fuel priced(const Plant *plant, Fuel fuel)
{
    const PowerSystem *system = plant->dispatch->system;
    fuel.cost.linear +=
        fuel.emission_rate * system->emission_price * factor(plant, system->emission_price_series);
    if (fuel.stock >= 0) {
        const Stock *stock = (const Stock *)table_rows(system->fuels) + fuel.stock;
        fuel.cost.linear +=
            fuel.fuel_rate * stock->price * plant->event.price * factor(plant, stock->price_series);
    }
    return fuel;
}

/* a + price · b. */
static Curve sum_of(Curve a, double price, Curve b)
{
    return (Curve){a.no_load + price * b.no_load, a.linear + price * b.linear,
                   a.quadratic + price * b.quadratic};
}

int plant_fuels(const Plant *plant, Fuel fuels[MOST_FUELS])
{
    const Generator *generator = plant->generator;
    double price = plant->event.price;
    double scale = price * factor(plant, generator->cost_series);
    Curve cost = {scale * generator->cost.no_load, scale * generator->cost.linear,
                  scale * generator->cost.quadratic};
    if (generator->min_output >= 0)
        cost.linear = price_ceiling_apply(&plant->dispatch->system->base, cost.linear);
    int count = 0;
    fuels[count++] = priced(plant, (Fuel){"output", cost, generator->heat, FIRST_FUEL,
                                          generator->link < 0 ? generator->fuel : -1,
                                          generator->fuel_rate, generator->emission_rate});
    if (generator->has_second_fuel)
        fuels[count++] = priced(plant, (Fuel){"second_fuel_output",
                                              sum_of(cost, price, generator->second_fuel),
                                              {0, 0, 0},
                                              SECOND_FUEL,
                                              generator->fuel,
                                              generator->fuel_rate,
                                              generator->second_fuel_emission_rate});
    for (int i = 0; i < generator->other_fuel_count; i++) {
        const OtherFuel *other = generator->other_fuels[i];
        fuels[count++] = priced(plant, (Fuel){other->id,
                                              sum_of(cost, price, other->cost),
                                              {0, 0, 0},
                                              FIRST_OTHER_FUEL + i,
                                              other->fuel,
                                              other->fuel_rate,
                                              other->emission_rate});
    }
    return count;
}

/* output² / running units, over its usual size so that it is in MW like its neighbours. */
static Term add_square(const Plant *plant, const Fuel *fuel, Var output, Units running)
{
    const Generator *generator = plant->generator;
    bool derated = generator->availability || plant->event.availability < 1;
    double least = derated ? fmin(generator->min_output, 0) : generator->min_output;
    double most = generator->asset.capacity;
    if (least == most)
        return (Term){plant_units_var(plant, running), most * most};
    double reach = fmax(most, -least);
    double size = fmin(reach, plant->dispatch->peak_demand);
    Var result = model_var(plant->model, 0, LOOSE_BOUND * reach * reach / size * plant->most_units,
                           "%s_squared.%s.%s", fuel->name, plant->id, plant->block->name);
    /* Gas can be worth less than nothing at a link, and must not be burnt for no output then. */
    model_add_square(plant->model, (Square){result, output, running, 1 / size, least, most,
                                            fuel->burn.quadratic > 0, size});
    return (Term){result, size};
}

static void add_cost_curve(const Plant *plant, const Fuel *fuel, Var output, Units running)
{
    CostCurve curve = plant->generator->cost_curve;
    const char *block = plant->block->name;
    Var cost =
        model_var(plant->model, -INFINITY, INFINITY, "%s_cost.%s.%s", fuel->name, plant->id, block);
    for (int i = 0; i < curve.count; i++)
        model_row(plant->model, 0, INFINITY,
                  TERMS({cost, 1}, {output, -curve.segments[i].slope},
                        {plant_units_var(plant, running), -curve.segments[i].intercept}),
                  "%s_segment%d.%s.%s", fuel->name, i + 1, plant->id, block);
    operation_charge(plant->dispatch->operation, cost,
                     plant->block->share * plant->event.price *
                         factor(plant, plant->generator->cost_series));
}

void plant_record(const Plant *plant, const char *column, Term term)
{
    dispatch_record(plant->dispatch, plant->block, "dispatch", plant->id, column, term);
}

void plant_record_fuel(const Plant *plant, const Fuel *fuel, bool running, Term term)
{
    if (fuel->place == SECOND_FUEL)
        plant_record(plant, running ? "second_fuel_running" : "second_fuel_output", term);
    else if (fuel->place != FIRST_FUEL)
        dispatch_record(plant->dispatch, plant->block, other_fuel_table.name, fuel->name,
                        running ? "running" : "output", term);
}

/* Pays and burns for one term of a fuel's curves. */
static void consume(const Plant *plant, Term term, double cost, double burn)
{
    double mean = plant->block->share * term.coefficient;
    operation_charge(plant->dispatch->operation, term.var, mean * cost);
    if (burn == 0)
        return;
    model_add_term(plant->model, plant->dispatch->burn[plant->generator->link], term.var,
                   mean * burn);
    plant_record(plant, "gas_burn", (Term){term.var, term.coefficient * burn});
}

static void count_limits(const Plant *plant, const Fuel *fuel, Var output)
{
    const Generator *generator = plant->generator;
    const Dispatch *dispatch = plant->dispatch;
    double share = plant->block->share;
    dispatch_count(dispatch, dispatch->emitted, output, share * fuel->emission_rate);
    dispatch_count(dispatch, dispatch->jointly_emitted, output, share * fuel->emission_rate);
    dispatch_count(dispatch, dispatch->not_renewable, output, generator->renewable ? 0 : share);
    if (generator->pollutant_rates)
        pollutants_emit(dispatch, plant->block, output,
                        ROW(generator->pollutant_rates, fuel->place,
                            table_count(dispatch->system->pollutants)));
    if (fuel->stock < 0)
        return;
    double burnt = share * fuel->fuel_rate;
    dispatch_count(dispatch, dispatch->daily_fuel[fuel->stock], output, burnt);
    dispatch_count(dispatch, dispatch->yearly_fuel[fuel->stock], output, burnt);
}

/* Cost and gas are each no_load · running + linear · output + quadratic · output² / running. */
void plant_consume(const Plant *plant, const Fuel *fuel, Var output, Units running)
{
    const Generator *generator = plant->generator;
    plant_record(plant, "output", (Term){output, 1});
    plant_record_fuel(plant, fuel, false, (Term){output, 1});
    if (fuel->emission_rate != 0)
        plant_record(plant, "emissions", (Term){output, fuel->emission_rate});
    count_limits(plant, fuel, output);

    Curve cost = fuel->cost;
    Curve burn = fuel->burn;
    consume(plant, (Term){output, 1}, cost.linear, burn.linear);
    if (cost.no_load != 0 || burn.no_load != 0)
        consume(plant, (Term){plant_units_var(plant, running), 1}, cost.no_load, burn.no_load);
    if (cost.quadratic != 0 || burn.quadratic != 0)
        consume(plant, add_square(plant, fuel, output, running), cost.quadratic, burn.quadratic);
    if (generator->cost_curve.count > 0)
        add_cost_curve(plant, fuel, output, running);
}
