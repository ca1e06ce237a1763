/* Converts a matgas file, the format of GasModels.jl, to the gas side of a case. */
#pragma once

#include "library/import/draft.h"

/* A delivery that is no demand: its junction serves a link. */
typedef struct {
    Origin origin;
    const char *delivery;
    const char *link;
    double most_burn; /* kg/s that its plants burn at full output */
} MatgasLink;

/* Flows are written in kg/s, whatever the file's units, so the gas unit is what 1 kg/s gives in an
 * hour: 3600 kg. Pressures are written in bar. */
void matgas_convert(MFile *file, const MatgasLink *links, int link_count, Draft *draft,
                    Faults *faults);
