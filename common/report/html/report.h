/* report.html: the decision in plain words, then the figures behind it. */
#pragma once

#include "common/report/batch.h"

/* `record` is a result; the report shows what it holds and nothing else. */
bool report_add(const json_t *record, Batch *batch, GError **error);
