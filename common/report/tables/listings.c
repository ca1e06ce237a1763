#include "common/report/tables/listings.h"

#include "common/report/deal_record.h"
#include "common/report/record.h"
#include "common/report/tables/order_listings.h"
#include "common/report/tables/reason_listings.h"
#include "common/report/verdict.h"

#define OPERATOR_COLUMN                                                                            \
    {                                                                                              \
        "operator", "Operator", CELL_TEXT                                                          \
    }

/* The rows of the array `name` in each operator's headline figures or details. */
static Listing *gather(const json_t *record, const char *title, const Column *columns,
                       json_t *(*part)(const json_t *, Role), const char *name)
{
    Listing *listing = listing_new(title, columns);
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++)
        EACH (row, member(part(record, role), name))
            listing_append(listing, row, "operator", words_role(role));
    return listing;
}

static void keep_rows_above(Listing *listing, const char *key, double least)
{
    sort_descending(listing->rows, key);
    size_t count = json_array_size(listing->rows);
    while (count > 0 && !(member_number(json_array_get(listing->rows, count - 1), key) > least))
        json_array_remove(listing->rows, --count);
}

Listing *listing_builds(const json_t *record)
{
    static const Column columns[] = {
        OPERATOR_COLUMN,
        {"table", "Table", CELL_TEXT},
        {"id", "Id", CELL_TEXT},
        {"period", "Ordered in", CELL_TEXT},
        {"service_year", "Serves from year", CELL_AMOUNT},
        {"units", "Units", CELL_AMOUNT},
        {"capacity", "Capacity", CELL_AMOUNT},
        {"capex", "Capex", CELL_AMOUNT},
        {0},
    };
    return gather(record, "Builds", columns, record_operator, "builds");
}

Listing *listing_costs(const json_t *record)
{
    static const Column columns[] = {
        OPERATOR_COLUMN,
        {"capex", "Capital spent", CELL_AMOUNT},
        {"investment", "Capital charges", CELL_AMOUNT},
        {"expected_operation", "Expected operation", CELL_AMOUNT},
        {"value_at_risk", "VaR", CELL_AMOUNT},
        {"cvar", "CVaR", CELL_AMOUNT},
        {"confidence", "Confidence", CELL_FRACTION},
        {"risk_weight", "Risk weight", CELL_AMOUNT},
        {"objective", "Objective", CELL_AMOUNT},
        {0},
    };
    Listing *listing = listing_new("Costs", columns);
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++)
        if (record_operator(record, role))
            listing_append(listing, record_operator(record, role), "operator", words_role(role));
    return listing;
}

static const Column outcome_columns[] = {
    OPERATOR_COLUMN,
    {"event", "Event", CELL_TEXT},
    {"scenario", "Scenario", CELL_TEXT},
    {"probability", "Probability", CELL_FRACTION},
    {"cost", "Cost", CELL_AMOUNT},
    {"tail_share", "Share of the tail", CELL_FRACTION},
    {"tail_excess", "Adds to CVaR over the mean", CELL_AMOUNT},
    {0},
};

static Listing *listing_outcomes(const json_t *record)
{
    Listing *listing = listing_new("Outcomes", outcome_columns);
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        double mean = member_number(record_operator(record, role), "expected_cost");
        EACH (outcome, member(record_details(record, role), "outcomes")) {
            g_autofree char *state = record_state_text(record, member_text(outcome, "state"));
            g_autofree char *event =
                member(outcome, "common_cause")
                    ? g_strconcat(member_text(outcome, "common_cause"), ", ", state, NULL)
                    : g_strdup(state);
            json_t *row = listing_append(listing, outcome, "operator", words_role(role));
            double excess = member_number(row, "cost") - mean;
            set_text(row, "event", event);
            set_number(row, "tail_excess",
                       fabs(excess) > 1e-9 * fabs(mean) ? excess * member_number(row, "tail_share")
                                                        : 0);
        }
    }
    return listing;
}

Listing *listing_tail(const json_t *record)
{
    Listing *listing = listing_outcomes(record);
    listing->title = "Tail";
    keep_rows_above(listing, "tail_excess", 0);
    return listing;
}

Listing *listing_bottlenecks(const json_t *record)
{
    static const Column columns[] = {
        OPERATOR_COLUMN,
        {"id", "Id", CELL_TEXT},
        {"from", "From", CELL_TEXT},
        {"to", "To", CELL_TEXT},
        {"peak_loading", "Peak without outages", CELL_FRACTION},
        {"hours_full", "Bottleneck, hours a year", CELL_AMOUNT},
        {0},
    };
    Listing *listing = gather(record, "Bottlenecks", columns, record_details, "assets");
    keep_rows_above(listing, "hours_full", 0);
    return listing;
}

Listing *listing_unserved(const json_t *record)
{
    static const Column columns[] = {
        OPERATOR_COLUMN,
        {"region", "Region", CELL_TEXT},
        {"unserved", "Expected unserved", CELL_AMOUNT},
        {"unit", "Unit", CELL_TEXT},
        {0},
    };
    Listing *listing = listing_new("Unserved", columns);
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        g_autoptr(json_t) regions = json_array();
        EACH (site, member(record_details(record, role), "sites")) {
            const char *region = member_text(site, member(site, "region") ? "region" : "id");
            if (member_number(site, "unserved") >= NEGLIGIBLE_ENERGY)
                add_number(object_with(regions, "region", region), "unserved",
                           member_number(site, "unserved"));
        }
        sort_descending(regions, "unserved");
        EACH (region, regions)
            set_text(listing_append(listing, region, "operator", words_role(role)), "unit",
                     verdict_energy_unit(record, role));
    }
    return listing;
}

