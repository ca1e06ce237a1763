#include "library/studies/findings.h"

#include "common/report/html/page.h"
#include "common/report/record.h"
#include "library/studies/study_files.h"

enum { MOST_ROWS_SHOWN = 30 };

Findings findings_new(const char *name, const char *subtitle, const Study *study)
{
    Findings findings = {name, subtitle, json_pack("{si}", "format", RESULT_FORMAT),
                         g_string_new(""),
                         g_ptr_array_new_with_free_func((GDestroyNotify)listing_destroy)};
    set_text(findings.figures, "name", study->name);
    return findings;
}

void findings_clear(Findings *findings)
{
    json_decref(findings->figures);
    g_string_free(findings->text, TRUE);
    g_ptr_array_unref(findings->listings);
}

json_t *findings_table(Findings *findings, const char *key, const char *title,
                       const Column *columns)
{
    Listing *listing = listing_new(title, columns);
    g_ptr_array_add(findings->listings, listing);
    json_object_set(findings->figures, key, listing->rows);
    return listing->rows;
}

static GString *page_of(const Findings *findings)
{
    GString *page = page_new(member_text(findings->figures, "name"), findings->subtitle);
    page_paragraphs(page, "Findings", findings->text->str);
    for (guint i = 0; i < findings->listings->len; i++) {
        const Listing *listing = findings->listings->pdata[i];
        if (json_array_size(listing->rows) == 0)
            continue;
        page_add(page, "<h2>%s</h2>\n", listing->title);
        page_table(page, listing, MOST_ROWS_SHOWN);
    }
    return page;
}

bool findings_write(const Findings *findings, const char *folder, GError **error)
{
    return study_files_write(folder, findings->name, findings->figures, findings->listings,
                             page_of(findings), error);
}
