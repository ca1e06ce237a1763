#include "gas_agent/compression.h"

/* Tangents at ratios this far apart understate a compressor's power by less than 0.005%. */
static const double RATIO_STEP = 1.02;
static const double FINE_RATIOS = 10;

double compressor_power(const Gas *gas, const Compressor *compressor, double flow, double ratio)
{
    double exponent = 1 - 1 / gas->heat_capacity_ratio;
    double joules_per_kg =
        gas->sound_speed * gas->sound_speed / exponent * ((double)powl(ratio, exponent) - 1);
    return flow * gas->unit_mass / 3600 * joules_per_kg / compressor->efficiency / 1e6;
}

/* Adds the rows  Σ terms ≤ scale × (base × inlet + slope × outlet), in squared pressures, for the
 * tangents base + slope × R to (R − 1) / the power for a unit of flow, of the squared ratio R. That
 * curve is concave, so together they are the curve. */
static void add_power_tangents(const Compression *work, Terms terms, double scale, double ratio_max,
                               const char *what)
{
    SteadyState *steady = work->steady;
    double exponent = 1 - 1 / steady->gas->heat_capacity_ratio;
    double least = fmax(work->compressor->station.ratio_min,
                        sqrt(steady_state_pressure_range(steady, work->outlet).low /
                             steady_state_pressure_range(steady, work->inlet).high));
    int number = 0;
    for (double ratio = CLAMP(least, sqrt(RATIO_STEP), fmax(ratio_max, RATIO_STEP));;) {
        double square = ratio * ratio;
        double height = (square - 1) / compressor_power(steady->gas, work->compressor, 1, ratio);
        double log_slope =
            1 / (square - 1) - exponent / 2 / square / (1 - (double)powl(ratio, -exponent));
        Row row =
            model_row(steady->model, -INFINITY, 0, terms, "%s%d[%s]", what, ++number, work->name);
        model_add_term(steady->model, row, steady->pressure[work->inlet],
                       -scale * (height * (1 - log_slope * square)));
        model_add_term(steady->model, row, steady->pressure[work->outlet],
                       -scale * (height * log_slope));
        if (ratio >= ratio_max)
            return;
        ratio = fmin(ratio * (ratio < FINE_RATIOS ? RATIO_STEP : 2), ratio_max);
    }
}

/* A variable that equals (Σ terms)², where the sum lies in `range`; or unless `exact`, is no less.
 */
static Var add_square(const Compression *work, Terms terms, Range range, bool exact,
                      const char *what)
{
    Model *model = work->steady->model;
    const char *name = work->name;
    Var sum = model_var(model, range.low, range.high, "%s[%s]", what, name);
    Var square = model_var(model, 0, INFINITY, "%s_squared[%s]", what, name);
    Row definition = model_row(model, 0, 0, terms, "%s_is[%s]", what, name);
    model_add_term(model, definition, sum, -1);
    model_add_square(model, (Square){square, sum, NO_VAR, 1, range.low, range.high, exact, 0});
    model_row(model, -INFINITY, -range.low * range.high,
              TERMS({square, 1}, {sum, -range.low - range.high}), "%s_chord[%s]", what, name);
    return square;
}

/* flow × (outlet − inlet) ≤ power_max × each tangent. The product is a quarter of the difference of
 * two squares. */
void compression_limit_power(const Compression *work)
{
    SteadyState *steady = work->steady;
    const Compressor *compressor = work->compressor;
    const Gas *gas = steady->gas;
    Range inlet_range = steady_state_pressure_range(steady, work->inlet);
    Range outlet_range = steady_state_pressure_range(steady, work->outlet);
    double ratio_max =
        fmin(compressor->station.ratio_max, sqrt(outlet_range.high / inlet_range.low));
    if (!(compressor_power(gas, compressor, work->most, ratio_max) > compressor->power_max))
        return;
    Var inlet = steady->pressure[work->inlet];
    Var outlet = steady->pressure[work->outlet];
    Range lift = {outlet_range.low - inlet_range.high, outlet_range.high - inlet_range.low};
    /* The difference is most accurate where its two factors are of one size. */
    double typical_flow =
        compressor->power_max / compressor_power(gas, compressor, 1, sqrt(ratio_max));
    double typical_lift = outlet_range.high * (1 - 1 / ratio_max);
    double unit = fmin(work->most, typical_flow) / typical_lift;
    Var plus = add_square(work, TERMS({work->flow, 1 / unit}, {outlet, 1}, {inlet, -1}),
                          (Range){lift.low, work->most / unit + lift.high}, true, "flow_plus_lift");
    Var minus =
        add_square(work, TERMS({work->flow, 1 / unit}, {outlet, -1}, {inlet, 1}),
                   (Range){-lift.high, work->most / unit - lift.low}, true, "flow_minus_lift");
    add_power_tangents(work, TERMS({plus, 1}, {minus, -1}), 4 * compressor->power_max / unit,
                       ratio_max, "power");
}

/* How far a compressor can raise the pressure in one direction. */
typedef struct {
    double ratio;
    double lift;  /* in pressure units */
    double share; /* of its flow, that it then burns */
} Reach;

static Reach reach_of(const Gas *gas, const Compressor *compressor, int inlet, int outlet)
{
    double highest = gas->nodes[outlet].pressure_max;
    double ratio =
        fmax(fmin(compressor->station.ratio_max, highest / gas->nodes[inlet].pressure_min), 1);
    double lift = fmin(highest, ratio * gas->nodes[inlet].pressure_max) * (1 - 1 / ratio);
    return (Reach){ratio, lift,
                   compressor->heat_rate > 0
                       ? compressor->heat_rate * compressor_power(gas, compressor, 1, ratio)
                       : compressor->lift_fuel_share * lift};
}

