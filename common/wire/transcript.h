/* All that a party sent and received, as an append-only chain of hashes. A restarted party replays
 * it. docs/protocol.md gives the format. */
#pragma once

#include "common/study/study.h"
#include "common/wire/bytes.h"

#define TRANSCRIPT_FILE "transcript.bin"

typedef enum {
    RECORD_HEADER,         /* JSON: whose transcript it is, the keys and the slots' names */
    RECORD_REQUEST,        /* from the coordinator to an operator */
    RECORD_ANSWER,         /* to the request before it */
    RECORD_SENT_ASIDE,     /* a heartbeat or refusal, which a replay passes over */
    RECORD_RECEIVED_ASIDE, /* likewise */
    RECORD_DECISION,       /* as text: the number of the check that stops the run, or a handover */
    RECORD_KIND_COUNT,
} RecordKind;

typedef struct {
    RecordKind kind;
    Role role;    /* the operator at one end */
    int64_t time; /* microseconds since 1970 */
    int64_t offset;
    uint32_t size;
    uint8_t hash[HASH_BYTES];  /* of the payload */
    uint8_t chain[HASH_BYTES]; /* of this record and all before it */
} Record;

typedef struct Transcript Transcript;

/* Reads the records up to the first that is not intact. With `writable`, makes an absent file. */
Transcript *transcript_open(const char *file, bool writable, GError **error);
void transcript_close(Transcript *transcript);

const char *transcript_file(const Transcript *transcript);

/* What is wrong with the bytes after the intact records; NULL if there are none. */
const char *transcript_damage(const Transcript *transcript);

/* Removes those bytes. */
bool transcript_trim(Transcript *transcript, GError **error);

int transcript_count(const Transcript *transcript);

/* Counted from 0. Valid until the next append. */
const Record *transcript_record(const Transcript *transcript, int index);

/* The last record of a kind, or NULL. */
const Record *transcript_last(const Transcript *transcript, RecordKind kind);

/* How many requests to an operator it holds, and how many answers. */
uint32_t transcript_requests(const Transcript *transcript, Role role);
uint32_t transcript_answers(const Transcript *transcript, Role role);

/* The request or answer with this sequence number, or NULL. */
const Record *transcript_find(const Transcript *transcript, RecordKind kind, Role role,
                              uint32_t sequence);

/* Reads a record's bytes back. NULL on a failure. */
GBytes *transcript_payload(const Transcript *transcript, const Record *record, GError **error);

/* Whether a record holds exactly these bytes. */
bool record_holds(const Record *record, GBytes *payload);

/* One hash of an operator's first `count` requests and their answers. */
void transcript_digest(const Transcript *transcript, Role role, uint32_t count,
                       uint8_t digest[HASH_BYTES]);

/* Once this returns, the record outlives the process; after transcript_sync, also a power cut. On a
 * failure the file stays as it was. */
bool transcript_append(Transcript *transcript, RecordKind kind, Role role, GBytes *payload,
                       GError **error);
bool transcript_sync(Transcript *transcript, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Transcript, transcript_close)
