/* Groups of slots that count in the same proportions in every outcome, so that one number, their
 * weighted mean hourly cost, can stand for them. They keep the master small however many slots
 * there are. */
#pragma once

#include "common/model/investment.h"

typedef struct {
    int count;
    int *of_slot;
    int *slots; /* bundle b holds slots[starts[b]] up to slots[starts[b + 1]] */
    int *starts;
    double *weights; /* for each bundle: its slots' expected discounted hours */
    double *shares;  /* for each slot: its part of its bundle's weight */
} Bundles;

Bundles *bundles_new(const Investment *investment);
void bundles_destroy(Bundles *bundles);
