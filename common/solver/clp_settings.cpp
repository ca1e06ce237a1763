#include "common/solver/clp_settings.h"

#include <ClpDualRowSteepest.hpp>
#include <ClpSimplex.hpp>
#define CLP_EXTERN_C
#include <Coin_C_defines.h>

void clp_price_exactly(void *clp, bool exact)
{
    enum { FULL_WEIGHTS = 1, CLP_DEFAULT = 3 };
    ClpDualRowSteepest pricing(exact ? FULL_WEIGHTS : CLP_DEFAULT);
    static_cast<Clp_Simplex *>(clp)->model_->setDualRowPivotAlgorithm(pricing);
}

void clp_refactorise_after(void *clp, int steps)
{
    static_cast<Clp_Simplex *>(clp)->model_->setFactorizationFrequency(steps);
}
