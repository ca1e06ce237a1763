/* Puts an imported case in its folder, whole and checked, or not at all. */
#pragma once

#include "library/import/draft.h"

/* `folder` must be new, empty, or hold only what an import wrote and nobody has changed. False with
 * faults if it is not or if the case does not read back; false with an error if writing fails. */
bool draft_publish(const Draft *draft, const char *folder, Faults *faults, GError **error);
