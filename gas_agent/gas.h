/* The gas operator. */
#pragma once

#include "common/model/operator.h"

OperatorReader gas_read;

/* The declarations of its tables, ending with NULL, and the keys of operator.yaml that only gas
 * has. */
extern const TableSpec *const gas_tables[];
extern const Field gas_fields[];
