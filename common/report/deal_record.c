#include "common/report/deal_record.h"

#include "common/wire/certificate.h"

/* A gain below this share of the objective is the solver's noise. */
static const double NEGLIGIBLE_GAIN = 1e-6;

json_t *deal_record_new(const DealTerms *terms, bool has_plan, char *const *unavailable)
{
    json_t *members = json_object();
    if (has_plan)
        set_text(members, "agreement", NOT_AGREED);
    if (terms->finding != PAYMENT_UNASKED)
        json_object_set_new(members, "side_payment", certificate_payment_json(terms));
    json_t *sentences = json_array();
    for (; *unavailable; unavailable++)
        json_array_append_new(sentences, json_string(*unavailable));
    json_object_set_new(members, "unavailable", sentences);
    return members;
}

static bool holds(json_t *array, const json_t *wanted)
{
    EACH (item, array)
        if (json_equal(item, wanted))
            return true;
    return false;
}

void deal_record_join(json_t *joint, const json_t *own, Role role)
{
    static const char *const keys[] = {"alone", "alone_unfinished", "gain", "gain_after_payment"};
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++) {
        if (!member(own, keys[i]))
            continue;
        if (!member(joint, keys[i]))
            json_object_set_new(joint, keys[i], json_object());
        json_object_set(member(joint, keys[i]), role_name(role), member(own, keys[i]));
    }
    EACH (sentence, member(own, "unavailable"))
        if (!holds(member(joint, "unavailable"), sentence))
            json_array_append(member(joint, "unavailable"), sentence);
}

json_t *deal_record_own(const json_t *record, Role role, const char *key)
{
    if (member_is(record, "party", "all"))
        return member(member(record, key), role_name(role));
    return member_is(record, "party", role_name(role)) ? member(record, key) : NULL;
}

/* Builds and retirements are summed apart. */
static json_t *total_for(json_t *totals, const json_t *build)
{
    EACH (total, totals)
        if (member_is(total, "table", member_text(build, "table")) &&
            member_is(total, "period", member_text(build, "period")) &&
            (member_number(total, "units") < 0) == (member_number(build, "units") < 0))
            return total;
    return NULL;
}

json_t *deal_record_publication(json_t *builds, Extent extent)
{
    json_t *rows = json_array();
    EACH (build, extent == PUBLISH_NOTHING ? NULL : builds) {
        double units = member_number(build, "units");
        double capacity = member_number(build, "capacity");
        json_t *row = extent == PUBLISH_TOTALS ? total_for(rows, build) : NULL;
        if (row) {
            units += member_number(row, "units");
            capacity += member_number(row, "capacity");
        } else {
            row = append_object(rows);
        }
        set_text(row, "table", member_text(build, "table"));
        if (extent == PUBLISH_PLAN)
            set_text(row, "id", member_text(build, "id"));
        set_text(row, "period", member_text(build, "period"));
        set_number(row, "units", units);
        set_number(row, "capacity", capacity);
    }
    return json_pack("{ss so}", "extent", extent_names[extent], "builds", rows);
}

json_t *deal_record_published(const json_t *record, Role role)
{
    return member(member(record, "published"), role_name(role));
}

bool deal_record_publishes(const json_t *record)
{
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        const json_t *publication = deal_record_published(record, role);
        if (publication && !member_is(publication, "extent", extent_names[PUBLISH_NOTHING]))
            return true;
    }
    return false;
}

Listing *listing_published(const json_t *record)
{
    static const Column columns[] = {
        {"operator", "Operator", CELL_TEXT},
        {"table", "Kind", CELL_TEXT},
        {"id", "Id", CELL_TEXT},
        {"period", "Ordered in", CELL_TEXT},
        {"units", "Units", CELL_AMOUNT},
        {"capacity", "Capacity", CELL_AMOUNT},
        {0},
    };
    Listing *listing = listing_new("Published", columns);
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++)
        EACH (row, member(deal_record_published(record, role), "builds"))
            listing_append(listing, row, "operator", words_role(role));
    return listing;
}

static void append_gain(GString *text, double gain, double size)
{
    if (fabs(gain) <= NEGLIGIBLE_GAIN * size)
        g_string_append(text, "neither gains nor loses");
    else
        g_string_append_printf(text, "%s %s", gain > 0 ? "gains" : "loses",
                               words_amount(fabs(gain)).text);
}

char *deal_gain_text(const json_t *record, Role role)
{
    const json_t *gain = deal_record_own(record, role, "gain");
    const json_t *after = deal_record_own(record, role, "gain_after_payment");
    if (!gain)
        return NULL;
    double size = fabs(member_number(deal_record_own(record, role, "alone"), "objective"));
    GString *text = g_string_new("");
    g_string_append_printf(text, "Against going alone, %s ", role_name(role));
    append_gain(text, json_number_value(after ? after : gain), size);
    if (after) {
        g_string_append(text, " with the side payment. Without it, it ");
        append_gain(text, json_number_value(gain), size);
    }
    g_string_append_c(text, '.');
    if (json_is_true(deal_record_own(record, role, "alone_unfinished")))
        g_string_append(text, " Its plan alone is not proven to be its best.");
    return g_string_free(text, FALSE);
}

char *deal_payment_text(const json_t *record)
{
    const json_t *payment = member(record, "side_payment");
    if (!payment)
        return NULL;
    if (!json_is_true(member(payment, "exists")))
        return g_strdup("No side payment leaves both operators better off than going alone.");
    bool gas_pays = member_is(payment, "payer", role_name(ROLE_GAS));
    return g_strdup_printf("%s %s %s a side payment of %s at present value, which leaves both "
                           "better off than going alone.",
                           words_role(gas_pays ? ROLE_GAS : ROLE_ELECTRICITY),
                           member_is(record, "agreement", NOT_AGREED) ? "would pay" : "pays",
                           role_name(gas_pays ? ROLE_ELECTRICITY : ROLE_GAS),
                           words_amount(member_number(payment, "amount")).text);
}

char *deal_publication_text(const json_t *record, Role role)
{
    const json_t *publication = deal_record_published(record, role);
    const char *name = words_role(role);
    if (!publication)
        return NULL;
    if (member_is(publication, "extent", AWAITED))
        return g_strdup_printf("%s has announced a publication, which has not arrived.", name);
    if (member_is(publication, "extent", extent_names[PUBLISH_NOTHING]))
        return g_strdup_printf("%s publishes nothing: its whole plan is withheld.", name);
    const char *empty = json_array_size(member(publication, "builds")) ? "" : " It builds nothing.";
    if (member_is(publication, "extent", extent_names[PUBLISH_TOTALS]))
        return g_strdup_printf("%s publishes totals by kind and period, and withholds its "
                               "projects' names and all costs.%s",
                               name, empty);
    return g_strdup_printf("%s publishes its plan, and withholds all costs.%s", name, empty);
}

static void take_line(GString *text, char *line)
{
    if (line)
        g_string_append_printf(text, "%s\n", line);
    g_free(line);
}

void deal_append_text(GString *text, const json_t *record)
{
    g_autoptr(GString) lines = g_string_new("");
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++)
        take_line(lines, deal_gain_text(record, role));
    take_line(lines, deal_payment_text(record));
    for (Role role = 0; deal_record_publishes(record) && role < (Role)OPERATOR_COUNT; role++)
        take_line(lines, deal_publication_text(record, role));
    EACH (sentence, member(record, "unavailable"))
        take_line(lines, g_strdup(json_string_value(sentence)));
    if (lines->len > 0)
        g_string_append_printf(text, "\n%s", lines->str);
}
