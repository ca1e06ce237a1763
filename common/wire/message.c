#include "common/wire/message.h"

enum { ROOM_BESIDES_VECTORS = 4096 };

G_DEFINE_QUARK(coplan_message_error, message_error)

size_t message_size_limit(const Study *study)
{
    size_t vectors = VECTOR_COUNT * sizeof(double) * (size_t)study_entry_count(study);
    return MIN(vectors + ROOM_BESIDES_VECTORS, (size_t)MESSAGE_LIMIT);
}

ProtobufCBinaryData message_bytes(const uint8_t *data, size_t size)
{
    return (ProtobufCBinaryData){data ? size : 0, (uint8_t *)data};
}

bool message_names_run(ProtobufCBinaryData field, const uint8_t *run)
{
    return field.len == RUN_BYTES && memcmp(field.data, run, RUN_BYTES) == 0;
}

Message message_header(const Study *study, Role sender, const uint8_t *run, uint32_t sequence)
{
    Message message = WIRE__MESSAGE__INIT;
    message.version = PROTOCOL_VERSION;
    message.sender = (Wire__Party)(sender + 1);
    message.study = message_bytes(study->hash, STUDY_HASH_BYTES);
    message.run = message_bytes(run, RUN_BYTES);
    message.sequence = sequence;
    return message;
}

GBytes *message_pack(const Message *message)
{
    size_t size = wire__message__get_packed_size(message);
    uint8_t *data = g_malloc(size);
    wire__message__pack(message, data);
    return g_bytes_new_take(data, size);
}

GBytes *message_pack_hello(const Study *study, Role sender, const uint8_t *lost_run)
{
    Message message = message_header(study, sender, NULL, 0);
    Wire__Hello hello = WIRE__HELLO__INIT;
    hello.revision = PROTOCOL_REVISION;
    hello.lost_run = message_bytes(lost_run, RUN_BYTES);
    message.hello = &hello;
    return message_pack(&message);
}

GBytes *message_pack_heartbeat(const Study *study, Role sender, uint32_t sequence, bool working)
{
    Message message = message_header(study, sender, NULL, sequence);
    Wire__Heartbeat heartbeat = WIRE__HEARTBEAT__INIT;
    heartbeat.working = working;
    message.heartbeat = &heartbeat;
    return message_pack(&message);
}

GBytes *message_pack_abandon(const Study *study, const uint8_t *run, uint32_t sequence)
{
    Message message = message_header(study, ROLE_COORDINATOR, run, sequence);
    Wire__Abandon abandon = WIRE__ABANDON__INIT;
    message.abandon = &abandon;
    return message_pack(&message);
}

GBytes *message_pack_refusal(const Study *study, Role sender, uint32_t sequence, Reason reason)
{
    Message message = message_header(study, sender, NULL, sequence);
    Wire__Refusal refusal = WIRE__REFUSAL__INIT;
    refusal.reason = reason;
    message.refusal = &refusal;
    return message_pack(&message);
}

Reason reason_for_revision(Reason reason, int revision)
{
    if (reason == WIRE__REFUSAL__REASON__DECLINED)
        return revision > FIRST_REVISION ? reason : WIRE__REFUSAL__REASON__NOT_APPROVED;
    return reason > WIRE__REFUSAL__REASON__WITHDRAWN && revision < ADMM_REVISION
               ? WIRE__REFUSAL__REASON__WITHDRAWN
               : reason;
}

bool reason_is_bad_input(Reason reason)
{
    return reason <= WIRE__REFUSAL__REASON__NO_CONSENT ||
           (reason > WIRE__REFUSAL__REASON__WITHDRAWN && reason != WIRE__REFUSAL__REASON__DECLINED);
}

Message *message_unpack(GBytes *bytes)
{
    gsize size = 0;
    const uint8_t *data = g_bytes_get_data(bytes, &size);
    return wire__message__unpack(NULL, size, data);
}

void message_destroy(Message *message)
{
    if (message)
        wire__message__free_unpacked(message, NULL);
}

static size_t value_size(ProtobufCType type)
{
    switch (type) {
    case PROTOBUF_C_TYPE_DOUBLE:
        return sizeof(double);
    case PROTOBUF_C_TYPE_BYTES:
        return sizeof(ProtobufCBinaryData);
    case PROTOBUF_C_TYPE_STRING:
    case PROTOBUF_C_TYPE_MESSAGE:
        return sizeof(void *);
    default:
        return sizeof(uint32_t);
    }
}

FieldValues message_field(const ProtobufCMessage *message, const ProtobufCFieldDescriptor *field)
{
    const char *base = (const char *)message;
    FieldValues values = {base + field->offset, 1, value_size(field->type)};
    if (field->label == PROTOBUF_C_LABEL_REPEATED) {
        values.count = *(const size_t *)(base + field->quantifier_offset);
        values.first = *(const char *const *)values.first;
    } else if (field->type == PROTOBUF_C_TYPE_MESSAGE && !*(void *const *)values.first) {
        values.count = 0;
    }
    return values;
}

const char *message_kind(const Message *message)
{
    const char *kind = NULL;
    for (unsigned i = 0; i < wire__message__descriptor.n_fields; i++) {
        const ProtobufCFieldDescriptor *field = &wire__message__descriptor.fields[i];
        if (field->type != PROTOBUF_C_TYPE_MESSAGE || !message_field(&message->base, field).count)
            continue;
        if (kind)
            return NULL;
        kind = field->name;
    }
    return kind;
}

int message_revision(const Wire__Start *start)
{
    return MAX((int)start->revision, FIRST_REVISION);
}

bool message_answers(const Message *answer, const Message *request)
{
    if (!message_names_run(answer->run, request->run.data) ||
        answer->sequence != request->sequence || answer->round != request->round)
        return false;
    if (request->invitation)
        return answer->acceptance &&
               (answer->acceptance->nonce.len > 0) == (request->invitation->joint_cost != 0);
    if (answer->abandoned)
        return request->note && step_may_be_abandoned(step_named(request->note->step));
    if (request->note)
        return answer->note && g_str_equal(answer->note->step, request->note->step);
    if (answer->publication)
        return request->signatures != NULL;
    return request->outcome ? answer->signature != NULL : answer->receipt != NULL;
}

bool message_refuse(GError **error, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    g_propagate_error(error, g_error_new_valist(MESSAGE_ERROR, MESSAGE_INVALID, format, values));
    va_end(values);
    return false;
}
