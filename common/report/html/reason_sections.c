/* Why each project is in the plan, and what nearly was. */
#include "common/report/html/page.h"
#include "common/report/html/sections.h"
#include "common/report/record.h"
#include "common/report/tables/reason_listings.h"

void section_projects(GString *page, const json_t *record)
{
    g_autoptr(Listing) projects = listing_projects(record);
    if (json_array_size(projects->rows) == 0)
        return;
    page_table(page, projects, 2 * (size_t)MOST_ROWS);
    size_t builds = 0;
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++)
        builds += json_array_size(member(record_operator(record, role), "builds"));
    page_add(
        page,
        "<p class=\"note\">Capex is a project's price. It <i>costs</i> the capital charges "
        "that fall within the study, and <i>earns</i> what it saves in operation; both are "
        "discounted and weighted for risk. <i>Solved again</i>: what its operator's operation "
        "would cost more without it, with nothing built in its place. <i>Solved jointly</i>: "
        "the same for both networks. <i>Marginal</i>: its earnings at the plan's prices, which "
        "are low once it has removed a shortage.");
    if (json_array_size(projects->rows) < builds)
        page_add(
            page,
            " A row with * adds up several projects, and gives the reason for the largest. The "
            "workbook lists all %zu projects.",
            builds);
    page_add(page, "</p>\n");
    g_autoptr(Listing) left_out = listing_left_out(record);
    if (json_array_size(projects->rows) == builds || json_array_size(left_out->rows) == 0)
        return;
    page_add(page, "<h3>Single projects, solved jointly</h3>\n");
    page_table(page, left_out, 2 * (size_t)MOST_ROWS);
}

void section_candidates(GString *page, const json_t *record)
{
    g_autoptr(Listing) candidates = listing_candidates(record);
    if (json_array_size(candidates->rows) == 0)
        return;
    page_add(page,
             "<h2>What came nearest</h2>\n<p>These candidates are not built. A marginal "
             "figure is the capex at which a unit would just pay at the plan's prices; a whole "
             "unit moves those prices, and may displace another project. <code>coplan central "
             "--explain N</code> finds the figure by solving again.</p>\n");
    page_table(page, candidates, MOST_ROWS);
}
