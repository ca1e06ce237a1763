/* What an operator asks its own plan to withstand: failures of assets, and demand off its forecast.
 */
#pragma once

#include "common/model/operator.h"

bool criterion_is_set(const Operator *owner);
bool criterion_may_fail(const Operator *owner, const Asset *asset);

/* How far a site's demand may lie above and below its forecast, as shares of it. */
double criterion_rise(const Operator *owner, int site);
double criterion_fall(const Operator *owner, int site);

/* The greatest rise of any site. */
double criterion_top_rise(const Operator *owner);

/* Warns of keys that have no effect. Call it once the assets and sites are listed. */
void criterion_check(const Operator *owner, const char *file, Faults *faults);
