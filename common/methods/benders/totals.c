#include "common/methods/benders/totals.h"

/* A switched candidate, such as a line, does a job that another of its size cannot. */
static bool has_stand_ins(const Decision *decision)
{
    return decision->integer && decision->flags < 0 && !decision->coupling->limit_share &&
           !decision->coupling->asset->switched;
}

static bool are_alike(const Decision *left, const Decision *right)
{
    const Asset *a = left->coupling->asset;
    const Asset *b = right->coupling->asset;
    return left->owner == right->owner && left->period == right->period &&
           g_str_equal(a->table, b->table) && a->candidate == b->candidate &&
           a->capacity == b->capacity;
}

GPtrArray *totals_new(const Investment *investment)
{
    GPtrArray *totals = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    g_autofree bool *counted = g_new0(bool, (gsize)investment->count + 1);
    for (int first = 0; first < investment->count; first++) {
        const Decision *decision = &investment->decisions[first];
        if (counted[first] || !has_stand_ins(decision))
            continue;
        g_autoptr(GArray) terms = g_array_new(FALSE, FALSE, sizeof(Term));
        for (int i = first; i < investment->count; i++) {
            if (!has_stand_ins(&investment->decisions[i]) ||
                !are_alike(decision, &investment->decisions[i]))
                continue;
            terms_append(terms, i, 1);
            counted[i] = true;
        }
        if (terms->len > 1)
            g_ptr_array_add(totals, g_steal_pointer(&terms));
    }
    return totals;
}
