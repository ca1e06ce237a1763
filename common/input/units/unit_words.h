/* The words of which units are made, and what each is worth. */
#pragma once

#include <stdbool.h>

/* The first three are units that a case chooses for itself. */
typedef enum {
    DIMENSION_GAS,
    DIMENSION_FUEL,
    DIMENSION_CASE_PRESSURE,
    DIMENSION_MONEY,
    DIMENSION_ENERGY, /* MWh */
    DIMENSION_TIME,   /* h */
    DIMENSION_VOLUME, /* m³ */
    DIMENSION_MASS,   /* kg */
    DIMENSION_LENGTH, /* m */
    DIMENSION_PASCAL,
    DIMENSION_DEGREE,
    DIMENSION_PERIOD,
    DIMENSION_COUNT,
} Dimension;

enum { CHOSEN_UNITS = DIMENSION_CASE_PRESSURE + 1 };

typedef struct {
    double size; /* 0 if the unit is not known */
    int powers[DIMENSION_COUNT];
} Measure;

/* Matters in which units differ by no certain factor, so that a case must keep to one choice. */
typedef enum {
    CONVENTION_NONE,
    CONVENTION_CURRENCY,
    CONVENTION_HEATING_VALUE,
    CONVENTION_REFERENCE_TEMPERATURE,
    CONVENTION_TON,
    CONVENTION_COUNT,
} Convention;

typedef struct {
    const char *spellings; /* between spaces; one in lower case matches any letter case */
    Measure unit;
    double per_hours; /* of a rate such as MMcfd: the time that it is per */
    Convention convention;
    const char *choice; /* what it says of that convention */
} UnitWord;

/* NULL for a word that is unknown or has several meanings, such as "mcm". */
const UnitWord *unit_word(const char *word);

/* The factor of k, M, MM or B beside money; else 0. */
double unit_money_scale(const char *word);

/* Whether a word, such as "peak" or "CO2", says nothing of a number's size. */
bool unit_is_remark(const char *word);

/* Whether an unknown word, such as "psig", "lakh" or "gigajoule", is likely a unit or a multiple.
 */
bool unit_has_stem(const char *word);

/* Whether a unit is a word's, or that times a power of 1000. */
bool unit_has_name(Measure unit);

/* left × right ^ power. */
Measure unit_times(Measure left, Measure right, int power);

/* Whether it is one dimension to the first power. */
bool unit_measures(Measure unit, Dimension dimension);
bool unit_is_number(Measure unit);
