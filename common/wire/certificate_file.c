/* agreement.json. */
#include "common/wire/certificate.h"
#include "common/wire/failure.h"
#include "common/wire/transcript.h"

#include <math.h>

/* Names a state by what stays the same when its register is published again with new labels. */
static char *state_key(const Study *study, int index)
{
    const State *state = &study->states[index];
    if (state->entry < 0)
        return g_strdup(state->label);
    int twin = 1;
    while (twin <= state->entry && state[-twin].rate == state->rate &&
           (state[-twin].repair_hours == state->repair_hours ||
            (isnan(state[-twin].repair_hours) && isnan(state->repair_hours))))
        twin++;
    g_autofree char *repair =
        isnan(state->repair_hours) ? g_strdup("all") : g_strdup_printf("%.9g", state->repair_hours);
    return g_strdup_printf("%s %.9g %s %d", role_name(state->owner), state->rate, repair, twin);
}

static json_t *slots_json(const Certificate *certificate, const Study *study)
{
    json_t *slots = json_array();
    for (int index = 0; certificate->count > 0 && index < study->slot_count; index++) {
        const Slot *slot = &study->slots[index];
        g_autofree char *state = state_key(study, slot->state);
        int first = index * study->link_count;
        json_array_append_new(
            slots, json_pack("{ss ss ss so so}", "period", study->periods[slot->period].id, "day",
                             study->days[slot->day].id, "state", state, "quantity",
                             numbers_json(certificate->quantity + first, study->link_count),
                             "price", numbers_json(certificate->price + first, study->link_count)));
    }
    return slots;
}

json_t *certificate_payment_json(const DealTerms *terms)
{
    if (terms->finding != PAYMENT_FOUND)
        return json_pack("{sb}", "exists", false);
    return json_pack("{sb ss sf}", "exists", true, "payer",
                     role_name(terms->payment < 0 ? ROLE_GAS : ROLE_ELECTRICITY), "amount",
                     fabs(terms->payment));
}

bool certificate_write(const Certificate *certificate, const Study *study, const char *folder,
                       GError **error)
{
    json_t *parties = json_object();
    for (Role role = 0; role <= ROLE_COORDINATOR; role++) {
        json_t *party =
            json_pack("{so so}", "key", bytes_to_json(certificate->keys[role], KEY_BYTES),
                      "signature", bytes_to_json(certificate->signatures[role], SIGNATURE_BYTES));
        if (role != ROLE_COORDINATOR)
            json_object_set_new(party, "exchanges",
                                bytes_to_json(certificate->exchanges[role], HASH_BYTES));
        json_object_set_new(parties, role_name(role), party);
    }
    json_t *links = json_array();
    for (int link = 0; link < study->link_count; link++)
        json_array_append_new(links, json_string(study->links[link].id));
    g_autoptr(json_t) json =
        json_pack("{si so so ss si so so so}", "format", 1, "study",
                  bytes_to_json(certificate->study, STUDY_HASH_BYTES), "run",
                  bytes_to_json(certificate->run, RUN_BYTES), "status",
                  status_name(certificate->status), "rounds", certificate->rounds, "parties",
                  parties, "links", links, "slots", slots_json(certificate, study));
    if (certificate->terms.finding != PAYMENT_UNASKED)
        json_object_set_new(json, "side_payment", certificate_payment_json(&certificate->terms));
    g_autofree char *file = g_build_filename(folder, CERTIFICATE_FILE, NULL);
    return stored_json_write(file, json, error);
}

void certificate_set_aside(const char *folder)
{
    g_autofree char *file = g_build_filename(folder, CERTIFICATE_FILE, NULL);
    g_autofree char *earlier = g_build_filename(folder, EARLIER_CERTIFICATE_FILE, NULL);
    g_autofree char *transcript = g_build_filename(folder, TRANSCRIPT_FILE, NULL);
    if (g_file_test(transcript, G_FILE_TEST_EXISTS))
        (void)rename(file, earlier);
}

char *certificate_path(const char *folder)
{
    g_autofree char *file = g_build_filename(folder, CERTIFICATE_FILE, NULL);
    g_autofree char *earlier = g_build_filename(folder, EARLIER_CERTIFICATE_FILE, NULL);
    bool aside = !g_file_test(file, G_FILE_TEST_EXISTS) && g_file_test(earlier, G_FILE_TEST_EXISTS);
    return aside ? g_steal_pointer(&earlier) : g_steal_pointer(&file);
}

static const char *text_at(const json_t *object, const char *key)
{
    return json_string_value(json_object_get(object, key));
}

static bool parse_numbers(const json_t *slots, const char *key, size_t width, double **values)
{
    for (size_t slot = 0; slot < json_array_size(slots); slot++)
        if (json_array_size(json_object_get(json_array_get(slots, slot), key)) != width)
            return false;
    size_t count = json_array_size(slots) * width;
    *values = g_new(double, count);
    for (size_t i = 0; i < count; i++) {
        json_t *value =
            json_array_get(json_object_get(json_array_get(slots, i / width), key), i % width);
        (*values)[i] = json_number_value(value);
        if (!json_is_number(value) || fabs((*values)[i]) > LARGEST_VALUE)
            return false;
    }
    return true;
}

