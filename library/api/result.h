/* The results of coplan.h: a results folder, and what result.json says. */
#pragma once

#include "common/input/faults.h"
#include "library/coplan.h"

struct CoplanResult {
    char *folder;
    bool is_temporary;
    CoplanStatus status;
    double objective;
    double bound;
    char *json;
    char *summary;
    char *advice;           /* or NULL */
    CoplanFaults *warnings; /* NULL until the run has ended */
    GPtrArray *tables;      /* char *; ends with NULL */
};

/* A result that a run is yet to write: to `out` or, if that is NULL, to a new temporary folder. */
CoplanResult *api_result_new(const char *out, GError **error);

/* Takes in what the run has written. */
bool api_result_load(CoplanResult *result, GError **error);

/* Fails unless the folder still holds this result. */
bool api_result_is_in_place(const CoplanResult *result, GError **error);

/* Fails if results must not be written to `folder`. */
bool api_result_may_go_to(const char *folder, CoplanError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(CoplanResult, coplan_result_destroy)
