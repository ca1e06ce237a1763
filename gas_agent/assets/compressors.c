/* Compressors: they raise the pressure by a ratio, within their power, and burn gas for it. */
#include "gas_agent/setting.h"

/* Tangents at ratios this far apart overstate a compressor's power_max by less than 0.005%. */
static const double RATIO_STEP = 1.02;
static const double FINE_RATIOS = 10;

static const Field compressor_fields[] = {
    ARC_FIELDS,
    {"ratio_min", FIELD_NUMBER, offsetof(Station, ratio_min), .fallback = "1",
     .range = RANGE_NON_NEGATIVE, .multiplies = true,
     .help = "The least outlet pressure over inlet pressure."},
    {"ratio_max", FIELD_NUMBER, offsetof(Station, ratio_max), .required = true,
     .range = RANGE_POSITIVE, .multiplies = true, .help = "The greatest."},
    {"reverse", FIELD_CHOICE, offsetof(Station, reverse), .fallback = "blocked",
     .choices = reverse_choices,
     .help = "Gas that flows against it is blocked, passes a bypass at an unchanged pressure, or "
             "is compressed alike."},
    {"fuel_share", FIELD_NUMBER, offsetof(Compressor, fuel_share), .fallback = "0",
     .range = RANGE_BELOW_ONE, .help = "The gas burnt at its inlet, as a fraction of its flow."},
    {"power_max", FIELD_NUMBER, offsetof(Compressor, power_max), .fallback = "inf",
     .range = RANGE_POSITIVE, .unit = "MW", .help = "The most power that a unit draws."},
    {"efficiency", FIELD_NUMBER, offsetof(Compressor, efficiency), .fallback = "1",
     .range = RANGE_FRACTION, .help = "The share of that power that compresses the gas."},
    {0},
};

double compressor_power(const Gas *gas, const Compressor *compressor, double flow, double ratio)
{
    double exponent = 1 - 1 / gas->heat_capacity_ratio;
    double joules_per_kg =
        gas->sound_speed * gas->sound_speed / exponent * ((double)powl(ratio, exponent) - 1);
    return flow * gas->unit_mass / 3600 * joules_per_kg / compressor->efficiency / 1e6;
}

static void prepare_compressor(Gas *gas, Asset *asset, Faults *faults)
{
    Compressor *compressor = (Compressor *)asset;
    Origin at = asset->origin;
    station_prepare(gas, asset, faults);
    compressor->station.arc.boosts = true;
    if (compressor->station.ratio_max < 1)
        faults_add(faults, at.file, at.line,
                   "ratio_max %g is below 1: a station that lowers the pressure is a regulator",
                   compressor->station.ratio_max);
    if (compressor->efficiency == 0)
        faults_add(faults, at.file, at.line, "efficiency must be above 0");
    if (isfinite(compressor->power_max) && gas->flow != FLOW_TRANSPORT &&
        (isnan(gas->sound_speed) || isnan(gas->unit_mass)))
        faults_add(faults, at.file, at.line,
                   "power_max needs sound_speed and unit_mass in operator.yaml");
}

/* A tangent, base + slope × R, to (R − 1) / the power for a unit of flow, of the squared ratio R.
 */
typedef struct {
    double base;
    double slope;
} PowerTangent;

static PowerTangent power_tangent(const Gas *gas, const Compressor *compressor, double ratio)
{
    double exponent = 1 - 1 / gas->heat_capacity_ratio;
    double square = ratio * ratio;
    double height = (square - 1) / compressor_power(gas, compressor, 1, ratio);
    double log_slope =
        1 / (square - 1) - exponent / 2 / square / (1 - (double)powl(ratio, -exponent));
    return (PowerTangent){height * (1 - log_slope * square), height * log_slope};
}

/* A variable that equals (Σ terms)², where the sum lies in `range`. */
static Var add_square(Model *model, Terms terms, Range range, const char *what, const char *name)
{
    Var sum = model_var(model, range.low, range.high, "%s[%s]", what, name);
    Var square = model_var(model, 0, INFINITY, "%s_squared[%s]", what, name);
    Row definition = model_row(model, 0, 0, terms, "%s_is[%s]", what, name);
    model_add_term(model, definition, sum, -1);
    model_add_square(model, (Square){square, sum, NO_VAR, 1, range.low, range.high, true, 0});
    model_row(model, -INFINITY, -range.low * range.high,
              TERMS({square, 1}, {sum, -range.low - range.high}), "%s_chord[%s]", what, name);
    return square;
}

