#include "common/report/publish.h"

#include "common/report/html/report.h"
#include "common/report/tables/csv_line.h"
#include "common/report/tables/listings.h"
#include "common/report/tables/xlsx.h"

static bool add_plan(const json_t *record, Batch *batch, GError **error)
{
    if (!record_has_plan(record))
        return true;
    FILE *out = batch_add(batch, "plan.csv", error);
    if (!out)
        return false;
    fputs("table,id,period,units\n", out);
    g_autoptr(GString) line = g_string_new("");
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        EACH (build, member(record_operator(record, role), "builds")) {
            csv_line_text(line, member_text(build, "table"));
            csv_line_text(line, member_text(build, "id"));
            csv_line_text(line, member_text(build, "period"));
            csv_line_exact(line, member_number(build, "units"));
            csv_line_end(line, out);
        }
    }
    return true;
}

bool record_publish(json_t *record, Batch *batch, GError **error)
{
    g_autoptr(GPtrArray) listings = listings_of(record);
    return add_plan(record, batch, error) && report_add(record, batch, error) &&
           xlsx_add(listings, "results.xlsx", batch, error) && batch_commit(batch, record, error);
}
