/* Why an operator builds what it builds, from its own result alone. A figure is marginal,
 * at the plan's prices, unless its project was solved again. Money is discounted, and weighted for
 * risk as in the objective. */
#pragma once

#include "common/model/result.h"
#include "common/report/json.h"

/* "builds", in the order of the result's, and "candidates": those not built that came nearest. */
json_t *reason_figures(const OperatorResult *result);

/* What a unit of cost on each path counts for in the objective. The caller frees it. */
double *reason_path_weights(const OperatorResult *result);

/* The same for each slot's hourly cost. */
double *reason_slot_weights(const OperatorResult *result);

/* Says where amounts, one for each slot, mostly fall: sets "state" and "state_share" if that is in
 * outages, and else "day" and "day_share" if one day has a third of them. Amounts below 0 count as
 * 0. */
void reason_set_occasion(json_t *reason, const Study *study, const double *amounts);
