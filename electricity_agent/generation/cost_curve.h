/* Piecewise-linear generation costs. */
#pragma once

#include "electricity_agent/system.h"

/* The line through two neighbouring points. */
typedef struct {
    double intercept;
    double slope;
} CostSegment;

/* A convex curve: the highest of its segments. It has none if the generator has no points. */
typedef struct {
    CostSegment *segments;
    int count;
} CostCurve;

extern const TableSpec cost_curve_table;

/* Reads the points and gives each row of `generators` its curve. */
void cost_curves_read(Table *generators, const char *folder, Notation *notation, Faults *faults);

double cost_curve_at(CostCurve curve, double output);