static Listing *listing_periods(const json_t *record)
{
    static const Column columns[] = {
        OPERATOR_COLUMN,
        {"period", "Period", CELL_TEXT},
        {"operation", "Operating cost a year", CELL_AMOUNT},
        {"unserved", "Unserved a year", CELL_AMOUNT},
        {"generation", "Generation, MWh a year", CELL_AMOUNT},
        {"second_fuel", "On second fuel, MWh a year", CELL_AMOUNT},
        {"second_fuel_in_outages", "Of which during outages", CELL_AMOUNT},
        {0},
    };
    return gather(record, "Periods", columns, record_details, "periods");
}

Listing *listing_links(const json_t *record)
{
    static const Column columns[] = {
        {"id", "Link", CELL_TEXT},
        {"mean_offtake", "Mean offtake an hour", CELL_AMOUNT},
        {"tariff", "Tariff", CELL_AMOUNT},
        {"mean_multiplier", "Mean multiplier", CELL_AMOUNT},
        {"tariff_payment", "Paid at the tariff", CELL_AMOUNT},
        {"multiplier_payment", "Worth at the multipliers", CELL_AMOUNT},
        {0},
    };
    Listing *listing = listing_new("Links", columns);
    json_array_extend(listing->rows, member(record, "links"));
    return listing;
}

static Listing *listing_link_prices(const json_t *record)
{
    static const Column columns[] = {
        {"id", "Link", CELL_TEXT},
        {"period", "Period", CELL_TEXT},
        {"mean_offtake", "Mean offtake an hour", CELL_AMOUNT},
        {"mean_multiplier", "Mean multiplier", CELL_AMOUNT},
        {"mean_price", "Tariff plus multiplier", CELL_AMOUNT},
        {0},
    };
    Listing *listing = listing_new("Link prices", columns);
    EACH (link, member(record, "links"))
        EACH (period, member(link, "periods"))
            listing_append(listing, period, "id", member_text(link, "id"));
    return listing;
}

Listing *listing_rounds(const json_t *record)
{
    static const Column columns[] = {
        {"round", "Round", CELL_AMOUNT},
        {"phase", "Phase", CELL_TEXT},
        {"primal_residual", "Primal residual", CELL_AMOUNT},
        {"dual_residual", "Dual residual", CELL_AMOUNT},
        {0},
    };
    Listing *listing = listing_new("Rounds", columns);
    json_array_extend(listing->rows, member(record, "history"));
    return listing;
}

static Listing *listing_summary(const json_t *record)
{
    static const Column columns[] = {
        {"item", "Item", CELL_TEXT},
        {"value", "Value", CELL_AMOUNT},
        {0},
    };
    static const char *const items[][2] = {
        {"study.name", "Study"},
        {"method", "Method"},
        {"status", "Status"},
        {"agreement", "Agreement"},
        {"side_payment.payer", "Side payment by"},
        {"side_payment.amount", "Side payment"},
        {"alone.objective", "Objective alone"},
        {"objective", "Joint objective"},
        {"bound", "Proven lower bound"},
        {"rounds", "Rounds"},
        {"electricity.expected_unserved", "Electricity unserved, MWh"},
        {"gas.expected_unserved", "Gas unserved, gas units"},
        {"study.gas_unit", "Gas unit"},
    };
    Listing *listing = listing_new("Summary", columns);
    for (size_t i = 0; i < G_N_ELEMENTS(items); i++)
        if (member(record, items[i][0]))
            json_object_set(object_with(listing->rows, "item", items[i][1]), "value",
                            member(record, items[i][0]));
    return listing;
}

Listing *listing_checks(const json_t *record)
{
    static const Column columns[] = {
        OPERATOR_COLUMN,
        {"what", "Checked", CELL_TEXT},
        {"count", "Rules", CELL_AMOUNT},
        {"worst_violation", "Worst violation", CELL_FRACTION},
        {0},
    };
    return gather(record, "Checks", columns, record_operator, "checks");
}

Listing *listing_shown(const json_t *record)
{
    static const Column columns[] = {
        {"table", "Table", CELL_TEXT},
        {"id", "Id", CELL_TEXT},
        {"what", "What showed", CELL_TEXT},
        {"value", "As", CELL_AMOUNT},
        {"answer", "First in answer", CELL_AMOUNT},
        {0},
    };
    Listing *listing = listing_new("Shown exactly", columns);
    json_array_extend(listing->rows, member(record, "privacy_receipt.prices.shown"));
    json_array_extend(listing->rows, member(record, "privacy_receipt.capacities.shown"));
    return listing;
}

static Listing *listing_warnings(const json_t *record)
{
    static const Column columns[] = {{"warning", "Warning", CELL_TEXT}, {0}};
    Listing *listing = listing_new("Warnings", columns);
    EACH (warning, member(record, "warnings"))
        json_object_set(append_object(listing->rows), "warning", warning);
    return listing;
}

GPtrArray *listings_of(const json_t *record)
{
    Listing *(*const makers[])(const json_t *) = {
        listing_summary,     listing_builds,   listing_published,    listing_costs,
        listing_bottlenecks, listing_outcomes, listing_tail,         listing_unserved,
        listing_periods,     listing_links,    listing_link_prices,  listing_rounds,
        listing_checks,      listing_warnings, listing_shown,        listing_reasons,
        listing_candidates,  listing_mix,      listing_later_orders, listing_emission_cap,
    };
    GPtrArray *listings = g_ptr_array_new_with_free_func((GDestroyNotify)listing_destroy);
    for (size_t i = 0; i < G_N_ELEMENTS(makers); i++) {
        g_autoptr(Listing) listing = makers[i](record);
        if (json_array_size(listing->rows) > 0)
            g_ptr_array_add(listings, g_steal_pointer(&listing));
    }
    return listings;
}
