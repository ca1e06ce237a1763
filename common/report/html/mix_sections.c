/* Charts of how the plan runs: the mix of technologies, emissions, a day's dispatch, and gas. */
#include "common/report/html/bars.h"
#include "common/report/html/page.h"
#include "common/report/html/sections.h"
#include "common/report/record.h"
#include "common/report/tables/reason_listings.h"

/* The largest technologies have a colour each, and the rest share the last. */
static const char *const colours[] = {"c0", "c1", "c2", "c3", "c4", "c5", "c6", "site", "plain"};
enum { COLOURS = G_N_ELEMENTS(colours), MOST_PERIODS_SHOWN = 2 * MOST_ROWS };

static double sum_of(json_t *amounts)
{
    double sum = 0;
    for (void *at = json_object_iter(amounts); at; at = json_object_iter_next(amounts, at))
        sum += json_number_value(json_object_iter_value(at));
    return sum;
}

/* Objects with a "name", by their shares of capacity and of generation together. */
static json_t *ranked_technologies(json_t *periods)
{
    static const char *const measures[] = {"capacity", "generation"};
    g_autoptr(json_t) sizes = json_object();
    const char *name = NULL;
    json_t *amount = NULL;
    EACH (period, periods) {
        for (size_t i = 0; i < G_N_ELEMENTS(measures); i++) {
            double all = sum_of(member(period, measures[i]));
            json_object_foreach (member(period, measures[i]), name, amount)
                set_number(sizes, name,
                           json_number_value(json_object_get(sizes, name)) +
                               json_number_value(amount) / all);
        }
    }
    json_t *ranked = json_array();
    json_object_foreach (sizes, name, amount)
        json_array_append_new(ranked, json_pack("{ss sO}", "name", name, "size", amount));
    sort_descending(ranked, "size");
    return ranked;
}

static void add_legend(GString *page, json_t *ranked)
{
    page_add(page, "<p class=\"legend\">");
    for (size_t i = 0; i < MIN(json_array_size(ranked), COLOURS); i++) {
        bool rest = i + 1 == COLOURS && json_array_size(ranked) > COLOURS;
        page_add(page, "<span><i class=\"%s round\"></i><bdi>%s</bdi></span>", colours[i],
                 rest ? "all others" : member_text(json_array_get(ranked, i), "name"));
    }
    page_add(page, "</p>\n");
}

/* `side` is the style that a part's size goes into: "width" or "height". */
static void add_stack(GString *page, json_t *ranked, json_t *amounts, double scale,
                      const char *side)
{
    double parts[COLOURS] = {0};
    EACH (technology, ranked)
        parts[MIN(technology_index, COLOURS - 1)] +=
            json_number_value(json_object_get(amounts, member_text(technology, "name")));
    for (size_t i = 0; i < COLOURS; i++)
        if (parts[i] > 0)
            page_add(page, "<b class=\"%s\" style=\"%s:%.2f%%\"></b>", colours[i], side,
                     100 * parts[i] / scale);
}

static double largest_sum(json_t *rows, const char *key)
{
    double most = 0;
    EACH (row, rows)
        most = fmax(most, sum_of(member(row, key)));
    return most;
}

static void draw_periods(GString *page, json_t *ranked, json_t *periods, const char *key,
                         const char *caption)
{
    double most = largest_sum(periods, key);
    page_add(page, "<figure><figcaption>%s</figcaption><div class=\"bars\">\n", caption);
    EACH (period, periods) {
        if (period_index == MOST_PERIODS_SHOWN)
            break;
        page_add(page, "<div><bdi>%s</bdi></div><div class=\"stack\">",
                 member_text(period, "period"));
        add_stack(page, ranked, member(period, key), most, "width");
        page_add(page, "</div><div class=\"n\">%s</div>\n",
                 words_amount(sum_of(member(period, key))).text);
    }
    page_add(page, "</div>");
    page_omitted(page, json_array_size(periods), MOST_PERIODS_SHOWN);
    page_add(page, "</figure>\n");
}

