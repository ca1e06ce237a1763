/* A run's results folder as a whole. Each party's own results lie in a folder named for its role.
 */
#pragma once

#include "common/exit_status.h"
#include "common/study/study.h"
#include "common/study/summary.h"

#include <jansson.h>

/* Joins the folders of the coordinator and of the operators that are `present` into result.json,
 * plan.csv, report.html and results.xlsx. The joint objective is the sum of the operators'. `cause`
 * is why there is no plan, or NULL. `joint_reasons` becomes that member of result.json, unless it
 * is NULL. */
bool results_merge(const char *folder, const bool present[OPERATOR_COUNT], const char *cause,
                   json_t *joint_reasons, GError **error);

/* How the run ended and who builds what at what cost, as lines for a terminal, from the result.json
 * of a run's or a party's folder. The caller frees it. NULL on a failure. */
char *results_text(const char *folder, GError **error);

/* The same from a result.json that has been read. */
char *results_text_of(const json_t *record, const char *folder);

/* Whether a party's folder holds the result of a negotiation. */
bool results_are_negotiated(const char *folder);

/* Removes the result files of the parties' folders in a run's folder, and sets their agreements
 * aside. Transcripts, checkpoints and all other files stay. */
void results_remove_parties(const char *folder);

/* The same, and the run's own result files. */
void results_remove_all(const char *folder);

ExitStatus results_exit_status(Status status);
