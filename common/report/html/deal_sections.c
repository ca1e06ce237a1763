/* What the agreement is worth to each operator, and what the ministry has of the plan. */
#include "common/report/deal_record.h"
#include "common/report/html/bars.h"
#include "common/report/html/page.h"
#include "common/report/html/sections.h"
#include "common/report/record.h"
#include "common/report/verdict.h"

static void take_paragraph(GString *page, const char *class, char *text)
{
    if (text)
        page_add(page, "<p class=\"%s\">%s</p>\n", class, text);
    g_free(text);
}

static void add_comparison(GString *page, const json_t *record, Role role)
{
    static const Column columns[] = {
        {"item", "", CELL_TEXT},
        {"alone", "Going alone", CELL_AMOUNT},
        {"together", "Together, before any side payment", CELL_AMOUNT},
        {"change", "Change", CELL_AMOUNT},
        {0},
    };
    static const char *const items[][2] = {
        {"investment", "Capital charges"},
        {"expected_operation", "Expected operation"},
        {"cvar", "CVaR"},
        {"objective", "Objective"},
        {"expected_unserved", "Expected unserved demand"},
    };
    const json_t *alone = deal_record_own(record, role, "alone");
    if (!alone)
        return;
    g_autoptr(Listing) listing = listing_new("", columns);
    for (size_t i = 0; i < G_N_ELEMENTS(items); i++) {
        json_t *row = object_with(listing->rows, "item", items[i][1]);
        double before = member_number(alone, items[i][0]);
        double after = member_number(record_operator(record, role), items[i][0]);
        set_number(row, "alone", before);
        set_number(row, "together", after);
        set_number(row, "change",
                   fabs(after - before) > 1e-9 * fmax(fabs(before), 1) ? after - before : 0);
    }
    if (member_is(record, "party", "all"))
        page_add(page, "<h3>%s</h3>\n", words_role(role));
    page_table(page, listing, G_N_ELEMENTS(items));
}

void section_deal(GString *page, const json_t *record)
{
    if (member_is(record, "agreement", NOT_AGREED))
        page_add(page, "<p class=\"lead full\"><strong>This plan is not agreed.</strong> It binds "
                       "nobody until all three parties have signed it.</p>\n");
    if (member(record, "gain") || member(record, "side_payment"))
        page_add(page, "<h2>%s</h2>\n",
                 member(record, "gain") ? "Better off than alone?" : "The side payment");
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++)
        take_paragraph(page, "lead", deal_gain_text(record, role));
    take_paragraph(page, member(record, "gain") ? "t" : "lead", deal_payment_text(record));
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++)
        add_comparison(page, record, role);
    if (member(record, "gain"))
        page_add(page,
                 "<p class=\"note\">Alone, electricity plans as if gas were unlimited at the "
                 "tariff, and gas plans to serve its orders. A gain is a fall in the "
                 "objective, in which a sure payment counts 1 + the risk weight times.</p>\n");
    EACH (sentence, member(record, "unavailable"))
        page_add(page, "<p class=\"full\">%s</p>\n", json_string_value(sentence));
}

static void draw_new_capacity(GString *page, const json_t *record, Role role)
{
    g_autoptr(json_t) kinds = json_array();
    EACH (build, member(deal_record_published(record, role), "builds"))
        if (member_number(build, "capacity") > 0) {
            g_autofree char *label = g_strdup_printf("%s, %s", member_text(build, "table"),
                                                     member_text(build, "period"));
            add_number(object_with(kinds, "label", label), "sum", member_number(build, "capacity"));
        }
    g_autoptr(json_t) bars = json_array();
    EACH (kind, kinds)
        bars_append(bars, member_text(kind, "label"), member_number(kind, "sum"), (int)role);
    g_autofree char *caption = role == ROLE_GAS
                                   ? g_strdup_printf("New capacity by kind and period, %s an hour",
                                                     verdict_energy_unit(record, role))
                                   : g_strdup("New capacity by kind and period, MW");
    if (json_array_size(bars) > 0)
        bars_draw(page, bars, MOST_ROWS, caption);
}

void section_published(GString *page, const json_t *record)
{
    bool ministry = member_is(record, "party", role_name(ROLE_COORDINATOR));
    if (!member(record, "published") ||
        (member_is(record, "party", "all") && !deal_record_publishes(record)))
        return;
    page_add(page, "<h2>%s</h2>\n<div class=\"pair\">",
             ministry ? "The published plan" : "What goes to the ministry");
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        if (!deal_record_published(record, role))
            continue;
        page_add(page, "<div>");
        take_paragraph(page, "t", deal_publication_text(record, role));
        if (ministry)
            draw_new_capacity(page, record, role);
        page_add(page, "</div>");
    }
    page_add(page, "</div>\n");
    g_autoptr(Listing) rows = listing_published(record);
    if (json_array_size(rows->rows) == 0)
        return;
    page_table(page, rows, ministry ? G_MAXSIZE : MOST_ROWS);
    page_add(page, "<p class=\"note\">%s Units below 0 are retired.</p>\n",
             ministry ? "Each operator has signed its rows; coplan audit checks them."
                      : "These rows leave only after all three parties have signed.");
}
