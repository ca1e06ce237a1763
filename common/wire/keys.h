/* A party's identity: one Ed25519 key pair, which signs, and from which its CURVE keys follow. */
#pragma once

#include "common/study/study.h"

enum { PARTY_COUNT = 3, KEY_BYTES = 32, SIGNATURE_BYTES = 64 };

typedef struct {
    uint8_t signing[KEY_BYTES];
    uint8_t curve[KEY_BYTES];
} PublicKey;

typedef struct {
    PublicKey public;
    uint8_t signing[2 * KEY_BYTES];
    uint8_t curve[KEY_BYTES];
} SecretKey;

/* A party's own secret, and every party's public key by role. */
typedef struct {
    SecretKey own;
    PublicKey parties[PARTY_COUNT];
} Keyring;

void key_generate(SecretKey *key);

/* Writes a secret key with mode 0600, and its public key. */
bool key_write(const SecretKey *key, const char *secret_file, const char *public_file,
               GError **error);

/* Refuses a file that anyone but its owner can read or write. */
bool key_read_secret(const char *file, SecretKey *key, GError **error);
bool key_read_public(const char *file, PublicKey *key, GError **error);

/* A secret that the owners of `own` and `peer` both arrive at, and nobody else; a different
 * `context` gives an unrelated one. */
bool key_share(const SecretKey *own, const PublicKey *peer, const uint8_t *context, size_t size,
               uint8_t shared[KEY_BYTES]);

/* The role with this name; false if there is none. */
bool role_from_name(const char *name, Role *role);
