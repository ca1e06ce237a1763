/* What a daemon makes of its folder when it starts again. */
#include "common/wire/transcript.h"
#include "tests/common/daemon/relay.h"

#include <glib/gstdio.h>
#include <signal.h>

static bool is_in_round_five(const Passage *passage)
{
    return passage->message->round >= 5;
}

static goffset size_of(const char *file)
{
    GStatBuf status;
    cr_assert(g_stat(file, &status) == 0);
    return status.st_size;
}

static void expect_failure(Member *member, int status, const char *text)
{
    member_start(member, NULL, 0);
    process_expect(&member->process, status);
    assert_contains(process_log(&member->process), text);
}

Test(restarts, changed_inputs_and_damage_are_named_and_lose_nothing)
{
    Deployment *deployment = deployment_new(planted_case());
    Member *members = deployment->members;
    g_autoptr(Relay) relay = relay_new(deployment);
    deployment_start(deployment);
    g_auto(Passage) held = {0};
    relay_until(relay, is_in_round_five, &held);
    EACH_PARTY (role)
        cr_assert_eq(process_end(&members[role].process, SIGTERM), 0);

    Member *gas = &members[ROLE_GAS];
    const char *transcript = test_path(gas->out, TRANSCRIPT_FILE);
    goffset size = size_of(transcript);
    const char *profile = test_read(gas->config->data, "profile.csv");
    test_write(gas->config->data, "profile.csv", "day,factor\ncold,1\nmild,1\n");
    expect_failure(gas, 2, "inputs have changed: gas/profile.csv.");
    test_write(gas->config->data, "profile.csv", profile);

    const char *checkpoint = test_read(gas->out, "checkpoint.json");
    test_write(gas->out, "checkpoint.json", test_text("%.100s", checkpoint));
    expect_failure(gas, 2, "damaged or cut short");
    test_write(gas->out, "checkpoint.json", "{\"format\": 2}");
    expect_failure(gas, 2, "has format 2");
    test_write(gas->out, "checkpoint.json", checkpoint);
    cr_assert_eq(size_of(transcript), size);

    cr_assert(truncate(transcript, size / 2) == 0);
    expect_failure(gas, 2, "--salvage");
    cr_assert_eq(size_of(transcript), size / 2);

    Member *coordinator = &members[ROLE_COORDINATOR];
    coordinator->config->gap = 0.01;
    expect_failure(coordinator, 2, "inputs have changed: gap.");
    coordinator->config->gap = 0.0001;
    transcript = test_path(coordinator->out, TRANSCRIPT_FILE);
    cr_assert(truncate(transcript, size_of(transcript) * 3 / 4) == 0);

    /* Gas is now behind the coordinator, and electricity ahead of it. */
    EACH_PARTY (role)
        member_start(&members[role], "--salvage", 0);
    relay_finish(relay, 0);
    assert_deployment_reached_plan(deployment);
}

Test(restarts, a_full_disk_is_named_and_the_run_goes_on_once_there_is_room)
{
    Deployment *deployment = deployment_new(planted_case());
    Member *members = deployment->members;
    member_start(&members[ROLE_ELECTRICITY], NULL, 0);
    member_start(&members[ROLE_COORDINATOR], NULL, 9000);
    member_start(&members[ROLE_GAS], NULL, 3000);
    for (int failures = 0; failures < 2; failures++) {
        WAIT_UNTIL(!process_is_running(&members[ROLE_GAS].process) ||
                   !process_is_running(&members[ROLE_COORDINATOR].process));
        Member *full = &members[members[ROLE_GAS].process.pid ? ROLE_COORDINATOR : ROLE_GAS];
        process_expect(&full->process, 1);
        assert_contains(process_log(&full->process), "transcript.bin: cannot write");
        member_start(full, NULL, 0);
    }
    deployment_expect(deployment, 0);
    assert_contains(process_log(&members[ROLE_GAS].process), "carrying on after");
    assert_deployment_reached_plan(deployment);
}

static bool is_busy_heartbeat(const Passage *passage)
{
    const Message *message = passage->message;
    return passage->upward && message->heartbeat && message->heartbeat->working &&
           message->sequence >= 2;
}

Test(restarts, heartbeats_and_sigterm_get_through_during_a_solve)
{
    Deployment *deployment = deployment_new(test_project("configs/khorasan-5y"));
    g_autoptr(Relay) relay = relay_new(deployment);
    EACH_PARTY (role)
        deployment->members[role].config->heartbeat = 0.02;
    deployment_start(deployment);
    g_auto(Passage) held = {0};
    relay_until(relay, is_busy_heartbeat, &held);
    Member *busy = &deployment->members[held.role];
    cr_assert_eq(process_end(&busy->process, SIGTERM), 0);
    assert_contains(assert_exit(COPLAN("status", busy->out), 0).out, "stopped by a signal");
    assert_exit(COPLAN("audit", "--summary", busy->out), 0);
    EACH_PARTY (role)
        process_end(&deployment->members[role].process, SIGKILL);
}
