/* An operator's MILP of `method: admm` as one model, solved by Cbc. */
#pragma once

#include "common/methods/benders/goal.h"

typedef struct AdmmMilp AdmmMilp;

/* NULL if the operator's problem is better decomposed, or Cbc cannot solve it. */
AdmmMilp *admm_milp_new(const Operator *owner, Workers *workers);
void admm_milp_destroy(AdmmMilp *milp);

/* The best plan under a trade's prices and penalties, within a relative gap; NULL if Cbc has found
 * and proven none. The caller frees it. */
double *admm_milp_solve(AdmmMilp *milp, const Trade *trade, double gap);
