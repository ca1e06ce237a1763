/* A case with a day for each date of exported series, from one whose other tables it takes. */
#pragma once

#include "common/study/study.h"
#include "library/studies/days/time_series.h"

typedef struct {
    const char *study_file;
    const char *folders[OPERATOR_COUNT]; /* NULL for an operator that is absent */
    TimeSeries *series[OPERATOR_COUNT];  /* one for each that is present */
} YearSource;

/* Writes the case, unless the source has faults. False only if a file cannot be written. */
bool year_write(const YearSource *source, const char *target, Faults *faults, GError **error);
