/* The sentences that the terminal and the report share. The caller frees each. */
#pragma once

#include "common/report/json.h"
#include "common/report/words.h"

/* Less unserved energy than this is solver noise. */
#define NEGLIGIBLE_ENERGY 1e-3

/* How the run ended, and how near the optimum its plan is. */
char *verdict_standing(const json_t *record, Quoter *quote);

/* "2 x generator G1 at B (400 MW, capex 300 million), in service from year 1". */
char *verdict_build(const json_t *record, Role role, const json_t *build, Quoter *quote);

/* "2 x generator G1 at B (400 MW)". */
char *verdict_project(const json_t *record, Role role, const json_t *build, Quoter *quote);

/* "MWh", or the study's gas unit. The record owns it. */
const char *verdict_energy_unit(const json_t *record, Role role);

/* What the check of an operator's result found, from its figures. The caller frees it. */
char *verdict_check(const json_t *figures, Quoter *quote);

/* Whether the builds differ between scenarios, so that their capex is a mean. */
bool verdict_has_branches(const json_t *record);
