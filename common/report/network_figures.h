/* How an operator's network is used, summed over all slots. */
#pragma once

#include "common/model/result.h"
#include "common/report/json.h"

/* An object with the arrays "sites" and "assets". Each site has a place to be drawn at. */
json_t *network_figures(const OperatorResult *result);
