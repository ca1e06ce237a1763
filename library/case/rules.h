/* The rules other than demand that can leave a case without a plan. */
#pragma once

#include "library/case/case.h"

/* A line for each operator that has such rules, naming their keys, tables and columns; empty if
 * neither has any. The caller frees it. */
char *rules_text(const Case *whole);
