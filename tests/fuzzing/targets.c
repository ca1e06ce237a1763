#include "tests/fuzzing/targets.h"

#include <fcntl.h>
#include <unistd.h>

static const char *project_folder;
static const char *scratch_folder;

const FuzzTarget *fuzz_find(const char *name)
{
    const FuzzTarget *const lists[] = {protocol_targets, input_targets};
    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++)
        for (const FuzzTarget *target = lists[i]; target->name; target++)
            if (g_strcmp0(name, target->name) == 0)
                return target;
    return NULL;
}

void fuzz_set_up(const char *root, const char *scratch)
{
    project_folder = root;
    scratch_folder = scratch;
}

char *fuzz_project_path(const char *name)
{
    return g_build_filename(project_folder, name, NULL);
}

char *fuzz_scratch_path(const char *name)
{
    return g_build_filename(scratch_folder, name, NULL);
}

GBytes *fuzz_read(const char *project_file)
{
    g_autofree char *file = fuzz_project_path(project_file);
    char *data = NULL;
    gsize size = 0;
    if (!g_file_get_contents(file, &data, &size, NULL))
        g_error("cannot read %s", file);
    return g_bytes_new_take(data, size);
}

void fuzz_seed(GPtrArray *seeds, const char *project_file)
{
    g_ptr_array_add(seeds, fuzz_read(project_file));
}

char *fuzz_write(const char *name, const void *data, size_t size)
{
    char *file = fuzz_scratch_path(name);
    g_autofree char *folder = g_path_get_dirname(file);
    g_mkdir_with_parents(folder, 0700);
    /* Opening with O_TRUNC would make ext4 flush the file at each close. */
    int descriptor = open(file, O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
    if (descriptor < 0 || (size > 0 && write(descriptor, data, size) != (ssize_t)size) ||
        ftruncate(descriptor, (off_t)size) != 0)
        g_error("cannot write %s", file);
    close(descriptor);
    return file;
}
