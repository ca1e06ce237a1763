#include "common/wire/bytes.h"

#include "common/input/atomic_file.h"
#include "common/wire/failure.h"

#include <sodium.h>
#include <sys/stat.h>

void bytes_hash(const void *data, size_t size, uint8_t hash[HASH_BYTES])
{
    crypto_generichash(hash, HASH_BYTES, data, size, NULL, 0);
}

char *bytes_to_hex(const uint8_t *bytes, size_t size)
{
    return sodium_bin2hex(g_malloc(2 * size + 1), 2 * size + 1, bytes, size);
}

bool bytes_from_hex(const char *text, uint8_t *bytes, size_t size)
{
    return text && strlen(text) == 2 * size &&
           sodium_hex2bin(bytes, size, text, 2 * size, NULL, NULL, NULL) == 0;
}

json_t *bytes_to_json(const uint8_t *bytes, size_t size)
{
    g_autofree char *text = bytes_to_hex(bytes, size);
    return json_string(text);
}

json_t *numbers_json(const double *values, int count)
{
    json_t *list = json_array();
    for (int i = 0; i < count; i++)
        json_array_append_new(list, json_real(values[i]));
    return list;
}

json_t *stored_json_read(const char *file, size_t limit, GError **error)
{
    struct stat status;
    if (stat(file, &status) != 0) {
        failure_errno(error, EXIT_BAD_INPUT, file, "read");
        return NULL;
    }
    if (!S_ISREG(status.st_mode) || (size_t)status.st_size > limit) {
        failure_set(error, EXIT_BAD_INPUT, "%s: not a file of at most %zu bytes", file, limit);
        return NULL;
    }
    json_error_t problem;
    g_autoptr(json_t) json = json_load_file(file, JSON_REJECT_DUPLICATES, &problem);
    json_t *format = json_object_get(json, "format");
    if (!json)
        failure_set(error, EXIT_BAD_INPUT, "%s:%d: damaged or cut short: %s", file, problem.line,
                    problem.text);
    else if (!json_is_integer(format))
        failure_set(error, EXIT_BAD_INPUT, "%s: damaged: it names no format", file);
    else if (json_integer_value(format) != 1)
        failure_set(error, EXIT_BAD_INPUT, "%s: has format %lld; this release reads format 1", file,
                    json_integer_value(format));
    else
        return g_steal_pointer(&json);
    return NULL;
}

bool stored_json_write(const char *file, const json_t *json, GError **error)
{
    AtomicFile *draft = atomic_file_open(file, FILE_SHARED, error);
    if (!draft)
        return false;
    (void)json_dumpf(json, atomic_file_stream(draft), JSON_INDENT(1) | JSON_REAL_PRECISION(17));
    (void)fputc('\n', atomic_file_stream(draft));
    return atomic_file_commit(draft, error);
}
