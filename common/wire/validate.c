/* message_read: the checks on a single message. No error repeats a text that the peer chose. */
#include "common/wire/bytes.h"
#include "common/wire/keys.h"
#include "common/wire/message.h"
#include "common/wire/notes.h"
#include "common/wire/publication.h"

#include <math.h>

enum { LONGEST_WORD = 32 };

static bool check_fields(const ProtobufCMessage *message, GError **error);

static bool is_word(const char *text)
{
    size_t length = strlen(text);
    return length > 0 && length <= LONGEST_WORD &&
           strspn(text, "abcdefghijklmnopqrstuvwxyz_") == length;
}

static bool check_value(const ProtobufCFieldDescriptor *field, const void *value, GError **error)
{
    switch (field->type) {
    case PROTOBUF_C_TYPE_DOUBLE:
        return fabs(*(const double *)value) <= LARGEST_VALUE ||
               message_refuse(error, "malformed: '%s' is not finite, or too large", field->name);
    case PROTOBUF_C_TYPE_UINT32:
        return *(const uint32_t *)value < INT_MAX ||
               message_refuse(error, "malformed: '%s' is too large", field->name);
    case PROTOBUF_C_TYPE_ENUM:
        return (*(const int *)value != 0 &&
                protobuf_c_enum_descriptor_get_value(field->descriptor, *(const int *)value)) ||
               message_refuse(error, "malformed: '%s' has no known value", field->name);
    case PROTOBUF_C_TYPE_STRING:
        return is_word(*(const char *const *)value) ||
               message_refuse(error, "malformed: '%s' is not a short word", field->name);
    case PROTOBUF_C_TYPE_MESSAGE:
        return check_fields(*(const ProtobufCMessage *const *)value, error);
    default:
        return true;
    }
}

/* publication_fits checks these. */
static bool is_users_text(const ProtobufCMessage *message, const ProtobufCFieldDescriptor *field)
{
    return message->descriptor == &wire__build__descriptor &&
           (field->offset == offsetof(Wire__Build, id) ||
            field->offset == offsetof(Wire__Build, period));
}

static bool check_fields(const ProtobufCMessage *message, GError **error)
{
    if (message->n_unknown_fields > 0)
        return message_refuse(error, "malformed: it has an unknown field");
    for (unsigned i = 0; i < message->descriptor->n_fields; i++) {
        const ProtobufCFieldDescriptor *field = &message->descriptor->fields[i];
        FieldValues values = message_field(message, field);
        if (is_users_text(message, field))
            continue;
        for (size_t k = 0; k < values.count; k++)
            if (!check_value(field, values.first + k * values.size, error))
                return false;
    }
    return true;
}

static uint64_t take_varint(const uint8_t **next, const uint8_t *end)
{
    uint64_t value = 0;
    for (unsigned shift = 0; *next < end; shift += 7) {
        uint8_t byte = *(*next)++;
        value |= shift < 64 ? (uint64_t)(byte & 0x7f) << shift : 0;
        if (byte < 0x80)
            break;
    }
    return value;
}

/* protobuf-c cuts a text at a zero byte, so what follows would pass every check, and show in no
 * audit. This walks the bytes of a message that it has decoded. */
static bool check_texts(const ProtobufCMessageDescriptor *type, const uint8_t *next,
                        const uint8_t *end, GError **error)
{
    while (next < end) {
        uint64_t key = take_varint(&next, end);
        ProtobufCWireType wire = key & 7;
        uint64_t size = wire == PROTOBUF_C_WIRE_TYPE_64BIT   ? sizeof(uint64_t)
                        : wire == PROTOBUF_C_WIRE_TYPE_32BIT ? sizeof(uint32_t)
                                                             : take_varint(&next, end);
        size = wire == PROTOBUF_C_WIRE_TYPE_VARINT ? 0 : MIN(size, (uint64_t)(end - next));
        const ProtobufCFieldDescriptor *field =
            protobuf_c_message_descriptor_get_field(type, (unsigned)(key >> 3));
        if (field && field->type == PROTOBUF_C_TYPE_STRING && memchr(next, 0, size))
            return message_refuse(error, "malformed: '%s' holds a zero byte", field->name);
        if (field && field->type == PROTOBUF_C_TYPE_MESSAGE &&
            !check_texts(field->descriptor, next, next + size, error))
            return false;
        next += size;
    }
    return true;
}

static bool check_header(const Message *message, const Study *study, Role sender, GError **error)
{
    if (message->version == 0 || message->study.len != STUDY_HASH_BYTES ||
        message->sender < WIRE__PARTY__ELECTRICITY || message->sender > WIRE__PARTY__COORDINATOR)
        return message_refuse(error, "malformed: it lacks a version, a sender or a study");
    if (message->sender != (Wire__Party)(sender + 1))
        g_set_error(error, MESSAGE_ERROR, MESSAGE_WRONG_ROLE,
                    "wrong role: the key of %s was used to speak as %s", role_name(sender),
                    role_name((Role)(message->sender - 1)));
    else if (message->version != PROTOCOL_VERSION)
        g_set_error(error, MESSAGE_ERROR, MESSAGE_OTHER_VERSION,
                    "%s speaks protocol version %u, and this release version %d", role_name(sender),
                    message->version, PROTOCOL_VERSION);
    else if (memcmp(message->study.data, study->hash, STUDY_HASH_BYTES) != 0)
        g_set_error(error, MESSAGE_ERROR, MESSAGE_OTHER_STUDY,
                    "%s holds a different study; compare study.yaml, both outage registers and any "
                    "--set study.KEY",
                    role_name(sender));
    else
        return true;
    return false;
}

