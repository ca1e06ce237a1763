/* Rows that sum the rows above them, which are no data. */
#pragma once

#include "common/input/body.h"

/* Leaves a last row of totals out of the body, and warns of each row that is only called so. */
void totals_find(Body *body);
