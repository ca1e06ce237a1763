/* Each target on its seeds, on past findings and on a fixed series of mutations. */
#include "tests/fuzzing/targets.h"
#include "tests/support/support.h"

static const char *const splinters[] = {
    "\n", ",",         "\"", "-", "1e999", "nan",  "[",
    "]",  "{",         ":",  ";", " ",     "\xff", "\x80\x80\x80\x80",
    "0",  "2147483648"};

static void mutate(GRand *random, GString *input)
{
    gssize at = g_rand_int_range(random, 0, (gint32)input->len + 1);
    gssize wanted = g_rand_int_range(random, 1, 24);
    gssize span = MIN(wanted, (gssize)input->len - at);
    g_autofree char *piece = g_memdup2(input->str + at, (gsize)span);
    switch (g_rand_int_range(random, 0, 5)) {
    case 0:
        g_string_erase(input, at, span);
        break;
    case 1:
        g_string_insert_len(input, g_rand_int_range(random, 0, (gint32)input->len + 1), piece,
                            span);
        break;
    case 2:
        g_string_insert(input, at, splinters[g_rand_int_range(random, 0, G_N_ELEMENTS(splinters))]);
        break;
    default:
        if (span > 0)
            input->str[at] = (char)(input->str[at] ^ 1 << g_rand_int_range(random, 0, 8));
    }
}

static void run_exactly(const FuzzTarget *target, const void *data, size_t size, int counts[2])
{
    /* A copy without a byte to spare lets the sanitizer see any read past the end. */
    g_autofree uint8_t *copy = g_memdup2(data, size);
    counts[target->run(copy, size)]++;
}

static void fuzz(const char *name, int mutations)
{
    fuzz_set_up(test_project(""), test_folder());
    const FuzzTarget *target = fuzz_find(name);
    g_autoptr(GPtrArray) seeds = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    target->add_seeds(seeds);
    int counts[2] = {0};
    for (guint i = 0; i < seeds->len; i++)
        run_exactly(target, g_bytes_get_data(seeds->pdata[i], NULL),
                    g_bytes_get_size(seeds->pdata[i]), counts);
    cr_assert(counts[true] > 0 && counts[false] == 0, "%d seeds are refused", counts[false]);

    const char *findings = test_text("tests/fuzzing/findings/%s", name);
    g_autoptr(GDir) files = g_dir_open(test_project(findings), 0, NULL);
    for (const char *file; files && (file = g_dir_read_name(files));) {
        g_autoptr(GBytes) bytes = fuzz_read(test_path(findings, file));
        run_exactly(target, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), counts);
    }

    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int i = 0; i < mutations; i++) {
        GBytes *seed = seeds->pdata[(guint)i % seeds->len];
        g_autoptr(GString) input =
            g_string_new_len(g_bytes_get_data(seed, NULL), (gssize)g_bytes_get_size(seed));
        for (int changes = g_rand_int_range(random, 1, 4); changes > 0; changes--)
            mutate(random, input);
        run_exactly(target, input->str, input->len, counts);
    }
    cr_assert(counts[false] > 0, "no mutation was refused");
}

#define FUZZ(name, mutations)                                                                      \
    Test(fuzzing, name)                                                                            \
    {                                                                                              \
        fuzz(#name, mutations);                                                                    \
    }

FUZZ(message, 3000)
FUZZ(transcript, 100)
FUZZ(agreement, 200)
FUZZ(state, 500)
FUZZ(config, 200)
FUZZ(yaml, 150)
FUZZ(tables, 200)
FUZZ(workbook, 300)
FUZZ(plan, 300)
FUZZ(result, 100)
FUZZ(matpower, 150)
FUZZ(matgas, 150)
FUZZ(links, 100)
FUZZ(pypsa, 300)
FUZZ(psse, 400)
FUZZ(series, 300)
