#include "common/methods/security/watches.h"

#include "common/methods/security/ordeal.h"
#include "common/model/security/criterion.h"

static void watch_clear(void *data)
{
    Watch *watch = data;
    stress_destroy(watch->threats);
    g_ptr_array_unref(watch->known);
    g_ptr_array_unref(watch->proofs);
    cut_pool_destroy(watch->cuts);
}

static void add_watches(GArray *watches, const Operator *owner)
{
    for (int slot = owner->study->slot_count - 1; slot >= 0; slot--) {
        if (owner->study->slots[slot].state != NORMAL_STATE)
            continue;
        Watch watch = {stress_threats(owner, slot), g_ptr_array_new_with_free_func(ordeal_destroy),
                       g_ptr_array_new_with_free_func(g_free), cut_pool_new(1)};
        g_array_append_val(watches, watch);
    }
}

Guard *guard_new(const Operator *const operators[OPERATOR_COUNT])
{
    if (!criterion_is_set(operators[ROLE_ELECTRICITY]) && !criterion_is_set(operators[ROLE_GAS]))
        return NULL;
    Guard *guard = g_rc_box_new0(Guard);
    guard->watches = g_array_new(FALSE, FALSE, sizeof(Watch));
    guard->scouting = true;
    g_array_set_clear_func(guard->watches, watch_clear);
    for (int role = 0; role < OPERATOR_COUNT; role++)
        if (criterion_is_set(operators[role]))
            add_watches(guard->watches, operators[role]);
    return guard;
}

Guard *guard_ref(Guard *guard)
{
    return guard ? g_rc_box_acquire(guard) : NULL;
}

static void guard_clear(void *guard)
{
    g_array_unref(((Guard *)guard)->watches);
}

void guard_unref(Guard *guard)
{
    if (guard)
        g_rc_box_release_full(guard, guard_clear);
}
