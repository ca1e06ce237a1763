/* Scale factors that bring a model's coefficients near 1. All are powers of two, so they are exact.
 */
#pragma once

#include "common/solver/model.h"

/* Fills each variable's unit: the size in which the solver measures it. */
void scaling_units(const Model *model, double *units);

/* The factor that centres magnitudes from `smallest` to `largest` on 1. Magnitudes more than
 * `spread` times below the largest are taken for noise. */
double scaling_factor(double smallest, double largest, double spread);
