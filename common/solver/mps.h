/* Writes a model in free MPS format. */
#pragma once

#include "common/solver/model.h"

/* Writes "minimise `objective`" atomically, with every tangent of every square. Names are made
 * unique and safe for MPS readers, and stay readable. `remark` is one line for a comment, or NULL.
 */
bool mps_write(const Model *model, Terms objective, const char *title, const char *remark,
               const char *file, GError **error);
