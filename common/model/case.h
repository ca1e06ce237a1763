/* The study, and the operators whose data is here. */
#pragma once

#include "common/model/operator.h"

typedef struct {
    Study *study;                        /* with its states and slots */
    Operator *operators[OPERATOR_COUNT]; /* NULL for an absent folder */
} Case;
