/* A PSS/E RAW file, of version 33 to 35, as an electricity operator without costs. */
#pragma once

#include "library/import/draft.h"

void psse_convert(const char *path, Draft *draft, Faults *faults);
