#include "common/report/tables/reason_listings.h"

#include "common/report/build_groups.h"
#include "common/report/record.h"
#include "common/report/verdict.h"

#define MARGINAL "marginal"
#define SOLVED_AGAIN "solved again"
#define SOLVED_JOINTLY "solved jointly"

static const Column build_columns[] = {
    {"operator", "Operator", CELL_TEXT},
    {"table", "Table", CELL_TEXT},
    {"id", "Id", CELL_TEXT},
    {"period", "Ordered in", CELL_TEXT},
    {"charges", "Costs", CELL_AMOUNT},
    {"earns", "Earns", CELL_AMOUNT},
    {"basis", "Basis", CELL_TEXT},
    {"why", "Why", CELL_TEXT},
    {0},
};

static json_t *solved_again(const json_t *record, const char *list, Role role, const json_t *row)
{
    EACH (found, member(member(record, "solved_again"), list))
        if (member_is(found, "operator", role_name(role)) &&
            member_is(found, "table", member_text(row, "table")) &&
            member_is(found, "id", member_text(row, "id")) &&
            member_is(found, "period", member_text(row, "period")))
            return found;
    return NULL;
}

static void append_occasion(GString *text, const json_t *record, const json_t *reason)
{
    if (member(reason, "state")) {
        g_autofree char *state = record_state_text(record, member_text(reason, "state"));
        g_string_append_printf(text, "It counts most in the %s (%.0f%%). ", state,
                               100 * member_number(reason, "state_share"));
    } else if (member(reason, "day")) {
        g_string_append_printf(text, "It counts most on the day '%s' (%.0f%%). ",
                               member_text(reason, "day"),
                               100 * member_number(reason, "day_share"));
    }
}

static void append_unserved(GString *text, const json_t *record, Role role, double unserved)
{
    const char *unit = verdict_energy_unit(record, role);
    if (unserved >= 1)
        g_string_append_printf(text, "Keeps %s%s%s from going unserved. ",
                               words_amount(unserved).text, words_before_unit(unit), unit);
}

static double mean_price(const json_t *details, const char *site)
{
    EACH (row, member(details, "sites"))
        if (member_is(row, "id", site))
            return member_number(row, "mean_price");
    return NAN;
}

/* The most frequent bottleneck of which a site is the dearer end. */
static const json_t *bottleneck_into(const json_t *details, const char *site)
{
    const json_t *worst = NULL;
    EACH (asset, member(details, "assets")) {
        if (!(member_number(asset, "hours_full") > fmax(member_number(worst, "hours_full"), 0)))
            continue;
        const char *other = member_is(asset, "from", site) ? member_text(asset, "to")
                            : member_is(asset, "to", site) ? member_text(asset, "from")
                                                           : NULL;
        if (other && mean_price(details, site) > mean_price(details, other))
            worst = asset;
    }
    return worst;
}

static void append_relief(GString *text, const json_t *details, const json_t *row)
{
    Words hours = words_amount(member_number(row, "hours_over"));
    const json_t *bottleneck =
        member(row, "to") ? NULL : bottleneck_into(details, member_text(row, "from"));
    if (member(row, "beside") && member_number(row, "hours_over") > 0)
        g_string_append_printf(text, "Relieves %s, which would fall short for %s hours a year. ",
                               member_text(row, "beside"), hours.text);
    else if (member(row, "beside"))
        g_string_append_printf(text, "Shares the flow of %s. ", member_text(row, "beside"));
    else if (member(row, "to"))
        g_string_append(text, "Opens a new route. ");
    else if (bottleneck)
        g_string_append_printf(text, "Relieves the bottleneck %s. ", member_text(bottleneck, "id"));
}

/* `found` is what the joint problem gave without the build. */
static void append_joint(GString *text, const json_t *record, const json_t *found)
{
    if (!member(found, "gain"))
        g_string_append_printf(text, "The plan is infeasible without it%s%s. ",
                               member(found, "cause") ? ": " : "", member_text(found, "cause"));
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++)
        append_unserved(text, record, role,
                        member_number(member(found, "unserved"), role_name(role)));
    append_occasion(text, record, found);
}

static void append_own(GString *text, const json_t *record, Role role, const json_t *row)
{
    if (member(row, "left_out_with") && !member(row, "earns"))
        g_string_append(text, "Without it, a demand or a reserve cannot be met. ");
    else
        append_unserved(text, record, role, member_number(row, "unserved_without"));
    const char *unit = verdict_energy_unit(record, role);
    if (member(row, "earns") && member_number(row, "undelivered_without") >= 1)
        g_string_append_printf(
            text, "Brings %s%s%s more to the power plants; their gain is not counted. ",
            words_amount(member_number(row, "undelivered_without")).text, words_before_unit(unit),
            unit);
    append_occasion(text, record, row);
}

static void explain(json_t *row, const json_t *record, Role role)
{
    const json_t *found = solved_again(record, "builds", role, row);
    g_autoptr(GString) why = g_string_new(NULL);
    bool retires = member_number(row, "units") < 0;
    if (!retires)
        append_relief(why, record_details(record, role), row);
    if (found) {
        append_joint(why, record, found);
        set_number(row, "earns", member_number(row, "charges") + member_number(found, "gain"));
    } else {
        append_own(why, record, role, row);
    }
    if (why->len == 0 && member_number(row, "earns") > 0)
        g_string_append(why, "Lowers the cost of operation.");
    else if (why->len == 0)
        g_string_append(why,
                        "These figures do not show why; a rule or the other network may need it.");
    set_text(row, "operator", words_role(role));
    set_text(row, "basis",
             found                          ? SOLVED_JOINTLY
             : member(row, "left_out_with") ? SOLVED_AGAIN
                                            : MARGINAL);
    set_text(row, "why", g_strchomp(why->str));
}

