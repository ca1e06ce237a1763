/* A stop in the middle of a solve. */
#include "common/wire/transcript.h"
#include "tests/common/daemon/relay.h"

#include <signal.h>

static bool is_first_note(const Passage *passage)
{
    return passage->message->note != NULL;
}

/* The first request after an agreement that needs a solve. */
static bool follows_an_agreement(const Passage *passage)
{
    static bool kept;
    const Wire__Note *note = passage->upward ? NULL : passage->message->note;
    kept |= note && g_str_equal(note->step, "keep");
    return kept && note && (g_str_equal(note->step, "quote") || g_str_equal(note->step, "close"));
}

static bool is_outcome(const Passage *passage)
{
    return passage->message->outcome != NULL;
}

typedef struct {
    Deployment *deployment;
    Role abandoning;
    int status; /* 0 if the disclosed bound happens to prove the plan */
} Stopped;

/* The request is held back until the operator has been told to abandon it. */
static Stopped stopped_at(bool (*place)(const Passage *))
{
    Deployment *deployment = deployment_new(planted_case());
    Member *coordinator = &deployment->members[ROLE_COORDINATOR];
    coordinator->config->settle_time = 0;
    EACH_PARTY (role)
        deployment->members[role].config->disclosure = DISCLOSURE_JOINT_COST;
    g_autoptr(Relay) relay = relay_new(deployment);
    deployment_start(deployment);
    g_auto(Passage) held = {0};
    relay_until(relay, place, &held);
    kill(coordinator->process.pid, SIGINT);
    relay_until_abandon(relay);
    g_auto(Passage) outcome = {0};
    relay_until(relay, is_outcome, &outcome);
    int status = outcome.message->outcome->status == WIRE__OUTCOME__STATUS__OPTIMAL ? 0 : 4;
    relay_finish(relay, status);
    assert_contains(process_log(&coordinator->process),
                    test_text("%s has abandoned", role_name(held.role)));
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        g_free(deployment->members[role].config->address);
        deployment->members[role].config->address = g_strdup(coordinator->config->address);
    }
    return (Stopped){deployment, held.role, status};
}

static void assert_all_signed(const Deployment *deployment)
{
    const Member *members = deployment->members;
    assert_signed(test_program("coplan"),
                  (const char *[]){members[0].out, members[1].out, members[2].out});
}

Test(stopping, before_any_agreement_all_three_say_that_there_is_no_plan)
{
    Deployment *deployment = stopped_at(is_first_note).deployment;
    EACH_PARTY (role) {
        const Member *member = &deployment->members[role];
        cr_assert_str_eq(test_string(test_result(member->out), "status"), "limit");
        cr_assert(json_is_true(test_member(test_result(member->out), "unfinished")));
        cr_assert(!test_exists(member->out, "plan.csv"));
        assert_contains(process_log(&member->process), "before there was a plan");
    }
    assert_all_signed(deployment);
}

Test(stopping, the_settled_plan_stands_and_a_replay_gives_it_again)
{
    Stopped stopped = stopped_at(follows_an_agreement);
    Deployment *deployment = stopped.deployment;
    Role abandoning = stopped.abandoning;
    Member *members = deployment->members;
    double cost = test_number(test_result(members[ROLE_GAS].out), "gas.objective") +
                  test_number(test_result(members[ROLE_ELECTRICITY].out), "electricity.objective");
    assert_near(test_objective(members[ROLE_COORDINATOR].out), cost, 1e-6);
    const char *results[PARTY_COUNT];
    EACH_PARTY (role) {
        results[role] = test_read(members[role].out, "result.json");
        cr_assert(remove(test_path(members[role].out, "result.json")) == 0);
    }
    deployment_start(deployment);
    deployment_expect(deployment, stopped.status);
    EACH_PARTY (role)
        cr_assert_str_eq(test_read(members[role].out, "result.json"), results[role]);

    /* An operator that has lost its abandoned answer gives the same one again. */
    const char *file = test_path(members[abandoning].out, TRANSCRIPT_FILE);
    g_autoptr(Transcript) transcript = transcript_open(file, false, NULL);
    cr_assert(truncate(file, transcript_find(transcript, RECORD_REQUEST, abandoning, 4)->offset) ==
              0);
    EACH_PARTY (role) {
        members[role].config->heartbeat = 2;
        member_start(&members[role], "--salvage", 0);
    }
    deployment_expect(deployment, stopped.status);
    cr_assert_str_eq(test_read(members[abandoning].out, "result.json"), results[abandoning]);
    assert_all_signed(deployment);
}

Test(stopping, central_and_evaluate_stop_before_their_first_plan_without_a_settle_time)
{
    const char *folder = test_project("configs/synthetic-1");
    const char *plan = test_write(test_folder(), "plan.csv", "table,id,period,units\n");
    const char *commands[] = {"central", test_text("evaluate --plan %s", test_quoted(plan))};
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
        TestRun run = test_coplan("%s %s --out %s --time-limit 1e-6 --settle-time 0", commands[i],
                                  test_quoted(folder), test_quoted(test_folder()));
        assert_contains(assert_exit(run, 4).out, "ended before it had a plan");
    }
}

Test(stopping, simulate_resumes_a_run_that_had_no_time_to_settle)
{
    const char *out = test_folder();
    const char *command = test_text("simulate %s --out %s --threads 1", test_quoted(planted_case()),
                                    test_quoted(out));
    assert_exit(test_coplan("%s --time-limit 1e-6 --settle-time 0", command), 4);
    cr_assert(json_is_true(test_member(test_result(out), "unfinished")));
    assert_exit(test_coplan("%s --resume", command), 0);
    assert_simulation_undisturbed(out);
}
