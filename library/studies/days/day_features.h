/* What tells an operator's days apart, as flows in its own unit. */
#pragma once

#include "common/model/operator.h"

typedef struct {
    int days;
    /* Each is a GPtrArray of vectors with a number for every day. */
    GPtrArray *shape;    /* days are alike if these are */
    GPtrArray *totals;   /* what the chosen days should add up to; the first is demand */
    GPtrArray *stresses; /* a day is extreme if one of these is high; the most telling first */
} DayFeatures;

/* Of the study's last period. */
DayFeatures day_features_new(const Operator *owner);
void day_features_clear(DayFeatures *features);

/* Appends a vector of zeros to one of its lists, and returns it. */
double *day_features_add(const DayFeatures *features, GPtrArray *list);

/* Each operator's part of day_features_new. */
void power_features_add(const Operator *owner, DayFeatures *features);
void gas_features_add(const Operator *owner, DayFeatures *features);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(DayFeatures, day_features_clear)
