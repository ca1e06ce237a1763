/* Cut groups: slots that count in the same proportions in every outcome, so that one number, their
 * weighted mean hourly cost, can stand for them. They keep the master small however many slots
 * there are. */
#pragma once

#include "common/model/investment.h"

typedef struct {
    int count;
    int *of_slot;
    int *slots; /* cut group b holds slots[starts[b]] up to slots[starts[b + 1]] */
    int *starts;
    double *weights; /* for each cut group: its slots' expected discounted hours */
    double *shares;  /* for each slot: its part of its cut group's weight */
} CutGroups;

CutGroups *cut_groups_new(const Investment *investment);
void cut_groups_destroy(CutGroups *cut_groups);
