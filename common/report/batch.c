#include "common/report/batch.h"

#include "common/input/atomic_file.h"
#include "common/report/json.h"

#include <errno.h>
#include <unistd.h>

struct Batch {
    char *path;
    char *index;
    GPtrArray *names;
    GPtrArray *files; /* AtomicFile; NULL once committed */
    bool amends;
    bool marks_csv;
};

Batch *batch_new(const char *path, const char *index)
{
    atomic_file_clear_abandoned(path);
    Batch *batch = g_new(Batch, 1);
    *batch = (Batch){g_strdup(path), g_strdup(index), g_ptr_array_new_with_free_func(g_free),
                     .files = g_ptr_array_new_with_free_func((GDestroyNotify)atomic_file_discard)};
    return batch;
}

Batch *batch_new_for(const json_t *record, const char *path, const char *index)
{
    Batch *batch = batch_new(path, index);
    batch->marks_csv = json_is_true(member(record, "study.csv_for_excel"));
    return batch;
}

Batch *batch_amend(const char *path, const char *index)
{
    Batch *batch = batch_new(path, index);
    batch->amends = true;
    return batch;
}

void batch_destroy(Batch *batch)
{
    g_ptr_array_unref(batch->files);
    g_ptr_array_unref(batch->names);
    g_free(batch->index);
    g_free(batch->path);
    g_free(batch);
}

const char *batch_path(const Batch *batch)
{
    return batch->path;
}

FILE *batch_add(Batch *batch, const char *name, GError **error)
{
    g_autofree char *path = g_build_filename(batch->path, name, NULL);
    AtomicFile *file = atomic_file_open(path, FILE_SHARED, error);
    if (!file)
        return NULL;
    g_ptr_array_add(batch->names, g_strdup(name));
    g_ptr_array_add(batch->files, file);
    if (batch->marks_csv && g_str_has_suffix(name, ".csv"))
        fputs("\xef\xbb\xbf", atomic_file_stream(file));
    return atomic_file_stream(file);
}

static void remove_file(const char *path, const char *name)
{
    g_autofree char *file = g_build_filename(path, name, NULL);
    unlink(file);
}

/* The index may have been edited, so only names that a result could have are believed. */
static bool is_result_file(const char *name)
{
    return name && g_regex_match_simple("^[a-z_-]+\\.(csv|html|xlsx)$", name, 0, 0);
}

static void remove_listed(const char *path, const char *index, GPtrArray *except)
{
    g_autofree char *file = g_build_filename(path, index, NULL);
    g_autoptr(json_t) earlier = json_load_file(file, 0, NULL);
    if (member(earlier, "files"))
        unlink(file);
    EACH (entry, member(earlier, "files")) {
        const char *name = json_string_value(entry);
        if (is_result_file(name) &&
            !(except && g_ptr_array_find_with_equal_func(except, name, g_str_equal, NULL)))
            remove_file(path, name);
    }
}

static void remove_earlier(const char *path, GPtrArray *except)
{
    static const char *const indexes[] = {"result.json", "comparison.json", "sweep.json",
                                          "value.json", "samples.json"};
    for (size_t i = 0; i < G_N_ELEMENTS(indexes); i++)
        remove_listed(path, indexes[i], except);
}

void batch_clear(const char *path)
{
    atomic_file_clear_abandoned(path);
    remove_earlier(path, NULL);
}

static bool flush_all(const Batch *batch, GError **error)
{
    for (guint i = 0; i < batch->files->len; i++) {
        FILE *stream = atomic_file_stream(batch->files->pdata[i]);
        errno = EIO;
        if (fflush(stream) != 0 || ferror(stream)) {
            g_set_error(error, G_FILE_ERROR, (int)g_file_error_from_errno(errno),
                        "cannot write %s/%s: %s", batch->path, (const char *)batch->names->pdata[i],
                        g_strerror(errno));
            return false;
        }
    }
    return true;
}

bool batch_commit(Batch *batch, json_t *record, GError **error)
{
    json_t *listed = json_array();
    EACH (name, batch->amends ? member(record, "files") : NULL)
        if (json_is_string(name) && !g_ptr_array_find_with_equal_func(
                                        batch->names, json_string_value(name), g_str_equal, NULL))
            json_array_append(listed, name);
    for (guint i = 0; i < batch->names->len; i++)
        json_array_append_new(listed, json_string(batch->names->pdata[i]));
    json_object_set_new(record, "files", listed);
    FILE *index = batch_add(batch, batch->index, error);
    if (!index)
        return false;
    json_dumpf(record, index, JSON_INDENT(1) | JSON_REAL_PRECISION(15));
    fputc('\n', index);
    if (!flush_all(batch, error))
        return false;
    /* The index goes first and comes back last, so it never describes another run's files. */
    if (!batch->amends)
        remove_earlier(batch->path, batch->names);
    for (guint i = 0; i < batch->files->len; i++)
        if (!atomic_file_commit(g_steal_pointer(&batch->files->pdata[i]), error))
            return false;
    return true;
}
