/* A comparison in tables and charts. */
#include "common/report/html/bars.h"
#include "common/report/html/page.h"
#include "library/studies/compare/comparison.h"
#include "library/studies/compare/comparison_words.h"
#include "library/studies/study_files.h"

static const struct {
    const char *key;
    const char *title;
} arrangements[] = {
    {ALONE, "Going alone"},
    {AGREEMENT, "Private agreement"},
    {BEHAVIOUR, "With the behaviours"},
    {CENTRAL, "Central optimum"},
};

static Listing *listing_parties(const json_t *comparison)
{
    static const Column columns[] = {
        {"arrangement", "Arrangement", CELL_TEXT},
        {"operator", "Operator", CELL_TEXT},
        {"status", "Status", CELL_TEXT},
        {"investment", "Investment", CELL_AMOUNT},
        {"expected_cost", "Expected cost", CELL_AMOUNT},
        {"cvar", "CVaR", CELL_AMOUNT},
        {"objective", "Objective", CELL_AMOUNT},
        {"expected_unserved", "Unserved", CELL_AMOUNT},
        {"multiplier_payment", "Pays at the multipliers", CELL_AMOUNT},
        {0},
    };
    Listing *listing = listing_new("Comparison", columns);
    for (size_t i = 0; i < G_N_ELEMENTS(arrangements); i++) {
        const json_t *figures = member(comparison, arrangements[i].key);
        for (Role role = 0; figures && role < (Role)OPERATOR_COUNT; role++) {
            json_t *row = listing_append(listing, member(figures, role_name(role)), "arrangement",
                                         arrangements[i].key);
            set_text(row, "operator", role_name(role));
            set_text(row, "status", member_text(figures, "status"));
        }
    }
    return listing;
}

static Listing *listing_gains(const json_t *comparison)
{
    static const Column columns[] = {
        {"item", "Item", CELL_TEXT}, {"value", "Value", CELL_AMOUNT}, {0}};
    static const char *const items[][2] = {
        {"gain.total", "Gain from coordinating"},
        {"gain.electricity", "Electricity's gain before a side payment"},
        {"gain.gas", "Gas's gain before a side payment"},
        {"side_payment.least", "Least side payment, electricity to gas"},
        {"side_payment.most", "Most side payment, electricity to gas"},
        {"side_payment.nash", "Nash side payment, electricity to gas"},
        {"side_payment.electricity_gain", "Electricity's gain in the Nash bargain"},
        {"side_payment.gas_gain", "Gas's gain in the Nash bargain"},
        {"cost_of_privacy", "Agreement over the central optimum"},
        {"behaviour_gain.electricity", "Electricity's gain from the behaviours"},
        {"behaviour_gain.gas", "Gas's gain from the behaviours"},
    };
    Listing *listing = listing_new("Gains", columns);
    for (size_t i = 0; i < G_N_ELEMENTS(items); i++)
        if (member(comparison, items[i][0]))
            set_number(object_with(listing->rows, "item", items[i][1]), "value",
                       comparison_amount(comparison, items[i][0]));
    return listing;
}

static Listing *listing_plans(const json_t *comparison)
{
    static const Column columns[2][6] = {
        {{"asset", "Candidate", CELL_TEXT},
         {ALONE, "Alone", CELL_AMOUNT},
         {AGREEMENT, "Agreed", CELL_AMOUNT},
         {CENTRAL, "Central", CELL_AMOUNT}},
        {{"asset", "Candidate", CELL_TEXT},
         {ALONE, "Alone", CELL_AMOUNT},
         {AGREEMENT, "Agreed", CELL_AMOUNT},
         {BEHAVIOUR, "With behaviours", CELL_AMOUNT},
         {CENTRAL, "Central", CELL_AMOUNT}},
    };
    Listing *listing = listing_new("Units built", columns[member(comparison, BEHAVIOUR) != NULL]);
    bool staged = member_is(comparison, "study.investment", "staged");
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        for (size_t i = 0; i < G_N_ELEMENTS(arrangements); i++) {
            const json_t *figures = member(comparison, arrangements[i].key);
            EACH (build, member(member(figures, role_name(role)), "builds")) {
                g_autofree char *kind = words_kind(member_text(build, "table"));
                g_autofree char *name =
                    g_strconcat(kind, " ", member_text(build, "id"), staged ? " in " : NULL,
                                member_text(build, "period"), NULL);
                add_number(object_with(listing->rows, "asset", name), arrangements[i].key,
                           member_number(build, "units"));
            }
        }
    }
    return listing;
}

