/* The files of one result, which replace an earlier result's only once all are written. */
#pragma once

#include <glib.h>
#include <jansson.h>
#include <stdbool.h>
#include <stdio.h>

typedef struct Batch Batch;

/* `index` names the JSON file that lists the others: "result.json". */
Batch *batch_new(const char *path, const char *index);

/* The same for a change to a result that is there: its files stay, unless they are added again. */
Batch *batch_amend(const char *path, const char *index);

/* As batch_new, with CSV files as the study of a record wants them. */
Batch *batch_new_for(const json_t *record, const char *path, const char *index);

/* Drops whatever was not committed. */
void batch_destroy(Batch *batch);

const char *batch_path(const Batch *batch);

/* Starts a file. NULL on a failure. A failed write needs no check: batch_commit reports it. */
FILE *batch_add(Batch *batch, const char *name, GError **error);

/* Puts the files in place, removes those that only the earlier index lists, and last of all writes
 * `record` as the index, with the list as its member "files". */
bool batch_commit(Batch *batch, json_t *record, GError **error);

/* Removes any command's index from a folder, and the files that it lists. */
void batch_clear(const char *path);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Batch, batch_destroy)
