#include "cli/command.h"
#include "common/input/options.h"
#include "common/wire/bytes.h"
#include "common/wire/keys.h"

#include <sodium.h>

ExitStatus command_keygen(int argc, char **argv)
{
    g_autofree char *folder = NULL;
    const GOptionEntry options[] = {
        {"out", 0, 0, G_OPTION_ARG_FILENAME, (void *)&folder,
         "The folder for both files (default: this one)", "DIR"},
        G_OPTION_ENTRY_NULL,
    };
    const Usage usage = {
        .program = "coplan keygen",
        .operands = "ROLE",
        .summary = "Makes a key pair for electricity, gas or coordinator: ROLE.key, which stays\n"
                   "here, and ROLE.pub, which goes to the other two parties.",
        .options = options,
    };
    g_auto(Arguments) arguments = {0};
    if (!options_parse(&usage, argc, argv, &arguments))
        return arguments.status;
    Role role = ROLE_COORDINATOR;
    if (!role_from_name(arguments.operands[0], &role))
        return options_refuse(&usage, "ROLE must be electricity, gas or coordinator");
    g_autofree char *stem = g_build_filename(folder ? folder : "", role_name(role), NULL);
    g_autofree char *secret = g_strconcat(stem, ".key", NULL);
    g_autofree char *public = g_strconcat(stem, ".pub", NULL);
    const char *taken = g_file_test(secret, G_FILE_TEST_EXISTS) ? secret : public;
    if (g_file_test(taken, G_FILE_TEST_EXISTS))
        return options_refuse(&usage, "%s exists, and a key is never overwritten", taken);

    SecretKey key;
    key_generate(&key);
    g_autoptr(GError) error = NULL;
    bool written = key_write(&key, secret, public, &error);
    g_autofree char *shown = bytes_to_hex(key.public.signing, KEY_BYTES);
    sodium_memzero(&key, sizeof key);
    if (!written)
        return options_fail(&usage, error);
    printf("Secret key: %s. Keep it here.\nPublic key: %s. Give it to the other two parties, and "
           "confirm by another way that they hold\n  %s\n",
           secret, public, shown);
    return EXIT_DONE;
}
