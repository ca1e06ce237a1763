/* A run as a command asks coplan.h for it, and the printing of its result. */
#pragma once

#include "cli/run/solving.h"
#include "cli/run/watch.h"

typedef struct {
    CoplanCase *input;
    CoplanOptions *options;
    CoplanError *error;
    Watch watch;
} Request;

/* NULL once it has printed why not. */
CoplanCase *request_open_case(const char *folder, Overrides overrides);

/* Opens the case, and sets the shared options. False once it has printed what is wrong.
 *
 *     if (!request_open(&request, ...))
 *         return EXIT_BAD_INPUT;
 *     return request_finish(&request, coplan_central(request.input, request.options,
 * &request.error));
 */
bool request_open(Request *request, const char *program, const Solving *solving, const char *folder,
                  Overrides overrides);

/* Prints the result or, if that is NULL, the error. Frees them and the request. */
ExitStatus request_finish(Request *request, CoplanResult *result);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(CoplanCase, coplan_case_destroy)
