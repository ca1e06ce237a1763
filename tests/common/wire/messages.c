#include "common/wire/describe.h"
#include "common/wire/notes.h"
#include "tests/common/wire/sample.h"

static const uint8_t run[RUN_BYTES] = {7};

static GBytes *gas_answer(const Study *study)
{
    Note note = {.step = STEP_OPEN, .flags = FLAG_DONE | FLAG_LIMIT, .slot = -1};
    note.vectors[VECTOR_QUANTITY] = (double[]){0.1, 250};
    note.vectors[VECTOR_PRICE] = (double[]){-3, 1e-300};
    return notes_pack(message_header(study, ROLE_GAS, run, 3), &note, study, NULL);
}

static const char *verdict(GBytes *bytes, const Study *study, Role sender)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(Message) message = message_read(
        bytes, study, sender, sender == ROLE_COORDINATOR ? ROLE_GAS : ROLE_COORDINATOR, &error);
    g_bytes_unref(bytes);
    return message ? "accepted" : test_text("%s", error->message);
}

Test(messages, a_note_arrives_exactly)
{
    const Study *study = sample_study("{id: L, tariff: 1}", "0.01");
    g_autoptr(GBytes) bytes = gas_answer(study);
    g_autoptr(Message) message = message_read(bytes, study, ROLE_GAS, ROLE_COORDINATOR, NULL);
    g_autoptr(Note) note = notes_unpack(message->note, study);
    cr_assert(note->step == STEP_OPEN && note->flags == (FLAG_DONE | FLAG_LIMIT) &&
              note->slot == -1);
    cr_assert(note->vectors[VECTOR_QUANTITY][0] == 0.1 && note->vectors[VECTOR_PRICE][1] == 1e-300);
    cr_assert(!note->vectors[VECTOR_PENALTY] && !note->has_masked);

    g_autoptr(GString) text = g_string_new("");
    describe_message(text, bytes, (char *[]){"first", "second", NULL});
    assert_contains(text->str, "flags: done limit");
    assert_contains(text->str, "first: 0.1\n        second: 250\n");
}

Test(messages, nothing_hides_behind_a_zero_byte_in_a_text)
{
    const Study *study = sample_study("{id: L, tariff: 1}", "0.01");
    g_autoptr(GBytes) bytes = gas_answer(study);
    g_autoptr(Message) message = message_unpack(bytes);
    Wire__Note note = *message->note;
    Message longer = *message;
    longer.note = &note;
    note.step = "open-secret";
    gsize size = 0;
    char *data = g_bytes_unref_to_data(message_pack(&longer), &size);
    *(char *)memmem(data, size, "-secret", strlen("-secret")) = 0;
    const char *found = verdict(g_bytes_new_take(data, size), study, ROLE_GAS);
    assert_contains(found, "'step' holds a zero byte");
}

/* The change is made to a shallow copy, so that what it points to need not be owned. */
#define ASSERT_REFUSED(change, text)                                                               \
    do {                                                                                           \
        g_autoptr(GBytes) bytes = gas_answer(study);                                               \
        g_autoptr(Message) good = message_unpack(bytes);                                           \
        Message bad = *good;                                                                       \
        Wire__Note note = *good->note;                                                             \
        bad.note = &note;                                                                          \
        change;                                                                                    \
        const char *found = verdict(message_pack(&bad), study, ROLE_GAS);                          \
        assert_contains(found, text);                                                              \
    } while (0)

Test(messages, every_field_is_checked)
{
    const Study *study = sample_study("{id: L, tariff: 1}", "0.01");
    Wire__Receipt receipt = WIRE__RECEIPT__INIT;
    Wire__Progress progress = progress_pack("search", 0, NAN);
    ASSERT_REFUSED((void)0, "accepted");
    ASSERT_REFUSED(bad.study.len = 31, "lacks a version");
    ASSERT_REFUSED(bad.sender = (Wire__Party)9, "lacks a version");
    ASSERT_REFUSED(bad.run.len = 0, "lacks a run");
    ASSERT_REFUSED(bad.sequence = 0, "lacks a run");
    ASSERT_REFUSED(bad.round = UINT32_MAX, "'round' is too large");
    ASSERT_REFUSED(bad.note = NULL, "exactly one body");
    ASSERT_REFUSED(bad.receipt = &receipt, "exactly one body");
    ASSERT_REFUSED(note.step = "gossip", "unknown step");
    ASSERT_REFUSED(note.step = "Bus 12", "not a short word");
    ASSERT_REFUSED(note.step = "bid", "not what step 'bid' holds");
    ASSERT_REFUSED(note.slot = 3, "no slot 3");
    ASSERT_REFUSED(note.n_vectors = 1, "not what step 'open' holds");
    ASSERT_REFUSED(note.progress = &progress, "not what step 'open' holds");
    ASSERT_REFUSED(note.masked = bad.study, "not what step 'open' holds");
    ASSERT_REFUSED(note.masked = bad.run, "'masked' has the wrong length");
    ASSERT_REFUSED(note.flags[0][0] = 'x', "unknown or repeated flag");
    ASSERT_REFUSED(memcpy(note.vectors[0]->name, "price", 6), "unknown or repeated vector");
    ASSERT_REFUSED(note.vectors[1]->values[1] = -INFINITY, "not finite");
    ASSERT_REFUSED(note.vectors[1]->values[1] = 1e21, "too large");
}

