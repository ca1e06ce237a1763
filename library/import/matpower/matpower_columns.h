/* The names by which MATPOWER's files refer to columns and codes. */
#pragma once

#include <glib.h>

typedef struct {
    char name[16];
    int value;
} MatpowerConstant;

/* What a function such as "idx_bus" returns (MatpowerConstant), in order; nothing for an unknown
 * one. For NULL, what all of them do. The caller frees it. */
GArray *matpower_constants(const char *function);
