#include "library/case/missing.h"

#include "electricity_agent/generation/generator.h"
#include "library/case/operator_formats.h"

/* Days that add up to less are no year. */
static const double LEAST_DAYS = 360;

static bool has_cost(const Generator *generator)
{
    return generator->cost.linear != 0 || generator->cost.quadratic != 0 ||
           generator->cost_curve.count > 0 || generator->link >= 0 || generator->fuel >= 0;
}

static bool has_no_costs(const Operator *power)
{
    for (guint i = 0; i < power->assets->len; i++) {
        const Asset *asset = power->assets->pdata[i];
        if (asset->table == generator_table.name && has_cost((const Generator *)asset))
            return false;
    }
    return true;
}

/* The two operators' headers cannot meet in one file, so the price is read through its field. */
static bool has_no_prices(const Operator *gas)
{
    const TableSpec *const *supplies = operator_formats[ROLE_GAS].tables;
    while (!g_str_equal((*supplies)->name, "supplies"))
        supplies++;
    g_autoptr(GPtrArray) fields = fields_join((*supplies)->fields, NULL);
    const Field *price = fields->pdata[fields_find(fields, "price")];
    for (guint i = 0; i < gas->assets->len; i++) {
        const Asset *asset = gas->assets->pdata[i];
        if (g_str_equal(asset->table, "supplies") && field_number(price, asset) != 0)
            return false;
    }
    return true;
}

static bool has_candidates(const Operator *owner)
{
    for (guint i = 0; owner && i < owner->assets->len; i++)
        if (((const Asset *)owner->assets->pdata[i])->candidate != CANDIDATE_NO)
            return true;
    return false;
}

void missing_describe(GString *text, const Case *whole)
{
    const Operator *power = whole->operators[ROLE_ELECTRICITY];
    const Operator *gas = whole->operators[ROLE_GAS];
    g_autoptr(GString) list = g_string_new(NULL);
    if (power && gas && study_gas_links(whole->study) == 0)
        g_string_append(list,
                        "  links between the networks: list them in study.yaml, and name them in "
                        "gas/nodes.csv and, with a heat_rate, in electricity/generators.csv\n");
    if (power && has_no_costs(power))
        g_string_append(list,
                        "  costs of generation: variable_cost in electricity/generators.csv\n");
    double days = 0;
    for (int day = 0; day < whole->study->day_count; day++)
        days += whole->study->days[day].count;
    if (days < LEAST_DAYS)
        g_string_append_printf(
            list, "  a whole year: the days of study.yaml count %.6g of its 8760 hours\n",
            24 * days);
    /* A study may do without the rest on purpose. */
    if (list->len == 0)
        return;
    if (gas && has_no_prices(gas))
        g_string_append(list, "  prices of gas: price in gas/supplies.csv\n");
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++)
        if (whole->operators[role] && isnan(whole->operators[role]->curtailment_cost))
            g_string_append_printf(list,
                                   "  a cost of shortage: curtailment_cost in %s/operator.yaml\n",
                                   role_name(role));
    if (!has_candidates(power) && !has_candidates(gas))
        g_string_append(list, "  something to build: rows with a candidate and a capex\n");
    g_string_append_printf(text, "Still missing for a planning study:\n%s", list->str);
}
