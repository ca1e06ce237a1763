/* A study that the first release left half done goes on. */
#include "common/wire/transcript.h"
#include "tests/common/daemon/relay.h"
#include "tests/common/daemon/releases.h"

#include <signal.h>

/* The note at which the first release is cut off: the nth of a step, or of any if that is NULL. */
typedef struct {
    const char *step;
    int nth;
    int seen;
    uint32_t sequences[OPERATOR_COUNT];
} Cut;
static Cut cut;

static bool is_at_cut(const Passage *passage)
{
    const Message *message = passage->message;
    if (passage->upward || message->sequence <= cut.sequences[passage->role] ||
        !(message->note || message->outcome))
        return false;
    cut.sequences[passage->role] = message->sequence;
    if (message->outcome)
        return true;
    return (!cut.step || g_str_equal(message->note->step, cut.step)) && ++cut.seen == cut.nth;
}

/* Runs until the coordinator has sent that note, or the outcome, and kills all three there. */
static Deployment *half_done_by(unsigned old, const char *step, int nth)
{
    Deployment *deployment = deployment_of_releases(old);
    Member *members = deployment->members;
    g_autoptr(Relay) relay = relay_new(deployment);
    cut = (Cut){.step = step, .nth = nth};
    deployment_start(deployment);
    g_auto(Passage) held = {0};
    relay_until(relay, is_at_cut, &held);
    EACH_PARTY (role)
        process_end(&members[role].process, SIGKILL);
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        g_free(members[role].config->address);
        members[role].config->address = g_strdup(members[ROLE_COORDINATOR].config->address);
    }
    EACH_PARTY (role)
        members[role].config->heartbeat = 0.2;
    return deployment;
}

static Deployment *half_done(const char *step, int nth)
{
    return half_done_by(OLD_ALL, step, nth);
}

static void restart(Deployment *deployment, unsigned old)
{
    EACH_PARTY (role)
        deployment->members[role].first_release = old & 1U << role;
    deployment_start(deployment);
}

static void upgrade(Member *member)
{
    process_end(&member->process, SIGTERM);
    member->first_release = false;
    member_start(member, NULL, 0);
}

static GBytes *bytes_of(const char *file)
{
    char *data = NULL;
    gsize size = 0;
    cr_assert(g_file_get_contents(file, &data, &size, NULL));
    return test_keep(g_bytes_new_take(data, size), (GDestroyNotify)g_bytes_unref);
}

static GBytes *transcript_in(const char *folder)
{
    return bytes_of(test_path(folder, TRANSCRIPT_FILE));
}

static void assert_starts_with(const char *file, GBytes *before)
{
    GBytes *now = bytes_of(file);
    cr_assert_geq(g_bytes_get_size(now), g_bytes_get_size(before));
    cr_assert_arr_eq(g_bytes_get_data(now, NULL), g_bytes_get_data(before, NULL),
                     g_bytes_get_size(before));
}

/* The one that `coplan audit` points to. */
static const char *earlier_transcript(const char *folder)
{
    TestRun audit = assert_exit(COPLAN("audit", "--summary", folder), 0);
    const char *name = strstr(audit.out, "transcript-earlier-");
    cr_assert(name, "%s", audit.out);
    return test_path(folder, test_text("%.*s", (int)strcspn(name, ";"), name));
}

static void assert_carried_on(const char *coordinator)
{
    json_t *first = test_member(test_result(coordinator), "history.0");
    cr_assert_gt(test_number(first, "round"), 1);
    cr_assert_str_neq(test_string(first, "phase"), "opening");
}

Test(upgrades, three_upgraded_daemons_go_on_in_a_new_run_and_keep_the_old_one)
{
    Deployment *deployment = half_done("judge", 1);
    Member *members = deployment->members;
    GBytes *before[PARTY_COUNT];
    EACH_PARTY (role)
        before[role] = transcript_in(members[role].out);
    restart(deployment, 0);
    expect_optimum(deployment);
    cr_assert_eq(revision_of(deployment), PROTOCOL_REVISION);
    assert_carried_on(members[ROLE_COORDINATOR].out);
    assert_contains(process_log(&members[ROLE_COORDINATOR].process), "goes on from the quantities");
    const char *kept[PARTY_COUNT];
    EACH_PARTY (role) {
        kept[role] = earlier_transcript(members[role].out);
        assert_starts_with(kept[role], before[role]);
    }
    assert_contains(assert_exit(COPLAN("audit", kept[0], kept[1], kept[2]), 0).out, "agree on all");

    /* The new run is replayed like any other. */
    EACH_PARTY (role)
        cr_assert(remove(test_path(members[role].out, "result.json")) == 0);
    deployment_start(deployment);
    expect_optimum(deployment);
}

