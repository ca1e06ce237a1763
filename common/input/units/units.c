#include "common/input/units/units.h"

#include "common/input/number.h"
#include "common/input/units/unit_text.h"

#include <glib.h>
#include <math.h>

enum { HOURS_IN_DAY = 24 };

static const Measure HOUR = {1, {[DIMENSION_TIME] = 1}};

static bool is_one(double factor)
{
    return fabs(factor - 1) < 1e-12;
}

static bool is_amount(Measure unit)
{
    return unit_measures(unit, DIMENSION_ENERGY) || unit_measures(unit, DIMENSION_VOLUME) ||
           unit_measures(unit, DIMENSION_MASS);
}

static char *note_choice(Notation *notation, Convention convention, const char *choice)
{
    const char *earlier = notation->choices[convention];
    if (earlier && choice && !g_str_equal(earlier, choice))
        return g_strdup_printf(
            "it is in %s, other numbers are in %s, and no factor between them is "
            "certain",
            choice, earlier);
    notation->choices[convention] = earlier ? earlier : choice;
    return NULL;
}

static char *note_choices(Notation *notation, const UnitText *text)
{
    char *cause = NULL;
    for (Convention convention = CONVENTION_NONE + 1; convention < CONVENTION_COUNT && !cause;
         convention++)
        cause = note_choice(notation, convention, text->choices[convention]);
    return cause;
}

static char *state_heating_value(Notation *notation, const char *text)
{
    g_autofree char *unit_part = NULL;
    g_autofree char *number_part = number_split(text, &unit_part);
    Number number = number_parse(number_part, strchr(text, ',') ? MARK_NONE : MARK_POINT);
    UnitText given = unit_text_parse(unit_part ? unit_part : "", (UnitContext){.gas_label = NULL});
    Measure per = unit_times((Measure){1, {[DIMENSION_ENERGY] = 1}}, given.unit, -1);
    if (number.state != NUMBER_VALID || number.value <= 0 || number.percent || *given.unknown ||
        *given.passed_over ||
        !(unit_measures(per, DIMENSION_VOLUME) || unit_measures(per, DIMENSION_MASS)))
        return g_strdup_printf("'%s' must be an energy for each volume or mass, such as 38.5 MJ/m3 "
                               "or 1037 Btu/scf",
                               text);
    notation->heating_value = unit_times(given.unit, (Measure){.size = number.value}, 1);
    return note_choices(notation, &given);
}

char *notation_state_gas(Notation *notation, const char *label, const char *heating_value)
{
    UnitText given = unit_text_parse(label, (UnitContext){.of_gas = true});
    notation->stated[DIMENSION_GAS] =
        !*given.unknown && !*given.passed_over && is_amount(given.unit);
    if (notation->stated[DIMENSION_GAS]) {
        notation->chosen[DIMENSION_GAS] = given.unit;
        memcpy((void *)notation->choices, (void *)given.choices, sizeof given.choices);
    } else {
        notation->gas_label = label;
    }
    if (heating_value && !notation->stated[DIMENSION_GAS])
        return g_strdup_printf("needs a gas_unit such as MMBtu, MWh or 1000 m3, not '%s'", label);
    return heating_value ? state_heating_value(notation, heating_value) : NULL;
}

void notation_state_pressure(Notation *notation, double pascals)
{
    notation->chosen[DIMENSION_CASE_PRESSURE] = (Measure){pascals, {[DIMENSION_PASCAL] = 1}};
    notation->stated[DIMENSION_CASE_PRESSURE] = true;
}

double notation_pascals(const Notation *notation)
{
    double size = notation->chosen[DIMENSION_CASE_PRESSURE].size;
    double bar = unit_word("bar")->unit.size;
    if (notation->stated[DIMENSION_CASE_PRESSURE])
        return size;
    return size == 0 || is_one(size / bar) ? bar : NAN;
}

bool notation_assumes_gas(const Notation *notation)
{
    return !notation->stated[DIMENSION_GAS] && notation->chosen[DIMENSION_GAS].size > 0;
}

char *notation_note_currency(Notation *notation, const char *number)
{
    static const char *const signs[] = {"$", "€", "£", "¥"};
    for (size_t i = 0; i < G_N_ELEMENTS(signs) && number[strspn(number, "0123456789.,-")]; i++)
        if (strstr(number, signs[i]))
            return note_choice(notation, CONVENTION_CURRENCY, unit_word(signs[i])->choice);
    return NULL;
}

/* Takes `ratio`, less its one unit that the case has yet to choose, for that unit. */
static bool choose(Notation *notation, Measure ratio, int open)
{
    int power = ratio.powers[open];
    ratio.powers[open] = 0;
    Measure unit = unit_times((Measure){.size = 1}, ratio, -power);
    bool fits =
        open == DIMENSION_CASE_PRESSURE ? unit_measures(unit, DIMENSION_PASCAL) : is_amount(unit);
    if (abs(power) != 1 || !fits || !unit_has_name(unit))
        return false;
    notation->chosen[open] = unit;
    return true;
}

