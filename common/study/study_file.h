/* The keys of study.yaml. */
#pragma once

#include "common/study/study.h"

/* A key that holds a list of mappings. */
typedef struct {
    const char *name;
    const char *help;
    const Field *fields;
    int fewest;
    int most;
} StudyList;

enum { LIST_PERIODS, LIST_DAYS, LIST_LINKS, LIST_EVENTS, LIST_COUNT };

extern const Field study_fields[];
extern const StudyList study_lists[LIST_COUNT];
