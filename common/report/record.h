/* result.json in memory. Reports, workbooks and terminal text are all made from it alone, so none
 * of them can disagree with it, or show more than it holds. */
#pragma once

#include "common/report/batch.h"
#include "common/report/json.h"
#include "common/study/study.h"
#include "common/study/summary.h"

enum { RESULT_FORMAT = 1 };
#define RESULT_FILE "result.json"

/* `party` is a role's name or "all"; `method` is "negotiation", "central", "evaluation" or "alone".
 */
json_t *record_new(const Study *study, const Summary *summary, const char *party,
                   const char *method);

/* Lists those that it lacks. Accepts NULL. */
void record_add_warnings(json_t *record, char *const *warnings);

/* Reads the result.json of a folder. NULL if it is absent, or no result of a known format. */
json_t *record_read(const char *path, GError **error);

/* An operator's headline figures and its details; NULL if the record does not hold them. */
json_t *record_operator(const json_t *record, Role role);
json_t *record_details(const json_t *record, Role role);

/* Whether it holds either operator's figures. */
bool record_has_plan(const json_t *record);

/* Takes an operator's figures and warnings over from its own record. */
void record_join(json_t *record, const json_t *own, Role role);

/* Adds each link's mean quantity and multiplier, from vectors over slots and links. */
void record_set_links(json_t *record, const Study *study, const double *quantity,
                      const double *price);

/* "outage of line L1" where the record knows the asset, else the state's public name. The caller
 * frees it. */
char *record_state_text(const json_t *record, const char *state);

/* The number of the slot that it names as infeasible, or -1. */
int record_infeasible_slot(const json_t *record, const Study *study);

/* "period p1, day cold, outage of line L1"; NULL unless a slot is named. The caller frees it. */
char *record_infeasible_text(const json_t *record);