static bool comparison_fits(const Wire__Comparison *comparison)
{
    const Wire__SidePayment *payment = comparison ? comparison->side_payment : NULL;
    return !payment || (comparison->ending == WIRE__COMPARISON__ENDING__MADE &&
                        (payment->exists || payment->amount == 0));
}

static bool outcome_fits(const Wire__Outcome *outcome, const Study *study)
{
    return comparison_fits(outcome->comparison) && outcome->progress &&
           outcome->slot <= (uint32_t)study->slot_count &&
           outcome->n_price == outcome->n_quantity &&
           (outcome->n_quantity == 0 || outcome->n_quantity == (size_t)study_entry_count(study)) &&
           outcome->electricity_exchanges.len == HASH_BYTES &&
           outcome->gas_exchanges.len == HASH_BYTES;
}

static bool is_nonce(ProtobufCBinaryData nonce)
{
    return nonce.len == 0 || nonce.len == NONCE_BYTES;
}

static bool is_run(ProtobufCBinaryData run)
{
    return run.len == 0 || run.len == RUN_BYTES;
}

static bool request_fits(const Message *message, const Study *study)
{
    if (message->abandon)
        return message->round == 0;
    if (message->invitation)
        return message->invitation->gap >= 0 && message->invitation->gap < 1 &&
               is_run(message->invitation->replaces) &&
               !(message->invitation->admm && message->invitation->joint_cost);
    if (message->start)
        return is_nonce(message->start->gas_nonce) &&
               message->start->revision <= PROTOCOL_REVISION &&
               message->start->electricity_nonce.len == message->start->gas_nonce.len;
    if (message->outcome)
        return outcome_fits(message->outcome, study);
    return message->signatures && message->signatures->electricity.len == SIGNATURE_BYTES &&
           message->signatures->gas.len == SIGNATURE_BYTES &&
           message->signatures->coordinator.len == SIGNATURE_BYTES;
}

static bool answer_fits(const Message *message, const Study *study)
{
    if (message->publication)
        return publication_fits(message->publication, study);
    if (message->acceptance)
        return is_nonce(message->acceptance->nonce);
    if (message->signature)
        return message->signature->signature.len == SIGNATURE_BYTES;
    return message->receipt || message->abandoned;
}

static bool check_body(const Message *message, const Study *study, Role sender, Role receiver,
                       GError **error)
{
    if (!message_kind(message))
        return message_refuse(error, "malformed: it must have exactly one body");
    if (message->hello &&
        (message->hello->revision <= FIRST_REVISION || !is_run(message->hello->lost_run)))
        return message_refuse(error, "malformed: its hello has a wrong revision or length");
    if (message->hello || message->heartbeat || message->refusal)
        return (message->run.len == 0 && message->round == 0) ||
               message_refuse(error, "malformed: a %s has no run or round", message_kind(message));
    if (message->run.len != RUN_BYTES || message->sequence == 0)
        return message_refuse(error, "malformed: it lacks a run or a sequence number");
    bool answer = sender != ROLE_COORDINATOR;
    if (message->note)
        return notes_check(message->note, study, answer ? sender : receiver, answer, error);
    return (answer ? answer_fits(message, study) : request_fits(message, study)) ||
           message_refuse(error, "malformed: its %s has wrong lengths, or is not for %s to send",
                          message_kind(message), role_name(sender));
}

Message *message_read(GBytes *bytes, const Study *study, Role sender, Role receiver, GError **error)
{
    size_t size = g_bytes_get_size(bytes);
    size_t limit = message_size_limit(study);
    size_t room = sender == ROLE_COORDINATOR ? 0 : PUBLICATION_ROOM;
    g_autoptr(Message) message = size <= limit + room ? message_unpack(bytes) : NULL;
    if (size > limit && !(message && message->publication)) {
        message_refuse(error, "oversized: %zu bytes, where this study needs at most %zu", size,
                       limit);
        return NULL;
    }
    if (!message) {
        message_refuse(error, "malformed: it cannot be decoded");
        return NULL;
    }
    const uint8_t *data = g_bytes_get_data(bytes, NULL);
    if (!check_header(message, study, sender, error) || !check_fields(&message->base, error) ||
        !check_texts(message->base.descriptor, data, data + g_bytes_get_size(bytes), error) ||
        !check_body(message, study, sender, receiver, error))
        return NULL;
    return g_steal_pointer(&message);
}
