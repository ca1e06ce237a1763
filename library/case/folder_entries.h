/* What a folder holds. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* Its names (char *), sorted; none if it cannot be read. */
GPtrArray *entries_of(const char *folder);

/* Whether nothing has this path, or an empty folder has. */
bool entries_are_none(const char *path);
