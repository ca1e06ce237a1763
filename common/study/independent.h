/* The states of `outage_model: independent`, and what each counts for in an outcome. They follow
 * from the two registers alone. */
#pragma once

#include "common/study/study.h"

/* `outage_states`, or its default. */
int independent_wanted_states(const Study *study);

/* The number of states beside the normal one, if the registers list so many units. */
int independent_state_count(const Study *study, int units);

/* Fills in the study's states from its registers. */
void independent_derive_states(Study *study);

/* Divides the ranks of both operators' outages into the normal state and `count` strata, of which
 * the severe ones are narrowest. `chances` has each operator's chance that any unit is out. Returns
 * the strata as States with their `chance` and `ranks`: the normal one, then ever more severe ones.
 * The `owner` of each is the operator by whose outages it is set apart. */
GArray *independent_strata(const double chances[OPERATOR_COUNT], int count);
