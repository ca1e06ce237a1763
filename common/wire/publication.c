#include "common/wire/publication.h"

#include <sodium.h>

static void absorb_text(crypto_generichash_state *state, const char *text)
{
    crypto_generichash_update(state, (const uint8_t *)text, strlen(text) + 1);
}

static void absorb_number(crypto_generichash_state *state, double value)
{
    uint64_t word = 0;
    memcpy(&word, &value, sizeof word);
    word = GUINT64_TO_LE(word);
    crypto_generichash_update(state, (const uint8_t *)&word, sizeof word);
}

static const char *extent_of(const Wire__Publication *wire)
{
    return extent_names[wire->totals ? PUBLISH_TOTALS : PUBLISH_PLAN];
}

static void statement(const Wire__Publication *wire, const Certificate *certificate,
                      uint8_t hash[HASH_BYTES])
{
    crypto_generichash_state state;
    crypto_generichash_init(&state, NULL, 0, HASH_BYTES);
    absorb_text(&state, "coplan publication 1");
    certificate_statement(certificate, hash);
    crypto_generichash_update(&state, hash, HASH_BYTES);
    absorb_text(&state, extent_of(wire));
    for (size_t i = 0; i < wire->n_builds; i++) {
        const Wire__Build *build = wire->builds[i];
        absorb_text(&state, build->table);
        absorb_text(&state, build->id);
        absorb_text(&state, build->period);
        absorb_number(&state, build->units);
        absorb_number(&state, build->capacity);
    }
    crypto_generichash_final(&state, hash, HASH_BYTES);
}

static char *text_at(const json_t *object, const char *key)
{
    const char *text = json_string_value(json_object_get(object, key));
    return (char *)(text ? text : "");
}

/* The wire has no -0. */
static double number_at(const json_t *object, const char *key)
{
    return json_number_value(json_object_get(object, key)) + 0.0;
}

GBytes *publication_pack(Message header, const json_t *publication, const Certificate *certificate,
                         const SecretKey *key)
{
    const json_t *rows = json_object_get(publication, "builds");
    Wire__Publication wire = WIRE__PUBLICATION__INIT;
    wire.totals = g_str_equal(text_at(publication, "extent"), extent_names[PUBLISH_TOTALS]);
    wire.n_builds = json_array_size(rows);
    g_autofree Wire__Build *builds = g_new(Wire__Build, wire.n_builds);
    g_autofree Wire__Build **list = g_new(Wire__Build *, wire.n_builds);
    for (size_t i = 0; i < wire.n_builds; i++) {
        const json_t *row = json_array_get(rows, i);
        list[i] = &builds[i];
        wire__build__init(list[i]);
        builds[i].table = text_at(row, "table");
        builds[i].id = text_at(row, "id");
        builds[i].period = text_at(row, "period");
        builds[i].units = number_at(row, "units");
        builds[i].capacity = number_at(row, "capacity");
    }
    wire.builds = list;
    uint8_t hash[HASH_BYTES];
    uint8_t signature[SIGNATURE_BYTES];
    statement(&wire, certificate, hash);
    crypto_sign_detached(signature, NULL, hash, sizeof hash, key->signing);
    wire.signature = message_bytes(signature, sizeof signature);
    header.publication = &wire;
    return message_pack(&header);
}

json_t *publication_unpack(const Wire__Publication *wire)
{
    json_t *rows = json_array();
    for (size_t i = 0; i < wire->n_builds; i++) {
        const Wire__Build *build = wire->builds[i];
        json_array_append_new(
            rows, json_pack("{ss ss* ss sf so}", "table", build->table, "id",
                            wire->totals ? NULL : build->id, "period", build->period, "units",
                            build->units, "capacity",
                            build->capacity != 0 ? json_real(build->capacity) : json_null()));
    }
    return json_pack("{ss so}", "extent", extent_of(wire), "builds", rows);
}

bool publication_fits(const Wire__Publication *wire, const Study *study)
{
    for (size_t i = 0; i < wire->n_builds; i++) {
        const Wire__Build *build = wire->builds[i];
        if ((*build->id == 0) != (wire->totals != 0) || !g_utf8_validate(build->id, -1, NULL) ||
            study_period(study, build->period) < 0)
            return false;
    }
    return wire->signature.len == SIGNATURE_BYTES;
}

bool publication_is_signed(const Wire__Publication *wire, const Certificate *certificate, Role role)
{
    uint8_t hash[HASH_BYTES];
    statement(wire, certificate, hash);
    return wire->signature.len == SIGNATURE_BYTES &&
           crypto_sign_verify_detached(wire->signature.data, hash, sizeof hash,
                                       certificate->keys[role]) == 0;
}
