#include "common/report/html/plot.h"

#include "common/report/html/page.h"

/* As many steps as leave room for their labels on a phone. */
enum { HEIGHT = 200, MOST_STEPS = 4 };

/* Points share a label within these percentages of the chart. */
enum { NEAR_ACROSS = 10, NEAR_UP = 10, MOST_JOINED = 4 };

typedef struct {
    double x;
    double y; /* its logarithm on a logarithmic axis */
} Spot;

typedef struct {
    char *name;
    TraceKind kind;
    int colour;
    GArray *spots;
} Trace;

typedef struct {
    Spot spot;
    int number;
} Label;

struct Plot {
    Axes axes;
    GArray *traces;
    GArray *labels;
};

typedef struct {
    double low;
    double high;
    double step;
    double unit; /* what the tick labels count */
    const char *unit_name;
} Scale;

static void trace_clear(void *item)
{
    Trace *trace = item;
    g_free(trace->name);
    g_array_unref(trace->spots);
}

Plot *plot_new(Axes axes)
{
    Plot *plot = g_new(Plot, 1);
    *plot = (Plot){axes, g_array_new(FALSE, FALSE, sizeof(Trace)),
                   g_array_new(FALSE, FALSE, sizeof(Label))};
    g_array_set_clear_func(plot->traces, trace_clear);
    return plot;
}

void plot_trace(Plot *plot, const char *name, TraceKind kind, int colour)
{
    Trace trace = {g_strdup(name), kind, colour, g_array_new(FALSE, FALSE, sizeof(Spot))};
    g_array_append_val(plot->traces, trace);
}

void plot_point(Plot *plot, double x, double y)
{
    Trace *trace = &g_array_index(plot->traces, Trace, plot->traces->len - 1);
    Spot spot = {x, plot->axes.log_y ? log10(y) : y};
    if (isfinite(spot.x) && (trace->kind == TRACE_MARK || isfinite(spot.y)))
        g_array_append_val(trace->spots, spot);
}

void plot_label(Plot *plot, int number)
{
    const GArray *spots = g_array_index(plot->traces, Trace, plot->traces->len - 1).spots;
    if (spots->len > 0)
        g_array_append_vals(plot->labels,
                            &(Label){g_array_index(spots, Spot, spots->len - 1), number}, 1);
}

/* Widens a range to steps of 1, 2 or 5 times a power of ten. */
static Scale scale_of(double low, double high, bool whole)
{
    double size = fmax(fabs(low), fabs(high));
    double span = fmax(high - low, size > 0 ? size * 1e-3 : 1);
    double power = pow(10, floor(log10(span / MOST_STEPS)));
    double ratio = span / MOST_STEPS / power;
    double step = power * (ratio <= 1 ? 1 : ratio <= 2 ? 2 : ratio <= 5 ? 5 : 10);
    step = whole ? fmax(step, 1) : step;
    Scale scale = {floor(low / step) * step, ceil(high / step) * step, step, 1, ""};
    scale.high = fmax(scale.high, scale.low + step);
    static const char *const names[] = {", thousand", ", million", ", billion", ", trillion"};
    for (size_t i = 0; i < G_N_ELEMENTS(names) && size >= fmax(1e4, 1e3 * scale.unit); i++) {
        scale.unit *= 1e3;
        scale.unit_name = names[i];
    }
    return scale;
}

static bool find_scales(const Plot *plot, Scale *across, Scale *up)
{
    Spot low = {INFINITY, INFINITY};
    Spot high = {-INFINITY, -INFINITY};
    for (guint t = 0; t < plot->traces->len; t++) {
        const Trace *trace = &g_array_index(plot->traces, Trace, t);
        for (guint i = 0; i < trace->spots->len; i++) {
            Spot spot = g_array_index(trace->spots, Spot, i);
            double y = trace->kind == TRACE_MARK ? (double)NAN : spot.y;
            double foot = trace->kind == TRACE_STEMS ? y - 0.2 : y;
            low = (Spot){fmin(low.x, spot.x), fmin(low.y, foot)};
            high = (Spot){fmax(high.x, spot.x), fmax(high.y, y)};
        }
    }
    if (!isfinite(low.y))
        return false;
    *across = scale_of(low.x, high.x, plot->axes.whole_x);
    *up = scale_of(low.y, high.y, plot->axes.log_y);
    return true;
}

static double percent(const Scale *scale, double value)
{
    return 100 * (value - scale->low) / (scale->high - scale->low);
}

static Words tick_label(const Scale *scale, double value, bool logarithmic, bool as_percent)
{
    Words label;
    int decimals = (int)fmax(0, ceil(-log10(scale->step / scale->unit) - 1e-9));
    if (logarithmic && as_percent && value >= -5)
        return words_percent(pow(10, value));
    if (logarithmic)
        g_snprintf(label.text, sizeof label.text, "%g%s", pow(10, value + 2 * as_percent),
                   as_percent ? "%" : "");
    else
        g_snprintf(label.text, sizeof label.text, "%.*f", decimals, value / scale->unit + 0.0);
    return label;
}