/* As if the coordinator had been killed before it could record that request. */
static void forget_last_request(const char *folder)
{
    const char *file = test_path(folder, TRANSCRIPT_FILE);
    g_autoptr(Transcript) transcript = transcript_open(file, false, NULL);
    cr_assert(truncate(file, transcript_last(transcript, RECORD_REQUEST)->offset) == 0);
}

static void upgrade_coordinator_alone(Deployment *deployment, bool recorded)
{
    Member *coordinator = &deployment->members[ROLE_COORDINATOR];
    if (!recorded)
        forget_last_request(coordinator->out);
    coordinator->first_release = false;
    EACH_PARTY (role)
        member_start(&deployment->members[role], recorded ? NULL : "--salvage", 0);
    expect_optimum(deployment);
    cr_assert_eq(revision_of(deployment), 1);
}

Test(upgrades, a_coordinator_alone_goes_on_in_the_same_run)
{
    Deployment *deployment = half_done("close", 1);
    Member *coordinator = &deployment->members[ROLE_COORDINATOR];
    GBytes *before = transcript_in(coordinator->out);
    upgrade_coordinator_alone(deployment, true);
    assert_contains(process_log(&coordinator->process), "in the same run");
    assert_starts_with(test_path(coordinator->out, TRANSCRIPT_FILE), before);
    assert_carried_on(coordinator->out);

    cr_assert(remove(test_path(coordinator->out, "result.json")) == 0);
    deployment_start(deployment);
    expect_optimum(deployment);
}

Test(upgrades, a_coordinator_alone_delivers_what_the_earlier_one_owed)
{
    static const struct {
        const char *step;
        int nth;
    } places[] = {{"propose", 1}, {"judge", 1}, {"keep", 1}, {"disclose", 2}};
    for (size_t i = 0; i < G_N_ELEMENTS(places); i++)
        upgrade_coordinator_alone(half_done(places[i].step, places[i].nth), false);
}

Test(upgrades, the_study_goes_on_from_every_note)
{
    test_takes_long();
    for (int nth = 1; cut.seen == nth - 1; nth++) {
        upgrade_coordinator_alone(half_done(NULL, nth), true);
        if (cut.seen == nth)
            upgrade_coordinator_alone(half_done(NULL, nth), false);
        Deployment *deployment = half_done(NULL, nth);
        restart(deployment, 0);
        expect_optimum(deployment);
    }
    cr_assert_gt(cut.seen, 10);
}

Test(upgrades, in_the_opening_any_party_may_upgrade_alone)
{
    for (unsigned old = 1; old < OLD_ALL; old++) {
        Deployment *deployment = half_done("open", 6);
        restart(deployment, old);
        expect_optimum(deployment);
        cr_assert_eq(revision_of(deployment), 1);
        /* Its replay passes over the same answers again. */
        Member *gas = &deployment->members[ROLE_GAS];
        cr_assert(remove(test_path(gas->out, "result.json")) == 0);
        member_start(gas, NULL, 0);
        process_expect(&gas->process, 0);
        cr_assert(test_exists(gas->out, "result.json"));
    }
}

/* On so small a case this release may well answer as the first did. A last digit of the operator's
 * risk weight makes sure that it does not; without a checkpoint the daemon cannot see the change.
 */
static void start_with_other_digits(Member *member, const char *script)
{
    assert_exit(RUN("sed", "-i", script, test_path(member->config->data, "operator.yaml")), 0);
    cr_assert(remove(test_path(member->out, "checkpoint.json")) == 0);
    member_start(member, "--salvage", 0);
}

static void upgrade_with_other_answers(Member *member)
{
    member->first_release = false;
    start_with_other_digits(member, "/^risk_weight: .*\\./s/$/000001/");
}

static Deployment *refused_after_electricity_upgrades(void)
{
    Deployment *deployment = half_done("close", 1);
    Member *members = deployment->members;
    member_start(&members[ROLE_COORDINATOR], NULL, 0);
    member_start(&members[ROLE_GAS], NULL, 0);
    upgrade_with_other_answers(&members[ROLE_ELECTRICITY]);
    Process *electricity = &members[ROLE_ELECTRICITY].process;
    process_expect(electricity, 2);
    assert_contains(process_log(electricity), "once the coordinator is upgraded too");
    return deployment;
}

Test(upgrades, later_an_operator_alone_is_told_what_to_do_and_can_go_back)
{
    Deployment *deployment = refused_after_electricity_upgrades();
    deployment->members[ROLE_ELECTRICITY].first_release = true;
    start_with_other_digits(&deployment->members[ROLE_ELECTRICITY], "s/000001$//");
    expect_optimum(deployment);
}

