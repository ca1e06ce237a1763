/* The gas operator. */
#pragma once

#include "common/planner/operator.h"

OperatorReader gas_read;
