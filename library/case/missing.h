/* What a valid case still lacks to be a planning study, as one that has just been imported does. */
#pragma once

#include "library/case/case.h"

/* Appends a list under its heading, or nothing. */
void missing_describe(GString *text, const Case *whole);
