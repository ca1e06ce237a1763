/* The errors and faults of coplan.h. */
#pragma once

#include "common/input/faults.h"
#include "library/coplan.h"

/* Takes `faults` over. */
CoplanFaults *api_faults_new(Faults *faults);

/* Each of these sets `*error`, unless `error` is NULL, and returns false. */
bool api_refuse(CoplanError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);
bool api_fail(CoplanError **error, const GError *cause);

/* Takes `faults` over. */
bool api_fail_with_faults(CoplanError **error, Faults *faults);
