/* The electricity operator. */
#pragma once

#include "common/planner/operator.h"

OperatorReader electricity_read;
