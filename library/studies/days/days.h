/* A case of many days reduced to a few. Gas sorts the days into classes, electricity chooses days
 * within those, and each cuts its own tables down. The steps can run on different machines. */
#pragma once

#include "library/case/case.h"
#include "library/solve/solve.h"

/* What gas hands to electricity. */
#define DAY_CLASSES "day_classes"

typedef struct {
    SolveOptions solve; /* for the check of a plan */
    const Case *whole;
    const char *folders[OPERATOR_COUNT]; /* of the operators that are present */
    int count;
    int *classes;                  /* see day_choice.h */
    GArray *plans[OPERATOR_COUNT]; /* to check on every day first; or NULL */
    const Study *chosen;           /* whose days are to be taken; or NULL */
    bool classes_only;             /* gas's first step */

    /* Set by days_run. */
    char *findings; /* in sentences; the caller frees them */
} DaysStudy;

/* The classes to start from: those in `file`, which may be NULL, with flagged days apart from the
 * others, and each day of `keep`, ids between commas, alone. The caller frees them. */
int *days_read_classes(const Study *study, const char *file, const char *keep, Faults *faults);

/* Reports what keeps `chosen` from being a choice of the study's days. */
void days_check_choice(const Study *study, const Study *chosen, Faults *faults);

/* Its data is a DaysStudy. Writes the reduced case, or the classes. */
MonitoredJob days_run;
