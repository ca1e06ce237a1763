#include "electricity_agent/generation/cost_curve.h"

#include "electricity_agent/generation/generator.h"

/* Points on a straight line, once rounded, bend either way by about this share of their slope. */
static const double slope_tolerance = 1e-4;

typedef struct {
    Origin origin;
    char *generator;
    double output; /* MW */
    double cost;   /* for each hour */
} CostPoint;

const TableSpec cost_curve_table = {
    .name = "cost_curves",
    .help = "Points of convex, piecewise-linear costs, which add to a generator's other costs. The "
            "first and last segments extend beyond their points.",
    .row_size = sizeof(CostPoint),
    .optional = true,
    .fields =
        (const Field[]){
            {"generator", FIELD_TEXT, offsetof(CostPoint, generator), .required = true,
             .help = "A row of generators; it needs two points or more."},
            {"output", FIELD_NUMBER, offsetof(CostPoint, output), .required = true, .unit = "MW",
             .help =
                 "One unit's output, rising from point to point; a repeated point counts once."},
            {"cost", FIELD_NUMBER, offsetof(CostPoint, cost), .required = true,
             .unit = "money per hour", .help = "The cost of running at that output."},
            {0},
        },
};

/* The curve through one generator's points, which must rise in output and be convex. The caller
 * frees its segments. */
static CostCurve cost_curve_through(const CostPoint *points, int count, Faults *faults)
{
    CostCurve curve = {g_new(CostSegment, (size_t)count), 0};
    if (count == 1)
        faults_add(faults, points->origin.file, points->origin.line,
                   "the cost curve of '%s' has one point, and needs two", points->generator);
    double last_slope = -INFINITY;
    for (int i = 1; i < count; i++) {
        const CostPoint *left = &points[i - 1];
        const CostPoint *right = &points[i];
        if (right->output == left->output && right->cost == left->cost)
            continue;
        if (right->output <= left->output) {
            faults_add(faults, right->origin.file, right->origin.line,
                       "the cost curve of '%s' must rise in output, but %g follows %g",
                       right->generator, right->output, left->output);
            continue;
        }
        double slope = (right->cost - left->cost) / (right->output - left->output);
        if (slope < last_slope - slope_tolerance * fabs(slope))
            faults_add(faults, right->origin.file, right->origin.line,
                       "the cost curve of '%s' is not convex: its slope falls from %g to %g",
                       right->generator, last_slope, slope);
        curve.segments[curve.count++] = (CostSegment){left->cost - slope * left->output, slope};
        last_slope = slope;
    }
    if (curve.count == 0) /* all its points are one, as for a unit whose output is fixed */
        curve.segments[curve.count++] = (CostSegment){points->cost, 0};
    return curve;
}

void cost_curves_read(Table *generators, const char *folder, Notation *notation, Faults *faults)
{
    Table *table = table_read(&cost_curve_table, folder, notation, faults);
    const CostPoint *points = table_rows(table);
    g_autofree GArray **grouped = g_new0(GArray *, (size_t)table_count(generators) + 1);
    for (int i = 0; i < table_count(table); i++) {
        int owner =
            table_resolve(generators, points[i].generator, points[i].origin, "generator", faults);
        if (owner < 0)
            continue;
        if (!grouped[owner])
            grouped[owner] = g_array_new(FALSE, FALSE, sizeof(CostPoint));
        g_array_append_vals(grouped[owner], &points[i], 1);
    }
    Generator *rows = table_rows(generators);
    for (int i = 0; i < table_count(generators); i++) {
        if (!grouped[i])
            continue;
        rows[i].cost_curve = cost_curve_through(&g_array_index(grouped[i], CostPoint, 0),
                                                (int)grouped[i]->len, faults);
        g_array_unref(grouped[i]);
    }
    table_destroy(table);
}

double cost_curve_at(CostCurve curve, double output)
{
    double cost = curve.count > 0 ? -INFINITY : 0;
    for (int i = 0; i < curve.count; i++)
        cost = fmax(cost, curve.segments[i].intercept + curve.segments[i].slope * output);
    return cost;
}
