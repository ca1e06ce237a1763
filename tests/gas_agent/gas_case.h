/* Small cases that put the gas operator's model to the test. */
#pragma once

#include "tests/support/support.h"

/* Each member is a file's text. Absent ones give one undiscounted day "d" under `weymouth`, on
 * which node B wants 100, at 10 for each unit not served, and node A has gas at 1. Pressures lie
 * between 30 and 50, so a pipe from A to B carries at most K × √(50² − 30²) = 40 K. */
typedef struct {
    const char *study;
    const char *settings;
    const char *nodes;
    const char *pipes;
    const char *supplies;
    const char *profile;
    const char *tables[5]; /* further names and texts */
    const char *options;   /* of `coplan central` */
} GasCase;

#define NODES "id,demand,pressure_min,pressure_max\n"
#define WITH_MIDDLE NODES "A,0,30,50\nM,0,30,50\nB,100,30,50\n"
#define PHYSICAL                                                                                   \
    "flow: weymouth\ncurtailment_cost: 10\nsound_speed: 350\nunit_mass: 3600\n"                    \
    "heat_capacity_ratio: 1.4\n"
/* The same day in five parts, which is too many slots to be solved whole. */
#define FIVE_DAYS                                                                                  \
    "format: 1\nperiods: [{id: p1}]\ndays: [{id: a, count: 0.2}, {id: b, count: 0.2},"             \
    " {id: c, count: 0.2}, {id: d, count: 0.2}, {id: e, count: 0.2}]\n"
#define FIVE_DAYS_PROFILE "day,factor\na,1\nb,1\nc,1\nd,1\ne,1\n"

const char *gas_case(GasCase files);

/* The hourly cost of the default case if this much reaches B. */
double cost_of_serving(double served);

/* The folder of `coplan central`'s results. */
const char *gas_solve(GasCase files);

/* Asserts the optimum as a mean over the day's 24 hours, both when the day is solved whole and
 * when it is cut into five and solved by slots. */
void assert_hourly_cost(GasCase files, double cost);

/* A cell of a result table such as "flows", in the first slot that has the id. */
double gas_cell(const char *results, const char *sheet, const char *id, const char *column);

/* What reading the case reports; it must be refused. */
const char *gas_faults(GasCase files);