double compression_most_share(const Gas *gas, const Compressor *compressor)
{
    const Asset *asset = &compressor->station.arc.asset;
    double share = reach_of(gas, compressor, asset->from, asset->to).share;
    return compressor->station.reverse == REVERSE_ALIKE
               ? fmax(share, reach_of(gas, compressor, asset->to, asset->from).share)
               : share;
}

/* A variable that is at most the node's pressure, as a share of the highest. */
static Var add_root(const Compression *work, int node, const char *what)
{
    Model *model = work->steady->model;
    Range range = steady_state_pressure_range(work->steady, node);
    Var root = model_var(model, sqrt(range.low), sqrt(range.high), "%s[%s]", what, work->name);
    Var square = model_var(model, 0, INFINITY, "%s_squared[%s]", what, work->name);
    model_add_square(
        model, (Square){square, root, NO_VAR, 1, sqrt(range.low), sqrt(range.high), false, 0});
    model_row(model, -INFINITY, 0, TERMS({square, 1}, {work->steady->pressure[node], -1}),
              "%s_is[%s]", what, work->name);
    return root;
}

/* Under either law the fuel share, over its greatest, is the rise in squared pressure over a
 * concave function of the pressures. Returns a variable that is at most that function, and sets its
 * least. */
static Var add_divisor(const Compression *work, Reach reach, double *least)
{
    SteadyState *steady = work->steady;
    const Compressor *compressor = work->compressor;
    double inlet_low = steady_state_pressure_range(steady, work->inlet).low;
    double lift = reach.lift / steady->gas->top_pressure;
    double small_ratio = 1 + (reach.ratio - 1) / SQUARE_PIECES;
    *least = compressor->heat_rate > 0
                 ? inlet_low * (small_ratio - 1) * reach.share /
                       (compressor->heat_rate *
                        compressor_power(steady->gas, compressor, 1, small_ratio))
                 : lift * sqrt(inlet_low);
    Var divisor = model_var(steady->model, 0, INFINITY, "lift_divisor[%s]", work->name);
    if (compressor->heat_rate > 0) {
        add_power_tangents(work, TERMS({divisor, 1}), reach.share / compressor->heat_rate,
                           reach.ratio, "lift_divisor");
        return divisor;
    }
    Var inlet = add_root(work, work->inlet, "inlet_pressure");
    Var outlet = add_root(work, work->outlet, "outlet_pressure");
    model_row(steady->model, -INFINITY, 0, TERMS({divisor, 1}, {inlet, -lift}, {outlet, -lift}),
              "lift_divisor_is[%s]", work->name);
    return divisor;
}

/* share ≥ z² / divisor, where z² ≥ the rise in squared pressure while the copy is active. */
static Var add_share(const Compression *work, Reach reach)
{
    SteadyState *steady = work->steady;
    Model *model = steady->model;
    Range inlet = steady_state_pressure_range(steady, work->inlet);
    Range outlet = steady_state_pressure_range(steady, work->outlet);
    double square_ratio = reach.ratio * reach.ratio;
    double most = sqrt(fmin(outlet.high, square_ratio * inlet.high) * (1 - 1 / square_ratio));
    Var root = model_var(model, 0, most, "rise_root[%s]", work->name);
    Var rise = add_square(work, TERMS({root, 1}), (Range){0, most}, true, "rise");
    double idle = work->active == NO_VAR ? 0 : outlet.high - inlet.low;
    Row row = model_row(
        model, -INFINITY, idle,
        TERMS({steady->pressure[work->outlet], 1}, {steady->pressure[work->inlet], -1}, {rise, -1}),
        "rise_covers[%s]", work->name);
    if (work->active != NO_VAR)
        model_add_term(model, row, work->active, idle);
    double least = 0;
    Var divisor = add_divisor(work, reach, &least);
    Var share = model_var(model, 0, 1, "lift_share[%s]", work->name);
    double steepest = 1 / sqrt(least);
    model_add_square(model, (Square){share, root, divisor, 1, 0, steepest, false, steepest / 4});
    model_row(model, -INFINITY, 0, TERMS({root, 1}, {divisor, -steepest}), "lift_range[%s]",
              work->name);
    return share;
}

/* fuel ≥ flow × share, each over its greatest. The product is a quarter of the difference of two
 * squares, and McCormick's rows tighten its relaxation. */
Term compression_add_fuel(const Compression *work)
{
    Model *model = work->steady->model;
    Reach reach = reach_of(work->steady->gas, work->compressor, work->inlet, work->outlet);
    if (reach.share == 0 || work->most == 0)
        return (Term){NO_VAR, 0};
    Var share = add_share(work, reach);
    Term flow = {work->flow, 1 / work->most};
    Var plus = add_square(work, TERMS(flow, {share, 1}), (Range){0, 2}, false, "flow_plus_share");
    Var minus =
        add_square(work, TERMS(flow, {share, -1}), (Range){-1, 1}, true, "flow_minus_share");
    Var fuel = model_var(model, 0, INFINITY, "lift_fuel[%s]", work->name);
    model_row(model, -INFINITY, 0, TERMS({plus, 1}, {minus, -1}, {fuel, -4}), "lift_fuel_is[%s]",
              work->name);
    model_row(model, -INFINITY, 1, TERMS(flow, {share, 1}, {fuel, -1}), "lift_fuel_least[%s]",
              work->name);
    model_row(model, 0, INFINITY, TERMS(flow, {fuel, -1}), "lift_fuel_most[%s]", work->name);
    return (Term){fuel, reach.share * work->most};
}
