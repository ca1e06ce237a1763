/* The residuals of ADMM. Vectors have an entry for each slot and link, and each size is a root mean
 * square in which a slot counts by its weight. */
#pragma once

#include "common/study/study.h"

/* The distance between two quantity vectors, relative to their size. */
double residual_of_quantities(const Study *study, const double *asked, const double *offered);

/* The size of tariff plus multiplier, or of the multiplier if that is larger; 1 if both are 0. */
double residual_price_size(const Study *study, const double *price);

/* The size of a change in the multipliers, relative to that. */
double residual_of_prices(const Study *study, const double *change, const double *price);
