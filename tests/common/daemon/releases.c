/* Daemons of the first release as peers, in every mix of roles. */
#include "tests/common/daemon/releases.h"

#include "common/wire/message.h"
#include "common/wire/transcript.h"

Deployment *deployment_of_releases(unsigned old)
{
    if (old)
        first_release_program("coplan");
    Deployment *deployment = deployment_new(planted_case());
    EACH_PARTY (role) {
        deployment->members[role].first_release = old & 1U << role;
        deployment->members[role].config->disclosure = DISCLOSURE_JOINT_COST;
        deployment->members[role].config->heartbeat = 0.2;
    }
    return deployment;
}

void expect_optimum(Deployment *deployment)
{
    const Member *members = deployment->members;
    deployment_expect(deployment, 0);
    double cost = test_number(test_result(members[ROLE_GAS].out), "gas.objective") +
                  test_number(test_result(members[ROLE_ELECTRICITY].out), "electricity.objective");
    assert_near(cost, test_objective(undisturbed()), members[ROLE_COORDINATOR].config->gap);
    assert_near(test_objective(members[ROLE_COORDINATOR].out), cost, 1e-6);
    const char *const folders[] = {members[0].out, members[1].out, members[2].out};
    assert_signed(test_program("coplan"), folders);
    if (members[0].first_release || members[1].first_release || members[2].first_release)
        assert_signed(first_release_program("coplan"), folders);
}

static Transcript *transcript_of(const Deployment *deployment)
{
    const char *out = deployment->members[ROLE_COORDINATOR].out;
    return test_keep(transcript_open(test_path(out, TRANSCRIPT_FILE), false, NULL),
                     (GDestroyNotify)transcript_close);
}

int revision_of(const Deployment *deployment)
{
    const Transcript *transcript = transcript_of(deployment);
    g_autoptr(GBytes) bytes = transcript_payload(
        transcript, transcript_find(transcript, RECORD_REQUEST, ROLE_GAS, START_SEQUENCE), NULL);
    g_autoptr(Message) request = message_unpack(bytes);
    return message_revision(request->start);
}

Test(releases, every_mix_speaks_revision_1_and_agrees_on_the_optimum)
{
    for (unsigned old = 1; old < OLD_ALL; old++) {
        Deployment *deployment = deployment_of_releases(old);
        deployment_start(deployment);
        expect_optimum(deployment);
        cr_assert_eq(revision_of(deployment), 1);
        /* The hello is all that the first release's coordinator cannot read. */
        for (int role = 0; role < OPERATOR_COUNT; role++)
            cr_assert(!file_has(deployment->members[role].process.log, "malformed"));
    }
}

Test(releases, three_of_this_release_speak_the_latest_revision_and_count_the_same_exchanges)
{
    Deployment *deployment = deployment_of_releases(0);
    deployment_start(deployment);
    expect_optimum(deployment);
    cr_assert_eq(revision_of(deployment), PROTOCOL_REVISION);
    const Transcript *transcript = transcript_of(deployment);
    uint32_t most = MAX(transcript_answers(transcript, ROLE_ELECTRICITY),
                        transcript_answers(transcript, ROLE_GAS));
    EACH_PARTY (role) {
        json_t *result = test_result(deployment->members[role].out);
        assert_near(test_number(result, "exchanges"), most, 0);
        cr_assert(json_is_false(test_member(result, "unfinished")));
    }
}

Test(releases, a_stop_waits_for_an_operator_of_the_first_release_and_says_so)
{
    Deployment *deployment = deployment_of_releases(OLD_GAS);
    Member *coordinator = &deployment->members[ROLE_COORDINATOR];
    coordinator->config->time_limit = 1e-6;
    coordinator->config->settle_time = 0;
    deployment_start(deployment);
    deployment_expect(deployment, 4);
    assert_contains(process_log(&coordinator->process), "the stop must wait");
    cr_assert(test_objective(coordinator->out) > 0);
}
