#include "common/report/record.h"

#include "common/report/tables/slot_tables.h"
#include "common/report/words.h"

static json_t *study_figures(const Study *study)
{
    json_t *periods = json_array();
    for (int i = 0; i < study->period_count; i++) {
        const Period *period = &study->periods[i];
        json_array_append_new(periods, json_pack("{ss si si sf}", "id", period->id, "first_year",
                                                 period->start_year + 1, "years", period->years,
                                                 "probability", period->reach));
        set_text(json_array_get(periods, (size_t)i), "parent",
                 period->parent < 0 ? NULL : study->periods[period->parent].id);
    }
    json_t *figures = json_object();
    set_text(figures, "name", study->name);
    set_text(figures, "gas_unit", study->gas_unit);
    if (study->csv_for_excel)
        json_object_set_new(figures, "csv_for_excel", json_true());
    json_object_update_new(
        figures, json_pack("{sf ss si si si si so}", "discount_rate", study->discount_rate,
                           "investment", study->staged ? "staged" : "upfront", "years",
                           study_years(study), "scenarios", study->path_count, "outage_states",
                           study->state_count - 1, "slots", study->slot_count, "periods", periods));
    if (study->event_count > 0)
        json_object_set_new(figures, "events", json_integer(study->event_count));
    if (study->independent)
        set_text(figures, "outage_model", "independent");
    return figures;
}

static json_t *slot_figures(const Study *study, int index)
{
    if (index < 0 || index >= study->slot_count)
        return json_null();
    const Slot *slot = &study->slots[index];
    g_autofree char *state = state_name(study, slot->state);
    return json_pack("{ss ss ss}", "period", study->periods[slot->period].id, "day",
                     study->days[slot->day].id, "state", state);
}

static void add_warning(json_t *record, const char *text)
{
    json_t *warnings = member(record, "warnings");
    EACH (known, warnings)
        if (g_strcmp0(json_string_value(known), text) == 0)
            return;
    json_array_append_new(warnings, json_string(text));
}

void record_add_warnings(json_t *record, char *const *warnings)
{
    for (; warnings && *warnings; warnings++)
        add_warning(record, *warnings);
}

json_t *record_new(const Study *study, const Summary *summary, const char *party,
                   const char *method)
{
    json_t *record = json_pack(
        "{si ss sb so so si si so so so ss ss}", "format", RESULT_FORMAT, "status",
        status_name(summary->status), "unfinished", summary->unfinished, "objective",
        number_or_null(summary->objective), "bound", number_or_null(summary->bound), "rounds",
        summary->rounds, "exchanges", summary->exchanges, "primal_residual",
        number_or_null(summary->primal_residual), "dual_residual",
        number_or_null(summary->dual_residual), "infeasible_slot",
        summary->status == STATUS_INFEASIBLE ? slot_figures(study, summary->infeasible_slot)
                                             : json_null(),
        "party", party, "method", method);
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++)
        if (g_str_equal(party, "all") || g_str_equal(party, role_name(role)))
            json_object_set_new(record, role_name(role), json_null());
    json_object_set_new(record, "study", study_figures(study));
    json_object_set_new(record, "bound_refuted", json_boolean(summary->refuted));
    set_text(record, "infeasible_cause", *summary->cause ? summary->cause : NULL);
    json_object_set_new(record, "warnings", json_array());
    record_add_warnings(record, study->warnings);
    json_object_set_new(record, "links", json_array());
    json_object_set_new(record, "history", json_array());
    json_object_set_new(record, "details", json_object());
    return record;
}

json_t *record_read(const char *path, GError **error)
{
    g_autofree char *file = g_build_filename(path, RESULT_FILE, NULL);
    json_error_t fault;
    g_autoptr(json_t) record = json_load_file(file, 0, &fault);
    if (record && member_number(record, "format") == RESULT_FORMAT)
        return g_steal_pointer(&record);
    g_set_error(error, G_FILE_ERROR, G_FILE_ERROR_INVAL, "cannot read %s: %s", file,
                record ? "it is not a result of format 1" : fault.text);
    return NULL;
}

json_t *record_operator(const json_t *record, Role role)
{
    return member(record, role_name(role));
}

json_t *record_details(const json_t *record, Role role)
{
    return member(member(record, "details"), role_name(role));
}

bool record_has_plan(const json_t *record)
{
    return record_operator(record, ROLE_ELECTRICITY) || record_operator(record, ROLE_GAS);
}

