/* The tables and sentences of `sample` under `outage_model: independent`. */
#pragma once

#include "common/methods/sampling/reliability.h"
#include "library/studies/findings.h"

/* Adds the rows of `estimates`, which the findings must have, and the tables `yearly` and
 * `assets_out`. */
void reliability_add_findings(const Reliability *reliability, const SampledPlan *sampled,
                              Findings *findings);
