#include "common/methods/security/security_checks.h"

#include "common/methods/security/contingency_slot.h"
#include "common/model/security/criterion.h"

static void check_clear(void *data)
{
    SecurityCheck *check = data;
    contingency_destroy(check->uncertainty_set);
    g_ptr_array_unref(check->known);
    g_ptr_array_unref(check->proofs);
    cut_pool_destroy(check->cuts);
}

static void add_checks(GArray *checks, const Operator *owner)
{
    for (int slot = owner->study->slot_count - 1; slot >= 0; slot--) {
        if (owner->study->slots[slot].state != NORMAL_STATE)
            continue;
        SecurityCheck check = {contingency_uncertainty_set(owner, slot),
                               g_ptr_array_new_with_free_func(contingency_slot_destroy),
                               g_ptr_array_new_with_free_func(g_free), cut_pool_new(1)};
        g_array_append_val(checks, check);
    }
}

SecurityCuts *security_cuts_new(const Operator *const operators[OPERATOR_COUNT])
{
    if (!criterion_is_set(operators[ROLE_ELECTRICITY]) && !criterion_is_set(operators[ROLE_GAS]))
        return NULL;
    SecurityCuts *security = g_rc_box_new0(SecurityCuts);
    security->checks = g_array_new(FALSE, FALSE, sizeof(SecurityCheck));
    security->scouting = true;
    g_array_set_clear_func(security->checks, check_clear);
    for (int role = 0; role < OPERATOR_COUNT; role++)
        if (criterion_is_set(operators[role]))
            add_checks(security->checks, operators[role]);
    return security;
}

SecurityCuts *security_cuts_ref(SecurityCuts *security)
{
    return security ? g_rc_box_acquire(security) : NULL;
}

static void security_cuts_clear(void *security)
{
    g_array_unref(((SecurityCuts *)security)->checks);
}

void security_cuts_unref(SecurityCuts *security)
{
    if (security)
        g_rc_box_release_full(security, security_cuts_clear);
}
