/* The linear system of an interior point step. It is symmetric, and only its diagonal changes. The
 * first part of that is negative and the rest positive, so it is quasi-definite, and has factors
 * L·D·Lᵀ in any order of elimination (Vanderbei, 1995). */
#pragma once

#include <stdbool.h>

typedef struct Kkt Kkt;

/* An element off the diagonal, which stands for its mirror image too. */
typedef struct {
    int row;
    int column;
    double element;
} KktEntry;

/* NULL if its factors would be too large. */
Kkt *kkt_new(int size, const KktEntry *entries, int count);
void kkt_destroy(Kkt *kkt);

/* False if rounding has given a pivot another sign than its element of the diagonal. */
bool kkt_factorise(Kkt *kkt, const double *diagonal);

/* Replaces a right-hand side by its solution. */
void kkt_solve(Kkt *kkt, double *vector);
