#include "common/solver/pricing.h"

#include <ClpDualRowSteepest.hpp>
#include <ClpSimplex.hpp>
#define CLP_EXTERN_C
#include <Coin_C_defines.h>

void pricing_set_exact(void *clp, bool exact)
{
    enum { FULL_WEIGHTS = 1, CLP_DEFAULT = 3 };
    ClpDualRowSteepest pricing(exact ? FULL_WEIGHTS : CLP_DEFAULT);
    static_cast<Clp_Simplex *>(clp)->model_->setDualRowPivotAlgorithm(pricing);
}
