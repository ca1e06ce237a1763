/* The variants of a case that a sweep runs. */
#pragma once

#include "common/input/settings.h"

enum { MOST_VARIANTS = 1000 };

typedef struct {
    char *id;
    GPtrArray *settings; /* "SCOPE.KEY=VALUE" */
    char *folder;        /* of its results, below the sweep's */
} Variant;

/* Every combination of a row of `file` and one value of each "KEY=V1,V2,…" in `varied`: Variant.
 * Either may be NULL. */
GPtrArray *variants_list(const char *file, char *const *varied, Faults *faults);

/* `base`, then the variant's settings. */
GStrv variant_overrides(const Variant *variant, Overrides base);

/* The variant's settings between spaces. The caller frees it. */
char *variant_settings_text(const Variant *variant);

/* Names each variant's folder for its id and for a digest of all that decides its result: the
 * case's files, the settings and `manner`. So a finished run is reused only while that holds. */
void variants_name_folders(GPtrArray *variants, const char *case_folder, Overrides base,
                           const char *manner);