/* It must read exactly as it would be written, or it could say more than was signed. */
static bool parse_payment(const json_t *payment, DealTerms *terms)
{
    if (!payment)
        return true;
    terms->finding =
        json_is_true(json_object_get(payment, "exists")) ? PAYMENT_FOUND : PAYMENT_NONE;
    terms->payment = json_number_value(json_object_get(payment, "amount"));
    if (g_strcmp0(text_at(payment, "payer"), role_name(ROLE_GAS)) == 0)
        terms->payment = -terms->payment;
    g_autoptr(json_t) written = certificate_payment_json(terms);
    return json_equal(payment, written);
}

static bool parse(const json_t *json, Certificate *certificate)
{
    if (!parse_payment(json_object_get(json, "side_payment"), &certificate->terms))
        return false;
    while (g_strcmp0(text_at(json, "status"), status_name(certificate->status)) != 0)
        if (certificate->status++ == STATUS_INFEASIBLE)
            return false;
    json_int_t rounds = json_integer_value(json_object_get(json, "rounds"));
    if (rounds < 0 || rounds > INT_MAX)
        return false;
    certificate->rounds = (int)rounds;
    for (Role role = 0; role <= ROLE_COORDINATOR; role++) {
        json_t *party = json_object_get(json_object_get(json, "parties"), role_name(role));
        if (!bytes_from_hex(text_at(party, "key"), certificate->keys[role], KEY_BYTES) ||
            (role != ROLE_COORDINATOR && !bytes_from_hex(text_at(party, "exchanges"),
                                                         certificate->exchanges[role], HASH_BYTES)))
            return false;
    }
    json_t *slots = json_object_get(json, "slots");
    size_t width = json_array_size(json_object_get(json, "links"));
    if (!parse_numbers(slots, "quantity", width, &certificate->quantity) ||
        !parse_numbers(slots, "price", width, &certificate->price))
        return false;
    certificate->count = (int)(json_array_size(slots) * width);
    return bytes_from_hex(text_at(json, "study"), certificate->study, STUDY_HASH_BYTES) &&
           bytes_from_hex(text_at(json, "run"), certificate->run, RUN_BYTES);
}

static Certificate *verify(const json_t *json, const char *file, GError **error)
{
    g_autoptr(Certificate) certificate = g_new0(Certificate, 1);
    if (!parse(json, certificate)) {
        failure_set(error, EXIT_BAD_INPUT, "%s: not an agreement as a run writes it", file);
        return NULL;
    }
    for (Role role = 0; role <= ROLE_COORDINATOR; role++) {
        json_t *party = json_object_get(json_object_get(json, "parties"), role_name(role));
        uint8_t signature[SIGNATURE_BYTES];
        if (!bytes_from_hex(text_at(party, "signature"), signature, sizeof signature) ||
            !certificate_add(certificate, role, signature)) {
            failure_set(error, EXIT_BAD_INPUT, "%s: this is not what %s signed", file,
                        role_name(role));
            return NULL;
        }
    }
    return g_steal_pointer(&certificate);
}

Certificate *certificate_read(const char *file, GError **error)
{
    g_autoptr(json_t) json = stored_json_read(file, CERTIFICATE_FILE_LIMIT, error);
    return json ? verify(json, file, error) : NULL;
}

static char *slot_key(const char *period, const char *day, const char *state)
{
    return g_strjoin("\n", period ? period : "", day ? day : "", state ? state : "", NULL);
}

/* Maps each slot's key to its place in the file, counted from 1. */
static GHashTable *index_slots(const json_t *slots)
{
    GHashTable *places = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (size_t i = 0; i < json_array_size(slots); i++) {
        const json_t *slot = json_array_get(slots, i);
        g_hash_table_insert(
            places, slot_key(text_at(slot, "period"), text_at(slot, "day"), text_at(slot, "state")),
            GSIZE_TO_POINTER(i + 1));
    }
    return places;
}

static size_t find_slot(GHashTable *places, const Study *study, const Slot *slot, int state)
{
    g_autofree char *name = state_key(study, state);
    g_autofree char *key =
        slot_key(study->periods[slot->period].id, study->days[slot->day].id, name);
    return GPOINTER_TO_SIZE(g_hash_table_lookup(places, key));
}

bool certificate_transfer(const char *file, const Study *study, double *quantity, double *price,
                          GError **error)
{
    g_autoptr(json_t) json = stored_json_read(file, CERTIFICATE_FILE_LIMIT, error);
    g_autoptr(Certificate) earlier = json ? verify(json, file, error) : NULL;
    if (!earlier)
        return false;
    memset(quantity, 0, sizeof(double) * (size_t)study_entry_count(study));
    memset(price, 0, sizeof(double) * (size_t)study_entry_count(study));
    g_autoptr(GHashTable) places = index_slots(json_object_get(json, "slots"));
    const json_t *links = json_object_get(json, "links");
    bool overlap = false;
    for (int index = 0; index < study->slot_count; index++) {
        const Slot *slot = &study->slots[index];
        size_t place = find_slot(places, study, slot, slot->state);
        place = place ? place : find_slot(places, study, slot, NORMAL_STATE);
        for (size_t column = 0; place && column < json_array_size(links); column++) {
            const char *id = json_string_value(json_array_get(links, column));
            int link = id ? study_link(study, id) : -1;
            if (link < 0)
                continue;
            size_t from = (place - 1) * json_array_size(links) + column;
            quantity[index * study->link_count + link] = earlier->quantity[from];
            price[index * study->link_count + link] = earlier->price[from];
            overlap = true;
        }
    }
    return overlap || failure_set(error, EXIT_BAD_INPUT,
                                  "%s: holds no agreed quantity for any period, day and link of "
                                  "this study",
                                  file);
}
