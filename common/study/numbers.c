#include "common/study/numbers.h"

#include <math.h>

double *numbers_new(int count)
{
    return g_new0(double, (gsize)count + 1);
}

double *numbers_copy(const double *values, int count)
{
    if (!values)
        return NULL;
    double *copy = numbers_new(count);
    memcpy(copy, values, sizeof(double) * (size_t)count);
    return copy;
}

void numbers_replace(double **target, const double *values, int count)
{
    double *copy = numbers_copy(values, count);
    g_free(*target);
    *target = copy;
}

double numbers_dot(const double *left, const double *right, int count)
{
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += left[i] * right[i];
    return sum;
}

void numbers_add(double *target, double factor, const double *values, int count)
{
    for (int i = 0; i < count; i++)
        target[i] += factor * values[i];
}

double numbers_peak(const double *values, int count)
{
    double peak = 0;
    for (int i = 0; i < count; i++)
        peak = MAX(peak, fabs(values[i]));
    return peak;
}

gboolean numbers_equal(const double *left, const double *right, int count)
{
    for (int i = 0; i < count; i++)
        if (left[i] != right[i])
            return FALSE;
    return TRUE;
}
