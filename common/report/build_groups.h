/* A long list of builds, shortened for a reader. */
#pragma once

#include "common/report/json.h"

/* A new array in the form of `builds`. If they are many, the orders of one table and period whose
 * ids differ only in a closing number become one, such as "wind-*" at "17 sites". Its
 * "name" is then "wind". */
json_t *build_groups(json_t *builds);

/* "wind" for "wind-17". The caller frees it. */
char *build_groups_name(const char *id);