/* An operator's builds, each with its reason. */
static json_t *builds_of(const json_t *record, Role role)
{
    json_t *rows = json_array();
    const json_t *reasons = member(record_details(record, role), "reasons.builds");
    EACH (build, member(record_operator(record, role), "builds")) {
        json_t *row = append_object(rows);
        json_object_update(row, build);
        json_object_update(row, json_array_get(reasons, build_index));
    }
    sort_descending(rows, "capex");
    return rows;
}

static Listing *list_builds(const json_t *record, const char *title, bool only_solved)
{
    Listing *listing = listing_new(title, build_columns);
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        g_autoptr(json_t) builds = builds_of(record, role);
        EACH (row, builds) {
            if (only_solved && !solved_again(record, "builds", role, row))
                continue;
            explain(row, record, role);
            json_array_append(listing->rows, row);
        }
    }
    sort_descending(listing->rows, "capex");
    return listing;
}

Listing *listing_reasons(const json_t *record)
{
    return list_builds(record, "Reasons", false);
}

Listing *listing_left_out(const json_t *record)
{
    return list_builds(record, "Left out", true);
}

/* Keeps right-to-left letters from reordering the rest of a cell. */
static char *isolated(const char *text)
{
    g_autofree char *printable = words_printable(text);
    GString *quoted = g_string_new(printable);
    if (g_str_is_ascii(printable))
        return g_string_free(quoted, FALSE);
    g_string_prepend_unichar(quoted, 0x2068);
    return g_string_free(g_string_append_unichar(quoted, 0x2069), FALSE);
}

Listing *listing_projects(const json_t *record)
{
    static const Column columns[] = {
        {"operator", "Who", CELL_TEXT},
        {"project", "Project", CELL_TEXT},
        {"charges", "Costs", CELL_AMOUNT},
        {"earns", "Earns", CELL_AMOUNT},
        {"basis", "Basis", CELL_TEXT},
        {"why", "Why", CELL_TEXT},
        {0},
    };
    Listing *listing = listing_new("Projects", columns);
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        g_autoptr(json_t) builds = builds_of(record, role);
        g_autoptr(json_t) groups = build_groups(builds);
        EACH (row, groups) {
            g_autofree char *project = verdict_build(record, role, row, isolated);
            set_text(row, "project", project);
            explain(row, record, role);
            json_array_append(listing->rows, row);
        }
    }
    sort_descending(listing->rows, "capex");
    return listing;
}

static const char *candidate_note(const json_t *row, const json_t *found)
{
    if (member(row, "break_even_capex"))
        return found ? "It is built at this capex and below." : "An estimate.";
    if (found)
        return "It is not built even for nothing.";
    return member_number(row, "earned_share") >= 1
               ? "A sliver would pay at these prices. More does not, or a rule bars it."
               : "It earns nothing at the plan's prices.";
}

Listing *listing_candidates(const json_t *record)
{
    static const Column columns[] = {
        {"operator", "Operator", CELL_TEXT},
        {"table", "Table", CELL_TEXT},
        {"id", "Id", CELL_TEXT},
        {"capex", "Capex of a unit", CELL_AMOUNT},
        {"break_even_capex", "Built at", CELL_AMOUNT},
        {"basis", "Basis", CELL_TEXT},
        {"note", "Note", CELL_TEXT},
        {0},
    };
    Listing *listing = listing_new("Nearest candidates", columns);
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        EACH (candidate, member(record_details(record, role), "reasons.candidates")) {
            json_t *row = listing_append(listing, candidate, "operator", words_role(role));
            const json_t *found = solved_again(record, "candidates", role, row);
            if (found)
                set_number(row, "break_even_capex", member_number(found, "break_even_capex"));
            set_text(row, "basis", found ? SOLVED_JOINTLY : MARGINAL);
            set_number(
                row, "nearness",
                fmax(member_number(row, "break_even_capex") / member_number(row, "capex"), 0));
            set_text(row, "note", candidate_note(row, found));
        }
    }
    sort_descending(listing->rows, "nearness");
    return listing;
}

Listing *listing_mix(const json_t *record)
{
    static const Column columns[] = {
        {"period", "Period", CELL_TEXT},
        {"technology", "Technology", CELL_TEXT},
        {"capacity", "Capacity (MW)", CELL_AMOUNT},
        {"generation", "MWh a year", CELL_AMOUNT},
        {0},
    };
    Listing *listing = listing_new("Mix", columns);
    EACH (period, member(record_details(record, ROLE_ELECTRICITY), "mix")) {
        const char *technology = NULL;
        json_t *capacity = NULL;
        json_object_foreach (member(period, "capacity"), technology, capacity) {
            json_t *row = append_object(listing->rows);
            set_text(row, "period", member_text(period, "period"));
            set_text(row, "technology", technology);
            json_object_set(row, "capacity", capacity);
            set_number(
                row, "generation",
                json_number_value(json_object_get(member(period, "generation"), technology)));
        }
    }
    return listing;
}
