#include "common/report/verdict.h"

#include "common/report/deal_record.h"
#include "common/report/record.h"

static void append_quoted(GString *text, const char *before, const char *name, Quoter *quote)
{
    g_autofree char *safe = quote(name);
    g_string_append_printf(text, "%s%s", before, safe);
}

static void append_infeasible(GString *text, const json_t *record, Quoter *quote)
{
    g_autofree char *slot = record_infeasible_text(record);
    g_string_append(text, member_is(record, "method", "evaluation")
                              ? "The given plan cannot serve the demand"
                          : member_is(record, "method", "alone")
                              ? "Going alone, the operators cannot serve the demand"
                              : "No plan can serve the demand");
    g_string_append(text, " and keep every other rule");
    if (slot)
        append_quoted(text, " in ", slot, quote);
    g_string_append_c(text, '.');
    if (member(record, "infeasible_cause"))
        append_quoted(text, " ", member_text(record, "infeasible_cause"), quote);
}

static bool is_repaired(const json_t *record)
{
    return json_is_true(member(record, "electricity.repaired")) ||
           json_is_true(member(record, "gas.repaired"));
}

static void append_doubts(GString *text, const json_t *record)
{
    if (is_repaired(record))
        g_string_append(text, "The search went by costs that the check of the result has "
                              "corrected, so a cheaper plan may exist. ");
    else if (json_is_true(member(record, "bound_refuted")))
        g_string_append(text, "The search's lower bound lay above this plan's cost, so it is "
                              "withdrawn, and a cheaper plan may exist. ");
    else if (!member_is(record, "status", "limit") && json_is_true(member(record, "unfinished")))
        g_string_append(text, "The search ended before it reached its gap, so a cheaper plan "
                              "may exist. ");
}

static void append_nearness(GString *text, const json_t *record)
{
    double objective = member_number(record, "objective");
    double excess = objective - member_number(record, "bound");
    double gap = excess / fmax(fabs(objective), 1);
    if (!member(record, "objective") || !member(record, "bound"))
        g_string_append(text, member_is(record, "status", "optimal")
                                  ? "The plan is proven optimal within the chosen gap."
                                  : "How near the optimum the plan lies is not proven.");
    else if (gap < 1e-6 && !is_repaired(record))
        g_string_append(text, "The plan is proven optimal.");
    else if (fabs(objective) < 1) /* a share of nothing says nothing */
        g_string_append_printf(text, "The plan is proven to cost at most %s more than the optimum.",
                               words_amount(excess).text);
    else
        g_string_append_printf(text, "The plan is proven to lie within %s of the optimum.",
                               words_percent(MAX(gap, 1e-6)).text);
}

char *verdict_standing(const json_t *record, Quoter *quote)
{
    GString *text = g_string_new("");
    bool limit = member_is(record, "status", "limit");
    bool planned = record_has_plan(record) || json_array_size(member(record, "links")) > 0;
    double rounds = member_number(record, "rounds");
    if (member_is(record, "status", "infeasible")) {
        append_infeasible(text, record, quote);
    } else if (limit && !planned) {
        g_string_append(text, "The run ended before it had a plan, or a proof that there is none.");
    } else if (member_is(record, "method", "alone")) {
        if (rounds > 0)
            g_string_append_printf(text, "An operator walked away at round %.0f. ", rounds);
        g_string_append(text, "There is no agreement: each operator plans alone.");
    } else if (member_is(record, "method", "evaluation")) {
        g_string_append(text, limit ? "The given plan was costed, but the run was stopped early: "
                                      "it may be run more cheaply."
                                    : "The given plan was costed; no other plan was tried.");
        if (!limit && json_is_true(member(record, "unfinished")))
            g_string_append(text,
                            " The evaluation ended before it reached its gap, so the plan may "
                            "be run more cheaply.");
    } else {
        bool signed_by_all = !member_is(record, "agreement", NOT_AGREED);
        if (!signed_by_all)
            g_string_append(text, "The plan is not agreed: not all three parties have signed it. ");
        if (limit)
            g_string_append(text, "The run was stopped early, with the best plan so far. ");
        else if (rounds > 0 && signed_by_all)
            g_string_append_printf(text, "The operators agreed after %.0f round%s. ", rounds,
                                   rounds == 1 ? "" : "s");
        append_doubts(text, record);
        append_nearness(text, record);
    }
    return g_string_free(text, FALSE);
}

