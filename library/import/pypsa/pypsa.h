/* A folder of PyPSA's CSV files as an electricity operator. The case's objective is that of
 * PyPSA's `optimize`, plus its constant. */
#pragma once

#include "library/import/draft.h"

void pypsa_convert(const char *path, Draft *draft, Faults *faults);
