#include "library/studies/sampling/replan.h"

#include "common/study/register.h"
#include "library/studies/sampling/outage_draws.h"

enum { FED_AT_ONCE = 10 };

int replan_add_states(json_t *fed, json_t *hurts)
{
    int added = 0;
    EACH (hurt, hurts) {
        bool known = false;
        EACH (earlier, fed)
            known |= json_equal(member(earlier, "states"), member(hurt, "states"));
        if (!known && added < FED_AT_ONCE) {
            json_array_append(fed, hurt);
            added++;
        }
    }
    return added;
}

/* Independent outages coincide with the product of their rates, for the product of their shares of
 * the hours. */
static RegisterEntry add_state(const Case *whole, json_t *hurt, int number)
{
    const Study *study = whole->study;
    RegisterEntry entry = {.label = g_strdup(member_text(hurt, "outages")),
                           .rate = 1,
                           .repair_hours = study_outage_hours(study)};
    EACH (part, member(hurt, "states")) {
        int state = (int)json_integer_value(part);
        Asset *asset = outage_asset(whole, state);
        entry.rate *= study->states[state].rate;
        entry.repair_hours *= study->states[state].share;
        if (!asset->also_out)
            asset->also_out = g_hash_table_new(NULL, NULL);
        g_hash_table_add(asset->also_out, GINT_TO_POINTER(number));
    }
    return entry;
}

bool replan_solve(const Case *whole, json_t *fed, const CentralOptions *options,
                  GArray *plans[OPERATOR_COUNT], Status *status, GError **error)
{
    Study *study = whole->study;
    g_autoptr(GArray) electricity = register_copy(study->registers[ROLE_ELECTRICITY]);
    g_autoptr(GArray) gas = register_copy(study->registers[ROLE_GAS]);
    /* At the end of the last register, the new states leave the others' numbers as they are. */
    GArray *last = whole->operators[ROLE_GAS] ? gas : electricity;
    guint own = last->len;
    EACH (hurt, fed) {
        RegisterEntry entry = add_state(whole, hurt, study->state_count + (int)hurt_index);
        g_array_append_val(last, entry);
    }
    study_set_states(study, electricity, gas);
    CentralResult result = {0};
    bool solved = central_solve(study, whole->operators, options, &result, error);
    *status = result.summary.status;
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        if (result.operators[role]) {
            g_array_unref(plans[role]);
            plans[role] = g_array_ref(result.operators[role]->builds);
        }
    }
    central_result_clear(&result);
    g_array_set_size(last, own);
    study_set_states(study, electricity, gas);
    for (int state = NORMAL_STATE + 1; state < study->state_count; state++)
        g_clear_pointer(&outage_asset(whole, state)->also_out, g_hash_table_unref);
    return solved;
}
