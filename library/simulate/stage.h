/* Sets a simulation's folder up as three administrators would: DIR/public holds the study, the
 * registers and the public keys, and each party's folder its config and its secret key. */
#pragma once

#include "common/study/study.h"
#include "library/simulate/options.h"

/* Writes DIR/public and the keys. Without `resume`, first removes what an earlier run left. */
bool stage_prepare(const SimulateOptions *options, const Study *study, GError **error);

/* Writes a party's config, and returns the command that starts its daemon; NULL on a failure. */
char **stage_command(const SimulateOptions *options, Role role, const char *address,
                     GError **error);

/* A signed run that --resume cannot simply finish, in hexadecimal; or NULL. The caller frees it. */
char *stage_run_to_reopen(const SimulateOptions *options, const Study *study);
