/* Files that appear whole or not at all: written beside their place, synced, then renamed. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdio.h>

/* Permissions before the umask. */
typedef enum { FILE_SHARED = 0666, FILE_PRIVATE = 0600 } FileMode;

typedef struct AtomicFile AtomicFile;

/* Starts a new version of `path`, making any missing folders. NULL on a failure. */
AtomicFile *atomic_file_open(const char *path, FileMode mode, GError **error);

/* Where to write. A failed write needs no check: atomic_file_commit reports it. */
FILE *atomic_file_stream(const AtomicFile *file);

/* Puts the new version in place and frees `file`. On a failure the old version stays. */
bool atomic_file_commit(AtomicFile *file, GError **error);

/* Drops the new version and frees `file`. Accepts NULL. */
void atomic_file_discard(AtomicFile *file);

/* Removes the unfinished versions that killed processes left in a folder, but none that a process
 * is still writing. */
void atomic_file_clear_abandoned(const char *folder);

/* Opens, writes and commits in one step. */
bool atomic_file_write(const char *path, const void *data, size_t size, FileMode mode,
                       GError **error);

/* The same for a text, with FILE_SHARED. */
bool atomic_file_write_text(const char *path, const char *text, GError **error);

/* The same for the bytes of the file `source`. */
bool atomic_file_copy(const char *source, const char *path, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(AtomicFile, atomic_file_discard)
