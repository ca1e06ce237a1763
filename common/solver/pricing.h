/* How Clp's dual method chooses its rows, which its C interface cannot set. */
#pragma once

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Whether each run of a Clp_Simplex begins with exact steepest-edge weights. They cost a solve for
 * each row, and pay where a run takes about as many steps. */
void pricing_set_exact(void *clp, bool exact);

#ifdef __cplusplus
}
#endif
