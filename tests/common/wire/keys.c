#include "tests/common/wire/sample.h"

#include <glib/gstdio.h>

Test(keys, a_secret_is_written_for_its_owner_alone_and_reads_back)
{
    const char *folder = test_folder();
    const char *secret = test_path(folder, "a.key");
    const char *public = test_path(folder, "a.pub");
    SecretKey key;
    SecretKey again;
    PublicKey known;
    key_generate(&key);
    umask(0);
    cr_assert(key_write(&key, secret, public, NULL));
    GStatBuf status;
    cr_assert(g_stat(secret, &status) == 0 && (status.st_mode & 0777) == 0600);
    cr_assert(key_read_secret(secret, &again, NULL) && key_read_public(public, &known, NULL));
    cr_assert_arr_eq(&again, &key, sizeof key);
    cr_assert_arr_eq(&known, &key.public, sizeof known);

    g_autoptr(GError) error = NULL;
    cr_assert(!key_read_public(secret, &known, &error));
    assert_contains(error->message, "holds a secret key where a public one belongs");
    cr_assert(g_chmod(secret, 0604) == 0 && !key_read_secret(secret, &again, NULL));
}

Test(keys, the_operators_share_a_key_that_the_coordinator_does_not_have)
{
    Keyring keys[PARTY_COUNT];
    sample_keys(keys);
    const PublicKey *parties = keys[0].parties;
    uint8_t shared[4][KEY_BYTES];
    const uint8_t context[] = {1, 2};
    cr_assert(key_share(&keys[ROLE_ELECTRICITY].own, &parties[ROLE_GAS], context, 2, shared[0]));
    cr_assert(key_share(&keys[ROLE_GAS].own, &parties[ROLE_ELECTRICITY], context, 2, shared[1]));
    cr_assert(key_share(&keys[ROLE_COORDINATOR].own, &parties[ROLE_GAS], context, 2, shared[2]));
    cr_assert(key_share(&keys[ROLE_GAS].own, &parties[ROLE_ELECTRICITY], context, 1, shared[3]));
    cr_assert_arr_eq(shared[0], shared[1], KEY_BYTES);
    cr_assert_arr_neq(shared[0], shared[2], KEY_BYTES);
    cr_assert_arr_neq(shared[0], shared[3], KEY_BYTES);
}
