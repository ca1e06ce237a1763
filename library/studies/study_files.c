#include "library/studies/study_files.h"

#include "common/report/html/page.h"
#include "common/report/results.h"
#include "common/report/tables/xlsx.h"

bool study_files_write(const char *folder, const char *name, json_t *figures,
                       const GPtrArray *listings, GString *page, GError **error)
{
    g_autofree char *index = g_strconcat(name, ".json", NULL);
    g_autofree char *table = g_strconcat(name, ".csv", NULL);
    g_autoptr(Batch) batch = batch_new_for(figures, folder, index);
    if (!listing_add_csv(listings->pdata[0], table, batch, error)) {
        g_string_free(page, TRUE);
        return false;
    }
    if (!page_finish(page, "report.html", batch, error) ||
        !xlsx_add(listings, "results.xlsx", batch, error) || !batch_commit(batch, figures, error))
        return false;
    results_remove_parties(folder);
    return true;
}
