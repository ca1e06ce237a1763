#include "common/report/tables/reason_listings.h"

#include "common/report/build_groups.h"
#include "common/report/record.h"
#include "common/report/verdict.h"

static const Column build_columns[] = {
    {"operator", "Operator", CELL_TEXT},
    {"table", "Table", CELL_TEXT},
    {"id", "Id", CELL_TEXT},
    {"period", "Ordered in", CELL_TEXT},
    {"charges", "Costs", CELL_AMOUNT},
    {"earns", "Earns (marginal)", CELL_AMOUNT},
    {"loss_without", "Loss without", CELL_AMOUNT},
    {"basis", "Solved again for", CELL_TEXT},
    {"why", "Why", CELL_TEXT},
    {0},
};

/* Earnings within this share of the charges just pay them. */
static const double EVEN = 0.05;

/* The entry of "joint_reasons" for a build or a candidate, or NULL. */
static json_t *solved_jointly(const json_t *record, const char *list, Role role, const json_t *row)
{
    EACH (found, member(member(record, "joint_reasons"), list))
        if (member_is(found, "operator", role_name(role)) &&
            member_is(found, "table", member_text(row, "table")) &&
            member_is(found, "id", member_text(row, "id")) &&
            (!member(found, "period") || member_is(found, "period", member_text(row, "period"))))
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
        g_string_append_printf(text, "It counts most on days like '%s' (%.0f%%). ",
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
    if (member(row, "beside") && !member(row, "hours_over"))
        g_string_append_printf(text, "Runs beside %s. ", member_text(row, "beside"));
    else if (member(row, "beside") && member_number(row, "hours_over") > 0)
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
    if (!member(found, "loss_without"))
        g_string_append_printf(text, "The plan is infeasible without it%s%s. ",
                               member(found, "cause") ? ": " : "", member_text(found, "cause"));
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++)
        append_unserved(text, record, role,
                        member_number(member(found, "unserved_without"), role_name(role)));
    append_occasion(text, record, found);
}

static void append_size(GString *text, const json_t *row)
{
    double ratio = member_number(row, "earns") / member_number(row, "charges");
    if (fabs(ratio - 1) <= EVEN)
        g_string_append(text, "Built up to the size at which it just pays. ");
    else if (ratio > 1 && json_is_true(member(row, "at_limit")))
        g_string_append(text, "Pays well, so all that is allowed is built. ");
}

static void append_own(GString *text, const json_t *record, Role role, const json_t *row)
{
    if (member(row, "left_out_with") && !member(row, "loss_without"))
        g_string_append(text, "Without it, a demand or a reserve cannot be met. ");
    else
        append_unserved(text, record, role, member_number(row, "unserved_without"));
    const char *unit = verdict_energy_unit(record, role);
    if (member(row, "loss_without") && member_number(row, "undelivered_without") >= 1)
        g_string_append_printf(
            text, "Brings %s%s%s more to the power plants; their gain is not counted. ",
            words_amount(member_number(row, "undelivered_without")).text, words_before_unit(unit),
            unit);
    append_occasion(text, record, row);
}

