#include "common/report/standard_figures.h"

#include "common/report/words.h"
#include "common/study/numbers.h"

void standard_figures_set(json_t *figures, const OperatorResult *result)
{
    const Operator *owner = result->owner;
    if (!isfinite(owner->loss_of_load_hours))
        return;
    json_t *periods = json_array();
    bool met = true;
    for (int i = 0; result->loss_of_load && i < owner->study->period_count; i++) {
        const double *hours = ROW(result->loss_of_load, i, HOURS_WIDTH);
        if (owner->study->periods[i].reach == 0)
            continue;
        json_t *row = append_object(periods);
        set_text(row, "period", owner->study->periods[i].id);
        set_number(row, "mean", hours[HOURS_MEAN]);
        set_number(row, "low", hours[HOURS_LOW]);
        set_number(row, "high", hours[HOURS_HIGH]);
        met = met && !operator_misses_standard(owner, hours[HOURS_HIGH]);
    }
    json_object_set_new(
        figures, "reliability_standard",
        json_pack("{sf so so sb so}", "loss_of_load_hours", owner->loss_of_load_hours, "met",
                  result->loss_of_load ? json_boolean(met) : json_null(), "last_hour_cost",
                  number_or_null(result->loss_of_load && met ? result->last_hour_cost : NAN),
                  "own_draws_only", result->own_draws_only, "periods", periods));
}

char *standard_figures_text(const json_t *figures)
{
    const json_t *standard = member(figures, "reliability_standard");
    if (!standard)
        return NULL;
    GString *text = g_string_new("");
    g_string_printf(text, "The standard of %s hours of lost load a year ",
                    words_amount(member_number(standard, "loss_of_load_hours")).text);
    if (!member(standard, "met"))
        return g_string_free(
            g_string_append(text, "was NOT CHECKED on this plan; 'coplan sample' measures it."),
            FALSE);
    const json_t *worst = NULL;
    EACH (period, member(standard, "periods"))
        worst =
            !worst || member_number(period, "high") > member_number(worst, "high") ? period : worst;
    bool met = json_is_true(member(standard, "met"));
    bool doubtful = member_number(worst, "low") <= member_number(standard, "loss_of_load_hours");
    g_string_append_printf(text, "is %s: the plan loses %s",
                           met        ? "met"
                           : doubtful ? "NOT SHOWN to be met"
                                      : "NOT MET",
                           words_amount(member_number(worst, "mean")).text);
    if (member_number(worst, "high") > member_number(worst, "low"))
        g_string_append_printf(text, " (%s to %s)", words_amount(member_number(worst, "low")).text,
                               words_amount(member_number(worst, "high")).text);
    g_string_append(text, json_array_size(member(standard, "periods")) > 1 ? " in its worst period."
                                                                           : ".");
    if (json_is_true(member(standard, "own_draws_only")))
        g_string_append(text, " That counts only a few draws of the other operator's outages, and "
                              "may be too low; 'coplan sample' on the whole case draws both.");
    double cost = member_number(standard, "last_hour_cost");
    if (cost > 0)
        g_string_append_printf(text, " The last hour a year costs %s over the study.",
                               words_amount(cost).text);
    else if (cost == 0)
        g_string_append(text, " The last hour costs nothing.");
    return g_string_free(text, FALSE);
}
