/* Compressors: they raise the pressure by a ratio, within their power, and burn gas for it. */
#include "gas_agent/compression.h"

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
    {"lift_fuel_share", FIELD_NUMBER, offsetof(Compressor, lift_fuel_share), .fallback = "0",
     .range = RANGE_NON_NEGATIVE, .unit = "per pressure unit",
     .help = "A further fraction, for each unit by which it raises the pressure."},
    {"heat_rate", FIELD_NUMBER, offsetof(Compressor, heat_rate), .fallback = "0",
     .range = RANGE_NON_NEGATIVE, .unit = "gas units per MWh",
     .help = "Or further gas by the power that it draws, which grows with its flow and its ratio."},
    {"power_max", FIELD_NUMBER, offsetof(Compressor, power_max), .fallback = "inf",
     .range = RANGE_POSITIVE, .unit = "MW", .help = "The most power that a unit draws."},
    {"efficiency", FIELD_NUMBER, offsetof(Compressor, efficiency), .fallback = "1",
     .range = RANGE_FRACTION, .help = "The share of that power that compresses the gas."},
    LIFT_COST_FIELD,
    {0},
};

static void prepare_fuel(const Gas *gas, Compressor *compressor, Faults *faults)
{
    const Asset *asset = &compressor->station.arc.asset;
    Origin at = asset->origin;
    const char *column = compressor->heat_rate > 0 ? "heat_rate" : "lift_fuel_share";
    if ((compressor->heat_rate == 0 && compressor->lift_fuel_share == 0) || asset->from < 0 ||
        asset->to < 0)
        return;
    if (gas->flow == FLOW_TRANSPORT)
        faults_warn(faults, at.file, at.line, "flow 'transport' has no pressures, so %s is ignored",
                    column);
    else if (compressor->heat_rate > 0 && compressor->lift_fuel_share > 0)
        faults_add(faults, at.file, at.line, "give heat_rate or lift_fuel_share, not both");
    else if (compressor->heat_rate > 0 && (isnan(gas->sound_speed) || isnan(gas->unit_mass)))
        faults_add(faults, at.file, at.line,
                   "heat_rate needs sound_speed and unit_mass in operator.yaml");
    else if (isinf(asset->capacity) || isinf(compressor->station.arc.reverse_capacity) ||
             gas->nodes[asset->from].pressure_min == 0 || gas->nodes[asset->to].pressure_min == 0)
        faults_add(faults, at.file, at.line, "%s needs a capacity, and a pressure_min at both ends",
                   column);
    else
        compressor->most_lift_share = compression_most_share(gas, compressor);
    if (compressor->fuel_share + compressor->most_lift_share >= 1)
        faults_add(faults, at.file, at.line,
                   "%s: at its greatest lift it would burn all of its flow", column);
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
    prepare_fuel(gas, compressor, faults);
}

static void burn(SteadyState *steady, const Arc *arc, int inlet, Term fuel)
{
    model_add_term(steady->model, steady->balance[inlet], fuel.var, -fuel.coefficient);
    steady_state_record(steady, "flows", arc->asset.id, "fuel", fuel.var, fuel.coefficient);
    steady_state_emit(steady, fuel.var, steady->gas->emission_rate * fuel.coefficient);
}

static void add_work(SteadyState *steady, const Arc *arc, const Setting *setting, Var flow,
                     Var active, const char *name)
{
    const Compressor *compressor = (const Compressor *)arc;
    Compression work = {steady,
                        compressor,
                        setting->reversed ? arc->asset.to : arc->asset.from,
                        setting->reversed ? arc->asset.from : arc->asset.to,
                        flow,
                        setting->flow.high,
                        active,
                        name};
    double share = compressor->fuel_share + compressor->most_lift_share;
    if (share > 0)
        steady->injection[work.inlet].low -= share * work.most * most_units(&arc->asset);
    if (compressor->fuel_share > 0)
        burn(steady, arc, work.inlet, (Term){flow, compressor->fuel_share});
    Term fuel = compressor->most_lift_share > 0 ? compression_add_fuel(&work) : (Term){NO_VAR, 0};
    if (fuel.var != NO_VAR)
        burn(steady, arc, work.inlet, fuel);
    if (steady->pressure && isfinite(compressor->power_max))
        compression_limit_power(&work);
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
