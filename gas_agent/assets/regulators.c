/* Regulators, or reduction stations: they lower the pressure by a ratio, or are shut. */
#include "gas_agent/setting.h"

static const Field regulator_fields[] = {
    ARC_FIELDS,
    {"ratio_min", FIELD_NUMBER, offsetof(Station, ratio_min), .fallback = "0",
     .range = RANGE_FRACTION, .help = "The least outlet pressure over inlet pressure."},
    {"ratio_max", FIELD_NUMBER, offsetof(Station, ratio_max), .fallback = "1",
     .range = RANGE_FRACTION, .help = "The greatest."},
    {"reverse", FIELD_CHOICE, offsetof(Station, reverse), .fallback = "blocked",
     .choices = reverse_choices,
     .help = "Gas that flows against it is blocked, passes a bypass at an unchanged pressure, or "
             "is regulated alike."},
    LIFT_COST_FIELD,
    {0},
};

static void prepare_regulator(Gas *gas, Asset *asset, Faults *faults)
{
    station_prepare(gas, asset, faults);
    if (((const Station *)asset)->ratio_max == 0)
        faults_add(faults, asset->origin.file, asset->origin.line, "ratio_max must be above 0");
}

static void add_regulator(SteadyState *steady, const Asset *asset)
{
    Settings settings = settings_of_station(steady->gas, (const Station *)asset);
    settings.closes = true;
    settings_add(steady, (const Arc *)asset, &settings);
}

const AssetKind regulator_kind = {
    .spec = {"regulators", "Stations that lower the pressure. The operator may shut them.",
             sizeof(Station), regulator_fields, asset_fields, .optional = true},
    .prepare = prepare_regulator,
    .add = add_regulator,
};
