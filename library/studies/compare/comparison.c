#include "library/studies/compare/comparison.h"

#include "common/report/record.h"

static double link_total(const json_t *record, const char *key)
{
    double total = 0;
    EACH (link, member(record, "links"))
        total += member_number(link, key);
    return total;
}

/* Payments come from the operator's own books; what it receives counts as negative. */
static json_t *party_figures(const char *folder, Role role, GError **error)
{
    g_autofree char *path = g_build_filename(folder, role_name(role), NULL);
    g_autoptr(json_t) own = record_read(path, error);
    if (!own || !record_operator(own, role))
        return own ? json_null() : NULL;
    json_t *figures = json_copy(record_operator(own, role));
    double sign = role == ROLE_ELECTRICITY ? 1 : -1;
    set_number(figures, "tariff_payment", sign * link_total(own, "tariff_payment"));
    set_number(figures, "multiplier_payment", sign * link_total(own, "multiplier_payment"));
    return figures;
}

static bool add_arrangement(json_t *comparison, const char *folder, const char *name,
                            GError **error)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_autoptr(json_t) record = record_read(path, error);
    if (!record)
        return false;
    json_t *figures = json_object();
    json_object_set_new(comparison, name, figures);
    static const char *const keys[] = {"status", "method", "objective", "bound", "rounds"};
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++)
        json_object_set(figures, keys[i], json_object_get(record, keys[i]));
    g_autofree char *slot = record_infeasible_text(record);
    set_text(figures, "infeasible_slot", slot);
    json_object_set(comparison, "study", member(record, "study"));
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++)
        if (json_object_set_new(figures, role_name(role), party_figures(path, role, error)) != 0)
            return false;
    return true;
}

static double party_number(const json_t *comparison, const char *arrangement, Role role,
                           const char *key)
{
    return member_number(member(member(comparison, arrangement), role_name(role)), key);
}

/* By how much each objective is lower under `after` than under `before`. */
static json_t *gains(const json_t *comparison, const char *before, const char *after)
{
    json_t *gain = json_object();
    double total = 0;
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        double own = party_number(comparison, before, role, "objective") -
                     party_number(comparison, after, role, "objective");
        set_number(gain, role_name(role), own);
        total += own;
    }
    set_number(gain, "total", total);
    return gain;
}

/* A sure payment moves the expected cost and the CVaR alike, so it weighs 1 + the risk weight in an
 * objective. Each gain is then linear in the payment, and their product, which the Nash bargain
 * maximises, peaks midway between the payments at which one or the other is zero. */
static json_t *side_payment(const json_t *comparison)
{
    double weight[OPERATOR_COUNT];
    double gain[OPERATOR_COUNT];
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        weight[role] = 1 + party_number(comparison, AGREEMENT, role, "risk_weight");
        gain[role] = member_number(member(comparison, "gain"), role_name(role));
    }
    double least = -gain[ROLE_GAS] / weight[ROLE_GAS];
    double most = gain[ROLE_ELECTRICITY] / weight[ROLE_ELECTRICITY];
    if (!(least <= most))
        return json_null();
    double nash = (least + most) / 2;
    return json_pack("{sf sf sf sf sf}", "least", least + 0.0, "most", most, "nash", nash,
                     "electricity_gain", gain[ROLE_ELECTRICITY] - weight[ROLE_ELECTRICITY] * nash,
                     "gas_gain", gain[ROLE_GAS] + weight[ROLE_GAS] * nash);
}

json_t *comparison_read(const char *folder, bool with_behaviour, GError **error)
{
    g_autoptr(json_t) comparison = json_pack("{si}", "format", RESULT_FORMAT);
    if (!add_arrangement(comparison, folder, ALONE, error) ||
        !add_arrangement(comparison, folder, AGREEMENT, error) ||
        (with_behaviour && !add_arrangement(comparison, folder, BEHAVIOUR, error)) ||
        !add_arrangement(comparison, folder, CENTRAL, error))
        return NULL;
    json_object_set_new(comparison, "gain", gains(comparison, ALONE, AGREEMENT));
    json_object_set_new(comparison, "side_payment", side_payment(comparison));
    set_number(comparison, "cost_of_privacy",
               member_number(comparison, AGREEMENT ".objective") -
                   member_number(comparison, CENTRAL ".objective"));
    if (with_behaviour)
        json_object_set_new(comparison, "behaviour_gain", gains(comparison, AGREEMENT, BEHAVIOUR));
    return g_steal_pointer(&comparison);
}
