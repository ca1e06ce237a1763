/* The files that are made from a record. */
#pragma once

#include "common/report/record.h"

/* Adds plan.csv, the report and the workbook to a folder, and commits it. */
bool record_publish(json_t *record, Batch *batch, GError **error);
