/* Representative days by k-medoids. A partition gives each day a class, named by one of its days.
 */
#pragma once

#include "library/studies/days/day_features.h"

/* Each day's class is the first day that has the same label. */
void day_classes_from_labels(const int *labels, int days, int *classes);

int day_class_count(const int *classes, int days);

/* Gives a day a class of its own. */
void day_class_isolate(int *classes, int days, int day);

/* Isolates up to `most` extreme days, as long as that leaves no more than `count` classes. */
void day_classes_isolate_extremes(const DayFeatures *features, int most, int count, int *classes);

/* Divides the classes until there are `count`, or all days of each are the same. Each is then named
 * by its medoid. */
void day_classes_refine(const Study *study, const DayFeatures *features, int count, int *classes);

/* For each day, how many it stands for; 0 unless it names a class of `classes`. They are the
 * classes' sizes, moved as little as brings the features' totals near the year's. The total within
 * each of the `coarse` classes is kept. The caller frees them. */
double *day_counts(const Study *study, const DayFeatures *features, const int *coarse,
                   const int *classes);
