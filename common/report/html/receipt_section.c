/* An operator's privacy receipt: what the others could infer from this run. */
#include "common/report/html/page.h"
#include "common/report/html/plot.h"
#include "common/report/html/sections.h"
#include "common/report/tables/listings.h"
#include "common/report/verdict.h"

enum { TRUE_COLOUR = 5, REVEALED_COLOUR = 3, SENT_COLOUR = 0 };
/* A chart shows the points within this factor of the true curve's prices. */
static const double PRICE_ROOM = 3;
/* Prices that span more than this factor get a logarithmic axis. */
static const double WIDE = 30;

static void add_step(Plot *plot, const json_t *point, double step)
{
    plot_point(plot, fmax(member_number(point, "quantity") - step / 2, 0),
               member_number(point, "price"));
    plot_point(plot, member_number(point, "quantity") + step / 2, member_number(point, "price"));
}

/* Returns how many steps were revealed. */
static int trace_curve(Plot *plot, const json_t *link)
{
    double step = member_number(link, "step");
    plot_trace(plot, NULL, TRACE_LINE, TRUE_COLOUR);
    EACH (point, member(link, "curve"))
        add_step(plot, point, step);
    int revealed = 0;
    EACH (point, member(link, "curve"))
        if (json_is_true(member(point, "revealed"))) {
            plot_trace(plot, NULL, TRACE_LINE, REVEALED_COLOUR);
            add_step(plot, point, step);
            revealed++;
        }
    return revealed;
}

static void draw_link(GString *page, const json_t *link, const char *x_title)
{
    size_t steps = json_array_size(member(link, "curve"));
    page_add(page, "<div><h3><bdi>%s</bdi></h3>", member_text(link, "id"));
    if (steps == 0) {
        page_add(page, "<p class=\"note\">With the other links as agreed, there is no room to "
                       "trade here.</p></div>\n");
        return;
    }
    double least = INFINITY;
    double most = -INFINITY;
    EACH (point, member(link, "curve")) {
        least = fmin(least, member_number(point, "price"));
        most = fmax(most, member_number(point, "price"));
    }
    bool wide = least > 0 && most > WIDE * least;
    Plot *plot =
        plot_new((Axes){.x_title = x_title, .y_title = "Price, tariff included", .log_y = wide});
    /* A line of one point is not seen, and keeps a flat curve's axis from showing only noise. */
    plot_trace(plot, NULL, TRACE_LINE, TRUE_COLOUR);
    plot_point(plot, 0, wide ? least : 0);
    int revealed = trace_curve(plot, link);
    plot_trace(plot, NULL, TRACE_DOTS, SENT_COLOUR);
    int outside = 0;
    EACH (point, member(link, "sent")) {
        double quantity = json_number_value(json_array_get(point, 0));
        double price = json_number_value(json_array_get(point, 1));
        if (price > most + (PRICE_ROOM - 1) * fabs(most) ||
            price < least - (1 - 1 / PRICE_ROOM) * fabs(least))
            outside++;
        else
            plot_point(plot,
                       quantity > -member_number(link, "step") / 100 ? fmax(quantity, 0) : quantity,
                       price);
    }
    page_add(page, "<p class=\"note\">%s of the curve was revealed, in <bdi>%s</bdi>.",
             words_percent((double)revealed / (double)steps).text, member_text(link, "slot"));
    if (outside > 0)
        page_add(page, " Points off the chart: %d.", outside);
    page_add(page, "</p>");
    plot_draw(plot, page);
    page_add(page, "</div>\n");
}

void section_receipt(GString *page, const json_t *record)
{
    const json_t *receipt = member(record, "privacy_receipt");
    if (!receipt)
        return;
    bool gas = member_is(record, "party", role_name(ROLE_GAS));
    page_add(page,
             "<h2>Privacy receipt</h2>\n<p>%.0f of your answers held quantities. In them, %zu of "
             "your %.0f prices and %zu of your %.0f capacities showed exactly, though without "
             "their names. Whoever pools slots, or knows your map, may work out more.</p>\n",
             member_number(receipt, "answers"), json_array_size(member(receipt, "prices.shown")),
             member_number(receipt, "prices.count"),
             json_array_size(member(receipt, "capacities.shown")),
             member_number(receipt, "capacities.count"));
    g_autoptr(Listing) shown = listing_shown(record);
    if (json_array_size(shown->rows) > 0)
        page_table(page, shown, MOST_ROWS);
    if (member(record, "gain_after_payment"))
        page_add(page, "<p>From the side payment, the other operator can work out your gain, over "
                       "1 + your risk weight.</p>\n");
    if (!member(receipt, "links")) {
        page_add(page, "<p>The run ended at a limit, so your curves were not traced.</p>\n");
        return;
    }
    page_add(
        page,
        "<p>Each chart is your %s curve at one link under this plan, on the day without "
        "outages on which that link carries most. A point that lies off it came from another "
        "plan, from other quantities at the other links, or carries the weight of risk.</p>\n"
        "<p class=\"legend\"><span><i class=\"c%d\"></i>true curve</span>"
        "<span><i class=\"c%d\"></i>the part that was revealed</span>"
        "<span><i class=\"c%d round\"></i>points that you sent</span></p>\n<div class=\"pair\">",
        gas ? "supply" : "demand", TRUE_COLOUR, REVEALED_COLOUR, SENT_COLOUR);
    g_autofree char *x_title = g_strconcat(verdict_energy_unit(record, ROLE_GAS), " an hour", NULL);
    EACH (link, member(receipt, "links"))
        draw_link(page, link, x_title);
    page_add(page, "</div>\n");
}