Test(upgrades, the_parties_may_upgrade_one_after_another)
{
    Deployment *deployment = refused_after_electricity_upgrades();
    Member *members = deployment->members;
    upgrade(&members[ROLE_COORDINATOR]);
    upgrade(&members[ROLE_ELECTRICITY]);
    process_expect(&members[ROLE_GAS].process, 2);
    assert_contains(process_log(&members[ROLE_COORDINATOR].process),
                    "it upgrades or sets a new 'out'");
    upgrade(&members[ROLE_GAS]);
    expect_optimum(deployment);
    cr_assert_eq(revision_of(deployment), PROTOCOL_REVISION);
    assert_carried_on(members[ROLE_COORDINATOR].out);
}

Test(upgrades, the_last_party_to_upgrade_takes_the_others_into_a_new_run)
{
    EACH_PARTY (last) {
        Deployment *deployment = half_done_by(1U << last, "close", 1);
        EACH_PARTY (role) {
            Member *member = &deployment->members[role];
            member->first_release = false;
            if (role == last && role != ROLE_COORDINATOR)
                upgrade_with_other_answers(member);
            else
                member_start(member, NULL, 0);
        }
        expect_optimum(deployment);
        cr_assert_eq(revision_of(deployment), PROTOCOL_REVISION);
        assert_exit(COPLAN("audit", earlier_transcript(deployment->members[ROLE_GAS].out)), 0);
    }
}

Test(upgrades, an_upgrade_during_the_signing_loses_nothing)
{
    Deployment *deployment = half_done("none", 1);
    restart(deployment, 0);
    expect_optimum(deployment);
}

static const char *simulated_by_first_release(const char *max_rounds, int status)
{
    const char *out = test_folder();
    assert_exit(RUN(first_release_program("coplan"), "simulate", planted_case(), "--out", out,
                    "--threads", "1", "--max-rounds", max_rounds),
                status);
    return out;
}

static TestRun resume(const char *out, const char *options, int status)
{
    return assert_exit(test_coplan("simulate %s --out %s --threads 1 --resume %s",
                                   test_quoted(planted_case()), test_quoted(out), options),
                       status);
}

static void assert_resumes_in_a_new_run(const char *out)
{
    const char *gas = test_path(out, "gas");
    GBytes *before = transcript_in(gas);
    assert_contains(resume(out, "", 0).err, "An earlier release began this study");
    assert_near(test_objective(out), test_objective(undisturbed()), 1e-4);
    assert_carried_on(test_path(out, "coordinator"));
    assert_starts_with(earlier_transcript(gas), before);
    assert_exit(COPLAN("audit", "--summary", out), 0);
}

Test(upgrades, simulate_resumes_a_run_that_was_killed)
{
    const char *out = simulated_by_first_release("0", 0);
    EACH_PARTY (role) {
        const char *folder = test_path(out, role_name(role));
        cr_assert(remove(test_path(folder, "result.json")) == 0);
        cr_assert(remove(test_path(folder, "agreement.json")) == 0);
        const char *file = test_path(folder, TRANSCRIPT_FILE);
        g_autoptr(Transcript) transcript = transcript_open(file, false, NULL);
        const Record *middle = transcript_record(transcript, transcript_count(transcript) * 2 / 3);
        cr_assert(truncate(file, middle->offset + middle->size + HASH_BYTES) == 0);
        test_write(
            folder, "checkpoint.json",
            test_text(
                "{\"format\": 1, \"records\": 0, \"chain\": \"%064d\", \"inputs\": %s}", 0,
                (char *)test_keep(
                    json_dumps(test_member(test_json(folder, "checkpoint.json"), "inputs"), 0),
                    free)));
    }
    assert_resumes_in_a_new_run(out);
}

Test(upgrades, simulate_resumes_a_run_that_ended_at_a_limit)
{
    assert_resumes_in_a_new_run(simulated_by_first_release("3", 4));
}

Test(upgrades, simulate_resumes_twice_from_the_same_start)
{
    const char *out = simulated_by_first_release("3", 4);
    resume(out, "--max-rounds 5", 4);
    resume(out, "", 0);
    assert_carried_on(test_path(out, "coordinator"));
}

Test(upgrades, simulate_opens_a_finished_run_and_negotiates_again_only_if_results_are_gone)
{
    const char *out = simulated_by_first_release("0", 0);
    GBytes *before = transcript_in(test_path(out, "coordinator"));
    const char *plan = test_read(out, "plan.csv");
    cr_assert_str_empty(resume(out, "", 0).err);
    cr_assert_str_eq(test_read(out, "plan.csv"), plan);
    cr_assert(g_bytes_equal(transcript_in(test_path(out, "coordinator")), before));

    cr_assert(remove(test_path(out, "gas/result.json")) == 0);
    TestRun alone = assert_exit(
        RUN(test_program("coplan-gas"), "--config", test_path(out, "gas/config.yaml")), 2);
    assert_contains(alone.err, "only the release that made it can retrace it");
    assert_resumes_in_a_new_run(out);
}
