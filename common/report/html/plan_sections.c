/* What is built where and when, and how the networks then run. */
#include "common/report/html/bars.h"
#include "common/report/html/network_map.h"
#include "common/report/html/page.h"
#include "common/report/html/sections.h"
#include "common/report/record.h"
#include "common/report/standard_figures.h"
#include "common/report/tables/listings.h"
#include "common/report/verdict.h"

void section_networks(GString *page, const json_t *record)
{
    if (!record_has_plan(record))
        return;
    page_add(page, "<h2>Builds and bottlenecks</h2>\n<p class=\"legend\">"
                   "<span><i class=\"plain\"></i>existing</span>"
                   "<span><i class=\"built\"></i>new (a ring: at that site)</span>"
                   "<span><i class=\"full\"></i>bottleneck at times</span>"
                   "<span><i class=\"short round\"></i>demand unserved at times</span></p>\n"
                   "<div class=\"pair\">");
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++)
        if (record_operator(record, role))
            network_map_draw(page, record_details(record, role), words_role(role));
    page_add(page, "</div>\n");
    g_autoptr(Listing) bottlenecks = listing_bottlenecks(record);
    if (json_array_size(bottlenecks->rows) > 0)
        page_table(page, bottlenecks, MOST_ROWS);
    else
        page_add(page, "<p>No line or pipe is a bottleneck by its capacity.</p>\n");
}

void section_timeline(GString *page, const json_t *record)
{
    g_autoptr(Listing) builds = listing_builds(record);
    if (json_array_size(builds->rows) == 0 || !member_is(record, "study.investment", "staged"))
        return;
    page_add(page, "<h2>When each project serves</h2>\n<p class=\"legend\">");
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++)
        if (record_operator(record, role))
            page_add(page, "<span><i class=\"c%d\"></i>%s</span>", (int)role, words_role(role));
    page_add(page, "<span>pale: ordered, not yet in service</span></p>\n");
    bars_timeline(page, record);
}

static void draw_unserved(GString *page, const json_t *record, Role role, const Listing *regions)
{
    const char *unit = verdict_energy_unit(record, role);
    g_autoptr(json_t) bars = json_array();
    EACH (row, regions->rows)
        if (member_is(row, "operator", words_role(role)))
            bars_append(bars, member_text(row, "region"), member_number(row, "unserved"),
                        (int)role);
    page_add(page, "<div><h3>%s</h3><p>", words_role(role));
    g_autofree char *standard = standard_figures_text(record_operator(record, role));
    if (standard)
        page_add(page, "%s</p><p>", standard);
    if (json_array_size(bars) == 0) {
        page_add(page, "All demand is served.</p></div>\n");
        return;
    }
    g_autofree char *path = g_strconcat(role_name(role), ".expected_unserved", NULL);
    page_figure(page, record, path);
    page_add(page, "%s<bdi>%s</bdi> are expected to go unserved over the study.</p>",
             words_before_unit(unit), unit);
    bars_draw(page, bars, MOST_ROWS, "By region or site");
    page_add(page, "</div>\n");
}

void section_unserved(GString *page, const json_t *record)
{
    if (!record_has_plan(record))
        return;
    g_autoptr(Listing) regions = listing_unserved(record);
    page_add(page, "<h2>Unserved demand</h2>\n<div class=\"pair\">");
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++)
        if (record_operator(record, role))
            draw_unserved(page, record, role, regions);
    page_add(page, "</div>\n");
}

void section_second_fuel(GString *page, const json_t *record)
{
    if (!record_operator(record, ROLE_ELECTRICITY))
        return;
    g_autoptr(json_t) bars = json_array();
    double second = 0;
    double in_outages = 0;
    double generation = 0;
    EACH (row, member(record_details(record, ROLE_ELECTRICITY), "periods")) {
        const json_t *period = json_array_get(member(record, "study.periods"), row_index);
        double years = member_number(period, "years") * member_number(period, "probability");
        if (!(years > 0))
            continue;
        second += years * member_number(row, "second_fuel");
        in_outages += years * member_number(row, "second_fuel_in_outages");
        generation += years * member_number(row, "generation");
        bars_append(bars, member_text(row, "period"), member_number(row, "second_fuel"), 0);
    }
    page_add(page, "<h2>Second fuel</h2>\n");
    if (second < NEGLIGIBLE_ENERGY) {
        page_add(page, "<p>No plant burns a second fuel.</p>\n");
        return;
    }
    page_add(page,
             "<p>Plants are expected to make %s MWh on their second fuel, %s of all generation. "
             "%s of that falls during outages.</p>\n",
             words_amount(second).text, words_percent(second / generation).text,
             words_percent(in_outages / second).text);
    bars_draw(page, bars, 2 * (size_t)MOST_ROWS, "MWh a year, by period");
}
