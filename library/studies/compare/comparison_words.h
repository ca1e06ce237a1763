/* What a comparison comes down to, in sentences. */
#pragma once

#include "common/report/json.h"

/* A difference below this share of the objective is rounding. */
#define NEGLIGIBLE 1e-7

/* The number at `path`, or 0 if it is negligible. */
double comparison_amount(const json_t *comparison, const char *path);

/* One paragraph a line. They hold no text of the user's. */
GString *comparison_findings(const json_t *comparison);
