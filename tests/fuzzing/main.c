/* The libFuzzer program. FUZZ_TARGET names the target, and FUZZ_FOLDER a folder with `corpus` and
 * `scratch` in it. It runs in the project's root. */
#include "tests/fuzzing/targets.h"

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const FuzzTarget *target;

int LLVMFuzzerInitialize(G_GNUC_UNUSED int *argc, G_GNUC_UNUSED char ***argv)
{
    const char *folder = g_getenv("FUZZ_FOLDER");
    target = fuzz_find(g_getenv("FUZZ_TARGET"));
    if (!target || !folder)
        g_error("set FUZZ_TARGET and FUZZ_FOLDER, as mk/fuzz.mk does");
    fuzz_set_up(".", g_build_filename(folder, "scratch", NULL));
    g_autoptr(GPtrArray) seeds = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    target->add_seeds(seeds);
    for (guint i = 0; i < seeds->len; i++) {
        g_autofree char *name = g_strdup_printf("../corpus/seed-%u", i);
        g_free(fuzz_write(name, g_bytes_get_data(seeds->pdata[i], NULL),
                          g_bytes_get_size(seeds->pdata[i])));
    }
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    target->run(data, size);
    return 0;
}
