/* What the plan costs each operator, and how much more it may cost. */
#include "common/report/html/bars.h"
#include "common/report/html/page.h"
#include "common/report/html/plot.h"
#include "common/report/html/sections.h"
#include "common/report/record.h"
#include "common/report/tables/listings.h"

enum { COST_BINS = 50 };

/* Says that an operator's figure is `before` FIGURE `after`. */
static void say(GString *page, const json_t *record, Role role, const char *key, const char *before,
                const char *after)
{
    g_autofree char *path = g_strconcat(role_name(role), ".", key, NULL);
    page_add(page, "%s", before);
    page_figure(page, record, path);
    page_add(page, "%s", after);
}

static void draw_costs(GString *page, const json_t *record, Role role)
{
    const json_t *figures = record_operator(record, role);
    double weight = member_number(figures, "risk_weight");
    page_add(page, "<div><h3>%s</h3><p>", words_role(role));
    say(page, record, role, "investment", "Capital charges of ", "");
    say(page, record, role, "expected_operation", " and expected operation of ", "");
    say(page, record, role, "objective",
        weight > 0 ? ", with the weight that it gives to risk, make an objective of "
                   : " make an objective of ",
        ".");
    page_add(page, "</p>");
    g_autoptr(json_t) bars = json_array();
    bars_append(bars, "Capital charges", member_number(figures, "investment"), (int)role);
    double paid = 0;
    EACH (link, member(record, "links"))
        paid += (role == ROLE_ELECTRICITY ? 1 : -1) * member_number(link, "tariff_payment");
    bars_append(bars, "Running the network", member_number(figures, "expected_operation") - paid,
                (int)role);
    if (paid != 0)
        bars_append(bars, role == ROLE_ELECTRICITY ? "Gas bought" : "Gas sold to plants", paid,
                    (int)role);
    if (weight > 0)
        bars_append(bars, "Risk weight × CVaR", weight * member_number(figures, "cvar"), 4);
    bars_draw(page, bars, MOST_ROWS, "Parts of the objective");
    page_add(page, "</div>\n");
}

void section_costs(GString *page, const json_t *record)
{
    g_autoptr(Listing) costs = listing_costs(record);
    if (json_array_size(costs->rows) == 0)
        return;
    page_add(page, "<h2>What it costs</h2>\n<div class=\"pair\">");
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++)
        if (record_operator(record, role))
            draw_costs(page, record, role);
    page_add(page, "</div>\n");
    page_table(page, costs, MOST_ROWS);
}

static void mark_figure(Plot *plot, const json_t *figures, const char *key, const char *name,
                        int colour)
{
    plot_trace(plot, name, TRACE_MARK, colour);
    plot_point(plot, member_number(figures, key), 1);
}

/* Outcomes of nearly one cost share a column, which stands at their mean. */
static void plot_outcomes(Plot *plot, json_t *outcomes, double low, double high)
{
    double probability[COST_BINS + 1] = {0};
    double moment[COST_BINS + 1] = {0};
    EACH (outcome, outcomes) {
        double cost = member_number(outcome, "cost");
        long bin = lround((cost - low) / (high - low) * COST_BINS);
        probability[bin] += member_number(outcome, "probability");
        moment[bin] += member_number(outcome, "probability") * cost;
    }
    for (int bin = 0; bin <= COST_BINS; bin++)
        if (probability[bin] > 0)
            plot_point(plot, moment[bin] / probability[bin], fmin(probability[bin], 1));
}

static void draw_distribution(GString *page, const json_t *record, Role role)
{
    const json_t *figures = record_operator(record, role);
    json_t *outcomes = member(record_details(record, role), "outcomes");
    double low = INFINITY;
    double high = -INFINITY;
    EACH (outcome, outcomes) {
        low = fmin(low, member_number(outcome, "cost"));
        high = fmax(high, member_number(outcome, "cost"));
    }
    page_add(page, "<div><h3>%s</h3><p>", words_role(role));
    if (!(high - low > 1e-9 * fabs(high))) {
        say(page, record, role, "cvar", "Every outcome studied costs ", ".");
        page_add(page, "</p></div>\n");
        return;
    }
    double confidence = member_number(figures, "confidence");
    say(page, record, role, "expected_cost", "The expected cost is ", ". ");
    page_add(page, "With a chance of %s", words_percent(confidence).text);
    say(page, record, role, "value_at_risk", " it is at most ", " (VaR). ");
    page_add(page, "The worst %s of outcomes", words_percent(1 - confidence).text);
    say(page, record, role, "cvar", " cost ", " on average (CVaR).");
    page_add(page, "</p>\n");
    Plot *plot = plot_new((Axes){.x_title = "Cost",
                                 .y_title = "Chance of each cost (logarithmic scale)",
                                 .log_y = true,
                                 .percent_y = true});
    plot_trace(plot, NULL, TRACE_STEMS, (int)role);
    plot_outcomes(plot, outcomes, low, high);
    mark_figure(plot, figures, "expected_cost", "expected", 2);
    mark_figure(plot, figures, "value_at_risk", "VaR", 4);
    mark_figure(plot, figures, "cvar", "CVaR", 3);
    plot_draw(plot, page);
    page_add(page, "</div>\n");
}

void section_distribution(GString *page, const json_t *record)
{
    bool certain = member_number(record, "study.scenarios") == 1 &&
                   member_number(record, "study.outage_states") == 0 &&
                   !member(record, "study.events");
    if (!record_has_plan(record) || certain)
        return;
    page_add(page, "<h2>How bad it can get</h2>\n<div class=\"pair\">");
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++)
        if (record_operator(record, role))
            draw_distribution(page, record, role);
    page_add(page, "</div>\n");
}

void section_tail(GString *page, const json_t *record)
{
    g_autoptr(Listing) tail = listing_tail(record);
    if (json_array_size(tail->rows) == 0)
        return;
    bool scenarios = member_number(record, "study.scenarios") > 1;
    page_add(page, "<h2>What drives the worst outcomes</h2>\n<div class=\"pair\">");
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        g_autoptr(json_t) bars = json_array();
        EACH (row, tail->rows) {
            g_autofree char *label =
                g_strconcat(member_text(row, "event"), scenarios ? ", scenario " : NULL,
                            member_text(row, "scenario"), NULL);
            if (member_is(row, "operator", words_role(role)))
                bars_append(bars, label, member_number(row, "tail_excess"), (int)role);
        }
        if (json_array_size(bars) == 0)
            continue;
        page_add(page, "<div><h3>%s</h3>", words_role(role));
        bars_draw(page, bars, MOST_ROWS, "What each event adds to CVaR, over the expected cost");
        page_add(page, "</div>\n");
    }
    page_add(page, "</div>\n");
}
