/* Plain vectors of doubles. */
#pragma once

#include <glib.h>

/* A vector of zeros. It is never NULL, even when empty. */
double *numbers_new(int count);

/* A copy; NULL stays NULL. */
double *numbers_copy(const double *values, int count);

/* Frees `*target` and puts a copy of `values` in its place. */
void numbers_replace(double **target, const double *values, int count);

/* Row number `row` of a matrix stored row by row. */
#define ROW(matrix, row, width) (&(matrix)[(ptrdiff_t)(row) * (width)])

double numbers_dot(const double *left, const double *right, int count);

/* target += factor · values. */
void numbers_add(double *target, double factor, const double *values, int count);

/* The largest magnitude. */
double numbers_peak(const double *values, int count);

gboolean numbers_equal(const double *left, const double *right, int count);
