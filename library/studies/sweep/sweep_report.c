/* A sweep's table, and its frontier of cost against risk. */
#include "common/report/html/page.h"
#include "common/report/html/plot.h"
#include "common/report/record.h"
#include "library/studies/study_files.h"
#include "library/studies/sweep/sweep.h"

/* Figures that differ by less than this share count as equal on the frontier. */
static const double TIE = 1e-7;

#define PARTY_COLUMNS(key, title)                                                                  \
    {key "_objective", title " objective", CELL_AMOUNT},                                           \
        {key "_investment", title " investment", CELL_AMOUNT},                                     \
        {key "_expected_cost", title " expected cost", CELL_AMOUNT},                               \
        {key "_cvar", title " CVaR", CELL_AMOUNT},                                                 \
    {                                                                                              \
        key "_expected_unserved", title " unserved", CELL_AMOUNT                                   \
    }

static const Column all_columns[] = {
    {"number", "No.", CELL_AMOUNT},
    {"variant", "Variant", CELL_TEXT},
    {"settings", "Settings", CELL_TEXT},
    {"status", "Status", CELL_TEXT},
    {"objective", "Joint objective", CELL_AMOUNT},
    {"expected_cost", "Expected cost", CELL_AMOUNT},
    {"cvar", "CVaR", CELL_AMOUNT},
    {"frontier", "On the frontier", CELL_TEXT},
    {"rounds", "Rounds", CELL_AMOUNT},
    PARTY_COLUMNS("electricity", "Electricity"),
    PARTY_COLUMNS("gas", "Gas"),
    {"builds", "Builds", CELL_TEXT},
    {"folder", "Folder", CELL_TEXT},
    {0},
};

static const Column shown_columns[] = {
    {"number", "No.", CELL_AMOUNT},
    {"variant", "Variant", CELL_TEXT},
    {"status", "Status", CELL_TEXT},
    {"objective", "Joint objective", CELL_AMOUNT},
    {"expected_cost", "Expected cost", CELL_AMOUNT},
    {"cvar", "CVaR", CELL_AMOUNT},
    {"frontier", "On the frontier", CELL_TEXT},
    {0},
};

static const Column build_columns[] = {
    {"number", "No.", CELL_AMOUNT},
    {"electricity_investment", "Electricity invests", CELL_AMOUNT},
    {"gas_investment", "Gas invests", CELL_AMOUNT},
    {"builds", "Builds", CELL_TEXT},
    {0},
};

static void add_party(json_t *row, const json_t *record, Role role, GString *builds)
{
    static const char *const keys[] = {"objective", "investment",        "expected_cost",
                                       "cvar",      "expected_unserved", "confidence"};
    const json_t *figures = record_operator(record, role);
    if (!figures)
        return;
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++) {
        g_autofree char *key = g_strconcat(role_name(role), "_", keys[i], NULL);
        set_number(row, key, member_number(figures, keys[i]));
    }
    add_number(row, "expected_cost", member_number(figures, "expected_cost"));
    add_number(row, "cvar", member_number(figures, "cvar"));
    EACH (build, member(figures, "builds")) {
        g_string_append_printf(builds, "%s%s x %s", builds->len ? "; " : "",
                               words_amount(member_number(build, "units")).text,
                               member_text(build, "id"));
        if (member_is(record, "study.investment", "staged"))
            g_string_append_printf(builds, " in %s", member_text(build, "period"));
    }
}

static bool add_row(json_t *table, const Sweep *sweep, const Variant *variant, GError **error)
{
    json_t *row = append_object(member(table, "variants"));
    g_autofree char *settings = variant_settings_text(variant);
    json_object_set_new(row, "number",
                        json_integer((json_int_t)json_array_size(member(table, "variants"))));
    set_text(row, "variant", variant->id);
    set_text(row, "settings", settings);
    set_text(row, "folder", variant->folder);
    set_text(row, "status", "unfinished");
    if (!sweep_is_finished(sweep, variant))
        return true;
    g_autofree char *folder = g_build_filename(sweep->solve.out, variant->folder, NULL);
    g_autoptr(json_t) record = record_read(folder, error);
    if (!record)
        return false;
    set_text(table, "name", member_text(record, "study.name"));
    static const char *const keys[] = {"status", "method", "objective", "rounds"};
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++)
        json_object_set(row, keys[i], json_object_get(record, keys[i]));
    json_object_set(row, "outage_states", member(record, "study.outage_states"));
    json_object_set(row, "discount_rate", member(record, "study.discount_rate"));
    g_autoptr(GString) builds = g_string_new("");
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++)
        add_party(row, record, role, builds);
    set_text(row, "builds", builds->str);
    return true;
}

