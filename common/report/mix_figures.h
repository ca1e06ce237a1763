/* What the charts of operation show: capacity and output by technology, and the use of the gas
 * network. */
#pragma once

#include "common/model/result.h"
#include "common/report/json.h"

/* Members for an operator's details: "mix" and "peak_day" for electricity, "deliveries" for gas. */
json_t *mix_figures(const OperatorResult *result);
