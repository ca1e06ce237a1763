#include "tests/support/support.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    void *object;
    GDestroyNotify destroy;
} Kept;

static GArray *kept;
static GMutex kept_lock;

/* Criterion gives each test a process of its own, so the end of the process is that of the test. */
static void destroy_kept(void)
{
    for (guint i = kept->len; i-- > 0;) {
        Kept item = g_array_index(kept, Kept, i);
        item.destroy(item.object);
    }
    g_clear_pointer(&kept, g_array_unref);
}

void *test_keep(void *object, GDestroyNotify destroy)
{
    g_mutex_lock(&kept_lock);
    if (!kept) {
        kept = g_array_new(FALSE, FALSE, sizeof(Kept));
        atexit(destroy_kept);
    }
    Kept item = {object, destroy};
    g_array_append_val(kept, item);
    g_mutex_unlock(&kept_lock);
    return object;
}

const char *test_text(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return test_keep(text, g_free);
}

const char *test_path(const char *folder, const char *name)
{
    return test_keep(g_build_filename(folder, name, NULL), g_free);
}

static int remove_entry(const char *path, G_GNUC_UNUSED const struct stat *status,
                        G_GNUC_UNUSED int type, G_GNUC_UNUSED struct FTW *walk)
{
    remove(path);
    return 0;
}

static void remove_folder(void *folder)
{
    if (g_getenv("COPLAN_KEEP_TEST_FILES"))
        fprintf(stderr, "kept %s\n", (char *)folder);
    else
        nftw(folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    g_free(folder);
}

const char *test_folder(void)
{
    char *folder = g_dir_make_tmp("coplan-test-XXXXXX", NULL);
    cr_assert(folder, "cannot make a temporary folder");
    return test_keep(folder, remove_folder);
}

const char *test_write(const char *folder, const char *name, const char *text)
{
    const char *file = test_path(folder, name);
    g_autofree char *parent = g_path_get_dirname(file);
    g_mkdir_with_parents(parent, 0755);
    cr_assert(g_file_set_contents_full(file, text, -1, G_FILE_SET_CONTENTS_CONSISTENT, 0644, NULL),
              "cannot write %s", file);
    return file;
}

const char *test_read(const char *folder, const char *name)
{
    char *text = NULL;
    cr_assert(g_file_get_contents(test_path(folder, name), &text, NULL, NULL), "cannot read %s/%s",
              folder, name);
    return test_keep(text, g_free);
}

bool test_exists(const char *folder, const char *name)
{
    return g_file_test(test_path(folder, name), G_FILE_TEST_EXISTS);
}

const char *test_case(const char *const *names_and_texts)
{
    const char *folder = test_folder();
    for (const char *const *pair = names_and_texts; *pair; pair += 2)
        test_write(folder, pair[0], pair[1]);
    return folder;
}

const char *test_copy(const char *folder)
{
    const char *copy = test_folder();
    assert_exit(RUN("cp", "-RL", "--no-preserve=mode", test_path(folder, "."), copy), 0);
    return copy;
}

const char *test_project(const char *name)
{
    const char *root = g_getenv("COPLAN_ROOT");
    return test_keep(g_canonicalize_filename(name, root), g_free);
}

const char *test_shared(const char *name)
{
    const char *shared = test_project("../shared");
    if (!test_exists(shared, name))
        cr_skip_test("../shared/%s is not there", name);
    return test_path(shared, name);
}

bool test_long_run(void)
{
    return g_getenv("COPLAN_LONG_TESTS") != NULL;
}

void test_takes_long(void)
{
    if (!test_long_run())
        cr_skip_test("runs under `make test-long`");
}
