#include "common/study/summary.h"

const char *status_name(Status status)
{
    static const char *const names[] = {"optimal", "converged", "limit", "infeasible"};
    return names[status];
}

const char *phase_name(Phase phase)
{
    static const char *const names[] = {"opening",    "search", "closing",
                                        "settlement", "admm",   "rising"};
    return names[phase];
}
