#include "common/methods/slots/curves.h"

#include "common/solver/tolerances.h"
#include "common/study/numbers.h"

#include <math.h>

static const double BINDING = 1e-6;

static void facet_destroy(void *facet)
{
    g_free(((Facet *)facet)->origin);
    g_free(facet);
}

Curves *curves_new(const Study *study)
{
    Curves *curves = g_new0(Curves, 1);
    curves->study = study;
    curves->facets = g_new(GPtrArray *, (gsize)study->slot_count);
    for (int slot = 0; slot < study->slot_count; slot++)
        curves->facets[slot] = g_ptr_array_new_with_free_func(facet_destroy);
    return curves;
}

void curves_destroy(Curves *curves)
{
    if (!curves)
        return;
    for (int slot = 0; slot < curves->study->slot_count; slot++)
        g_ptr_array_unref(curves->facets[slot]);
    g_free(curves->facets);
    g_free(curves);
}

void curves_forget(Curves *curves)
{
    for (int slot = 0; slot < curves->study->slot_count; slot++)
        g_ptr_array_set_size(curves->facets[slot], 0);
    curves->generation++;
}

double curves_cost(const Curves *curves, int slot, const double *offtake)
{
    double cost = -INFINITY;
    for (guint i = 0; i < curves->facets[slot]->len; i++) {
        const Facet *facet = curves->facets[slot]->pdata[i];
        if (!facet->limit)
            cost = fmax(cost, facet->constant +
                                  numbers_dot(facet->slopes, offtake, curves->study->link_count));
    }
    return cost;
}

bool curves_forbid(const Curves *curves, int slot, const double *offtake)
{
    for (guint i = 0; i < curves->facets[slot]->len; i++) {
        const Facet *facet = curves->facets[slot]->pdata[i];
        if (facet->limit &&
            facet->constant + numbers_dot(facet->slopes, offtake, curves->study->link_count) > 0)
            return true;
    }
    return false;
}

/* A facet with the same slopes that is as high, or NULL. `size` is that of the constant's terms. */
static Facet *find_known(const Curves *curves, int slot, const Facet *added, double size)
{
    int links = curves->study->link_count;
    double steepest = numbers_peak(added->slopes, links);
    for (guint i = 0; i < curves->facets[slot]->len; i++) {
        Facet *facet = curves->facets[slot]->pdata[i];
        bool same =
            facet->limit == added->limit && facet->constant >= added->constant - SAME_FACET * size;
        for (int link = 0; same && link < links; link++)
            same = fabs(facet->slopes[link] - added->slopes[link]) <= SAME_FACET * steepest;
        if (same)
            return facet;
    }
    return NULL;
}

static void add_facet(Curves *curves, int slot, bool limit, const double *offtake, double height,
                      const double *slopes)
{
    int links = curves->study->link_count;
    Facet *facet = g_malloc(sizeof(Facet) + sizeof(double) * (size_t)links);
    facet->limit = limit;
    facet->origin = curves->local ? numbers_copy(offtake, links) : NULL;
    facet->constant = height - numbers_dot(slopes, offtake, links);
    memcpy(facet->slopes, slopes, sizeof(double) * (size_t)links);
    double size = fabs(height) + numbers_peak(slopes, links) * numbers_peak(offtake, links);
    Facet *known = find_known(curves, slot, facet, size);
    if (!known) {
        g_ptr_array_add(curves->facets[slot], facet);
        return;
    }
    if (known->origin && known->constant <= facet->constant + SAME_FACET * size)
        numbers_replace(&known->origin, facet->origin, links);
    facet_destroy(facet);
}

void curves_add_cost(Curves *curves, int slot, const double *offtake, double cost,
                     const double *prices)
{
    add_facet(curves, slot, false, offtake, cost, prices);
}

void curves_add_limit(Curves *curves, int slot, const double *offtake, const double *direction)
{
    if (numbers_peak(direction, curves->study->link_count) > 0)
        add_facet(curves, slot, true, offtake, 0, direction);
}

static bool is_distant(const Facet *facet, const double *offtake, int links, double radius)
{
    for (int link = 0; facet->origin && link < links; link++)
        if (fabs(offtake[link] - facet->origin[link]) > radius)
            return true;
    return false;
}

bool curves_forget_distant(Curves *curves, int slot, const double *offtake, double radius)
{
    int links = curves->study->link_count;
    GPtrArray *facets = curves->facets[slot];
    double cost = curves_cost(curves, slot, offtake);
    bool binds = false;
    for (guint i = 0; i < facets->len; i++) {
        const Facet *facet = facets->pdata[i];
        double height = facet->constant + numbers_dot(facet->slopes, offtake, links);
        double size = numbers_peak(facet->slopes, links) * numbers_peak(offtake, links);
        binds |= is_distant(facet, offtake, links, radius) &&
                 height >= (facet->limit ? 0 : cost) - BINDING * size;
    }
    for (guint i = facets->len; binds && i-- > 0;)
        if (is_distant(facets->pdata[i], offtake, links, radius))
            g_ptr_array_remove_index(facets, i);
    curves->generation += binds;
    return binds;
}

bool curves_forget_local(Curves *curves)
{
    bool any = false;
    for (int slot = 0; slot < curves->study->slot_count; slot++) {
        for (guint i = curves->facets[slot]->len; i-- > 0;) {
            if (!((const Facet *)curves->facets[slot]->pdata[i])->origin)
                continue;
            g_ptr_array_remove_index(curves->facets[slot], i);
            any = true;
        }
    }
    curves->generation += any;
    return any;
}
