/* A whole case in one place: the study and both operators' data. */
#pragma once

#include "common/planner/operator.h"

typedef struct {
    Study *study;                        /* with its states and slots */
    Operator *operators[OPERATOR_COUNT]; /* NULL for an absent folder */
} Case;

/* Reads and checks everything, listing all faults. NULL if there is any. */
Case *case_read(const char *folder, Overrides overrides, Faults *faults);
void case_destroy(Case *whole);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Case, case_destroy)