Test(messages, nothing_rides_along_in_an_unknown_field)
{
    const Study *study = sample_study("{id: L, tariff: 1}", "0.01");
    GByteArray *longer = g_bytes_unref_to_array(gas_answer(study));
    g_byte_array_append(longer, (const guint8 *)"\xfa\x01\x02hi", 5);
    g_autoptr(GBytes) bytes = g_byte_array_free_to_bytes(longer);
    const char *found = verdict(g_bytes_ref(bytes), study, ROLE_GAS);
    assert_contains(found, "unknown field");
    g_autoptr(GString) text = g_string_new("");
    describe_message(text, bytes, (char *[]){NULL});
    assert_contains(text->str, "unknown field 31: 026869");
}

Test(messages, only_the_coordinator_invites)
{
    const Study *study = sample_study("{id: L, tariff: 1}", "0.01");
    Wire__Invitation invitation = WIRE__INVITATION__INIT;
    for (Role sender = ROLE_GAS; sender <= ROLE_COORDINATOR; sender++) {
        Message message = message_header(study, sender, run, 1);
        message.invitation = &invitation;
        const char *found = verdict(message_pack(&message), study, sender);
        assert_contains(found, sender == ROLE_GAS ? "not for gas to send" : "accepted");
    }
}

Test(messages, the_protocol_page_names_every_step_vector_and_flag)
{
    const char *page = test_read(test_project("docs"), "protocol.md");
    for (Step step = 0; step < STEP_COUNT; step++)
        assert_contains(page, test_text("`%s`", step_name(step)));
    for (NoteVector vector = 0; vector < VECTOR_COUNT; vector++)
        assert_contains(page, test_text("`%s`", note_vector_name(vector)));
    for (unsigned flag = 1; flag & FLAG_ALL; flag <<= 1)
        assert_contains(page, test_text("`%s`", note_flag_name((NoteFlag)flag)));
}

Test(messages, revision_2_is_checked_too)
{
    const Study *study = sample_study("{id: L, tariff: 1}", "0.01");
    assert_contains(verdict(message_pack_hello(study, ROLE_GAS, run), study, ROLE_GAS), "accepted");
    assert_contains(verdict(message_pack_abandon(study, run, 3), study, ROLE_COORDINATOR),
                    "accepted");
    Wire__Hello hello = WIRE__HELLO__INIT;
    Wire__Abandon abandon = WIRE__ABANDON__INIT;
    Wire__Abandoned abandoned = WIRE__ABANDONED__INIT;
    ASSERT_REFUSED((bad.note = NULL, bad.abandon = &abandon), "not for gas to send");
    ASSERT_REFUSED((bad.note = NULL, bad.hello = &hello), "wrong revision");
    hello.revision = PROTOCOL_REVISION + 1;
    ASSERT_REFUSED((bad.note = NULL, bad.hello = &hello, bad.run.len = 0), "accepted");
    hello.lost_run = message_bytes(run, RUN_BYTES - 1);
    ASSERT_REFUSED((bad.note = NULL, bad.hello = &hello, bad.run.len = 0), "or length");

    Message request = message_header(study, ROLE_COORDINATOR, run, 3);
    Wire__Start start = WIRE__START__INIT;
    start.revision = PROTOCOL_REVISION + 1;
    request.start = &start;
    assert_contains(verdict(message_pack(&request), study, ROLE_COORDINATOR), "malformed");

    Message answer = message_header(study, ROLE_GAS, run, 3);
    answer.abandoned = &abandoned;
    cr_assert(!message_answers(&answer, &request));
    request.start = NULL;
    request.note = &(Wire__Note){.step = "quote"};
    cr_assert(message_answers(&answer, &request));
    request.note->step = "finish";
    cr_assert(!message_answers(&answer, &request));
}
