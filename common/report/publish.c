#include "common/report/publish.h"

#include "common/report/deal_record.h"
#include "common/report/html/report.h"
#include "common/report/tables/csv_line.h"
#include "common/report/tables/listings.h"
#include "common/report/tables/xlsx.h"

#define PLAN_HEADER "table,id,period,units\n"

static void append_builds(GString *text, json_t *builds)
{
    EACH (build, builds) {
        csv_line_text(text, member_text(build, "table"));
        csv_line_text(text, member_text(build, "id"));
        csv_line_text(text, member_text(build, "period"));
        csv_line_exact(text, member_number(build, "units"));
        text->str[text->len - 1] = '\n';
    }
}

static bool add_text(Batch *batch, const char *name, const char *text, GError **error)
{
    FILE *out = batch_add(batch, name, error);
    if (out)
        fputs(text, out);
    return out != NULL;
}

static bool add_plan(const json_t *record, Batch *batch, GError **error)
{
    g_autoptr(GString) text = g_string_new(PLAN_HEADER);
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++)
        append_builds(text, member(record_operator(record, role), "builds"));
    return !record_has_plan(record) || add_text(batch, "plan.csv", text->str, error);
}

char *published_plan_text(const json_t *published)
{
    GString *text = g_string_new(PLAN_HEADER);
    bool any = false;
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        const json_t *publication = member(published, role_name(role));
        any |= member_is(publication, "extent", extent_names[PUBLISH_TOTALS]) ||
               member_is(publication, "extent", extent_names[PUBLISH_PLAN]);
        append_builds(text, member(publication, "builds"));
    }
    return g_string_free(text, !any);
}

static bool commit(json_t *record, Batch *batch, GError **error)
{
    g_autoptr(GPtrArray) listings = listings_of(record);
    return report_add(record, batch, error) && xlsx_add(listings, "results.xlsx", batch, error) &&
           batch_commit(batch, record, error);
}

bool record_publish(json_t *record, Batch *batch, GError **error)
{
    return add_plan(record, batch, error) && commit(record, batch, error);
}

bool record_mark_agreed(json_t *record, json_t *published, const char *folder, GError **error)
{
    if (!member(record, "agreement") || (member_is(record, "agreement", AGREED) &&
                                         json_equal(member(record, "published"), published)))
        return true;
    set_text(record, "agreement", AGREED);
    json_object_set_new(record, "published", json_deep_copy(published));
    g_autoptr(Batch) batch = batch_amend(folder, RESULT_FILE);
    g_autofree char *plan = record_has_plan(record) ? NULL : published_plan_text(published);
    g_autoptr(Listing) rows = listing_published(record);
    return (!plan || (add_text(batch, "plan.csv", plan, error) &&
                      listing_add_csv(rows, "published.csv", batch, error))) &&
           commit(record, batch, error);
}