void record_join(json_t *record, const json_t *own, Role role)
{
    const char *name = role_name(role);
    json_t *figures = record_operator(own, role);
    json_object_set(record, name, figures ? figures : json_null());
    if (record_details(own, role))
        json_object_set(member(record, "details"), name, record_details(own, role));
    if (!member(record, "warnings"))
        json_object_set_new(record, "warnings", json_array());
    EACH (warning, member(own, "warnings"))
        add_warning(record, json_string_value(warning));
    if (!member(record, "infeasible_cause") && member(own, "infeasible_cause"))
        json_object_set(record, "infeasible_cause", member(own, "infeasible_cause"));
    if (json_is_true(member(figures, "repaired")) && member_is(record, "status", "optimal"))
        set_text(record, "status", status_name(STATUS_CONVERGED));
    if (json_array_size(member(record, "links")) == 0)
        json_object_set(record, "links", member(own, "links"));
    if (member(own, "emission_cap") && !member(record, "emission_cap"))
        json_object_set(record, "emission_cap", member(own, "emission_cap"));
}

typedef struct {
    double weight;
    double quantity;
    double price;
    double payment;
} LinkSums;

/* Over one period, or over all if `period` is -1. */
static LinkSums link_sums(const Study *study, int link, int period, const double *quantity,
                          const double *price)
{
    LinkSums sums = {0};
    for (int index = 0; index < study->slot_count; index++) {
        const Slot *slot = &study->slots[index];
        int entry = index * study->link_count + link;
        if (period >= 0 && slot->period != period)
            continue;
        sums.weight += slot->weight;
        sums.quantity += slot->weight * quantity[entry];
        sums.price += slot->weight * (price ? price[entry] : 0);
        sums.payment += slot->weight * quantity[entry] * (price ? price[entry] : 0);
    }
    return sums;
}

static void set_means(json_t *target, LinkSums sums, double tariff)
{
    set_number(target, "mean_offtake", sums.quantity / sums.weight);
    set_number(target, "mean_multiplier", sums.price / sums.weight);
    set_number(target, "mean_price", tariff + sums.price / sums.weight);
}

/* Room for gas's emissions costs electricity and saves gas, so its multiplier is below 0. */
static void set_emission_cap(json_t *record, const Study *study, const double *quantity,
                             const double *price)
{
    double hours = 0;
    for (int day = 0; day < study->day_count; day++)
        hours += 24 * study->days[day].count;
    json_t *periods = json_array();
    for (int period = 0; period < study->period_count; period++) {
        LinkSums sums = link_sums(study, study_gas_links(study), period, quantity, price);
        json_t *row = append_object(periods);
        set_text(row, "period", study->periods[period].id);
        set_number(row, "cap", study->periods[period].emission_cap);
        set_number(row, "gas_part", hours * sums.quantity / sums.weight);
        set_number(row, "price", 0 - sums.price / sums.weight);
    }
    json_object_set_new(record, "emission_cap", periods);
}

void record_set_links(json_t *record, const Study *study, const double *quantity,
                      const double *price)
{
    if (quantity && study->caps_emissions)
        set_emission_cap(record, study, quantity, price);
    for (int link = 0; quantity && link < study_gas_links(study); link++) {
        double tariff = study->links[link].tariff;
        LinkSums sums = link_sums(study, link, -1, quantity, price);
        json_t *figures = append_object(member(record, "links"));
        set_text(figures, "id", study->links[link].id);
        set_number(figures, "tariff", tariff);
        set_means(figures, sums, tariff);
        set_number(figures, "tariff_payment", tariff * sums.quantity);
        set_number(figures, "multiplier_payment", sums.payment);
        json_t *periods = json_array();
        for (int period = 0; period < study->period_count; period++) {
            json_t *row = append_object(periods);
            set_text(row, "period", study->periods[period].id);
            set_means(row, link_sums(study, link, period, quantity, price), tariff);
        }
        json_object_set_new(figures, "periods", periods);
    }
}

char *record_state_text(const json_t *record, const char *state)
{
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        const json_t *asset = member(member(record_details(record, role), "outages"), state);
        if (asset) {
            g_autofree char *kind = words_kind(member_text(asset, "table"));
            return g_strdup_printf("outage of %s %s", kind, member_text(asset, "id"));
        }
    }
    if (g_str_has_prefix(state, "outages-"))
        return g_strconcat("coinciding ", state, NULL);
    return g_str_equal(state, "normal") ? g_strdup("no outage")
                                        : g_strconcat("outage ", state, NULL);
}

int record_infeasible_slot(const json_t *record, const Study *study)
{
    for (int slot = 0; member(record, "infeasible_slot") && slot < study->slot_count; slot++) {
        g_autoptr(json_t) figures = slot_figures(study, slot);
        if (json_equal(figures, member(record, "infeasible_slot")))
            return slot;
    }
    return -1;
}

char *record_infeasible_text(const json_t *record)
{
    const json_t *slot = member(record, "infeasible_slot");
    if (!slot)
        return NULL;
    g_autofree char *state = member_is(slot, "state", "normal")
                                 ? g_strdup("state normal")
                                 : record_state_text(record, member_text(slot, "state"));
    return g_strdup_printf("period %s, day %s, %s", member_text(slot, "period"),
                           member_text(slot, "day"), state);
}
