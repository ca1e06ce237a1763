/* The settings of a Clp_Simplex that Clp's C interface does not reach. */
#pragma once

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Whether each run of the dual method begins with exact steepest-edge weights. They cost a solve
 * for each row, and pay where a run takes about as many steps. */
void clp_price_exactly(void *clp, bool exact);

void clp_refactorise_after(void *clp, int steps);

#ifdef __cplusplus
}
#endif
