/* Restarts that solve nothing again, and what happens if that is not possible. */
#include "common/daemon/snapshot_file.h"
#include "common/version.h"
#include "tests/common/daemon/relay.h"

#include <signal.h>

static bool is_late_request(const Passage *passage)
{
    return !passage->upward && passage->role == ROLE_GAS && passage->message->sequence >= 10 &&
           passage->message->note;
}

static Relay *run_half(Deployment *deployment)
{
    Relay *relay = relay_new(deployment);
    deployment_start(deployment);
    g_auto(Passage) held = {0};
    relay_until(relay, is_late_request, &held);
    EACH_PARTY (role)
        cr_assert_eq(process_end(&deployment->members[role].process, SIGTERM), 0);
    return relay;
}

static const char *stored_release(const Member *member)
{
    return test_string(test_json(member->out, "checkpoint.json"), "release");
}

static void set_checkpoint(const Member *member, const char *release)
{
    json_t *json = test_json(member->out, "checkpoint.json");
    json_object_set_new(json, "release", json_string(release));
    json_object_set_new(json, "records", json_integer(0));
    cr_assert(json_dump_file(json, test_path(member->out, "checkpoint.json"), 0) == 0);
}

/* As if other arithmetic had made the first note of this kind that has vectors. */
static void change_last_digits(const Member *member, RecordKind kind)
{
    const char *file = test_path(member->out, TRANSCRIPT_FILE);
    g_autoptr(Transcript) before = transcript_open(file, false, NULL);
    cr_assert(remove(file) == 0);
    g_autoptr(Transcript) after = transcript_open(file, true, NULL);
    bool changed = false;
    for (int i = 0; i < transcript_count(before); i++) {
        const Record *record = transcript_record(before, i);
        g_autoptr(GBytes) bytes = transcript_payload(before, record, NULL);
        g_autoptr(Message) message =
            record->kind == kind && !changed ? message_unpack(bytes) : NULL;
        if (message && message->note && message->note->n_vectors > 0) {
            message->note->vectors[0]->values[0] += 1e-9;
            g_bytes_unref(bytes);
            bytes = message_pack(message);
            changed = true;
        }
        cr_assert(transcript_append(after, record->kind, record->role, bytes, NULL));
    }
    set_checkpoint(member, "0.0.7");
}

Test(snapshots, another_release_goes_on_in_the_same_run_and_is_stored_only_then)
{
    Deployment *deployment = deployment_new(planted_case());
    g_autoptr(Relay) relay = run_half(deployment);
    Member *gas = &deployment->members[ROLE_GAS];
    set_checkpoint(gas, "0.0.7");
    g_autoptr(Transcript) transcript =
        transcript_open(test_path(gas->out, TRANSCRIPT_FILE), true, NULL);
    const char *text = test_text("{\"search\": %d}", SEARCH_REVISION + 1);
    g_autoptr(GBytes) handover = g_bytes_new(text, strlen(text));
    cr_assert(transcript_append(transcript, RECORD_DECISION, ROLE_GAS, handover, NULL));
    member_start(gas, NULL, 0);
    WAIT_UNTIL(file_has(gas->process.log, "the coordinator decides how it goes on"));
    cr_assert_eq(process_end(&gas->process, SIGTERM), 0);
    cr_assert_str_eq(stored_release(gas), "0.0.7");

    deployment_start(deployment);
    relay_finish(relay, 0);
    assert_contains(process_log(&gas->process), "going on from the snapshot at answer 9");
    EACH_PARTY (role) {
        cr_assert(!file_has(deployment->members[role].process.log, "new run"));
        cr_assert(!file_has(deployment->members[role].process.log, "through the transcript"));
    }
    cr_assert_str_eq(stored_release(gas), COPLAN_VERSION);
    assert_deployment_reached_plan(deployment);
}

Test(snapshots, a_damaged_one_is_named_and_the_transcript_takes_its_place)
{
    Deployment *deployment = deployment_new(planted_case());
    g_autoptr(Relay) relay = run_half(deployment);
    for (Role role = 0; role < ROLE_COORDINATOR; role++)
        cr_assert(truncate(test_path(deployment->members[role].out, SNAPSHOT_FILE), 500) == 0);
    deployment_start(deployment);
    relay_finish(relay, 0);
    assert_contains(process_log(&deployment->members[ROLE_GAS].process), "snapshot.bin is damaged");
    assert_deployment_undisturbed(deployment);
}

static void expect_new_run(Role role, RecordKind kind)
{
    Deployment *deployment = deployment_new(planted_case());
    g_autoptr(Relay) relay = run_half(deployment);
    change_last_digits(&deployment->members[role], kind);
    deployment_start(deployment);
    relay_finish(relay, 0);
    assert_contains(process_log(&deployment->members[ROLE_COORDINATOR].process), "in a new run");
    assert_deployment_reached_plan(deployment);
}

Test(snapshots, an_operator_that_cannot_retrace_its_run_gets_a_new_one)
{
    expect_new_run(ROLE_GAS, RECORD_ANSWER);
}

Test(snapshots, a_coordinator_that_cannot_retrace_its_run_begins_a_new_one)
{
    expect_new_run(ROLE_COORDINATOR, RECORD_REQUEST);
}

static bool is_first_answer_of_gas(const Passage *passage)
{
    return passage->upward && passage->role == ROLE_GAS && passage->message->note;
}

/* Gas has lost its exchanges, and the coordinator holds an answer that it would not give again. */
Test(snapshots, an_operator_that_answers_a_lost_exchange_otherwise_gets_a_new_run)
{
    Deployment *deployment = deployment_new(planted_case());
    Member *gas = &deployment->members[ROLE_GAS];
    g_autoptr(Relay) relay = relay_new(deployment);
    deployment_start(deployment);
    g_auto(Passage) held = {0};
    relay_until(relay, is_first_answer_of_gas, &held);
    held.message->note->vectors[0]->values[0] += 1e-9;
    g_autoptr(GBytes) other = message_pack(held.message);
    relay_send(relay, ROLE_GAS, true, other);
    relay_until(relay, is_late_request, &held);
    process_end(&gas->process, SIGKILL);
    cr_assert(truncate(test_path(gas->out, TRANSCRIPT_FILE), 0) == 0);
    member_start(gas, "--salvage", 0);
    relay_finish(relay, 0);
    assert_contains(process_log(&gas->process), "in a new run");
    assert_deployment_reached_plan(deployment);
}

Test(snapshots, a_failed_try_names_the_stored_release_and_keeps_it)
{
    Deployment *deployment = deployment_new(planted_case());
    deployment_start(deployment);
    deployment_expect(deployment, 0);
    Member *gas = &deployment->members[ROLE_GAS];
    change_last_digits(gas, RECORD_ANSWER);
    cr_assert(remove(test_path(gas->out, "result.json")) == 0);
    member_start(gas, NULL, 0);
    process_expect(&gas->process, 2);
    assert_contains(process_log(&gas->process), "carry on with release 0.0.7");
    cr_assert_str_eq(stored_release(gas), "0.0.7");
}
