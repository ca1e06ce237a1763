/* Why an operator builds what it builds, from its own result alone. What it earns is marginal, at
 * the plan's prices; the loss without it comes from solving again. Money is discounted, and
 * weighted for risk as in the objective. */
#pragma once

#include "common/model/result.h"
#include "common/report/json.h"

/* "builds", in the order of the result's; "candidates": those not built that came nearest; and
 * "limits": how the plan shares out each yearly limit. */
json_t *reason_figures(const OperatorResult *result);

/* The same without "builds". */
json_t *reason_figures_of_candidates(const OperatorResult *result);

/* How near one of the "candidates" came, from 0 to 1. */
double reason_nearness(const json_t *candidate);

/* What a unit of cost on each path counts for in the objective. The caller frees it. */
double *reason_path_weights(const OperatorResult *result);

/* The same for each slot's hourly cost. */
double *reason_slot_weights(const OperatorResult *result);

/* Says where amounts, one for each slot, mostly fall: sets "state" and "state_share" if that is in
 * outages, and else "day" and "day_share" if one day has a third of them. Amounts below 0 count as
 * 0. */
void reason_set_occasion(json_t *reason, const Study *study, const double *amounts);
