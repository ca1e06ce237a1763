#include "common/report/html/report.h"

#include "common/report/html/page.h"
#include "common/report/html/sections.h"
#include "common/report/record.h"
#include "common/report/verdict.h"

static const char *origin_of(const json_t *record)
{
    if (member_is(record, "party", "coordinator"))
        return "The coordinator's report. It holds quantities and prices at the links, and "
               "whatever the operators have published of their builds.";
    if (member_is(record, "party", "electricity"))
        return "The electricity operator's own report. It holds its private data.";
    if (member_is(record, "party", "gas"))
        return "The gas operator's own report. It holds its private data.";
    if (member_is(record, "method", "negotiation"))
        return "A plan negotiated between the operators. This report joins their private results.";
    if (member_is(record, "method", "alone"))
        return "What each operator does without an agreement.";
    return member_is(record, "method", "central")
               ? "The plan of a central planner who sees all data."
               : "The cost of a given plan, with the networks run at least joint cost.";
}

static double both(const json_t *record, const char *key)
{
    double sum = 0;
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++)
        sum += json_number_value(member(record_operator(record, role), key));
    return sum;
}

static void add_lead(GString *page, const json_t *record)
{
    size_t projects = 0;
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++)
        projects += json_array_size(member(record_operator(record, role), "builds"));
    double years = member_number(record, "study.years");
    double investment = both(record, "investment");
    bool staged = member_is(record, "study.investment", "staged");
    if (projects == 0)
        page_add(page, "Build nothing. ");
    else
        page_add(page, "Carry out %zu project%s %s, ", projects, projects == 1 ? "" : "s",
                 staged ? "in stages" : "at the start");
    if (projects > 0)
        page_add(page,
                 "spending %s of capital%s. The capital charges within the study have a "
                 "present value of %s. ",
                 words_amount(both(record, "capex")).text,
                 verdict_has_branches(record) ? " on average over the scenarios" : "",
                 words_amount(investment).text);
    page_add(page, "Over %.0f year%s the expected cost%s is %s%s. ", years, years == 1 ? "" : "s",
             projects ? ", operation included," : " of operation",
             words_amount(both(record, "expected_cost")).text,
             member_number(record, "study.discount_rate") > 0 ? " in today's money" : "");
}

static void section_decision(GString *page, const json_t *record)
{
    page_add(page, "<h2>The decision</h2>\n<p class=\"lead\">");
    if (record_has_plan(record))
        add_lead(page, record);
    page_take(page, verdict_standing(record, page_quote));
    page_add(page, "</p>\n");
    section_projects(page, record);
    page_add(page, "<div class=\"cards\">");
    page_card(page, record, "electricity.capex", "capital that electricity spends");
    page_card(page, record, "electricity.investment", "its capital charges, at present value");
    page_card(page, record, "gas.capex", "capital that gas spends");
    page_card(page, record, "gas.investment", "its capital charges, at present value");
    bool averse = both(record, "risk_weight") > 0;
    page_card(page, record, "objective",
              averse ? "joint objective: cost plus weighted risk" : "joint objective");
    page_card(page, record, "bound", "no plan can do better than this");
    page_add(page, "</div>\n");
}

bool report_add(const json_t *record, Batch *batch, GError **error)
{
    Section *const sections[] = {
        section_deal,        section_decision,    section_warnings,     section_published,
        section_candidates,  section_mix,         section_deliveries,   section_networks,
        section_timeline,    section_costs,       section_distribution, section_tail,
        section_unserved,    section_second_fuel, section_links,        section_rounds,
        section_round_costs, section_checks,      section_receipt,
    };
    GString *page = page_new(member_text(record, "study.name"), origin_of(record));
    for (size_t i = 0; i < G_N_ELEMENTS(sections); i++)
        sections[i](page, record);
    return page_finish(page, "report.html", batch, error);
}
