/* The coordinator's results folder: the rounds and the agreed quantities and prices. */
#pragma once

#include "common/json_cleanup.h"
#include "common/study/study.h"
#include "common/study/summary.h"

/* Writes result.json, report.html, results.xlsx, rounds.csv and agreement.csv, and removes what is
 * left of an earlier result. Other files in the folder stay. `history` holds Round; `quantity` and
 * `price` have an entry for each slot and link, or are NULL without an agreement. `deal` holds
 * further members of result.json. */
bool coordinator_results_write(const Study *study, const Summary *summary, const GArray *history,
                               const double *quantity, const double *price, int64_t bytes_sent,
                               json_t *deal, const char *folder, GError **error);