static void draw_day(GString *page, json_t *ranked, const json_t *day)
{
    json_t *blocks = member(day, "blocks");
    size_t count = json_array_size(blocks);
    double most = largest_sum(blocks, "output");
    if (count < 2 || most == 0)
        return;
    page_add(page,
             "<figure><figcaption>Dispatch on the busiest day, <bdi>%s</bdi> in <bdi>%s</bdi>%s. "
             "The top is %s MW</figcaption><div class=\"columns\">",
             member_text(day, "day"), member_text(day, "period"),
             json_is_true(member(day, "cut")) ? ": its first blocks" : "", words_amount(most).text);
    EACH (block, blocks) {
        page_add(page, "<div style=\"flex:%.0f\">", fmax(1e6 * member_number(block, "share"), 1));
        add_stack(page, ranked, member(block, "output"), most, "height");
        page_add(page, "</div>");
    }
    page_add(page,
             "</div><div class=\"ends\"><span><bdi>%s</bdi></span><span><bdi>%s</bdi></span></div>"
             "</figure>\n",
             member_text(json_array_get(blocks, 0), "block"),
             member_text(json_array_get(blocks, count - 1), "block"));
}

static void draw_emissions(GString *page, json_t *periods)
{
    g_autoptr(json_t) bars = json_array();
    bool any = false;
    EACH (period, periods) {
        bars_append(bars, member_text(period, "period"), member_number(period, "emissions"), 3);
        any |= member_number(period, "emissions") > 0;
    }
    if (any)
        bars_draw(page, bars, MOST_PERIODS_SHOWN, "Emissions of power plants, t a year");
}

void section_mix(GString *page, const json_t *record)
{
    const json_t *details = record_details(record, ROLE_ELECTRICITY);
    json_t *periods = member(details, "mix");
    g_autoptr(json_t) ranked = ranked_technologies(periods);
    if (json_array_size(ranked) == 0)
        return;
    page_add(page, "<h2>Capacity, generation and emissions</h2>\n");
    add_legend(page, ranked);
    page_add(page, "<div class=\"pair\">");
    draw_periods(page, ranked, periods, "capacity", "Capacity by period, MW");
    draw_periods(page, ranked, periods, "generation", "Generation by period, MWh a year");
    draw_day(page, ranked, member(details, "peak_day"));
    draw_emissions(page, periods);
    page_add(page, "</div>\n");
}

void section_emission_cap(GString *page, const json_t *record)
{
    g_autoptr(Listing) periods = listing_emission_cap(record);
    if (json_array_size(periods->rows) == 0)
        return;
    page_add(page,
             "<h2>The joint emission cap</h2>\n<p>One cap limits what both operators emit in a "
             "year. Its price is what a tonne less would cost them together, with builds taken "
             "as fractional; it is 0 where the cap does not bind.</p>\n");
    page_table(page, periods, MOST_PERIODS_SHOWN);
}

void section_deliveries(GString *page, const json_t *record)
{
    json_t *days = member(record_details(record, ROLE_GAS), "deliveries");
    double most = 0;
    EACH (day, days)
        most = fmax(most, member_number(day, "deliverable"));
    if (most == 0)
        return;
    page_add(
        page,
        "<h2>Gas burn against what can be delivered</h2>\n<p class=\"legend\"><span><i "
        "class=\"c1 round\"></i>burnt by power plants</span><span><i class=\"plain round\"></i>"
        "what more could reach their links</span></p>\n<figure><figcaption>The days of the "
        "largest burn, without outages, in <bdi>%s</bdi> an hour. A single link may be at its "
        "limit while others have room.</figcaption><div class=\"bars\">\n",
        member_text(record, "study.gas_unit"));
    EACH (day, days) {
        double burn = member_number(day, "burn");
        double deliverable = member_number(day, "deliverable");
        page_add(page,
                 "<div><bdi>%s</bdi>, <bdi>%s</bdi></div><div class=\"stack\"><b class=\"c1\" "
                 "style=\"width:%.2f%%\"></b><b class=\"plain\" style=\"width:%.2f%%\"></b></div>"
                 "<div class=\"n\">%s of %s</div>\n",
                 member_text(day, "period"), member_text(day, "day"), 100 * burn / most,
                 100 * (deliverable - burn) / most, words_amount(burn).text,
                 words_amount(deliverable).text);
    }
    page_add(page, "</div></figure>\n");
}