/* How many of `wanted` make one of `given`; 0 if they measure different things. */
static double factor_between(Notation *notation, Measure given, Measure wanted)
{
    Measure ratio = unit_times(given, wanted, -1);
    bool convertible = true;
    int open = -1;
    for (int i = 0; i < CHOSEN_UNITS; i++) {
        if (ratio.powers[i] != 0 && notation->chosen[i].size == 0) {
            open = i;
        } else if (ratio.powers[i] != 0) {
            ratio = unit_times(ratio, notation->chosen[i], ratio.powers[i]);
            ratio.powers[i] = 0;
            convertible &= notation->stated[i];
        }
    }
    if (open >= 0)
        return choose(notation, ratio, open);
    bool bridged = wanted.powers[DIMENSION_GAS] != 0 && notation->heating_value.size > 0;
    for (int power = -bridged; power <= bridged; power++) {
        Measure left = power ? unit_times(ratio, notation->heating_value, power) : ratio;
        if (unit_is_number(left) && isnormal(left.size))
            return is_one(left.size) ? 1 : convertible ? left.size : 0;
    }
    return 0;
}

/* A unit may leave off what its column is per. "GWh" of a yearly limit is then certain, but "GWh"
 * of an hourly flow may be a day's, so there only the column's own unit passes. Nor does a year's
 * total tell an hour's flow. */
static double factor_to(Notation *notation, const UnitText *given, const UnitText *wanted)
{
    bool is_total = wanted->per_hours >= HOURS_IN_DAY;
    if (!is_total && given->per_hours > (wanted->per_hours > 0 ? HOURS_IN_DAY : 1))
        return 0;
    double factor = 0;
    if (!is_total || given->per_hours > 0)
        factor = factor_between(notation, given->unit, wanted->unit);
    if (factor > 0 || given->per_hours > 0)
        return factor;
    if (wanted->per_hours > 0) {
        Measure time = unit_times(HOUR, (Measure){.size = wanted->per_hours}, 1);
        factor = factor_between(notation, given->unit, unit_times(wanted->unit, time, 1));
    }
    if (factor > 0)
        return is_total || factor == 1 ? factor : 0;
    return factor_between(notation, given->unit, wanted->numerator) == 1;
}

static char *explain(const Notation *notation, const UnitText *wanted, const char *declared)
{
    const char *advice = "";
    if (wanted->unit.powers[DIMENSION_GAS] != 0 && !notation->stated[DIMENSION_GAS])
        advice = "; state a gas_unit such as MMBtu or 1000 m3 in study.yaml";
    else if (wanted->unit.powers[DIMENSION_GAS] != 0 && notation->heating_value.size == 0)
        advice = "; between volume and energy, state a heating_value in study.yaml";
    else if (wanted->unit.powers[DIMENSION_CASE_PRESSURE] != 0)
        advice = "; to mix units of pressure, state the pressure_unit in operator.yaml";
    return g_strdup_printf("it has no certain value %s%s%s", declared ? "in " : "as a pure number",
                           declared ? declared : "", advice);
}

char *units_convert(Notation *notation, const char *typed, const char *declared,
                    const char *capacity, Conversion *conversion)
{
    *conversion = (Conversion){0};
    if (g_strcmp0(declared, "any") == 0)
        return NULL;
    UnitContext context = {.demand_is_gas = notation->demand_is_gas};
    UnitText wanted = unit_text_parse(declared ? declared : "", context);
    Measure size = unit_text_parse(capacity ? capacity : "", context).unit;
    context.gas_label = notation->gas_label;
    context.of_money = wanted.unit.powers[DIMENSION_MONEY] > 0;
    context.of_gas =
        wanted.unit.powers[DIMENSION_GAS] != 0 || wanted.unit.powers[DIMENSION_FUEL] != 0;
    UnitText given = unit_text_parse(typed, context);
    if (*given.unknown)
        return g_strdup_printf("'%s' is no unit with one known meaning; write the numbers %s%s",
                               given.unknown, declared ? "in " : "bare", declared ? declared : "");
    conversion->percent = given.percent;
    conversion->doubtful = *given.passed_over;
    if (!given.named)
        return note_choices(notation, &given);
    /* "Millions" and "per day" are of what the column holds. */
    if (unit_is_number(given.numerator) &&
        (context.of_money || (given.numerator.size == 1 && !unit_is_number(given.unit))))
        given.unit = unit_times(given.unit, wanted.numerator, 1);
    conversion->factor = factor_to(notation, &given, &wanted);
    if (conversion->factor == 0 && capacity && wanted.asset_power != 0) {
        wanted.unit = wanted.numerator = unit_times(wanted.unit, size, wanted.asset_power);
        given.per_hours = wanted.per_hours > 0 ? given.per_hours : 0;
        conversion->capacity_power = -wanted.asset_power;
        conversion->factor = factor_to(notation, &given, &wanted);
    }
    if (conversion->doubtful && (conversion->factor != 1 || conversion->capacity_power != 0))
        return g_strdup_printf("'%s' is no unit with one known meaning; write the numbers %s%s",
                               given.passed_over, declared ? "in " : "bare",
                               declared ? declared : "");
    return conversion->factor > 0 ? note_choices(notation, &given)
                                  : explain(notation, &wanted, declared);
}
