/* The two operators' readers and declarations, by role. */
#pragma once

#include "common/model/operator.h"

typedef struct {
    OperatorReader *read;
    const Field *keys;              /* of operator.yaml, besides operator_fields */
    const TableSpec *const *tables; /* its sites' table comes first */
} OperatorFormat;

extern const OperatorFormat operator_formats[OPERATOR_COUNT];