/* flow × (outlet − inlet) ≤ power_max × (base × inlet + slope × outlet), in squared pressures.
 * The curve is concave, so that holds for each of its tangents, and together they are the limit.
 * The product is a quarter of the difference of two squares. */
static void limit_power(SteadyState *steady, const Compressor *compressor, Var flow, double most,
                        const int ends[2], const char *name)
{
    const Gas *gas = steady->gas;
    Range inlet_range = steady_state_pressure_range(steady, ends[0]);
    Range outlet_range = steady_state_pressure_range(steady, ends[1]);
    double ratio_max =
        fmin(compressor->station.ratio_max, sqrt(outlet_range.high / inlet_range.low));
    if (!(compressor_power(gas, compressor, most, ratio_max) > compressor->power_max))
        return;
    Var inlet = steady->pressure[ends[0]];
    Var outlet = steady->pressure[ends[1]];
    Range lift = {outlet_range.low - inlet_range.high, outlet_range.high - inlet_range.low};
    /* The difference is most accurate where its two factors are of one size. */
    double typical_flow =
        compressor->power_max / compressor_power(gas, compressor, 1, sqrt(ratio_max));
    double typical_lift = outlet_range.high * (1 - 1 / ratio_max);
    double unit = fmin(most, typical_flow) / typical_lift;
    Var plus = add_square(steady->model, TERMS({flow, 1 / unit}, {outlet, 1}, {inlet, -1}),
                          (Range){lift.low, most / unit + lift.high}, "flow_plus_lift", name);
    Var minus = add_square(steady->model, TERMS({flow, 1 / unit}, {outlet, -1}, {inlet, 1}),
                           (Range){-lift.high, most / unit - lift.low}, "flow_minus_lift", name);
    double scale = 4 * compressor->power_max / unit;
    double least = fmax(compressor->station.ratio_min, sqrt(outlet_range.low / inlet_range.high));
    int number = 0;
    for (double ratio = CLAMP(least, sqrt(RATIO_STEP), fmax(ratio_max, RATIO_STEP));;) {
        PowerTangent tangent = power_tangent(gas, compressor, ratio);
        model_row(steady->model, -INFINITY, 0,
                  TERMS({plus, 1}, {minus, -1}, {inlet, -scale * tangent.base},
                        {outlet, -scale * tangent.slope}),
                  "power%d[%s]", ++number, name);
        if (ratio >= ratio_max)
            return;
        ratio = fmin(ratio * (ratio < FINE_RATIOS ? RATIO_STEP : 2), ratio_max);
    }
}

static void add_work(SteadyState *steady, const Arc *arc, const Setting *setting, Var flow,
                     const char *name)
{
    const Compressor *compressor = (const Compressor *)arc;
    int ends[2] = {setting->reversed ? arc->asset.to : arc->asset.from,
                   setting->reversed ? arc->asset.from : arc->asset.to};
    if (compressor->fuel_share > 0) {
        model_add_term(steady->model, steady->balance[ends[0]], flow, -compressor->fuel_share);
        steady_state_record(steady, "flows", arc->asset.id, "fuel", flow, compressor->fuel_share);
        steady_state_emit(steady, flow, steady->gas->emission_rate * compressor->fuel_share);
        steady->injection[ends[0]].low -=
            compressor->fuel_share * setting->flow.high * most_units(&arc->asset);
    }
    if (steady->pressure && isfinite(compressor->power_max))
        limit_power(steady, compressor, flow, setting->flow.high, ends, name);
}

static void add_compressor(SteadyState *steady, const Asset *asset)
{
    Settings settings = settings_of_station(steady->gas, (const Station *)asset);
    settings.add_work = add_work;
    settings_add(steady, (const Arc *)asset, &settings);
}

const AssetKind compressor_kind = {
    .spec = {"compressors", "Stations that raise the pressure.", sizeof(Compressor),
             compressor_fields, asset_fields, .optional = true},
    .prepare = prepare_compressor,
    .add = add_compressor,
};
