/* Why each project is in the plan, and what nearly was. */
#include "common/report/html/page.h"
#include "common/report/html/sections.h"
#include "common/report/record.h"
#include "common/report/tables/order_listings.h"
#include "common/report/tables/reason_listings.h"
#include "common/report/verdict.h"

static void add_key(GString *page, const json_t *record)
{
    bool averse = false;
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++)
        averse |= member_number(record_operator(record, role), "risk_weight") > 0;
    page_add(
        page,
        "<p class=\"note\"><i>Costs</i> is the capital charged within the study. "
        "<i>Earns</i> is marginal, at the plan's prices, and may be 0 once a project has ended a "
        "shortage. <i>Loss without</i> comes from solving again with nothing built in its place. "
        "All three are present values%s%s.</p>\n",
        verdict_has_branches(record) ? ", weighted by chance" : "",
        averse ? "; the weight on risk raises them" : "");
}

static void add_later_orders(GString *page, const json_t *record, const Listing *later)
{
    page_add(page, "<h3>%s</h3>\n",
             verdict_has_branches(record) ? "Decide later, once the future is known"
                                          : "Order later");
    page_table(page, later, MOST_ROWS);
}

void section_projects(GString *page, const json_t *record)
{
    g_autoptr(Listing) now = listing_projects(record, true);
    g_autoptr(Listing) later = listing_later_orders(record);
    g_autoptr(Listing) waiting = listing_projects(record, false);
    bool waits = json_array_size(waiting->rows) > 0;
    if (json_array_size(now->rows) > 0) {
        if (waits)
            page_add(page, "<h3>Order now</h3>\n");
        add_key(page, record);
        page_table(page, now, 2 * (size_t)MOST_ROWS);
    }
    if (waits)
        add_later_orders(page, record, later);
}

void section_later_projects(GString *page, const json_t *record)
{
    g_autoptr(Listing) waiting = listing_projects(record, false);
    if (json_array_size(waiting->rows) > 0) {
        page_add(page, "<h2>The later projects</h2>\n");
        add_key(page, record);
        page_table(page, waiting, 2 * (size_t)MOST_ROWS);
    }
    g_autoptr(Listing) left_out = listing_left_out(record);
    if (json_array_size(left_out->rows) == 0)
        return;
    page_add(page, "<h2>Single builds, left out</h2>\n<p>Both networks were solved again without "
                   "each of these.</p>\n");
    page_table(page, left_out, 2 * (size_t)MOST_ROWS);
}

void section_candidates(GString *page, const json_t *record)
{
    g_autoptr(Listing) candidates = listing_candidates(record);
    if (json_array_size(candidates->rows) == 0)
        return;
    page_add(page, "<h2>What came nearest</h2>\n<p>These candidates are not built. ");
    if (member(record, "joint_reasons.not_sought"))
        page_add(page, "No sure figure was sought, as %s. ",
                 member_text(record, "joint_reasons.not_sought"));
    else if (!member_is(record, "party", "all"))
        page_add(page, "A sure figure would need both operators' data. ");
    else if (member(record, "joint_reasons"))
        page_add(page, "<i>Built below</i> is sure: it comes from solving again, and any run that "
                       "reaches the same gap builds the candidate at a lower capex. ");
    page_add(page,
             "The <i>estimate</i> is marginal, and promises nothing: it is the capex at which "
             "a unit would just pay at the plan's prices, which a whole unit moves. "
             "<code>coplan central --explain N</code> searches in full.</p>\n");
    page_table(page, candidates, MOST_ROWS);
}
