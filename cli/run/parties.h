/* Finds the folders of daemons for the commands that look into them. */
#pragma once

#include "common/input/options.h"

/* The option that names a party by its config. */
#define PARTY_OPTION(config)                                                                       \
    {                                                                                              \
        "config", 0, 0, G_OPTION_ARG_FILENAME, (void *)&(config),                                  \
            "A daemon's config, in place of its folder", "FILE"                                    \
    }

/* The `out` of `config`, which may be NULL, and the operands; the folder of a simulation stands for
 * its three parties'. Ends with NULL. NULL once it has printed what is wrong. */
char **parties_find(const Usage *usage, const char *config, char *const *operands);
