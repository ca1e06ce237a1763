/* Hashes, hexadecimal text and small stored files. */
#pragma once

#include "common/json_cleanup.h"

#include <stdbool.h>
#include <stdint.h>

enum { HASH_BYTES = 32 };

/* BLAKE2b-256. */
void bytes_hash(const void *data, size_t size, uint8_t hash[HASH_BYTES]);

/* The caller frees it. */
char *bytes_to_hex(const uint8_t *bytes, size_t size);

/* False unless `text` is exactly `size` bytes in hexadecimal. Accepts NULL. */
bool bytes_from_hex(const char *text, uint8_t *bytes, size_t size);

json_t *bytes_to_json(const uint8_t *bytes, size_t size);
json_t *numbers_json(const double *values, int count);

/* Reads a regular file of at most `limit` bytes that holds an object whose "format" is 1. */
json_t *stored_json_read(const char *file, size_t limit, GError **error);

/* Writes it atomically, with numbers that read back exactly. */
bool stored_json_write(const char *file, const json_t *json, GError **error);
