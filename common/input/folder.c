#include "common/input/folder.h"

#include "common/input/delimited.h"
#include "common/input/text.h"

Grid *file_read_grid(const TableSpec *spec, const char *file, Faults *faults)
{
    g_autofree char *text = text_read(file, faults);
    g_autoptr(GPtrArray) fields = fields_join(spec->fields, spec->shared_fields);
    return text ? delimited_parse(text, file, fields, faults) : NULL;
}

Grid *folder_read_grid(const TableSpec *spec, const char *folder, Faults *faults)
{
    g_autofree char *file = table_path(spec, folder);
    if (spec->optional && !g_file_test(file, G_FILE_TEST_EXISTS))
        return NULL;
    return file_read_grid(spec, file, faults);
}

void table_check_folder(const TableSpec *const *specs, const char *folder, Faults *faults)
{
    g_autoptr(GPtrArray) known = g_ptr_array_new_with_free_func(g_free);
    for (; *specs; specs++)
        g_ptr_array_add(known, g_strconcat((*specs)->name, ".csv", NULL));
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    for (const char *name; entries && (name = g_dir_read_name(entries));) {
        g_autofree char *file = g_build_filename(folder, name, NULL);
        if (g_str_has_suffix(name, ".csv") &&
            !g_ptr_array_find_with_equal_func(known, name, g_str_equal, NULL))
            faults_warn(faults, file, 0, "no table has this name, so it is not read");
    }
}

bool table_exists(const TableSpec *spec, const char *folder)
{
    g_autofree char *file = table_path(spec, folder);
    return g_file_test(file, G_FILE_TEST_EXISTS);
}
