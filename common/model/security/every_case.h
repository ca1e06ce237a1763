/* Spells out every case of a security criterion, which only an export needs. */
#pragma once

#include "common/model/operator.h"

enum { MOST_LISTED_CASES = 10000 };

/* The number of cases over all periods and days; 0 for an operator that is NULL or has no
 * criterion.
 */
double every_case_count(const Operator *owner);

/* Adds an operation for each case of a slot, if it is a normal one and the owner has a criterion.
 */
void every_case_add(Model *model, const Operator *owner, int slot, const Var *couplings);