static void draw_axes(GString *page, const Axes *axes, const Scale *across, const Scale *up)
{
    for (long i = lround(up->low / up->step); i <= lround(up->high / up->step); i++) {
        double y = 100 - percent(up, (double)i * up->step);
        page_add(page,
                 "<line class=\"grid\" x2=\"100%%\" y1=\"%.2f%%\" y2=\"%.2f%%\"/>"
                 "<text x=\"-6\" y=\"%.2f%%\" dy=\"4\" text-anchor=\"end\">%s</text>\n",
                 y, y, y, tick_label(up, (double)i * up->step, axes->log_y, axes->percent_y).text);
    }
    for (long i = lround(across->low / across->step); i <= lround(across->high / across->step);
         i++) {
        double x = percent(across, (double)i * across->step);
        page_add(page,
                 "<line class=\"grid\" x1=\"%.2f%%\" x2=\"%.2f%%\" y2=\"100%%\"/>"
                 "<text x=\"%.2f%%\" y=\"100%%\" dy=\"20\" text-anchor=\"middle\">%s</text>\n",
                 x, x, x, tick_label(across, (double)i * across->step, false, false).text);
    }
}

static void draw_trace(GString *page, const Trace *trace, const Scale *across, const Scale *up)
{
    page_add(page, "<g class=\"c%d\">", trace->colour % PLOT_COLOURS);
    /* A polyline takes no percentages, so it gets a stretched frame of its own. */
    if (trace->kind == TRACE_LINE)
        page_add(page, "<svg viewBox=\"0 0 100 100\" preserveAspectRatio=\"none\" "
                       "overflow=\"visible\"><polyline class=\"series\" "
                       "vector-effect=\"non-scaling-stroke\" points=\"");
    for (guint i = 0; i < trace->spots->len; i++) {
        double x = percent(across, g_array_index(trace->spots, Spot, i).x);
        double y = 100 - percent(up, g_array_index(trace->spots, Spot, i).y);
        if (trace->kind == TRACE_LINE)
            page_add(page, "%.2f,%.2f ", x, y);
        else if (trace->kind == TRACE_DOTS)
            page_add(page, "<circle class=\"dot\" cx=\"%.2f%%\" cy=\"%.2f%%\" r=\"5\"/>", x, y);
        else
            page_add(page,
                     "<line class=\"%s\" x1=\"%.2f%%\" x2=\"%.2f%%\" y1=\"%.2f%%\" "
                     "y2=\"100%%\" style=\"stroke-width:%d\"/>",
                     trace->kind == TRACE_MARK ? "mark" : "series", x, x,
                     trace->kind == TRACE_MARK ? 0 : y, trace->kind == TRACE_MARK ? 2 : 5);
    }
    g_string_append(page, trace->kind == TRACE_LINE ? "\"/></svg></g>\n" : "</g>\n");
}

static int by_number(const void *left, const void *right)
{
    return ((const Label *)left)->number - ((const Label *)right)->number;
}

static void draw_labels(GString *page, GArray *labels, const Scale *across, const Scale *up)
{
    g_array_sort(labels, by_number);
    while (labels->len > 0) {
        double x = percent(across, g_array_index(labels, Label, 0).spot.x);
        double y = percent(up, g_array_index(labels, Label, 0).spot.y);
        page_add(page, "<text x=\"%.2f%%\" y=\"%.2f%%\" dx=\"%d\" dy=\"%d\" text-anchor=\"%s\">", x,
                 100 - y, x < 80 ? 6 : -6, x < 80 || y < 2 * NEAR_UP ? -6 : 14,
                 x < 80 ? "start" : "end");
        int joined = 0;
        for (guint i = 0; i < labels->len;) {
            Label label = g_array_index(labels, Label, i);
            if (fabs(percent(across, label.spot.x) - x) > NEAR_ACROSS ||
                fabs(percent(up, label.spot.y) - y) > NEAR_UP) {
                i++;
                continue;
            }
            if (joined < MOST_JOINED)
                page_add(page, "%s%d", joined ? "," : "", label.number);
            else if (joined == MOST_JOINED)
                page_add(page, "…");
            joined++;
            g_array_remove_index(labels, i);
        }
        page_add(page, "</text>\n");
    }
}

void plot_draw(Plot *plot, GString *page)
{
    const Trace *traces = (const void *)plot->traces->data;
    Scale across;
    Scale up;
    if (find_scales(plot, &across, &up)) {
        page_add(page,
                 "<figure><figcaption>%s%s</figcaption><div class=\"frame\">"
                 "<svg width=\"100%%\" height=\"%d\" role=\"img\" aria-label=\"%s\">\n",
                 plot->axes.y_title, up.unit_name, HEIGHT, plot->axes.y_title);
        draw_axes(page, &plot->axes, &across, &up);
        for (guint t = 0; t < plot->traces->len; t++)
            draw_trace(page, &traces[t], &across, &up);
        draw_labels(page, plot->labels, &across, &up);
        page_add(page, "</svg></div><div class=\"axis note\">%s%s</div><div class=\"legend\">",
                 plot->axes.x_title, across.unit_name);
        for (guint t = 0; t < plot->traces->len; t++)
            if (traces[t].name)
                page_add(page, "<span><i class=\"c%d%s\"></i><bdi>%s</bdi></span>",
                         traces[t].colour % PLOT_COLOURS,
                         traces[t].kind == TRACE_DOTS ? " round" : "", traces[t].name);
        page_add(page, "</div></figure>\n");
    }
    g_array_unref(plot->traces);
    g_array_unref(plot->labels);
    g_free(plot);
}
