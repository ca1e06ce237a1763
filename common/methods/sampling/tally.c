#include "common/methods/sampling/tally.h"

#include <math.h>

void tally_add(Tally *tally, const double *terms, int count)
{
    double sum = 0;
    for (int i = 0; i < count; i++) {
        sum += terms[i];
        tally->departed |= terms[i] != 0;
    }
    tally->sum += sum;
    for (int i = 0; i < count; i++) {
        double deviation = terms[i] - sum / count;
        double square = deviation * deviation * count / (count - 1);
        tally->variance += square;
        tally->fourth += square * square;
    }
}

/* Student's quantile, by Fisher's expansion, at Satterthwaite's degrees of freedom. */
double tally_margin(const Tally *tally)
{
    if (tally->fourth == 0)
        return 0;
    double step = tally->fourth / (2 * tally->variance * tally->variance);
    double quantile = 1.96 + step * (2.372 + step * (2.822 + step * (2.556 + step * 1.59)));
    return quantile * sqrt(tally->variance);
}
