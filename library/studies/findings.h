/* The results of a study that comes down to a few sentences and tables. */
#pragma once

#include "common/report/tables/listing.h"
#include "common/study/study.h"

typedef struct {
    const char *name; /* "value" gives value.json and value.csv */
    const char *subtitle;
    json_t *figures;
    GString *text;       /* a paragraph on each line, safe for a terminal */
    GPtrArray *listings; /* Listing; the first is also written as CSV */
} Findings;

Findings findings_new(const char *name, const char *subtitle, const Study *study);
void findings_clear(Findings *findings);

/* Adds a table of the array that it puts under `key` in the figures, and returns the array. */
json_t *findings_table(Findings *findings, const char *key, const char *title,
                       const Column *columns);

/* Writes the JSON, the CSV, report.html and results.xlsx. */
bool findings_write(const Findings *findings, const char *folder, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Findings, findings_clear)
