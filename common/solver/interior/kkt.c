#include "common/solver/interior/kkt.h"

#include <glib.h>
#include <suitesparse/amd.h>
#include <suitesparse/ldl.h>

/* Factors of this size take about half a gigabyte, or ten seconds. */
static const double MOST_ENTRIES = 4e7;
static const double MOST_FLOPS = 1e10;

/* By columns. */
typedef struct {
    int *starts;
    int *indices;
    double *elements;
} Matrix;

struct Kkt {
    int size;
    int *place;   /* of each row, in the order of elimination */
    Matrix upper; /* the triangle in that order; each column begins with its diagonal */
    Matrix factor;
    double *pivots;
    int *tree; /* this and the rest are LDL's work space */
    int *counts;
    int *pattern;
    int *flags;
    double *vector;
};

static void lay_out(Kkt *self, const KktEntry *entries, int count)
{
    const Matrix *upper = &self->upper;
    memset(upper->starts, 0, sizeof(int) * ((size_t)self->size + 2));
    for (const KktEntry *at = entries; at < entries + count; at++)
        upper->starts[MAX(self->place[at->row], self->place[at->column]) + 2]++;
    for (int i = 0; i < self->size; i++)
        upper->starts[i + 2] += upper->starts[i + 1] + 1;
    for (int i = 0; i < self->size; i++)
        upper->indices[upper->starts[i + 1]++] = i;
    for (const KktEntry *at = entries; at < entries + count; at++) {
        int row = self->place[at->row];
        int column = self->place[at->column];
        int next = upper->starts[MAX(row, column) + 1]++;
        upper->indices[next] = MIN(row, column);
        upper->elements[next] = at->element;
    }
}

/* By minimum degree, which leaves the dense rows for last. False if the factors would be too large.
 */
static bool find_order(Kkt *self, const KktEntry *entries, int count)
{
    for (int i = 0; i < self->size; i++)
        self->place[i] = i;
    lay_out(self, entries, count);
    g_autofree int *order = g_new0(int, (gsize)self->size + 1);
    double facts[AMD_INFO];
    if (amd_order(self->size, self->upper.starts, self->upper.indices, order, NULL, facts) <
            AMD_OK ||
        facts[AMD_LNZ] > MOST_ENTRIES || facts[AMD_NMULTSUBS_LDL] > MOST_FLOPS)
        return false;
    for (int i = 0; i < self->size; i++)
        self->place[order[i]] = i;
    lay_out(self, entries, count);
    return true;
}

Kkt *kkt_new(int size, const KktEntry *entries, int count)
{
    gsize room = (gsize)size + 2;
    Kkt *self = g_new(Kkt, 1);
    *self = (Kkt){.size = size,
                  .place = g_new0(int, room),
                  .upper = {g_new0(int, room), g_new0(int, room + (gsize)count),
                            g_new0(double, room + (gsize)count)},
                  .factor.starts = g_new0(int, room),
                  .pivots = g_new0(double, room),
                  .tree = g_new0(int, room),
                  .counts = g_new0(int, room),
                  .pattern = g_new0(int, room),
                  .flags = g_new0(int, room),
                  .vector = g_new0(double, room)};
    if (!find_order(self, entries, count)) {
        kkt_destroy(self);
        return NULL;
    }
    ldl_symbolic(size, self->upper.starts, self->upper.indices, self->factor.starts, self->tree,
                 self->counts, self->flags, NULL, NULL);
    self->factor.indices = g_new(int, (gsize)self->factor.starts[size] + 1);
    self->factor.elements = g_new(double, (gsize)self->factor.starts[size] + 1);
    return self;
}

void kkt_destroy(Kkt *kkt)
{
    if (!kkt)
        return;
    void *owned[] = {kkt->place,
                     kkt->upper.starts,
                     kkt->upper.indices,
                     kkt->upper.elements,
                     kkt->factor.starts,
                     kkt->factor.indices,
                     kkt->factor.elements,
                     kkt->pivots,
                     kkt->tree,
                     kkt->counts,
                     kkt->pattern,
                     kkt->flags,
                     kkt->vector,
                     kkt};
    for (size_t i = 0; i < G_N_ELEMENTS(owned); i++)
        g_free(owned[i]);
}

bool kkt_factorise(Kkt *kkt, const double *diagonal)
{
    const Matrix *upper = &kkt->upper;
    const Matrix *factor = &kkt->factor;
    for (int i = 0; i < kkt->size; i++)
        upper->elements[upper->starts[kkt->place[i]]] = diagonal[i];
    if (ldl_numeric(kkt->size, upper->starts, upper->indices, upper->elements, factor->starts,
                    kkt->tree, kkt->counts, factor->indices, factor->elements, kkt->pivots,
                    kkt->vector, kkt->pattern, kkt->flags, NULL, NULL) < kkt->size)
        return false;
    for (int i = 0; i < kkt->size; i++)
        if (!(diagonal[i] * kkt->pivots[kkt->place[i]] > 0))
            return false;
    return true;
}

void kkt_solve(Kkt *kkt, double *vector)
{
    const Matrix *factor = &kkt->factor;
    for (int i = 0; i < kkt->size; i++)
        kkt->vector[kkt->place[i]] = vector[i];
    ldl_lsolve(kkt->size, kkt->vector, factor->starts, factor->indices, factor->elements);
    ldl_dsolve(kkt->size, kkt->vector, kkt->pivots);
    ldl_ltsolve(kkt->size, kkt->vector, factor->starts, factor->indices, factor->elements);
    for (int i = 0; i < kkt->size; i++)
        vector[i] = kkt->vector[kkt->place[i]];
}
