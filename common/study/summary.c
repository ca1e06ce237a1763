#include "common/study/summary.h"

#include <math.h>

/* Shares of the objective's terms: what is taken off a bound for the rounding in its sums, by which
 * a gap may be missed, and by which a bound may pass a cost. */
static const double SUM_ROUNDING = 1e-10;
static const double GAP_ROUNDING = 1e-7;
static const double CROSSING = 1e-5;
static const double CURVED_CROSSING = 1e-2;

bool summary_set_bound(Summary *summary, double bound, double gap, double money, bool curved)
{
    double size = fmax(fabs(summary->objective), money);
    summary->refuted = bound - summary->objective > (curved ? CURVED_CROSSING : CROSSING) * size;
    summary->bound =
        isfinite(bound) && !summary->refuted ? bound - SUM_ROUNDING * fabs(bound) : (double)NAN;
    return summary->objective - summary->bound <=
           gap * fabs(summary->objective) + GAP_ROUNDING * size;
}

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
