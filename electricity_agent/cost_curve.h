/* Piecewise-linear generation costs. */
#pragma once

#include "electricity_agent/system.h"

typedef struct {
    Origin origin;
    char *generator;
    double output; /* MW */
    double cost;   /* for each hour */
} CostPoint;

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

/* The curve through one generator's points, which must rise in output and be convex. The caller
 * frees its segments. */
CostCurve cost_curve_through(const CostPoint *points, int count, Faults *faults);

/* Reads the points and gives each row of `generators` its curve. */
void cost_curves_read(Table *generators, const char *folder, Faults *faults);

double cost_curve_at(CostCurve curve, double output);
