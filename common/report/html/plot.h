/* Charts with two axes, in SVG. They stretch with the page, while their text keeps its size. */
#pragma once

#include <glib.h>
#include <stdbool.h>

enum { PLOT_COLOURS = 6 };

typedef enum {
    TRACE_LINE,
    TRACE_DOTS,
    TRACE_STEMS, /* a column from the floor up to each point */
    TRACE_MARK,  /* a dashed upright line at each point's x */
} TraceKind;

typedef struct {
    const char *x_title;
    const char *y_title;
    bool whole_x; /* ticks fall on whole numbers */
    bool log_y;
    bool percent_y; /* with log_y */
} Axes;

typedef struct Plot Plot;

Plot *plot_new(Axes axes);

/* Starts a trace. A NULL name keeps it out of the legend. */
void plot_trace(Plot *plot, const char *name, TraceKind kind, int colour);

/* Adds a point to the last trace, unless it cannot be drawn. */
void plot_point(Plot *plot, double x, double y);

/* Writes a number beside the point that was added last. Points that lie close share a label. */
void plot_label(Plot *plot, int number);

/* Appends the chart, if it has any point, and frees the plot. */
void plot_draw(Plot *plot, GString *page);
