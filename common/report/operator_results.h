/* One operator's results folder. It holds only what that operator may know. */
#pragma once

#include "common/json_cleanup.h"
#include "common/model/result.h"

/* Writes result.json, plan.csv, report.html, results.xlsx and the per-slot tables, and removes what
 * is left of an earlier result. Other files in the folder stay. `result` is NULL without a plan.
 * `round_costs` holds a double for each round, or is NULL. `deal` holds further members of
 * result.json. */
bool operator_results_write(const Operator *owner, const Summary *summary,
                            const OperatorResult *result, const GArray *round_costs, json_t *deal,
                            const char *folder, GError **error);

/* Writes each operator's folder and the joint files, for a run that had all data in one place.
 * `method` is "central", "evaluation" or "alone". `joint_reasons` may be NULL. */
bool joint_results_write(const Study *study, Operator *const operators[OPERATOR_COUNT],
                         const Summary *summary, OperatorResult *const results[OPERATOR_COUNT],
                         const char *method, json_t *joint_reasons, const char *folder,
                         GError **error);
