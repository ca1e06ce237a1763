/* Shorthand for the tests of coplan.h. What these return lives until the test ends. */
#pragma once

#include "library/coplan.h"
#include "tests/support/support.h"

#define KEEP(object, type) test_keep((object), (GDestroyNotify)coplan_##type##_destroy)

CoplanCase *open_case(const char *folder);
CoplanCase *open_starter(void);

/* The daemons are this build's, which do not lie beside the tests' program. */
CoplanOptions *simulate_options(void);

/* Fails the test, with the error's message, if `object` is NULL. */
void *assert_made(void *object, CoplanError *const *error);

CoplanResult *run_central(const CoplanCase *input, const CoplanOptions *options);
CoplanResult *run_simulate(const CoplanCase *input, const CoplanOptions *options);
CoplanTable *case_table(CoplanCase *input, const char *name);
CoplanTable *result_table(const CoplanResult *result, const char *name);

/* Fails the test unless a call failed with this code and these words. Clears the error. */
void assert_refused(bool succeeded, CoplanError **error, CoplanErrorCode code, const char *words);
