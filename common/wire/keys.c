#include "common/wire/keys.h"

#include "common/input/atomic_file.h"
#include "common/wire/bytes.h"
#include "common/wire/failure.h"

#include <fcntl.h>
#include <sodium.h>
#include <sys/stat.h>
#include <unistd.h>

static const char secret_label[] = "coplan-secret-key-1 ";
static const char public_label[] = "coplan-public-key-1 ";
enum { LONGEST_KEY_FILE = 256 };

static void start_sodium(void)
{
    if (sodium_init() < 0)
        g_error("libsodium cannot start");
}

static void derive(const uint8_t seed[KEY_BYTES], SecretKey *key)
{
    crypto_sign_seed_keypair(key->public.signing, key->signing, seed);
    crypto_sign_ed25519_sk_to_curve25519(key->curve, key->signing);
    crypto_scalarmult_base(key->public.curve, key->curve);
}

void key_generate(SecretKey *key)
{
    start_sodium();
    uint8_t seed[KEY_BYTES];
    randombytes_buf(seed, sizeof seed);
    derive(seed, key);
    sodium_memzero(seed, sizeof seed);
}

static bool write_line(const char *file, const char *label, const uint8_t *bytes, FileMode mode,
                       GError **error)
{
    char hex[2 * KEY_BYTES + 1];
    char line[LONGEST_KEY_FILE];
    g_snprintf(line, sizeof line, "%s%s\n", label,
               sodium_bin2hex(hex, sizeof hex, bytes, KEY_BYTES));
    bool written = atomic_file_write(file, line, strlen(line), mode, error);
    sodium_memzero(hex, sizeof hex);
    sodium_memzero(line, sizeof line);
    return written;
}

bool key_write(const SecretKey *key, const char *secret_file, const char *public_file,
               GError **error)
{
    /* libsodium's secret key starts with its seed. */
    return write_line(secret_file, secret_label, key->signing, FILE_PRIVATE, error) &&
           write_line(public_file, public_label, key->public.signing, FILE_SHARED, error);
}

static bool parse_line(const char *file, char *line, bool secret, uint8_t *bytes, GError **error)
{
    const char *label = secret ? secret_label : public_label;
    const char *wanted = secret ? "secret" : "public";
    g_strstrip(line);
    if (g_str_has_prefix(line, secret ? public_label : secret_label))
        return failure_set(error, EXIT_BAD_INPUT, "%s: holds a %s key where a %s one belongs", file,
                           secret ? "public" : "secret", wanted);
    if (!g_str_has_prefix(line, label) || !bytes_from_hex(line + strlen(label), bytes, KEY_BYTES))
        return failure_set(error, EXIT_BAD_INPUT, "%s: not a %s key as 'coplan keygen' writes it",
                           file, wanted);
    return true;
}

static bool read_line(const char *file, bool secret, uint8_t *bytes, GError **error)
{
    start_sodium();
    int descriptor = open(file, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0)
        return failure_errno(error, EXIT_BAD_INPUT, file, "read");
    struct stat status;
    char line[LONGEST_KEY_FILE] = {0};
    bool good = false;
    if (fstat(descriptor, &status) != 0 || read(descriptor, line, sizeof line - 1) < 0)
        failure_errno(error, EXIT_BAD_INPUT, file, "read");
    else if (secret && (status.st_mode & (S_IRWXG | S_IRWXO)))
        failure_set(error, EXIT_BAD_INPUT,
                    "%s: others have access to this secret key (mode %04o); run 'chmod 600' on it",
                    file, status.st_mode & 07777);
    else
        good = parse_line(file, line, secret, bytes, error);
    close(descriptor);
    sodium_memzero(line, sizeof line);
    return good;
}

bool key_read_secret(const char *file, SecretKey *key, GError **error)
{
    uint8_t seed[KEY_BYTES];
    if (!read_line(file, true, seed, error))
        return false;
    derive(seed, key);
    sodium_memzero(seed, sizeof seed);
    return true;
}

bool key_read_public(const char *file, PublicKey *key, GError **error)
{
    if (!read_line(file, false, key->signing, error))
        return false;
    if (crypto_sign_ed25519_pk_to_curve25519(key->curve, key->signing) != 0)
        return failure_set(error, EXIT_BAD_INPUT, "%s: the key is damaged", file);
    return true;
}

bool key_share(const SecretKey *own, const PublicKey *peer, const uint8_t *context, size_t size,
               uint8_t shared[KEY_BYTES])
{
    uint8_t point[crypto_scalarmult_BYTES];
    if (crypto_scalarmult(point, own->curve, peer->curve) != 0)
        return false;
    crypto_generichash(shared, KEY_BYTES, context, size, point, sizeof point);
    sodium_memzero(point, sizeof point);
    return true;
}

bool role_from_name(const char *name, Role *role)
{
    for (Role each = 0; each <= ROLE_COORDINATOR; each++)
        if (g_strcmp0(name, role_name(each)) == 0) {
            *role = each;
            return true;
        }
    return false;
}
