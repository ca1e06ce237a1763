/* The rows of expected.csv: joint optima that an independent implementation of the model found. */
#pragma once

#include "tests/support/claims.h"

#include <criterion/parameterized.h>

typedef struct {
    char line[200];
} ReferenceRow;

/* Every row under `make test-long`, and otherwise those that begin with one of `quick`, which ends
 * with NULL. */
struct criterion_test_params reference_rows(const char *const *quick);
#define REFERENCE_ROWS(...) reference_rows((const char *const[]){__VA_ARGS__, NULL})

/* Skips the test if the row's case is neither an example nor in ../shared. */
Known reference_case(const ReferenceRow *row);
