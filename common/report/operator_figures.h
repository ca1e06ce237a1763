/* An operator's part of result.json. */
#pragma once

#include "common/model/result.h"
#include "common/report/json.h"

/* Costs, risk, unserved demand and builds. */
json_t *operator_figures(const OperatorResult *result);

/* The assets that the operator's outage states stand for, by the states' names. */
json_t *operator_outage_names(const Operator *owner);

/* What the report draws: outages, outcomes, periods and the network. */
json_t *operator_details(const OperatorResult *result);

/* The earliest year, counted from 1, in which an order serves; 0 if it never does. */
int build_first_year(const Study *study, const Build *build);
