#include "common/input/atomic_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define DRAFT_PREFIX ".draft-"
#define DRAFT_TEMPLATE DRAFT_PREFIX "XXXXXX"

struct AtomicFile {
    char *path;
    char *draft; /* NULL for a pipe or a device, which is written directly */
    FILE *stream;
};

static bool fail(const char *path, int cause, GError **error)
{
    g_set_error(error, G_FILE_ERROR, (int)g_file_error_from_errno(cause), "%s: cannot write: %s",
                path, g_strerror(cause));
    return false;
}

/* A draft is locked while its writer lives. Until then it may be taken for abandoned. */
static int make_locked(const char *folder, FileMode mode, char **path)
{
    for (;;) {
        g_autofree char *draft = g_build_filename(folder, DRAFT_TEMPLATE, NULL);
        int descriptor = g_mkstemp_full(draft, O_WRONLY | O_CLOEXEC, (int)mode);
        if (descriptor < 0)
            return -1;
        while (flock(descriptor, LOCK_EX) != 0 && errno == EINTR)
            continue;
        if (access(draft, F_OK) == 0 || errno != ENOENT) {
            *path = g_steal_pointer(&draft);
            return descriptor;
        }
        close(descriptor);
    }
}

void atomic_file_clear_abandoned(const char *folder)
{
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    for (const char *name; entries && (name = g_dir_read_name(entries));) {
        if (!g_str_has_prefix(name, DRAFT_PREFIX) || strlen(name) != strlen(DRAFT_TEMPLATE))
            continue;
        g_autofree char *draft = g_build_filename(folder, name, NULL);
        int descriptor = open(draft, O_RDONLY | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK);
        if (descriptor < 0)
            continue;
        if (flock(descriptor, LOCK_SH | LOCK_NB) == 0)
            unlink(draft);
        close(descriptor);
    }
}

static FILE *open_draft(AtomicFile *file, FileMode mode)
{
    g_autofree char *folder = g_path_get_dirname(file->path);
    if (g_mkdir_with_parents(folder, 0777) != 0)
        return NULL;
    int descriptor = make_locked(folder, mode, &file->draft);
    if (descriptor < 0)
        return NULL;
    FILE *stream = fdopen(descriptor, "w");
    if (!stream)
        close(descriptor);
    return stream;
}

AtomicFile *atomic_file_open(const char *path, FileMode mode, GError **error)
{
    struct stat status;
    bool special = stat(path, &status) == 0 && !S_ISREG(status.st_mode);
    /* Renaming onto a symbolic link would replace the link and leave its target stale. */
    bool follow = !special && g_file_test(path, G_FILE_TEST_IS_SYMLINK);
    g_autofree char *target = follow ? realpath(path, NULL) : NULL;

    AtomicFile *file = g_new0(AtomicFile, 1);
    file->path = g_strdup(target ? target : path);
    file->stream = special ? fopen(path, "we") : open_draft(file, mode);
    if (file->stream)
        return file;
    fail(path, errno, error);
    atomic_file_discard(file);
    return NULL;
}

FILE *atomic_file_stream(const AtomicFile *file)
{
    return file->stream;
}

/* Makes the rename survive a power cut. Some file systems cannot sync a folder, which is no fault
 * of the file. Returns 0 or the number of the error. */
static int sync_folder(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    int descriptor = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (descriptor < 0)
        return 0;
    int cause = fsync(descriptor) == 0 ? 0 : errno;
    close(descriptor);
    return cause == EIO || cause == ENOSPC || cause == EDQUOT ? cause : 0;
}

/* Returns 0 or the number of the error. */
static int finish(AtomicFile *file)
{
    if (fflush(file->stream) != 0 || ferror(file->stream))
        return errno ? errno : EIO;
    if (!file->draft)
        return fclose(g_steal_pointer(&file->stream)) == 0 ? 0 : errno;
    /* It stays open, and so locked, until it has its name. */
    if (fsync(fileno(file->stream)) != 0)
        return errno;
    if (rename(file->draft, file->path) != 0)
        return errno;
    g_clear_pointer(&file->draft, g_free);
    return sync_folder(file->path);
}

bool atomic_file_commit(AtomicFile *file, GError **error)
{
    int cause = finish(file);
    if (cause != 0)
        fail(file->path, cause, error);
    atomic_file_discard(file);
    return cause == 0;
}

void atomic_file_discard(AtomicFile *file)
{
    if (!file)
        return;
    if (file->stream)
        (void)fclose(file->stream);
    if (file->draft)
        unlink(file->draft);
    g_free(file->draft);
    g_free(file->path);
    g_free(file);
}

bool atomic_file_write(const char *path, const void *data, size_t size, FileMode mode,
                       GError **error)
{
    AtomicFile *file = atomic_file_open(path, mode, error);
    if (!file)
        return false;
    if (size > 0)
        (void)fwrite(data, 1, size, file->stream);
    return atomic_file_commit(file, error);
}

bool atomic_file_write_text(const char *path, const char *text, GError **error)
{
    return atomic_file_write(path, text, strlen(text), FILE_SHARED, error);
}

bool atomic_file_copy(const char *source, const char *path, GError **error)
{
    g_autofree char *bytes = NULL;
    gsize size = 0;
    return g_file_get_contents(source, &bytes, &size, error) &&
           atomic_file_write(path, bytes, size, FILE_SHARED, error);
}
