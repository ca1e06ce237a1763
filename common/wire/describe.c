#include "common/wire/describe.h"

#include "common/input/number.h"
#include "common/wire/bytes.h"

static void add_fields(GString *text, const ProtobufCMessage *message, char *const *slots,
                       int indent);

static void add_number(GString *text, double value)
{
    g_autofree char *digits = number_format(value);
    g_string_append_printf(text, " %s", digits);
}

static void add_hex(GString *text, const uint8_t *data, size_t size)
{
    g_autofree char *hex = bytes_to_hex(data, size);
    g_string_append_printf(text, " %s", hex);
}

static void add_vector(GString *text, const double *values, size_t count, char *const *slots,
                       int indent)
{
    size_t slot_count = g_strv_length((char **)slots);
    size_t width = slot_count > 0 && count % slot_count == 0 ? count / slot_count : 0;
    for (size_t i = 0; i < count; i++) {
        if (width > 0 && i % width == 0)
            g_string_append_printf(text, "\n%*s%s:", indent, "", slots[i / width]);
        add_number(text, values[i]);
    }
}

static void add_scalar(GString *text, const ProtobufCFieldDescriptor *field, const void *value)
{
    if (field->type == PROTOBUF_C_TYPE_DOUBLE) {
        add_number(text, *(const double *)value);
    } else if (field->type == PROTOBUF_C_TYPE_BYTES) {
        const ProtobufCBinaryData *bytes = value;
        add_hex(text, bytes->data, bytes->len);
    } else if (field->type == PROTOBUF_C_TYPE_STRING) {
        g_autofree char *escaped = g_strescape(*(const char *const *)value, NULL);
        g_string_append_printf(text, " %s", escaped);
    } else if (field->type == PROTOBUF_C_TYPE_BOOL) {
        g_string_append(text, *(const protobuf_c_boolean *)value ? " yes" : " no");
    } else if (field->type == PROTOBUF_C_TYPE_ENUM &&
               protobuf_c_enum_descriptor_get_value(field->descriptor, *(const int *)value)) {
        g_autofree char *name = g_ascii_strdown(
            protobuf_c_enum_descriptor_get_value(field->descriptor, *(const int *)value)->name, -1);
        g_string_append_printf(text, " %s", name);
    } else {
        g_string_append_printf(text, " %u", *(const uint32_t *)value);
    }
}

static void add_field(GString *text, const ProtobufCFieldDescriptor *field, FieldValues values,
                      char *const *slots, int indent)
{
    if (field->type == PROTOBUF_C_TYPE_MESSAGE) {
        for (size_t i = 0; i < values.count; i++) {
            g_string_append_printf(text, "%*s%s:\n", indent, "", field->name);
            add_fields(text, ((const ProtobufCMessage *const *)values.first)[i], slots, indent + 2);
        }
        return;
    }
    if (values.count == 0 || (field->type == PROTOBUF_C_TYPE_BYTES &&
                              ((const ProtobufCBinaryData *)values.first)->len == 0))
        return;
    g_string_append_printf(text, "%*s%s:", indent, "", field->name);
    if (field->type == PROTOBUF_C_TYPE_DOUBLE && field->label == PROTOBUF_C_LABEL_REPEATED)
        add_vector(text, (const double *)values.first, values.count, slots, indent + 2);
    else
        for (size_t i = 0; i < values.count; i++)
            add_scalar(text, field, values.first + i * values.size);
    g_string_append_c(text, '\n');
}

static void add_fields(GString *text, const ProtobufCMessage *message, char *const *slots,
                       int indent)
{
    for (unsigned i = 0; i < message->descriptor->n_fields; i++) {
        const ProtobufCFieldDescriptor *field = &message->descriptor->fields[i];
        add_field(text, field, message_field(message, field), slots, indent);
    }
    for (unsigned i = 0; i < message->n_unknown_fields; i++) {
        const ProtobufCMessageUnknownField *field = &message->unknown_fields[i];
        g_string_append_printf(text, "%*sunknown field %u:", indent, "", field->tag);
        add_hex(text, field->data, field->len);
        g_string_append_c(text, '\n');
    }
}

void describe_message(GString *text, GBytes *bytes, char *const *slots)
{
    g_autoptr(Message) message = message_unpack(bytes);
    if (message) {
        add_fields(text, &message->base, slots, 2);
        return;
    }
    g_string_append(text, "  undecodable bytes:");
    add_hex(text, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    g_string_append_c(text, '\n');
}

char *describe_briefly(GBytes *bytes)
{
    g_autoptr(Message) message = message_unpack(bytes);
    if (!message || !message_kind(message))
        return g_strdup("undecodable");
    return g_strescape(message->note ? message->note->step : message_kind(message), NULL);
}

const char *describe_reason(Reason reason)
{
    switch (reason) {
    case WIRE__REFUSAL__REASON__OTHER_VERSION:
        return "speaks another version of the protocol";
    case WIRE__REFUSAL__REASON__OTHER_STUDY:
        return "holds a different study";
    case WIRE__REFUSAL__REASON__WRONG_ROLE:
        return "uses a key that the coordinator holds for another role";
    case WIRE__REFUSAL__REASON__NO_CONSENT:
        return "does not consent to joint-cost";
    case WIRE__REFUSAL__REASON__ROUND_CAP:
        return "has answered as many rounds as its max_rounds allows";
    case WIRE__REFUSAL__REASON__NOT_APPROVED:
        return "did not approve its answer";
    case WIRE__REFUSAL__REASON__ADMM_ONLY:
        return "sends only quantities, as its config says 'method: admm'";
    case WIRE__REFUSAL__REASON__NO_ADMM:
        return "runs a release that is too old for 'method: admm'";
    case WIRE__REFUSAL__REASON__NO_DEAL:
        return "does not consent to this step: see 'compare' and 'side_payment' in its config";
    case WIRE__REFUSAL__REASON__DECLINED:
        return "declines to sign";
    default:
        return "has withdrawn from the study";
    }
}