char *verdict_check(const json_t *figures, Quoter *quote)
{
    static const double VISIBLE = 5e-7;
    double size = member_number(figures, "worst_violation");
    GString *text = g_string_new("");
    g_string_append_printf(
        text, "Checked against the case%s. Worst violation: %.4f%%",
        json_is_true(member(figures, "repaired")) ? ", and its costs corrected" : "", 100 * size);
    if (size >= VISIBLE) {
        append_quoted(text, " (", member_text(figures, "worst_violation_at.text"), quote);
        g_string_append_c(text, ')');
    }
    return g_string_free(text, FALSE);
}

bool verdict_has_branches(const json_t *record)
{
    return member_is(record, "study.investment", "staged") &&
           member_number(record, "study.scenarios") > 1;
}

const char *verdict_energy_unit(const json_t *record, Role role)
{
    const char *unit = role == ROLE_GAS ? member_text(record, "study.gas_unit") : "MWh";
    return *unit ? unit : "gas units";
}

static void append_capacity(GString *text, const json_t *record, Role role, const json_t *build,
                            Quoter *quote)
{
    g_string_append(text, words_amount(fabs(member_number(build, "capacity"))).text);
    if (role == ROLE_GAS)
        append_quoted(text, words_before_unit(verdict_energy_unit(record, role)),
                      verdict_energy_unit(record, role), quote);
    g_string_append(text, role == ROLE_GAS ? "/h" : " MW");
}

/* "2 x generator G1 at B". */
static GString *build_text(const json_t *build, Quoter *quote)
{
    GString *text = g_string_new(member_number(build, "units") < 0 ? "retires " : "");
    g_autofree char *kind = words_kind(member_text(build, "table"));
    if (!json_is_true(member(build, "sized")) || !member(build, "capacity"))
        g_string_append_printf(text, "%s x ",
                               words_amount(fabs(member_number(build, "units"))).text);
    g_string_append(text, kind);
    append_quoted(text, " ", member_text(build, "id"), quote);
    if (member(build, "from"))
        append_quoted(text, member(build, "to") ? " from " : " at ", member_text(build, "from"),
                      quote);
    if (member(build, "to"))
        append_quoted(text, " to ", member_text(build, "to"), quote);
    return text;
}

char *verdict_project(const json_t *record, Role role, const json_t *build, Quoter *quote)
{
    GString *text = build_text(build, quote);
    if (fabs(member_number(build, "capacity")) > 0) {
        append_capacity(g_string_append(text, " ("), record, role, build, quote);
        g_string_append_c(text, ')');
    }
    return g_string_free(text, FALSE);
}

char *verdict_build(const json_t *record, Role role, const json_t *build, Quoter *quote)
{
    GString *text = g_string_append(build_text(build, quote), " (");
    if (fabs(member_number(build, "capacity")) > 0) {
        append_capacity(text, record, role, build, quote);
        g_string_append(text, ", ");
    }
    g_string_append_printf(text, "capex %s)", words_amount(member_number(build, "capex")).text);
    if (member_is(record, "study.investment", "staged")) {
        append_quoted(text, ", ordered in period ", member_text(build, "period"), quote);
        g_string_append_printf(text, ", %s from year %.0f",
                               member_number(build, "units") < 0 ? "closed" : "serving",
                               member_number(build, "service_year"));
    }
    return g_string_free(text, FALSE);
}
