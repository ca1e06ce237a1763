/* MATPOWER case files, with PowerModels' candidate branches, as the electricity side of a case. */
#pragma once

#include "library/import/draft.h"

/* Columns of `gen`. */
enum { GEN_BUS, GEN_STATUS = 7, GEN_PMAX, GEN_PMIN, GEN_RAMP_AGC = 16, GEN_RAMP_30 = 18 };

typedef enum {
    SUSCEPTANCE_MATPOWER, /* 1 / (x · tap), with phase shifts */
    SUSCEPTANCE_SERIES,   /* x / (r² + x²), without taps or phase shifts */
} Susceptance;

typedef struct {
    Susceptance susceptance;
    bool expansion_only; /* generation costs nothing */
} MatpowerOptions;

/* Returns the draft's row (DraftRow *) for each row of the file's `gen`, NULL where it has none.
 * The caller frees the array. */
GPtrArray *matpower_convert(MFile *file, MatpowerOptions options, Draft *draft, Faults *faults);
