/* Converts the units that headings and cells name to those of the case. */
#pragma once

#include "common/input/units/unit_words.h"

typedef struct CellChanges CellChanges;

/* How a party's files are to be read. All zero is a party that has stated nothing. */
typedef struct {
    char *encoding;        /* of tables that are not Unicode; or NULL */
    CellChanges *changes;  /* to its tables, by --set; or NULL */
    const char *gas_label; /* a gas_unit that is no known unit; or NULL */
    bool demand_is_gas;
    Measure heating_value;
    /* The units of gas, fuel and pressure. One that is not stated is the first that a file names,
     * and nothing is converted to it. */
    Measure chosen[CHOSEN_UNITS];
    bool stated[CHOSEN_UNITS];
    const char *choices[CONVENTION_COUNT];
} Notation;

/* The declared number is the typed one × factor × the row's capacity ^ capacity_power. */
typedef struct {
    double factor; /* 0 if the text names no unit */
    int capacity_power;
    bool percent;
    bool doubtful; /* it has an unknown word, which was taken for a remark */
} Conversion;

/* Each function that returns a text returns what is wrong, which the caller frees, or NULL. */

/* States the gas unit, whose label must outlive the notation, and a heating value or NULL. */
char *notation_state_gas(Notation *notation, const char *label, const char *heating_value);

void notation_state_pressure(Notation *notation, double pascals);

/* The size of the unit of pressure: as stated, or else a bar. NAN if none is stated and a file
 * names another. */
double notation_pascals(const Notation *notation);

/* Notes the currency sign of a number such as "€5". */
char *notation_note_currency(Notation *notation, const char *number);

/* From `typed` to a field's `declared` unit, which is NULL for a pure number. `capacity` is the
 * unit of the table's capacities, or NULL. */
char *units_convert(Notation *notation, const char *typed, const char *declared,
                    const char *capacity, Conversion *conversion);

/* Whether the gas unit is only what a heading or a cell has named. */
bool notation_assumes_gas(const Notation *notation);
