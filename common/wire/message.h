/* Messages as bytes, and the checks that one passes before anything uses it. */
#pragma once

#include "common/study/note.h"
#include "proto/wire.pb-c.h"

enum { PROTOCOL_VERSION = 1, RUN_BYTES = 16, MESSAGE_LIMIT = 1 << 30 };

/* A run's second request is `start`, and its last two are the outcome and the signatures. */
enum { START_SEQUENCE = 2, SIGNING_EXCHANGES = 2 };

/* The largest magnitude of a number on the wire. */
#define LARGEST_VALUE 1e20

typedef Wire__Message Message;
typedef Wire__Refusal__Reason Reason;

/* Why a message is refused. */
#define MESSAGE_ERROR message_error_quark()
typedef enum {
    MESSAGE_INVALID,
    MESSAGE_OTHER_VERSION,
    MESSAGE_OTHER_STUDY,
    MESSAGE_WRONG_ROLE,
} MessageError;
GQuark message_error_quark(void);

/* The size that no message of this study reaches, but for a publication. */
size_t message_size_limit(const Study *study);

/* A message without a body. It borrows the study's hash and `run`, which may be NULL. */
Message message_header(const Study *study, Role sender, const uint8_t *run, uint32_t sequence);

GBytes *message_pack(const Message *message);
GBytes *message_pack_hello(const Study *study, Role sender, const uint8_t *lost_run);
GBytes *message_pack_heartbeat(const Study *study, Role sender, uint32_t sequence, bool working);
GBytes *message_pack_abandon(const Study *study, const uint8_t *run, uint32_t sequence);
GBytes *message_pack_refusal(const Study *study, Role sender, uint32_t sequence, Reason reason);

/* The reason itself, or one that a party of an earlier revision can read in its place. */
Reason reason_for_revision(Reason reason, int revision);

/* Whether a refusal shows that a party is set up wrongly. */
bool reason_is_bad_input(Reason reason);

/* Decodes without any check: only for showing. NULL if the bytes are no message at all. */
Message *message_unpack(GBytes *bytes);

/* Decodes a message from `sender` to `receiver`, and checks all that does not depend on the
 * messages before it. NULL, with a MESSAGE_ERROR, if it fails. */
Message *message_read(GBytes *bytes, const Study *study, Role sender, Role receiver,
                      GError **error);

/* For what message_unpack and message_read return. */
void message_destroy(Message *message);

/* The name of its body, such as "note"; NULL unless it has exactly one. */
const char *message_kind(const Message *message);

/* The revision of the run that a `start` begins. */
int message_revision(const Wire__Start *start);

/* Whether `answer` has the run, sequence, round, body and step that `request` calls for. */
bool message_answers(const Message *answer, const Message *request);

/* Sets a MESSAGE_INVALID error and returns false. */
bool message_refuse(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Whether a field names this run. */
bool message_names_run(ProtobufCBinaryData field, const uint8_t *run);

/* A field that borrows `data`. */
ProtobufCBinaryData message_bytes(const uint8_t *data, size_t size);

/* The values of any field, found through its descriptor: `count` of them, `size` bytes each. */
typedef struct {
    const char *first;
    size_t count;
    size_t size;
} FieldValues;
FieldValues message_field(const ProtobufCMessage *message, const ProtobufCFieldDescriptor *field);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Message, message_destroy)
