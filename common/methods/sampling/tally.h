/* The sum of a stratified sample, with its confidence interval. */
#pragma once

#include <stdbool.h>

typedef struct {
    double sum;
    double variance;
    double fourth; /* the sum of the deviations' fourth powers */
    bool departed; /* some term is not 0 */
} Tally;

/* Adds one stratum: two or more terms of the sum, drawn alike and independently. */
void tally_add(Tally *tally, const double *terms, int count);

/* Half the width of the 95% interval. It is wider if few terms make up most of the variance. */
double tally_margin(const Tally *tally);
