/* Copying a result's files to another folder. */
#include "common/report/record.h"
#include "common/wire/certificate.h"
#include "library/api/error.h"
#include "library/api/result.h"
#include "library/solve/solve.h"

#include <sys/stat.h>

typedef struct {
    const CoplanResult *result;
    const char *target;
} Copy;

static bool add_copy(Batch *batch, const char *folder, const char *name, GError **error)
{
    g_autofree char *file = g_build_filename(folder, name, NULL);
    g_autoptr(GMappedFile) mapped = g_mapped_file_new(file, FALSE, error);
    FILE *stream = mapped ? batch_add(batch, name, error) : NULL;
    if (stream && g_mapped_file_get_length(mapped) > 0)
        fwrite(g_mapped_file_get_contents(mapped), 1, g_mapped_file_get_length(mapped), stream);
    return stream != NULL;
}

/* `party` names a folder within both, or is NULL for the top. One that has no result loses the
 * target's earlier one. */
static bool copy_folder(const Copy *copy, const char *party, GError **error)
{
    g_autofree char *source = g_build_filename(copy->result->folder, party, NULL);
    g_autofree char *target = g_build_filename(copy->target, party, NULL);
    g_autofree char *index = g_build_filename(source, RESULT_FILE, NULL);
    certificate_set_aside(target);
    if (!g_file_test(index, G_FILE_TEST_EXISTS)) {
        batch_clear(target);
        return true;
    }
    g_autoptr(json_t) record = record_read(source, error);
    g_autoptr(Batch) batch = batch_new(target, RESULT_FILE);
    EACH (file, member(record, "files")) {
        const char *name = json_string_value(file);
        if (name && !strchr(name, '/') && !add_copy(batch, source, name, error))
            return false;
    }
    return record && batch_commit(batch, record, error);
}

static bool is_same_folder(const char *a, const char *b)
{
    struct stat first;
    struct stat second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

static bool copy_all(G_GNUC_UNUSED Monitor *monitor, void *data, GError **error)
{
    const Copy *copy = data;
    if (!api_result_is_in_place(copy->result, error))
        return false;
    if (is_same_folder(copy->result->folder, copy->target))
        return true;
    bool copied = solve_prepare_out(copy->target, error);
    for (Role role = 0; copied && role <= ROLE_COORDINATOR; role++)
        copied = copy_folder(copy, role_name(role), error);
    return copied && copy_folder(copy, NULL, error);
}

bool coplan_result_write(const CoplanResult *result, const char *folder, CoplanError **error)
{
    g_autoptr(GError) cause = NULL;
    return api_result_may_go_to(folder, error) &&
           (monitor_run(copy_all, &(Copy){result, folder}, NULL, NULL, &cause) ||
            api_fail(error, cause));
}
