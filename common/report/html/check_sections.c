/* The doubts about the input, and the check of the result. */
#include "common/report/html/page.h"
#include "common/report/html/sections.h"
#include "common/report/record.h"
#include "common/report/tables/listings.h"
#include "common/report/verdict.h"

void section_warnings(GString *page, const json_t *record)
{
    json_t *warnings = member(record, "warnings");
    if (json_array_size(warnings) == 0)
        return;
    page_add(page, "<h2>Warnings about the input</h2>\n<ul>\n");
    EACH (warning, warnings) {
        page_add(page, "<li>");
        page_take(page, page_quote(json_is_string(warning) ? json_string_value(warning) : ""));
        page_add(page, "</li>\n");
    }
    page_add(page, "</ul>\n");
}

void section_checks(GString *page, const json_t *record)
{
    g_autoptr(Listing) checks = listing_checks(record);
    if (json_array_size(checks->rows) == 0)
        return;
    page_add(page, "<h2>The check of the result</h2>\n<p>Code that shares no equation with the "
                   "solver has worked the operation and its cost out again from the case's "
                   "tables.</p>\n");
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        if (!member(record_operator(record, role), "checks"))
            continue;
        page_add(page, "<p>%s: ", words_role(role));
        page_take(page, verdict_check(record_operator(record, role), page_quote));
        page_add(page, ".</p>\n");
    }
    page_table(page, checks, json_array_size(checks->rows));
}