static void explain(json_t *row, const json_t *record, Role role, const json_t *found)
{
    g_autoptr(GString) why = g_string_new(NULL);
    bool retires = member_number(row, "units") < 0;
    if (json_is_true(member(row, "sized")))
        append_size(why, row);
    if (!retires)
        append_relief(why, record_details(record, role), row);
    if (found) {
        append_joint(why, record, found);
        set_number(row, "loss_without", member_number(found, "loss_without"));
    } else {
        append_own(why, record, role, row);
    }
    double worth = fmax(member_number(row, "earns"), member_number(row, "loss_without"));
    if (why->len == 0 && worth > 0)
        g_string_append(why, "Lowers the cost of operation. ");
    if (why->len == 0 || worth < (1 - EVEN) * member_number(row, "charges"))
        g_string_append(why, member_is(record, "method", "evaluation")
                                 ? "These figures do not cover its cost."
                                 : "These figures do not cover its cost; a rule, an outage or the "
                                   "other network may need it.");
    set_text(row, "operator", words_role(role));
    set_text(row, "basis",
             found                          ? "both networks"
             : member(row, "left_out_with") ? "its operator"
                                            : "");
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
            const json_t *found = solved_jointly(record, "builds", role, row);
            if (only_solved && !found)
                continue;
            explain(row, record, role, found);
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

/* "2 x generator G1 at B (400 MW)", with its order and its first year where those are not now. */
static char *project_text(const json_t *record, Role role, const json_t *row)
{
    g_autofree char *what = verdict_project(record, role, row, words_isolated);
    g_autofree char *period = words_isolated(member_text(row, "period"));
    GString *text = g_string_new(what);
    if (member_number(row, "order_year") > 1 || member_number(row, "probability") < 1)
        g_string_append_printf(text, ", ordered in %s", period);
    if (member_number(row, "service_year") > member_number(row, "order_year"))
        g_string_append_printf(text, ", %s from year %.0f",
                               member_number(row, "units") < 0 ? "closed" : "serving",
                               member_number(row, "service_year"));
    return g_string_free(text, FALSE);
}

/* Where demand would go unserved, the lesser reasons make room for that one. */
static void keep_chief_reasons(json_t *row)
{
    if (!(member_number(row, "unserved_without") >= 1))
        return;
    json_object_del(row, "day");
    json_object_del(row, "undelivered_without");
    if (member_number(row, "hours_over") < 1)
        json_object_del(row, "hours_over");
}

Listing *listing_projects(const json_t *record, bool now)
{
    static const Column columns[] = {
        {"operator", "Who", CELL_TEXT},  {"project", "Project", CELL_TEXT},
        {"capex", "Capex", CELL_AMOUNT}, {"charges", "Costs", CELL_AMOUNT},
        {"earns", "Earns", CELL_AMOUNT}, {"loss_without", "Loss without", CELL_AMOUNT},
        {"why", "Why", CELL_TEXT},       {0},
    };
    Listing *listing = listing_new("Projects", columns);
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        g_autoptr(json_t) builds = builds_of(record, role);
        g_autoptr(json_t) groups = build_groups(builds);
        EACH (row, groups) {
            if ((member_number(row, "order_year") > 1) == now)
                continue;
            if (member(row, "name"))
                json_object_set(row, "id", member(row, "name"));
            g_autofree char *project = project_text(record, role, row);
            set_text(row, "project", project);
            keep_chief_reasons(row);
            explain(row, record, role, NULL);
            json_array_append(listing->rows, row);
        }
    }
    sort_descending(listing->rows, "capex");
    return listing;
}

static const char *candidate_note(const json_t *row, const json_t *found)
{
    bool exhaustive = json_is_true(member(found, "exhaustive"));
    if (member(found, "built_below"))
        return exhaustive ? "About the highest figure that is sure."
                          : "It may be built at a higher capex too.";
    if (found)
        return exhaustive ? "It is not sure to be built even at a hundredth of its capex."
                          : "A short search found no sure figure.";
    if (member(row, "break_even_estimate"))
        return "Only an estimate.";
    if (!member(row, "earned_share"))
        return "The run has no prices for its yearly limits.";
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
        {"built_below", "Built below", CELL_AMOUNT},
        {"break_even_estimate", "Estimate", CELL_AMOUNT},
        {"note", "Note", CELL_TEXT},
        {0},
    };
    Listing *listing = listing_new("Nearest candidates", columns);
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        EACH (candidate, member(record_details(record, role), "reasons.candidates")) {
            json_t *row = listing_append(listing, candidate, "operator", words_role(role));
            const json_t *found = solved_jointly(record, "candidates", role, row);
            double sure = member_number(found, "built_below");
            set_text(row, "note", candidate_note(row, found));
            set_number(row, "built_below", sure);
            if (json_is_true(member(found, "exhaustive")) ||
                member_number(row, "break_even_estimate") < sure)
                set_number(row, "break_even_estimate", NAN);
            double capex = member_number(row, "capex");
            set_number(row, "nearness",
                       isnan(sure) ? fmax(member_number(row, "break_even_estimate") / capex, 0)
                                   : 1 + sure / capex);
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

Listing *listing_emission_cap(const json_t *record)
{
    static const Column columns[] = {
        {"period", "Period", CELL_TEXT},
        {"cap", "Cap (t a year)", CELL_AMOUNT},
        {"gas_part", "Gas's part", CELL_AMOUNT},
        {"electricity_part", "Left for electricity", CELL_AMOUNT},
        {"price", "Price of a tonne", CELL_AMOUNT},
        {0},
    };
    Listing *listing = listing_new("Emission cap", columns);
    EACH (period, member(record, "emission_cap")) {
        json_t *row = listing_append(listing, period, "period", member_text(period, "period"));
        set_number(row, "electricity_part",
                   member_number(row, "cap") - member_number(row, "gas_part"));
    }
    return listing;
}
