#include "library/studies/compare/comparison_words.h"

#include "common/report/words.h"
#include "library/studies/compare/comparison.h"

double comparison_amount(const json_t *comparison, const char *path)
{
    double value = member_number(comparison, path);
    double scale = fabs(member_number(comparison, AGREEMENT ".objective"));
    return fabs(value) < NEGLIGIBLE * scale ? 0 : value;
}

static void append_change(GString *text, const char *who, double gain)
{
    if (gain == 0)
        g_string_append_printf(text, "%s neither gains nor loses", who);
    else
        g_string_append_printf(text, "%s %s %s", who, gain > 0 ? "gains" : "loses",
                               words_amount(fabs(gain)).text);
}

static void append_payment(GString *text, double payment)
{
    g_string_append_printf(text, "%s pays %s %s", payment >= 0 ? "electricity" : "gas",
                           payment >= 0 ? "gas" : "electricity", words_amount(fabs(payment)).text);
}

static void append_gain(GString *text, const json_t *comparison)
{
    double total = comparison_amount(comparison, "gain.total");
    if (member_is(comparison, ALONE ".status", "infeasible")) {
        g_string_append(text, "Going alone, the operators cannot serve the demand.\n");
    } else if (total == 0) {
        g_string_append(text,
                        "Coordinating gains nothing here: going alone costs the same in all.\n");
    } else if (!isnan(total)) {
        g_string_append_printf(
            text, "Against going alone, the agreement %s %s (%s). Before any side payment, ",
            total >= 0 ? "saves" : "loses", words_amount(fabs(total)).text,
            words_percent(fabs(total / member_number(comparison, ALONE ".objective"))).text);
        append_change(text, "electricity", comparison_amount(comparison, "gain.electricity"));
        append_change(text, " and gas", comparison_amount(comparison, "gain.gas"));
        g_string_append(text, ".\n");
    }
}

static void append_side_payment(GString *text, const json_t *comparison)
{
    if (!(comparison_amount(comparison, "gain.total") > 0))
        return;
    if (!member(comparison, "side_payment")) {
        g_string_append(text, "No sure payment leaves both better off: the one who would pay "
                              "weighs money more heavily.\n");
        return;
    }
    double least = comparison_amount(comparison, "side_payment.least");
    double most = comparison_amount(comparison, "side_payment.most");
    if (least >= 0 || most <= 0)
        g_string_append_printf(text, "Both are better off if %s between %s and %s",
                               least >= 0 ? "electricity pays gas" : "gas pays electricity",
                               words_amount(fmin(fabs(least), fabs(most))).text,
                               words_amount(fmax(fabs(least), fabs(most))).text);
    else
        g_string_append_printf(text,
                               "Both are better off as long as electricity pays gas at most %s, or "
                               "gas pays electricity at most %s",
                               words_amount(most).text, words_amount(-least).text);
    g_string_append(text, ". In the Nash bargain, ");
    append_payment(text, comparison_amount(comparison, "side_payment.nash"));
    g_string_append(text, ".\n");
}

GString *comparison_findings(const json_t *comparison)
{
    GString *text = g_string_new("");
    if (!member(comparison, AGREEMENT ".objective"))
        return g_string_append(text, "The operators reached no agreement.\n");
    append_gain(text, comparison);
    append_side_payment(text, comparison);
    g_string_append(text, "If gas were settled at the agreed multipliers, on top of the tariff: ");
    append_payment(text,
                   comparison_amount(comparison, AGREEMENT ".electricity.multiplier_payment"));
    g_string_append(text, ".\n");
    double privacy = comparison_amount(comparison, "cost_of_privacy");
    if (privacy > 0)
        g_string_append_printf(text, "A central planner who saw all data would save %s more.\n",
                               words_amount(privacy).text);
    else if (!isnan(privacy))
        g_string_append(text, "A central planner who saw all data found nothing better.\n");
    if (member(comparison, "behaviour_gain.total")) {
        append_change(text, "With the behaviours, in true costs, electricity",
                      comparison_amount(comparison, "behaviour_gain.electricity"));
        append_change(text, " and gas", comparison_amount(comparison, "behaviour_gain.gas"));
        g_string_append(text, " against the straight agreement");
        if (member_is(comparison, BEHAVIOUR ".method", "negotiation")) {
            g_string_append(text, "; at its multipliers, ");
            append_payment(
                text, comparison_amount(comparison, BEHAVIOUR ".electricity.multiplier_payment"));
        }
        g_string_append(text, ".\n");
    }
    return text;
}