/* Two CVaRs say nothing of each other unless they measure the same thing. */
static bool is_comparable(const json_t *a, const json_t *b)
{
    static const char *const keys[] = {"electricity_confidence", "gas_confidence", "outage_states",
                                       "discount_rate"};
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++)
        if (json_number_value(member(a, keys[i])) != json_number_value(member(b, keys[i])))
            return false;
    return member(a, "cvar") && member(b, "cvar");
}

/* -1, 0 or 1. */
static int order(const json_t *a, const json_t *b, const char *key)
{
    double difference = member_number(a, key) - member_number(b, key);
    double tie = TIE * fabs(member_number(b, key));
    return (difference > tie) - (difference < -tie);
}

static void mark_frontier(json_t *rows)
{
    EACH (row, rows) {
        bool beaten = false;
        EACH (rival, rows)
            beaten |= is_comparable(rival, row) &&
                      order(rival, row, "expected_cost") + order(rival, row, "cvar") < 0;
        if (member(row, "cvar"))
            set_text(row, "frontier", beaten ? "no" : "yes");
    }
}

static void trace_variants(Plot *plot, json_t *rows, const char *frontier, const char *name,
                           int colour)
{
    plot_trace(plot, name, TRACE_DOTS, colour);
    EACH (row, rows) {
        if (member_is(row, "frontier", frontier)) {
            plot_point(plot, member_number(row, "expected_cost"), member_number(row, "cvar"));
            plot_label(plot, (int)member_number(row, "number"));
        }
    }
}

static void draw_frontier(GString *page, json_t *rows)
{
    Plot *plot = plot_new(
        (Axes){.x_title = "Expected cost of both operators", .y_title = "CVaR of both operators"});
    g_autoptr(json_t) sorted = json_copy(rows);
    sort_descending(sorted, "expected_cost");
    plot_trace(plot, NULL, TRACE_LINE, 0);
    EACH (row, sorted)
        if (member_is(row, "frontier", "yes") && is_comparable(row, json_array_get(rows, 0)))
            plot_point(plot, member_number(row, "expected_cost"), member_number(row, "cvar"));
    trace_variants(plot, rows, "no", "beaten on both counts", 1);
    trace_variants(plot, rows, "yes", "on the frontier", 0);
    plot_draw(plot, page);
}

static GString *page_of(const json_t *table)
{
    json_t *rows = member(table, "variants");
    GString *page = page_new(member_text(table, "name"),
                             "Variants of one study. This report holds both operators' data.");
    page_add(page,
             "<h2>Cost against risk</h2>\n<p>A variant is on the frontier if no other is both "
             "cheaper on average and safer in the worst outcomes. Only variants with the same "
             "confidence levels, outages and discount rate are set against each other; the "
             "line joins those like the first.</p>\n");
    draw_frontier(page, rows);
    page_table(page, &(Listing){"Variants", shown_columns, rows}, G_MAXSIZE);
    page_add(page, "<h2>What each variant builds</h2>\n");
    page_table(page, &(Listing){"Builds", build_columns, rows}, G_MAXSIZE);
    return page;
}

static char *table_text(const Sweep *sweep, json_t *rows)
{
    const char *format = "%-11s %15s %15s %15s  %-8s  %s\n";
    GString *text = g_string_new("\n");
    g_string_append_printf(text, format, "status", "objective", "expected cost", "CVaR", "frontier",
                           "variant");
    EACH (row, rows) {
        g_autofree char *id = words_printable(member_text(row, "variant"));
        g_string_append_printf(text, format, member_text(row, "status"),
                               words_amount(member_number(row, "objective")).text,
                               words_amount(member_number(row, "expected_cost")).text,
                               words_amount(member_number(row, "cvar")).text,
                               member_text(row, "frontier"), id);
    }
    g_string_append_printf(text, "Table: %s/sweep.csv\nReport: %s/report.html\n", sweep->solve.out,
                           sweep->solve.out);
    return g_string_free(text, FALSE);
}

char *sweep_write(const Sweep *sweep, bool *limited, GError **error)
{
    g_autoptr(json_t) table = json_pack("{si ss ss s[]}", "format", RESULT_FORMAT, "name", "Sweep",
                                        "method", sweep->method, "variants");
    json_t *rows = member(table, "variants");
    for (guint i = 0; i < sweep->variants->len; i++)
        if (!add_row(table, sweep, sweep->variants->pdata[i], error))
            return NULL;
    EACH (row, rows)
        *limited |= member_is(row, "status", "limit") && !member_is(row, "method", "alone");
    mark_frontier(rows);
    Listing listing = {"Variants", all_columns, rows};
    g_autoptr(GPtrArray) listings = g_ptr_array_new();
    g_ptr_array_add(listings, &listing);
    if (!study_files_write(sweep->solve.out, "sweep", table, listings, page_of(table), error))
        return NULL;
    return table_text(sweep, rows);
}