static void draw_changes(GString *page, const json_t *comparison, Role role)
{
    g_autofree char *path = g_strconcat(role_name(role), ".objective", NULL);
    double agreed = member_number(member(comparison, AGREEMENT), path);
    g_autoptr(json_t) bars = json_array();
    for (size_t i = 0; i < G_N_ELEMENTS(arrangements); i++) {
        double change = member_number(member(comparison, arrangements[i].key), path) - agreed;
        if (!g_str_equal(arrangements[i].key, AGREEMENT))
            bars_append(bars, arrangements[i].title,
                        fabs(change) < NEGLIGIBLE * fabs(agreed) ? 0 : change, (int)role);
    }
    page_add(page, "<div><h3>%s</h3>", words_role(role));
    bars_draw(page, bars, G_N_ELEMENTS(arrangements), "Objective over that of the agreement");
    page_add(page, "</div>\n");
}

static GString *page_of(const json_t *comparison, const GPtrArray *listings)
{
    GString *page = page_new(member_text(comparison, "study.name"),
                             "Is it worth coordinating? This report holds both operators' data.");
    g_autoptr(GString) text = comparison_findings(comparison);
    page_paragraphs(page, "Findings", text->str);
    page_add(page, "<div class=\"cards\">");
    for (size_t i = 0; i < G_N_ELEMENTS(arrangements); i++) {
        g_autofree char *path = g_strconcat(arrangements[i].key, ".objective", NULL);
        page_card(page, comparison, path, arrangements[i].title);
    }
    page_add(page, "</div>\n<p class=\"note\">These are joint objectives: each operator's expected "
                   "cost plus its weighted CVaR. Unserved demand is in MWh or gas units.</p>\n"
                   "<div class=\"pair\">");
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++)
        draw_changes(page, comparison, role);
    page_add(page, "</div>\n");
    for (guint i = 0; i < listings->len; i++) {
        page_add(page, "<h2>%s</h2>\n", ((const Listing *)listings->pdata[i])->title);
        page_table(page, listings->pdata[i], G_MAXSIZE);
    }
    return page;
}

bool comparison_write(json_t *comparison, const char *folder, GError **error)
{
    g_autoptr(GPtrArray) listings = g_ptr_array_new_with_free_func((GDestroyNotify)listing_destroy);
    g_ptr_array_add(listings, listing_parties(comparison));
    g_ptr_array_add(listings, listing_gains(comparison));
    g_ptr_array_add(listings, listing_plans(comparison));
    return study_files_write(folder, "comparison", comparison, listings,
                             page_of(comparison, listings), error);
}

char *comparison_text(const json_t *comparison)
{
    GString *text = g_string_new("");
    const char *format = "%-20s %-11s %15s %15s %15s\n";
    g_string_append_printf(text, format, "Objective", "status", "electricity", "gas", "joint");
    for (size_t i = 0; i < G_N_ELEMENTS(arrangements); i++) {
        const json_t *figures = member(comparison, arrangements[i].key);
        if (figures)
            g_string_append_printf(
                text, format, arrangements[i].title, member_text(figures, "status"),
                words_amount(member_number(figures, "electricity.objective")).text,
                words_amount(member_number(figures, "gas.objective")).text,
                words_amount(member_number(figures, "objective")).text);
    }
    g_autoptr(GString) found = comparison_findings(comparison);
    g_string_append_printf(text, "\n%s", found->str);
    return g_string_free(text, FALSE);
}
