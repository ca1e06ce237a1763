#include "library/simulate/daemon_find.h"

#include "common/wire/failure.h"

#include <stdint.h>

/* The program or shared library that holds this code; or NULL. The kernel knows it by a full path,
 * while the loader's may be relative to a folder that the program has since left. */
static char *own_file(void)
{
    g_autofree char *maps = NULL;
    if (!g_file_get_contents("/proc/self/maps", &maps, NULL, NULL))
        return NULL;
    g_auto(GStrv) lines = g_strsplit(maps, "\n", -1);
    uintptr_t here = (uintptr_t)own_file;
    for (char **line = lines; *line && **line; line++) {
        char *rest = NULL;
        guint64 start = g_ascii_strtoull(*line, &rest, 16);
        if (start <= here && here < g_ascii_strtoull(rest + 1, NULL, 16))
            return g_strdup(strchr(rest, '/'));
    }
    return NULL;
}

/* A shared library lies in PREFIX/lib or in PREFIX/lib/ARCHITECTURE. */
static void add_usual_folders(GPtrArray *folders)
{
    g_autofree char *file = own_file();
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *folder = file ? g_path_get_dirname(file) : NULL;
    if (folder && g_strcmp0(file, program) == 0) {
        g_ptr_array_add(folders, g_strdup(folder));
    } else if (folder) {
        bool in_lib = strstr(strrchr(folder, '/'), "/lib") != NULL;
        g_ptr_array_add(folders, g_canonicalize_filename(in_lib ? "../bin" : "../../bin", folder));
    }
    if (*daemon_folder)
        g_ptr_array_add(folders, g_strdup(daemon_folder));
}

char *daemon_find(Role role, const char *folder, GError **error)
{
    g_autofree char *name = g_strconcat("coplan-", role_name(role), NULL);
    g_autoptr(GPtrArray) folders = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    if (folder)
        g_ptr_array_add(folders, g_canonicalize_filename(folder, NULL));
    else
        add_usual_folders(folders);
    for (guint i = 0; i < folders->len; i++) {
        g_autofree char *file = g_build_filename(folders->pdata[i], name, NULL);
        if (g_file_test(file, G_FILE_TEST_IS_EXECUTABLE))
            return g_steal_pointer(&file);
    }
    char *found = folder ? NULL : g_find_program_in_path(name);
    g_autofree char *tried = g_strjoinv(", ", (char **)folders->pdata);
    if (!found)
        failure_set(error, EXIT_RUN_FAILED, "cannot find %s, in %s%s", name, tried,
                    folder ? "" : " or on the PATH");
    return found;
}
