/* GasPowerModels' coupled systems: a MATPOWER file, a matgas file and a JSON file of links. */
#pragma once

#include "library/import/matpower/matpower.h"

/* Each delivery that fuels a generator becomes a link. */
void gaspowermodels_convert(MFile *power, MFile *gas, const char *links_path,
                            MatpowerOptions options, Draft *draft, Faults *faults);
