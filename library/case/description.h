/* What a case holds, in words. */
#pragma once

#include "library/case/case.h"

/* A few lines on the study and on each operator. The caller frees them. */
char *case_description(const Case *whole);
