#include "common/input/units/unit_words.h"

#include "common/input/names.h"

#include <math.h>

#define OF(dimension, size) .unit = {size, {[DIMENSION_##dimension] = 1}}
#define POWER(size) .unit = {size, {[DIMENSION_ENERGY] = 1, [DIMENSION_TIME] = -1}}
#define RATE(dimension, size, hours)                                                               \
    .unit = {(size) / (hours), {[DIMENSION_##dimension] = 1, [DIMENSION_TIME] = -1}},              \
    .per_hours = (hours)
#define RATE_OF_TIME(hours) .unit = {1.0 / (hours), {[DIMENSION_TIME] = -1}}, .per_hours = (hours)
#define CURRENCY(name) OF(MONEY, 1), .convention = CONVENTION_CURRENCY, .choice = (name)
#define STANDARD .convention = CONVENTION_REFERENCE_TEMPERATURE, .choice = "standard volumes"
#define METRIC .convention = CONVENTION_TON, .choice = "kg, lb or tonnes"

#define JOULE (1 / 3.6e9)
#define BTU (1055.05585262 * JOULE)
#define CUBIC_FOOT 0.028316846592

static const UnitWord WORDS[] = {
    {"thousand thousands tsd", .unit = {1e3}},
    {"million millions mio mn mln", .unit = {1e6}},
    {"billion billions bn", .unit = {1e9}},

    {"$ usd dollar dollars cad aud nzd mxn sgd hkd", CURRENCY("dollars")},
    {"€ eur euro euros", CURRENCY("euros")},
    {"£ gbp", CURRENCY("pounds")},
    {"¥ ￥ jpy cny rmb yen yuan", CURRENCY("yen or yuan")},
    {"money currency aed ars bdt bgn brl chf clp cop czk dkk egp huf idr ils inr iqd irr kes krw "
     "kzt mad myr ngn nok pen php pkr pln qar rial rials ron rs rub sar sek thb try twd uah vnd "
     "zar",
     OF(MONEY, 1)},
    {"¢ cent cents ct", OF(MONEY, 0.01)},

    {"w", POWER(1e-6)},
    {"kw kwe kwp kva kilowatt kilowatts кВт 千瓦 کیلووات", POWER(1e-3)},
    {"mw mwe mwel mwp mwac mva megawatt megawatts МВт 兆瓦 مگاوات", POWER(1)},
    {"gw gwe gigawatt gigawatts ГВт", POWER(1e3)},
    {"wh", OF(ENERGY, 1e-6)},
    {"kwh kwhe", OF(ENERGY, 1e-3)},
    {"mwh mwhe mwhel", OF(ENERGY, 1)},
    {"gwh", OF(ENERGY, 1e3)},
    {"twh", OF(ENERGY, 1e6)},
    /* The customary unit of a quadratic cost means an hour at 1 MW². */
    {"mwh2", .unit = {1, {[DIMENSION_ENERGY] = 2, [DIMENSION_TIME] = -1}}},
    {"j", OF(ENERGY, JOULE)},
    {"kj", OF(ENERGY, 1e3 * JOULE)},
    {"mj", OF(ENERGY, 1e6 * JOULE)},
    {"gj", OF(ENERGY, 1e9 * JOULE)},
    {"tj", OF(ENERGY, 1e12 * JOULE)},
    {"pj", OF(ENERGY, 1e15 * JOULE)},
    {"kcal", OF(ENERGY, 4186.8 * JOULE)},
    {"gcal", OF(ENERGY, 4186.8e6 * JOULE)},
    {"btu", OF(ENERGY, BTU)},
    {"therm therms", OF(ENERGY, 1e5 * BTU)},
    {"mmbtu dth dekatherm dekatherms", OF(ENERGY, 1e6 * BTU)},
    {"hhv gcv", .unit = {1}, .convention = CONVENTION_HEATING_VALUE,
     .choice = "higher heating values"},
    {"lhv ncv", .unit = {1}, .convention = CONVENTION_HEATING_VALUE,
     .choice = "lower heating values"},

    {"s sec second seconds", OF(TIME, 1 / 3600.0)},
    {"min minute minutes", OF(TIME, 1 / 60.0)},
    {"h hr hrs hour hours", OF(TIME, 1)},
    {"d day days", OF(TIME, 24)},
    {"week weeks", OF(TIME, 168)},
    {"month months mo", OF(TIME, 730)},
    {"a y yr yrs year years annum", OF(TIME, 8760)},
    {"daily", RATE_OF_TIME(24)},
    {"monthly", RATE_OF_TIME(730)},
    {"annual yearly", RATE_OF_TIME(8760)},
    {"period periods", OF(PERIOD, 1)},

    {"m3", OF(VOLUME, 1)},
    {"kcm", OF(VOLUME, 1e3)},
    {"bcm", OF(VOLUME, 1e9)},
    {"sm3 scm", OF(VOLUME, 1), STANDARD},
    {"mmscm", OF(VOLUME, 1e6), STANDARD},
    {"mmscmd", RATE(VOLUME, 1e6, 24), STANDARD},
    {"nm3", OF(VOLUME, 1), .convention = CONVENTION_REFERENCE_TEMPERATURE,
     .choice = "normal volumes"},
    {"cf scf ft3", OF(VOLUME, CUBIC_FOOT), STANDARD},
    {"mcf mscf kcf", OF(VOLUME, 1e3 * CUBIC_FOOT), STANDARD},
    {"mmcf mmscf", OF(VOLUME, 1e6 * CUBIC_FOOT), STANDARD},
    {"bcf", OF(VOLUME, 1e9 * CUBIC_FOOT), STANDARD},
    {"cfh scfh", RATE(VOLUME, CUBIC_FOOT, 1), STANDARD},
    {"mcfd mscfd", RATE(VOLUME, 1e3 * CUBIC_FOOT, 24), STANDARD},
    {"mmcfd mmscfd", RATE(VOLUME, 1e6 * CUBIC_FOOT, 24), STANDARD},
    {"bcfd", RATE(VOLUME, 1e9 * CUBIC_FOOT, 24), STANDARD},
    {"l litre litres liter liters", OF(VOLUME, 1e-3)},
    {"gal", OF(VOLUME, 0.003785411784)},
    {"bbl barrel barrels", OF(VOLUME, 0.158987294928)},

    {"g gco2", OF(MASS, 1e-3), METRIC},
    {"kg kgco2", OF(MASS, 1), METRIC},
    {"t tonne tonnes tco2", OF(MASS, 1e3), METRIC},
    {"kt ktco2", OF(MASS, 1e6), METRIC},
    {"Mt MtCO2", OF(MASS, 1e9), METRIC},
    {"lb lbs", OF(MASS, 0.45359237), METRIC},
    {"ton tons", OF(MASS, 1e3), .convention = CONVENTION_TON, .choice = "tons, short or metric"},

    {"mm", OF(LENGTH, 1e-3)},
    {"cm", OF(LENGTH, 1e-2)},
    {"m metre metres meter meters", OF(LENGTH, 1)},
    {"km", OF(LENGTH, 1e3)},
    {"in inch inches", OF(LENGTH, 0.0254)},
    {"ft feet", OF(LENGTH, 0.3048)},
    {"mi mile miles", OF(LENGTH, 1609.344)},

    {"pa", OF(PASCAL, 1)},
    {"kpa", OF(PASCAL, 1e3)},
    {"bar bara", OF(PASCAL, 1e5)},
    {"mpa", OF(PASCAL, 1e6)},
    {"psi psia", OF(PASCAL, 6894.757293168)},
    {"atm", OF(PASCAL, 101325)},

    {"° deg degree degrees", OF(DEGREE, 1)},
    {"rad radian radians", OF(DEGREE, 180 / G_PI)},
};

static const char REMARKS[] =
    "abs absolute ac actual and assumed average avg base capacity capital co2 constant cost count "
    "dc decimal demand dimensionless duration e each efor el electric energy eq estimated "
    "existing factor firm flow for forced forecast fraction fuel gas gross hourly installed "
    "lifetime limit load max maximum mean minimum multiple multiplier nameplate net new no "
    "nominal none number of optional outage overnight peak power price q rate rated rating ratio "
    "real required share start summer the total unit unitless units us value variable winter x";

const UnitWord *unit_word(const char *word)
{
    g_autofree char *lower = g_ascii_strdown(word, -1);
    for (const UnitWord *known = WORDS; known < WORDS + G_N_ELEMENTS(WORDS); known++)
        if (names_has_word(known->spellings, lower) || names_has_word(known->spellings, word))
            return known;
    bool is_currency = g_unichar_type(g_utf8_get_char(word)) == G_UNICODE_CURRENCY_SYMBOL;
    static const UnitWord other_currency = {"", OF(MONEY, 1)};
    return is_currency ? &other_currency : NULL;
}

double unit_money_scale(const char *word)
{
    g_autofree char *lower = g_ascii_strdown(word, -1);
    if (names_has_word("m mm", lower))
        return 1e6;
    return names_has_word("k", lower) ? 1e3 : names_has_word("b", lower) ? 1e9 : 0;
}

bool unit_has_stem(const char *word)
{
    g_autofree char *lower = g_utf8_strdown(word, -1);
    return g_regex_match_simple(
        "^(kilo|mega|giga|tera|peta|micro|mil|bil|tril|mrd|bln|cent(i|s?$)|hundred|dozen|tausend|"
        "lakh|crore|cubic|square|tonn|gallon|pound|pence|penn|quart|horse|furlong|yard|foot|psi|"
        "[mk]?bar[ag]?$|тыс|млн|млрд|кило|мега|гига|هزار|میلی|کیلو|مگا|گیگا)|"
        "watt|joule|calori|btu|ohm|volt|amp(s|ere)|toe$|boe$|tce$|m?s?c[mf][dhy]?$|mvar|ватт",
        lower, 0, 0);
}

bool unit_is_remark(const char *word)
{
    g_autofree char *lower = g_ascii_strdown(word, -1);
    return names_has_word(REMARKS, lower);
}

bool unit_has_name(Measure unit)
{
    for (const UnitWord *known = WORDS; known < WORDS + G_N_ELEMENTS(WORDS); known++) {
        Measure ratio = unit_times(unit, known->unit, -1);
        double thousands = log10(ratio.size) / 3;
        if (unit_is_number(ratio) && fabs(thousands - round(thousands)) < 1e-9)
            return true;
    }
    return false;
}

Measure unit_times(Measure left, Measure right, int power)
{
    left.size *= pow(right.size, power);
    for (int i = 0; i < DIMENSION_COUNT; i++)
        left.powers[i] += power * right.powers[i];
    return left;
}

bool unit_measures(Measure unit, Dimension dimension)
{
    unit.powers[dimension]--;
    return unit_is_number(unit);
}

bool unit_is_number(Measure unit)
{
    for (int i = 0; i < DIMENSION_COUNT; i++)
        if (unit.powers[i] != 0)
            return false;
    return true;
}
