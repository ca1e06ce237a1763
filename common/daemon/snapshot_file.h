/* snapshot.bin: an operator's last answer in the negotiation, and its agent as that left it. */
#pragma once

#include "common/daemon/daemon.h"

#define SNAPSHOT_FILE "snapshot.bin"

typedef struct {
    uint32_t sequence;
    GBytes *answer; /* the transcript may not have it yet */
    GBytes *state;
} SnapshotFile;

/* Syncs the transcript first, which must have the request. */
bool snapshot_file_write(const Daemon *daemon, const SnapshotFile *snapshot, GError **error);

/* Fails unless the file is intact and follows from the transcript's exchanges. */
bool snapshot_file_read(const Daemon *daemon, SnapshotFile *snapshot, GError **error);

void snapshot_file_clear(SnapshotFile *snapshot);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SnapshotFile, snapshot_file_clear)
