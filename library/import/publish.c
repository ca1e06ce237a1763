#include "library/import/publish.h"

#include "common/input/atomic_file.h"
#include "library/case/case.h"
#include "library/case/folder_entries.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>

/* It lists what the case leaves out, and ends with a hash of the case's other files. */
static const char record_name[] = "import.txt";

static int compare_paths(const void *left, const void *right)
{
    return strcmp(*(char *const *)left, *(char *const *)right);
}

/* Everything below a folder, relative to it, sorted so that a folder comes before its files. */
static GPtrArray *list_below(const char *folder)
{
    GPtrArray *paths = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(paths, g_strdup(""));
    for (guint i = 0; i < paths->len; i++) {
        const char *parent = paths->pdata[i];
        g_autofree char *path = g_build_filename(folder, parent, NULL);
        bool is_case_level = !strchr(parent, '/') && !g_file_test(path, G_FILE_TEST_IS_SYMLINK);
        g_autoptr(GDir) entries = is_case_level ? g_dir_open(path, 0, NULL) : NULL;
        for (const char *name = NULL; entries && (name = g_dir_read_name(entries));)
            g_ptr_array_add(paths, g_build_filename(parent, name, NULL));
    }
    g_ptr_array_sort(paths, compare_paths);
    return paths;
}

static void remove_case(const char *folder)
{
    g_autoptr(GPtrArray) paths = list_below(folder);
    for (guint i = paths->len; i-- > 0;) {
        g_autofree char *path = g_build_filename(folder, paths->pdata[i], NULL);
        (void)g_remove(path);
    }
}

static char *hash_line(const char *folder)
{
    g_autoptr(GPtrArray) paths = list_below(folder);
    g_autoptr(GChecksum) hash = g_checksum_new(G_CHECKSUM_SHA256);
    for (guint i = 0; i < paths->len; i++) {
        const char *name = paths->pdata[i];
        if (strcmp(name, record_name) == 0)
            continue;
        g_autofree char *path = g_build_filename(folder, name, NULL);
        g_autofree char *content = NULL;
        gsize size = 0;
        g_checksum_update(hash, (const guchar *)name, (gssize)strlen(name) + 1);
        if (g_file_test(path, G_FILE_TEST_IS_REGULAR) &&
            g_file_get_contents(path, &content, &size, NULL))
            g_checksum_update(hash, (const guchar *)content, (gssize)size);
    }
    return g_strdup_printf("Import format 1, files %s\n", g_checksum_get_string(hash));
}

static bool may_replace(const char *folder)
{
    if (entries_are_none(folder))
        return true;
    g_autofree char *path = g_build_filename(folder, record_name, NULL);
    g_autofree char *record = NULL;
    if (!g_file_get_contents(path, &record, NULL, NULL))
        return false;
    g_autofree char *hash = hash_line(folder);
    return g_str_has_suffix(record, hash);
}

static bool write_record(const Draft *draft, const char *folder, GError **error)
{
    g_autofree char *remarks = draft_remarks(draft);
    g_autofree char *hash = hash_line(folder);
    g_autofree char *text = g_strdup_printf("%s\n%s", remarks, hash);
    g_autofree char *path = g_build_filename(folder, record_name, NULL);
    return atomic_file_write_text(path, text, error);
}

/* Restates "FOLDER/TABLE.csv:LINE: CAUSE" at the line that the row was made from. */
static void restate(const Draft *draft, const char *folder, const char *fault, Faults *faults)
{
    g_autofree char *prefix = g_strconcat(folder, "/", NULL);
    const char *text = g_str_has_prefix(fault, prefix) ? fault + strlen(prefix) : fault;
    const char *end = strstr(text, ".csv:");
    g_autofree char *table = g_strndup(text, end ? (gsize)(end - text) : 0);
    char *cause = NULL;
    int line = end ? (int)strtol(end + strlen(".csv:"), &cause, 10) : 0;
    Origin source = draft_source(draft, table, line);
    g_autoptr(GString) said = g_string_new(cause && source.file ? cause : text);
    bool warning = g_string_replace(said, ": warning: ", ": ", 1) > 0;
    if (cause && source.file)
        (warning ? faults_warn : faults_add)(faults, source.file, source.line, "as a row of %s%s",
                                             table, said->str);
    else
        (warning ? faults_warn : faults_add)(faults, "the imported case", 0, "%s", said->str);
}

static bool reads_back(const Draft *draft, const char *folder, Faults *faults)
{
    g_autoptr(Faults) found = faults_new();
    g_autoptr(Case) whole = case_read(folder, NULL, found);
    g_autofree char *text = faults_text(found);
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (char **line = lines; *line; line++)
        if (**line && !g_str_has_suffix(*line, " more warnings"))
            restate(draft, folder, *line, faults);
    return whole != NULL;
}

static bool fail(const char *folder, GError **error)
{
    int code = errno;
    g_set_error(error, G_FILE_ERROR, (int)g_file_error_from_errno(code), "cannot write %s: %s",
                folder, g_strerror(code));
    return false;
}

/* An earlier import trades places with the new one, so that `folder` is never without a case. */
static bool move_in(const char *staging, const char *folder, GError **error)
{
    if (g_rename(staging, folder) == 0)
        return true;
    bool occupied = errno == ENOTEMPTY || errno == EEXIST;
    return (occupied && renameat2(AT_FDCWD, staging, AT_FDCWD, folder, RENAME_EXCHANGE) == 0) ||
           fail(folder, error);
}

bool draft_publish(const Draft *draft, const char *folder, Faults *faults, GError **error)
{
    if (!may_replace(folder)) {
        faults_add(faults, folder, 0,
                   "holds files that no import wrote, or that have changed since; "
                   "give a new or empty folder");
        return false;
    }
    g_autofree char *resolved = realpath(folder, NULL);
    g_autofree char *target = g_canonicalize_filename(resolved ? resolved : folder, NULL);
    g_autofree char *parent = g_path_get_dirname(target);
    g_autofree char *staging = g_build_filename(parent, ".coplan-import-XXXXXX", NULL);
    if (g_mkdir_with_parents(parent, 0777) != 0 || !g_mkdtemp_full(staging, 0777))
        return fail(folder, error);
    bool done = draft_write_files(draft, staging, error) && reads_back(draft, staging, faults) &&
                write_record(draft, staging, error) && move_in(staging, target, error);
    remove_case(staging);
    return done;
}
