/* A unit as people write it, such as "2020 $/kW-yr" or "10³ m³ per day". */
#pragma once

#include "common/input/units/unit_words.h"

enum { LONGEST_UNIT = 96 };

typedef struct {
    Measure unit;
    Measure numerator; /* what stands before the first "/" or "per" */
    double per_hours;  /* the time that it is per, or 0 */
    int asset_power;   /* 1 for "units" and -1 for "per unit" */
    bool named;        /* it is more than remarks and a percent sign */
    bool percent;
    const char *choices[CONVENTION_COUNT];
    char unknown[LONGEST_UNIT];     /* the first word that was not understood; else empty */
    char passed_over[LONGEST_UNIT]; /* the first unknown word that reads like a remark */
} UnitText;

typedef struct {
    const char *gas_label; /* a further name of the gas unit, or NULL */
    bool demand_is_gas;    /* which of the two "MWh or gas unit" means */
    bool of_money;         /* so a lone M is a million, and no metre */
    bool of_gas;           /* so MW may be thermal */
} UnitContext;

UnitText unit_text_parse(const char *typed, UnitContext context);
