/* Where the daemons that belong to this code are. */
#pragma once

#include "common/study/study.h"

/* The folder that the daemons were built or installed in, or an empty text. Only the static library
 * has one, as it cannot tell from the program that it ends up in. */
extern const char daemon_folder[];

/* A party's program, in `folder`. If that is NULL, the first that there is: beside the program that
 * holds this code or in the bin folder of the shared library's installation, in daemon_folder, or
 * on the PATH. The caller frees it. */
char *daemon_find(Role role, const char *folder, GError **error);
