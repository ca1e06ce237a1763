#include "common/report/html/report.h"

#include "common/report/html/page.h"
#include "common/report/html/sections.h"
#include "common/report/record.h"
#include "common/report/tables/order_listings.h"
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

typedef struct {
    int count;
    double capex; /* expected */
} Orders;

static Orders orders_of(const json_t *record, bool now)
{
    Orders orders = {0};
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        EACH (build, member(record_operator(record, role), "builds")) {
            if ((member_number(build, "order_year") > 1) == now)
                continue;
            orders.count++;
            orders.capex += member_number(build, "probability") * member_number(build, "capex");
        }
    }
    return orders;
}

static void add_lead(GString *page, const json_t *record)
{
    Orders now = orders_of(record, true);
    Orders later = orders_of(record, false);
    if (now.count == 0)
        page_add(page, "<b>%s</b> ", later.count > 0 ? "Order nothing now." : "Build nothing.");
    else
        page_add(page, "<b>Order %d project%s now, for %s of capital.</b> ", now.count,
                 now.count == 1 ? "" : "s", words_amount(now.capex).text);
    if (later.count > 0 && verdict_has_branches(record))
        page_add(page, "Later orders wait on which future comes, and take %s on average. ",
                 words_amount(later.capex).text);
    else if (later.count > 0)
        page_add(page, "Later orders take %s. ", words_amount(later.capex).text);
    g_autofree char *limits = binding_limits_text(record, NULL);
    if (limits)
        page_add(page, "The plan is shaped by %s. ", limits);
    double years = member_number(record, "study.years");
    page_add(page, "Over %.0f year%s, %s expected to cost %s%s.", years, years == 1 ? "" : "s",
             now.count + later.count > 0 ? "capital charges and operation are" : "operation is",
             words_amount(both(record, "expected_cost")).text,
             member_number(record, "study.discount_rate") > 0 ? " in today's money" : "");
}

static void section_decision(GString *page, const json_t *record)
{
    page_add(page, "<h2>The decision</h2>\n<p class=\"lead\">");
    if (record_has_plan(record)) {
        add_lead(page, record);
        page_add(page, "</p>\n<p class=\"standing\">");
    }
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
        section_deal,           section_decision,   section_warnings,    section_published,
        section_later_projects, section_candidates, section_mix,         section_emission_cap,
        section_deliveries,     section_networks,   section_timeline,    section_costs,
        section_distribution,   section_tail,       section_unserved,    section_second_fuel,
        section_links,          section_rounds,     section_round_costs, section_checks,
        section_receipt,
    };
    GString *page = page_new(member_text(record, "study.name"), origin_of(record));
    for (size_t i = 0; i < G_N_ELEMENTS(sections); i++)
        sections[i](page, record);
    return page_finish(page, "report.html", batch, error);
}
