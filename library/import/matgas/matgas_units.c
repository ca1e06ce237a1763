#include "library/import/matgas/matgas_units.h"

#include <math.h>

static const double AIR_MOLAR_MASS = 0.02896;    /* kg/mol */
static const double ATMOSPHERE = 101325;         /* Pa */
static const double CUBIC_FOOT = 0.028316846592; /* m³ */
static const double SECONDS_AN_HOUR = 3600;

typedef struct {
    double temperature;
    double gas_constant;
    double gravity;
    double molar_mass;
    double compressibility;
} Fluid;

/* A value that must be above 0 if the file gives it. */
static double positive(MFile *file, const char *name, double fallback, Faults *faults)
{
    double value = mfile_number(file, name, faults);
    if (isnan(value))
        return fallback;
    if (value > 0 && isfinite(value))
        return value;
    faults_add(faults, file->path, mfile_take(file, name)->origin.line,
               "%s is %g: it must be above 0", name, value);
    return 1;
}

static Fluid read_fluid(MFile *file, Faults *faults)
{
    Fluid fluid = {
        .temperature = positive(file, "temperature", NAN, faults),
        .gas_constant = positive(file, "R", 8.314, faults),
        .gravity = positive(file, "gas_specific_gravity", NAN, faults),
        .compressibility = positive(file, "compressibility_factor", NAN, faults),
    };
    fluid.molar_mass = positive(file, "gas_molar_mass", fluid.gravity * AIR_MOLAR_MASS, faults);
    return fluid;
}

static void write_keys(MFile *file, const Fluid *fluid, Draft *draft, Faults *faults)
{
    double derived =
        sqrt(fluid->compressibility * fluid->gas_constant * fluid->temperature / fluid->molar_mass);
    double sound_speed = positive(file, "sound_speed", derived, faults);
    if (isnan(sound_speed))
        faults_add(faults, file->path, 1,
                   "sound_speed is missing; it can only be worked out from all of temperature, "
                   "compressibility_factor and gas_specific_gravity");
    else if (!mfile_take(file, "sound_speed"))
        draft_assume(
            draft, (Origin){file->path, 0},
            "sound_speed is missing, so it is derived as √(Z·R·T/M) = %.6g m/s from "
            "compressibility_factor %g, R %g, temperature %g and a molar mass of %g kg/mol",
            sound_speed, fluid->compressibility, fluid->gas_constant, fluid->temperature,
            fluid->molar_mass);
    draft_key(draft, "study", "gas_unit", "kg/s·h");
    draft_key(draft, "gas/operator", "flow", "weymouth");
    draft_key(draft, "gas/operator", "sound_speed", "%.15g", sound_speed);
    draft_key(draft, "gas/operator", "unit_mass", "%g", SECONDS_AN_HOUR);
    double ratio = positive(file, "specific_heat_capacity_ratio", NAN, faults);
    if (!isnan(ratio))
        draft_key(draft, "gas/operator", "heat_capacity_ratio", "%.15g", ratio);
}

/* psi, million standard cubic feet a day, miles, inches and horsepower. The format measures a
 * standard volume at one atmosphere and the file's own temperature. */
static MatgasUnits us_units(const Fluid *fluid, Origin origin, Faults *faults)
{
    double density =
        ATMOSPHERE * fluid->gravity * AIR_MOLAR_MASS / (fluid->gas_constant * fluid->temperature);
    if (isnan(density))
        faults_add(faults, origin.file, origin.line,
                   "units 'usc' need temperature and gas_specific_gravity, to weigh a cubic foot");
    return (MatgasUnits){.pressure = 0.0689475729,
                         .flow = 1e6 * CUBIC_FOOT * density / (24 * SECONDS_AN_HOUR),
                         .length = 1.609344,
                         .diameter = 0.0254,
                         .power = 745.7e-6};
}

static MatgasUnits stated_units(MFile *file, const Fluid *fluid, Faults *faults)
{
    const char *name = mfile_text(file, "units", faults);
    const MTable *statement = mfile_take(file, "units");
    if (!statement)
        faults_add(faults, file->path, 1, "units is missing: it must be 'si' or 'usc'");
    else if (name && g_ascii_strcasecmp(name, "usc") == 0)
        return us_units(fluid, statement->origin, faults);
    else if (name && g_ascii_strcasecmp(name, "si") != 0)
        faults_add(faults, file->path, statement->origin.line,
                   "units is '%s': it must be 'si' or 'usc'", name);
    return (MatgasUnits){.pressure = 1e-5, .flow = 1, .length = 1e-3, .diameter = 1, .power = 1e-6};
}

static double base_value(MFile *file, const char *name, Origin per_unit, Faults *faults)
{
    double base = positive(file, name, NAN, faults);
    if (!isnan(base))
        return base;
    faults_add(faults, per_unit.file, per_unit.line, "the values are per unit, but %s is missing",
               name);
    return 1;
}

/* The format's base for a diameter is 1 m, and that for power is the base flow. */
static void apply_bases(MFile *file, MatgasUnits *units, Faults *faults)
{
    double flag = mfile_number(file, "is_per_unit", faults);
    if (isnan(flag) || flag == 0)
        return;
    Origin origin = mfile_take(file, "is_per_unit")->origin;
    if (flag != 1)
        faults_add(faults, origin.file, origin.line, "is_per_unit is %g: it must be 0 or 1", flag);
    units->pressure *= base_value(file, "base_pressure", origin, faults);
    units->flow *= base_value(file, "base_flow", origin, faults);
    units->length *= base_value(file, "base_length", origin, faults);
    units->diameter = 1;
    units->power = 1e-6 * units->flow;
}

MatgasUnits matgas_units(MFile *file, Draft *draft, Faults *faults)
{
    static const char *const harmless[] = {"base_pressure", "base_flow", "base_length", "name",
                                           "version",       "year",      "sources"};
    Fluid fluid = read_fluid(file, faults);
    write_keys(file, &fluid, draft, faults);
    MatgasUnits units = stated_units(file, &fluid, faults);
    apply_bases(file, &units, faults);
    units.price = SECONDS_AN_HOUR / units.flow;
    for (size_t i = 0; i < G_N_ELEMENTS(harmless); i++)
        mfile_take(file, harmless[i]);
    return units;
}
