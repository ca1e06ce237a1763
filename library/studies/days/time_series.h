/* A file with a timestamp and a column for each series, laid over whole days of 24 hours. */
#pragma once

#include "common/input/faults.h"

typedef struct {
    const char *file;
    GPtrArray *names; /* of the columns after the first */
    int first_day;    /* see Timestamp */
    int days;
    int steps;      /* of a day: 24, or 1 if the file has no times */
    double *values; /* [(day * steps + step) * columns + column] */
} TimeSeries;

/* Finer steps are averaged, as is the hour that a clock change repeats; the hour that one skips is
 * interpolated. Either is told by a warning. NULL if the file has faults, such as any other gap. */
TimeSeries *time_series_read(const char *file, Faults *faults);
void time_series_destroy(TimeSeries *series);

double time_series_at(const TimeSeries *series, int day, int step, guint column);

/* Divides each column by its highest value. */
void time_series_per_peak(TimeSeries *series);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TimeSeries, time_series_destroy)
