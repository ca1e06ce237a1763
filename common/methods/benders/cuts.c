#include "common/methods/benders/cuts.h"

#include "common/solver/tolerances.h"
#include "common/study/numbers.h"

enum { POOL_ROOM = 20000, LEAST_GROUP_ROOM = 100 };

Cut *cut_new(int group, double height, const double *slopes, const double *plan, int count)
{
    Cut *cut = g_new0(Cut, 1);
    cut->group = group;
    cut->slopes = g_array_new(FALSE, FALSE, sizeof(Term));
    double noise = COEFFICIENT_NOISE * numbers_peak(slopes, count);
    for (int i = 0; i < count; i++)
        if (fabs(slopes[i]) > noise)
            terms_append(cut->slopes, i, slopes[i]);
    cut->constant = height - terms_value(terms_of(cut->slopes), plan);
    return cut;
}

void cut_destroy(void *cut)
{
    Cut *self = cut;
    g_array_unref(self->slopes);
    g_free(self->factors);
    g_free(self->prices);
    g_free(self);
}

CutPool *cut_pool_new(int group_count)
{
    CutPool *pool = g_new0(CutPool, 1);
    pool->group_count = group_count;
    pool->groups = g_new(GPtrArray *, (gsize)group_count + 1) - CUT_FEASIBILITY;
    for (int group = CUT_FEASIBILITY; group < group_count; group++)
        pool->groups[group] = g_ptr_array_new_with_free_func(cut_destroy);
    return pool;
}

void cut_pool_destroy(CutPool *pool)
{
    if (!pool)
        return;
    for (int group = CUT_FEASIBILITY; group < pool->group_count; group++)
        g_ptr_array_unref(pool->groups[group]);
    g_free(pool->groups + CUT_FEASIBILITY);
    g_free(pool);
}

static bool near(double left, double right)
{
    return fabs(left - right) <= SAME_CUT * fabs(left);
}

static bool same_cut(const Cut *left, const Cut *right)
{
    Terms ours = terms_of(left->slopes);
    Terms theirs = terms_of(right->slopes);
    bool same = near(left->constant, right->constant) && ours.count == theirs.count &&
                left->width == right->width;
    for (int i = 0; same && i < left->width; i++)
        same = near(left->factors[i], right->factors[i]);
    for (int i = 0; same && i < ours.count; i++)
        same = ours.items[i].var == theirs.items[i].var &&
               near(ours.items[i].coefficient, theirs.items[i].coefficient);
    return same;
}

void cut_pool_add(CutPool *pool, Cut *cut)
{
    GPtrArray *group = pool->groups[cut->group];
    Cut *idlest = NULL;
    for (guint i = 0; i < group->len; i++) {
        Cut *other = group->pdata[i];
        if (same_cut(cut, other)) {
            cut_destroy(cut);
            return;
        }
        if (!other->loaded && (!idlest || other->idle > idlest->idle))
            idlest = other;
    }
    int room = MAX(POOL_ROOM / pool->group_count, LEAST_GROUP_ROOM);
    if (idlest && cut->group != CUT_FEASIBILITY && (int)group->len >= room)
        g_ptr_array_remove(group, idlest);
    g_ptr_array_add(group, cut);
}
