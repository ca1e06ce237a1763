#include "common/report/tables/order_listings.h"

#include "common/report/build_groups.h"
#include "common/report/record.h"
#include "common/report/verdict.h"

/* A sentence names this many limits, and a period this many kinds of order. */
enum { MOST_LIMITS = 3, MOST_KINDS = 7 };

static void append_separated(GString *text, const char *separator, const char *item)
{
    g_string_append_printf(text, "%s%s", text->len > 0 ? separator : "", item);
}

static bool binds_in(const json_t *limit, const char *period)
{
    EACH (each, member(limit, "binds_in"))
        if (!period || g_strcmp0(json_string_value(each), period) == 0)
            return true;
    return false;
}

/* "the emission cap" for the key emission_cap; "the cap on NOx" for cap.NOx. */
static char *limit_name(const char *id)
{
    g_auto(GStrv) parts = g_strsplit(id, ".", 2);
    if (!parts[0])
        return g_strdup("a limit");
    g_autofree char *subject = parts[1] ? words_isolated(parts[1]) : NULL;
    return g_strconcat("the ", g_strdelimit(parts[0], "_", ' '), subject ? " on " : NULL, subject,
                       NULL);
}

char *binding_limits_text(const json_t *record, const char *period)
{
    GString *text = g_string_new(NULL);
    int count = 0;
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        EACH (limit, member(record_details(record, role), "reasons.limits")) {
            g_autofree char *name = limit_name(member_text(limit, "id"));
            if (binds_in(limit, period) && count++ < MOST_LIMITS)
                append_separated(text, " and ", name);
        }
    }
    if (count > MOST_LIMITS)
        g_string_append_printf(text, " and %d more yearly limits", count - MOST_LIMITS);
    return g_string_free(text, count == 0);
}

/* Plants and stores count by name and size, and connections by their number. */
static void add_to_kind(json_t *kinds, Role role, const json_t *build)
{
    bool by_size = role == ROLE_ELECTRICITY && !member(build, "to") && member(build, "capacity");
    bool retires = member_number(build, "units") < 0;
    g_autofree char *name = by_size ? build_groups_name(member_text(build, "id"))
                                    : words_kind(member_text(build, "table"));
    g_autofree char *key = g_strdup_printf("%d %d %d %s", role, by_size, retires, name);
    json_t *kind = object_with(kinds, "key", key);
    set_text(kind, "name", name);
    set_text(kind, "verb", retires ? "retire " : "");
    set_text(kind, "table", member_text(build, "table"));
    add_number(kind, by_size ? "capacity" : "count",
               by_size                                ? fabs(member_number(build, "capacity"))
               : json_is_true(member(build, "sized")) ? 1
                                                      : fabs(member_number(build, "units")));
    add_number(kind, "capex", json_number_value(member(build, "capex")));
}

static void set_orders(json_t *row, const json_t *record, const char *period)
{
    g_autoptr(json_t) kinds = json_array();
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++)
        EACH (build, member(record_operator(record, role), "builds"))
            if (member_is(build, "period", period))
                add_to_kind(kinds, role, build);
    sort_descending(kinds, "capex");
    g_autoptr(GString) text = g_string_new(NULL);
    set_number(row, "capex", 0);
    EACH (kind, kinds) {
        add_number(row, "capex", member_number(kind, "capex"));
        double count = member_number(kind, "count");
        g_autofree char *name = count > 1
                                    ? g_strdelimit(g_strdup(member_text(kind, "table")), "_", ' ')
                                    : words_isolated(member_text(kind, "name"));
        g_autofree char *item = g_strdup_printf(
            "%s%s %s%s", member_text(kind, "verb"),
            words_amount(isnan(count) ? round(member_number(kind, "capacity")) : count).text,
            isnan(count) ? "MW " : "", name);
        if (kind_index <= MOST_KINDS)
            append_separated(text, "; ", kind_index < MOST_KINDS ? item : "and more");
    }
    set_text(row, "orders", text->len > 0 ? text->str : NULL);
}

/* What sets a period apart: how much more power it uses than the first, and the limits that bind.
 */
static char *drivers_of(const json_t *record, size_t period, const char *id)
{
    const json_t *periods = member(record_details(record, ROLE_ELECTRICITY), "periods");
    double growth = member_number(json_array_get(periods, period), "generation") /
                        member_number(json_array_get(periods, 0), "generation") -
                    1;
    GString *text = g_string_new(NULL);
    if (isfinite(growth) && fabs(growth) >= 0.005)
        g_string_printf(text, "%.0f%% %s power", 100 * fabs(growth), growth > 0 ? "more" : "less");
    g_autofree char *limits = binding_limits_text(record, id);
    if (limits)
        g_string_append_printf(text, "%s %s", text->len > 0 ? ", within" : "within", limits);
    return g_string_free(text, FALSE);
}

static char *future_of(const json_t *record, const json_t *period)
{
    g_autofree char *id = words_isolated(member_text(period, "id"));
    g_autofree char *parent = words_isolated(member_text(period, "parent"));
    bool follows = false;
    EACH (other, member(record, "study.periods"))
        follows |= member_is(other, "id", member_text(period, "parent")) &&
                   member_number(other, "probability") < 1;
    if (!(member_number(period, "probability") < 1))
        return g_strdup_printf("%s (certain)", id);
    return g_strdup_printf("%s%s%s (%s)", follows ? parent : "", follows ? ", then " : "", id,
                           words_percent(member_number(period, "probability")).text);
}

Listing *listing_later_orders(const json_t *record)
{
    static const Column columns[] = {
        {"year", "Year", CELL_AMOUNT},
        {"future", "Future (chance)", CELL_TEXT},
        {"drivers", "It needs, against today", CELL_TEXT},
        {"orders", "Order then", CELL_TEXT},
        {"capex", "Capex", CELL_AMOUNT},
        {0},
    };
    Listing *listing = listing_new("Later orders", columns);
    EACH (period, member_is(record, "study.investment", "staged") ? member(record, "study.periods")
                                                                  : NULL) {
        g_autoptr(json_t) row = json_object();
        set_orders(row, record, member_text(period, "id"));
        bool certain = !(member_number(period, "probability") < 1);
        if (member_number(period, "first_year") == 1 || (certain && !member(row, "orders")))
            continue;
        g_autofree char *future = future_of(record, period);
        g_autofree char *drivers = drivers_of(record, period_index, member_text(period, "id"));
        set_number(row, "year", member_number(period, "first_year"));
        set_number(row, "earliness", -member_number(period, "first_year"));
        set_text(row, "future", future);
        set_text(row, "drivers", drivers);
        if (!member(row, "orders"))
            set_text(row, "orders", "nothing");
        json_array_append(listing->rows, row);
    }
    sort_descending(listing->rows, "earliness");
    return listing;
}
