/* checkpoint.json: which inputs a transcript belongs to, and how much of it is safely on disk. */
#pragma once

#include "common/wire/transcript.h"

#define CHECKPOINT_FILE "checkpoint.json"

typedef struct {
    json_t *inputs;
    char *release; /* the last that got on with the run; NULL if it is not named */
    int records;
    uint8_t chain[HASH_BYTES]; /* of the last of those records */
} Checkpoint;

bool checkpoint_read(const char *folder, Checkpoint *checkpoint, GError **error);
void checkpoint_clear(Checkpoint *checkpoint);

/* Syncs the transcript first. A NULL one stands for one without records. */
bool checkpoint_write(const char *folder, json_t *inputs, const char *release,
                      Transcript *transcript, GError **error);

/* Fails unless the transcript still has all that the checkpoint saw. */
bool checkpoint_covers(const Checkpoint *checkpoint, const Transcript *transcript, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Checkpoint, checkpoint_clear)
