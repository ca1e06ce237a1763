/* The files that are made from a record. */
#pragma once

#include "common/report/record.h"

/* Adds plan.csv, the report and the workbook to a folder, and commits it. */
bool record_publish(json_t *record, Batch *batch, GError **error);

/* Brings a party's results up to date once all three have signed. `record` is what `folder` holds,
 * and `published` has a publication for each operator that the party knows of, by role. Results
 * without a plan, and those of a release that did not mark them, stay as they are. */
bool record_mark_agreed(json_t *record, json_t *published, const char *folder, GError **error);

/* The coordinator's plan.csv, from those publications; NULL if there is none. The caller frees it.
 */
char *published_plan_text(const json_t *published);
