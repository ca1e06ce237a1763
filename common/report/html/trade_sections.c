/* What passes between the operators: prices at the links, and the rounds that found them. */
#include "common/report/html/bars.h"
#include "common/report/html/page.h"
#include "common/report/html/plot.h"
#include "common/report/html/sections.h"
#include "common/report/record.h"
#include "common/report/tables/listings.h"

/* A residual of exactly 0 has no place on a logarithmic axis. */
static const double SMALLEST_RESIDUAL = 1e-8;

static void plot_prices(GString *page, const json_t *record, json_t *dearest_first)
{
    json_t *periods = member(record, "study.periods");
    bool tree = member_number(record, "study.scenarios") > 1;
    Plot *plot = plot_new((Axes){.x_title = "First year of the period",
                                 .y_title = json_array_size(dearest_first) > PLOT_COLOURS
                                                ? "Price at the dearest links"
                                                : "Price by period",
                                 .whole_x = true});
    EACH (link, dearest_first) {
        if (link_index == PLOT_COLOURS)
            break;
        plot_trace(plot, member_text(link, "id"), tree ? TRACE_DOTS : TRACE_LINE, (int)link_index);
        EACH (row, member(link, "periods"))
            plot_point(plot, member_number(json_array_get(periods, row_index), "first_year"),
                       member_number(row, "mean_price"));
    }
    plot_draw(plot, page);
}

static void draw_mean_prices(GString *page, const json_t *record, json_t *links)
{
    const char *unit = member_text(record, "study.gas_unit");
    g_autofree char *caption = g_strconcat("Mean price per ", *unit ? unit : "gas unit", NULL);
    Words first = words_amount(member_number(json_array_get(links, 0), "mean_price"));
    bool alike = true;
    g_autoptr(json_t) bars = json_array();
    EACH (link, links) {
        bars_append(bars, member_text(link, "id"), member_number(link, "mean_price"), 1);
        alike &= g_str_equal(words_amount(member_number(link, "mean_price")).text, first.text);
    }
    if (alike)
        page_add(page, "<p>%s: %s at every link.</p>", caption, first.text);
    else
        bars_draw(page, bars, MOST_ROWS, caption);
}

void section_links(GString *page, const json_t *record)
{
    g_autoptr(Listing) links = listing_links(record);
    if (json_array_size(links->rows) == 0)
        return;
    sort_descending(links->rows, "mean_offtake");
    sort_descending(links->rows, "mean_price");
    page_add(page, "<h2>Gas prices at the links</h2>\n<p>A link's price is its tariff plus its "
                   "multiplier: what one more unit of gas there costs, the weight of risk "
                   "included.</p>\n<div class=\"pair\">");
    draw_mean_prices(page, record, links->rows);
    if (json_array_size(member(record, "study.periods")) > 1)
        plot_prices(page, record, links->rows);
    page_add(page, "</div>\n");
    page_table(page, links, MOST_ROWS);
}

static void trace_residual(Plot *plot, json_t *history, const char *key, const char *name,
                           int colour)
{
    plot_trace(plot, name, json_array_size(history) > 1 ? TRACE_LINE : TRACE_DOTS, colour);
    EACH (round, history)
        if (member(round, key))
            plot_point(plot, member_number(round, "round"),
                       fmax(member_number(round, key), SMALLEST_RESIDUAL));
}

void section_round_costs(GString *page, const json_t *record)
{
    bool begun = false;
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        json_t *costs = member(record_details(record, role), "cost_by_round");
        if (json_array_size(costs) == 0)
            continue;
        if (!begun)
            page_add(page, "<h2>Own cost by round</h2>\n<p>This is what an operator's answer in "
                           "each round would cost it, risk included, without multipliers or "
                           "penalties. Until offtake equals delivery, it is the cost of no joint "
                           "plan. It was never sent.</p>\n");
        begun = true;
        g_autofree char *title = g_strdup_printf("%s's objective", words_role(role));
        Plot *plot = plot_new((Axes){.x_title = "Round", .y_title = title, .whole_x = true});
        plot_trace(plot, NULL, json_array_size(costs) > 1 ? TRACE_LINE : TRACE_DOTS, (int)role);
        EACH (cost, costs)
            plot_point(plot, (double)cost_index + 1, json_number_value(cost));
        plot_draw(plot, page);
    }
}

void section_rounds(GString *page, const json_t *record)
{
    json_t *history = member(record, "history");
    if (json_array_size(history) == 0)
        return;
    page_add(page, "<h2>How the negotiation went</h2>\n<p>It took ");
    page_figure(page, record, "rounds");
    page_add(page, " rounds. The primal residual is how far request and offer lie apart; the dual "
                   "residual is how much the offer still moves. Both jump when an operator "
                   "changes its plan.</p>\n");
    Plot *plot = plot_new((Axes){.x_title = "Round",
                                 .y_title = "Relative residual (logarithmic scale)",
                                 .whole_x = true,
                                 .log_y = true});
    trace_residual(plot, history, "primal_residual", "primal", 0);
    trace_residual(plot, history, "dual_residual", "dual", 1);
    plot_draw(plot, page);
}
