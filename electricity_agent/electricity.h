/* The electricity operator. */
#pragma once

#include "common/model/operator.h"

OperatorReader electricity_read;

/* Its own keys of operator.yaml, and its tables, ending with NULL. */
extern const Field electricity_fields[];
extern const TableSpec *const electricity_tables[];
