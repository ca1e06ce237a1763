#include "common/wire/envelope.h"

#include <sodium.h>

#define MAGIC "coplan envelope 1\n"

enum {
    MAGIC_BYTES = sizeof MAGIC - 1,
    LABEL_BYTES = MAGIC_BYTES + 2, /* with the two roles */
    HEADER_BYTES = LABEL_BYTES + crypto_secretbox_NONCEBYTES,
    FRAME_BYTES = HEADER_BYTES + crypto_secretbox_MACBYTES + SIGNATURE_BYTES,
};

/* The label names both roles, so each direction has its own key. */
static bool derive_key(const Keyring *keys, const uint8_t *label, uint8_t key[KEY_BYTES])
{
    const PublicKey *sender = &keys->parties[label[MAGIC_BYTES]];
    const PublicKey *receiver = &keys->parties[label[MAGIC_BYTES + 1]];
    bool sending = memcmp(sender->curve, keys->own.public.curve, KEY_BYTES) == 0;
    return key_share(&keys->own, sending ? receiver : sender, label, LABEL_BYTES, key);
}

static void put_number(GByteArray *content, uint64_t number)
{
    number = GUINT64_TO_LE(number);
    g_byte_array_append(content, (const guint8 *)&number, sizeof number);
}

GBytes *envelope_seal(const Envelope *envelope, const Keyring *keys)
{
    g_autoptr(GByteArray) content = g_byte_array_new();
    put_number(content, envelope->number);
    put_number(content, envelope->seen);
    g_byte_array_append(content, envelope->route, ROUTE_BYTES);
    for (int kind = 0; kind < ENCLOSED_COUNT; kind++) {
        gsize size = 0;
        GBytes *message = envelope->messages[kind];
        const guint8 *data = message ? g_bytes_get_data(message, &size) : NULL;
        put_number(content, size);
        if (data)
            g_byte_array_append(content, data, (guint)size);
    }
    size_t size = content->len + (size_t)FRAME_BYTES;
    g_autofree uint8_t *file = g_malloc(size);
    memcpy(file, MAGIC, MAGIC_BYTES);
    file[MAGIC_BYTES] = (uint8_t)envelope->sender;
    file[MAGIC_BYTES + 1] = (uint8_t)envelope->receiver;
    uint8_t key[KEY_BYTES];
    if (!derive_key(keys, file, key))
        return NULL;
    randombytes_buf(file + LABEL_BYTES, crypto_secretbox_NONCEBYTES);
    crypto_secretbox_easy(file + HEADER_BYTES, content->data, content->len, file + LABEL_BYTES,
                          key);
    sodium_memzero(key, sizeof key);
    crypto_sign_detached(file + size - SIGNATURE_BYTES, NULL, file, size - SIGNATURE_BYTES,
                         keys->own.signing);
    return g_bytes_new_take(g_steal_pointer(&file), size);
}

/* NULL unless the signature and the encryption both hold. */
static GBytes *decrypt(const uint8_t *file, size_t size, const Keyring *keys)
{
    uint8_t key[KEY_BYTES];
    if (size <= FRAME_BYTES || memcmp(file, MAGIC, MAGIC_BYTES) != 0 ||
        file[MAGIC_BYTES] >= PARTY_COUNT || file[MAGIC_BYTES + 1] >= PARTY_COUNT ||
        crypto_sign_verify_detached(file + size - SIGNATURE_BYTES, file, size - SIGNATURE_BYTES,
                                    keys->parties[file[MAGIC_BYTES]].signing) != 0 ||
        !derive_key(keys, file, key))
        return NULL;
    g_autofree uint8_t *content = g_malloc(size - FRAME_BYTES);
    int failed =
        crypto_secretbox_open_easy(content, file + HEADER_BYTES,
                                   size - HEADER_BYTES - SIGNATURE_BYTES, file + LABEL_BYTES, key);
    sodium_memzero(key, sizeof key);
    return failed ? NULL : g_bytes_new_take(g_steal_pointer(&content), size - FRAME_BYTES);
}

static bool take(GBytes *content, size_t *at, void *target, size_t size)
{
    const void *data = g_bytes_get_region(content, 1, *at, size);
    if (data)
        memcpy(target, data, size);
    *at += size;
    return data != NULL;
}

static bool take_number(GBytes *content, size_t *at, uint64_t *number)
{
    bool found = take(content, at, number, sizeof *number);
    *number = GUINT64_FROM_LE(*number);
    return found;
}

static bool parse(GBytes *content, Envelope *envelope)
{
    size_t at = 0;
    if (!take_number(content, &at, &envelope->number) ||
        !take_number(content, &at, &envelope->seen) ||
        !take(content, &at, envelope->route, ROUTE_BYTES))
        return false;
    for (int kind = 0; kind < ENCLOSED_COUNT; kind++) {
        uint64_t size = 0;
        if (!take_number(content, &at, &size) || size > g_bytes_get_size(content) - at)
            return false;
        if (size > 0)
            envelope->messages[kind] = g_bytes_new_from_bytes(content, at, size);
        at += size;
    }
    return at == g_bytes_get_size(content);
}

bool envelope_open(GBytes *file, const Keyring *keys, Envelope *envelope)
{
    gsize size = 0;
    const uint8_t *data = g_bytes_get_data(file, &size);
    g_autoptr(GBytes) content = decrypt(data, size, keys);
    envelope_clear(envelope);
    if (!content || !parse(content, envelope)) {
        envelope_clear(envelope);
        return false;
    }
    envelope->sender = (Role)data[MAGIC_BYTES];
    envelope->receiver = (Role)data[MAGIC_BYTES + 1];
    return true;
}

void envelope_clear(Envelope *envelope)
{
    for (int kind = 0; kind < ENCLOSED_COUNT; kind++)
        g_bytes_unref(envelope->messages[kind]);
    *envelope = (Envelope){0};
}
