/* Small cases that put the electricity operator's model to the test. */
#pragma once

#include "tests/support/support.h"

/* Each member is a file's text. Absent ones give one undiscounted year of one day "d", 100 MW of
 * demand at bus "A", no lines, and one block of 24 hours. */
typedef struct {
    const char *study;
    const char *settings;
    const char *buses;
    const char *lines;
    const char *generators;
    const char *profile;
    const char *tables[5]; /* further names and texts */
    const char *gas; /* "CAPACITY,PRICE" of a supply behind a link "L"; absent: no gas operator */
} PowerCase;

/* Demand is a half for 12 hours and whole for 12. */
#define NIGHT_AND_DAY "day,block,hours,factor\nd,night,12,0.5\nd,day,12,1\n"
#define TWO_PERIODS "format: 1\nperiods: [{id: p1}, {id: p2}]\ndays: [{id: d, count: 1}]\n"

const char *power_case(PowerCase files);

/* Asserts that `coplan central`, and cbc on the export, both find this objective to 1e-6. Returns
 * central's result.json. */
json_t *assert_optimum(PowerCase files, double objective);

/* What reading the case reports; it must be refused. */
const char *power_faults(PowerCase files);
