/* Going alone, the private agreement and the central optimum, side by side. */
#pragma once

#include "common/report/batch.h"

/* Each arrangement's results lie in a folder of this name. */
#define ALONE "alone"
#define AGREEMENT "agreement"
#define BEHAVIOUR "behaviour" /* the negotiation with the case's behaviours, if it has any */
#define CENTRAL "central"

/* comparison.json, from the results below `folder`. NULL if one cannot be read. */
json_t *comparison_read(const char *folder, bool with_behaviour, GError **error);

/* Writes comparison.json, comparison.csv, report.html and results.xlsx. */
bool comparison_write(json_t *comparison, const char *folder, GError **error);

/* The same for a terminal. The caller frees it. */
char *comparison_text(const json_t *comparison);
