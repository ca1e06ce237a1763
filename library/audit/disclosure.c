#include "library/audit/disclosure.h"

#include "common/wire/describe.h"

static bool is_message(const Record *record)
{
    return record->kind != RECORD_HEADER && record->kind != RECORD_DECISION;
}

bool disclosure_print(FILE *stream, const Evidence *evidence, bool received, GError **error)
{
    Role own = evidence->preamble.role;
    g_autofree char *links = g_strjoinv(" ", evidence->preamble.links);
    (void)fprintf(stream,
                  "Messages of %s. A vector has a line for each slot, with the links: %s\n\n",
                  role_name(own), links);
    for (int i = 0; i < transcript_count(evidence->transcript); i++) {
        const Record *record = transcript_record(evidence->transcript, i);
        bool sent = evidence_sent(evidence, record);
        if (!is_message(record) || !(sent || received))
            continue;
        g_autoptr(GBytes) bytes = transcript_payload(evidence->transcript, record, error);
        if (!bytes)
            return false;
        g_autoptr(GDateTime) time = g_date_time_new_from_unix_utc(record->time / G_USEC_PER_SEC);
        g_autofree char *stamp = time ? g_date_time_format_iso8601(time) : NULL;
        g_autofree char *kind = describe_briefly(bytes);
        g_autoptr(GString) text = g_string_new("");
        describe_message(text, bytes, evidence->preamble.slots);
        (void)fprintf(stream, "record %d, %s: %s %s: %s, %u bytes\n%s\n", i + 1,
                      stamp ? stamp : "?", sent ? "sent to" : "received from",
                      role_name(own == ROLE_COORDINATOR ? record->role : ROLE_COORDINATOR), kind,
                      record->size, text->str);
    }
    return true;
}

static void add_name(GPtrArray *names, const char *name)
{
    g_autofree char *escaped = g_strescape(name, NULL);
    if (!g_ptr_array_find_with_equal_func(names, escaped, g_str_equal, NULL))
        g_ptr_array_add(names, g_steal_pointer(&escaped));
}

static void add_vector_names(GPtrArray *names, const Message *message)
{
    if (!message || message->base.n_unknown_fields > 0) {
        add_name(names, "(unreadable)");
        return;
    }
    for (size_t i = 0; message->note && i < message->note->n_vectors; i++)
        add_name(names, message->note->vectors[i]->name);
    if (message->note && message->note->masked.len > 0)
        add_name(names, "masked");
    if (message->publication)
        add_name(names, "builds");
    if (message->outcome && message->outcome->n_quantity > 0) {
        add_name(names, note_vector_name(VECTOR_QUANTITY));
        add_name(names, note_vector_name(VECTOR_PRICE));
    }
}

/* The names of all vectors in the messages that were sent, or in those received. */
static char *list_vectors(const Evidence *evidence, bool sent)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    for (int i = 0; i < transcript_count(evidence->transcript); i++) {
        const Record *record = transcript_record(evidence->transcript, i);
        if (!is_message(record) || evidence_sent(evidence, record) != sent)
            continue;
        g_autoptr(GBytes) bytes = transcript_payload(evidence->transcript, record, NULL);
        g_autoptr(Message) message = bytes ? message_unpack(bytes) : NULL;
        add_vector_names(names, message);
    }
    if (names->len == 0)
        add_name(names, "none");
    g_ptr_array_add(names, NULL);
    return g_strjoinv(", ", (char **)names->pdata);
}

void disclosure_summarise(FILE *stream, const Evidence *evidence)
{
    const Transcript *transcript = evidence->transcript;
    int counts[2] = {0};
    size_t sizes[2] = {0};
    for (int i = 0; i < transcript_count(transcript); i++) {
        const Record *record = transcript_record(transcript, i);
        counts[evidence_sent(evidence, record)] += is_message(record);
        sizes[evidence_sent(evidence, record)] += is_message(record) ? record->size : 0;
    }
    g_autofree char *last = bytes_to_hex(
        transcript_record(transcript, transcript_count(transcript) - 1)->chain, HASH_BYTES);
    g_autofree char *sent = list_vectors(evidence, true);
    g_autofree char *received = list_vectors(evidence, false);
    (void)fprintf(stream,
                  "%s (%s)\n  sent %d messages (%zu bytes), received %d (%zu bytes)\n"
                  "  vectors sent: %s\n  vectors received: %s\n  last hash: %s\n",
                  role_name(evidence->preamble.role), transcript_file(transcript), counts[1],
                  sizes[1], counts[0], sizes[0], sent, received, last);
    for (Role role = 0; role <= ROLE_COORDINATOR; role++) {
        g_autofree char *key = bytes_to_hex(evidence->preamble.keys[role], KEY_BYTES);
        (void)fprintf(stream, "  key of %s: %s\n", role_name(role), key);
    }
}
