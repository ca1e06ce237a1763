/* `method: admm` between the daemons. */
#include "tests/common/daemon/relay.h"
#include "tests/common/daemon/releases.h"
#include "tests/support/pipe_case.h"

#include <signal.h>

static const double OPTIMUM = 177600;

/* `admm` and `old` have a bit for each party. */
static Deployment *deployment_with(unsigned admm, unsigned old)
{
    Deployment *deployment = deployment_new(test_pipe_case());
    EACH_PARTY (role) {
        Member *member = &deployment->members[role];
        member->first_release = old & 1U << role;
        member->config->heartbeat = 0.2;
        member->config->method = admm & 1U << role ? NEGOTIATION_ADMM : NEGOTIATION_SEARCH;
    }
    return deployment;
}

static double joint_cost(const Deployment *deployment)
{
    const Member *members = deployment->members;
    assert_signed(test_program("coplan"),
                  (const char *const[]){members[0].out, members[1].out, members[2].out});
    return test_number(test_result(members[ROLE_GAS].out), "gas.objective") +
           test_number(test_result(members[ROLE_ELECTRICITY].out), "electricity.objective");
}

static void expect_end(Deployment *deployment, Role role, int status, const char *text)
{
    process_expect(&deployment->members[role].process, status);
    assert_contains(process_log(&deployment->members[role].process), text);
}

Test(admm_daemons, only_quantities_and_multipliers_are_sent_and_costs_stay_at_home)
{
    const char *out = test_solve("simulate --method admm", test_pipe_case(), "");
    assert_near(test_objective(out), OPTIMUM, 1e-6);
    const char *coordinator = test_path(out, "coordinator");
    const char *audit = assert_exit(COPLAN("audit", "--summary", coordinator), 0).out;
    assert_contains(audit, "vectors sent: price, quantity\n  vectors received: quantity\n");
    cr_assert(!strstr(test_read(coordinator, "result.json"), "cost_by_round"));
    for (Role role = 0; role < ROLE_COORDINATOR; role++) {
        const char *name = role_name(role);
        const char *own = test_path(out, name);
        assert_contains(assert_exit(COPLAN("audit", "--summary", own), 0).out,
                        "vectors sent: quantity\n");
        json_t *result = test_result(own);
        json_t *costs = test_member(result, test_text("details.%s.cost_by_round", name));
        assert_near((double)json_array_size(costs), test_number(result, "rounds") - 1, 0);
        assert_near(json_number_value(json_array_get(costs, json_array_size(costs) - 1)),
                    test_number(result, test_text("%s.objective", name)), 1e-3);
        assert_contains(test_read(own, "report.html"), "Own cost by round");
    }
}

Test(admm_daemons, the_audit_names_the_further_vectors_of_the_default_method)
{
    const char *out = test_solve("simulate --disclosure joint-cost", test_pipe_case(), "");
    const char *audit = assert_exit(COPLAN("audit", "--summary", test_path(out, "gas")), 0).out;
    assert_contains(audit, "slot_mean_price");
    assert_contains(audit, "masked");
}

Test(admm_daemons, joint_cost_is_refused)
{
    TestRun run = COPLAN("simulate", test_pipe_case(), "--out", test_folder(), "--method", "admm",
                         "--disclosure", "joint-cost");
    assert_contains(assert_exit(run, 2).err, "cannot go with joint-cost");
    Deployment *deployment = deployment_with(OLD_ALL, 0);
    deployment->members[ROLE_GAS].config->disclosure = DISCLOSURE_JOINT_COST;
    member_start(&deployment->members[ROLE_GAS], NULL, 0);
    expect_end(deployment, ROLE_GAS, 2, "cannot go with joint-cost");
}

Test(admm_daemons, an_operator_insists_until_the_coordinator_asks_for_no_more)
{
    Deployment *deployment = deployment_with(1U << ROLE_GAS, 0);
    Member *members = deployment->members;
    member_start(&members[ROLE_COORDINATOR], NULL, 0);
    member_start(&members[ROLE_ELECTRICITY], NULL, 0);
    WAIT_UNTIL(file_has(members[ROLE_COORDINATOR].process.log, "electricity is connected"));
    member_start(&members[ROLE_GAS], NULL, 0);
    expect_end(deployment, ROLE_GAS, 2, "the coordinator's config must say the same");
    expect_end(deployment, ROLE_COORDINATOR, 2, "gas sends only quantities");
    expect_end(deployment, ROLE_ELECTRICITY, 2, "the other operator sends only quantities");
    members[ROLE_COORDINATOR].config->method = NEGOTIATION_ADMM;
    deployment_start(deployment);
    deployment_expect(deployment, 0);
    assert_near(joint_cost(deployment), OPTIMUM, 1e-6);
}

static bool is_note_to_gas(const Passage *passage)
{
    return !passage->upward && passage->role == ROLE_GAS && passage->message->note;
}

Test(admm_daemons, an_operator_refuses_a_step_of_the_search_in_the_middle_of_a_run)
{
    Deployment *deployment = deployment_with(OLD_ALL, 0);
    g_autoptr(Relay) relay = relay_new(deployment);
    deployment_start(deployment);
    g_auto(Passage) held = {0};
    relay_until(relay, is_note_to_gas, &held);
    Message request = *held.message;
    Wire__Note quote = *request.note;
    quote.step = "quote";
    quote.n_vectors = 1;
    request.note = &quote;
    g_autoptr(GBytes) bytes = message_pack(&request);
    relay_send(relay, ROLE_GAS, false, bytes);
    expect_end(deployment, ROLE_GAS, 2, "sends only quantities");
    const char *out = deployment->members[ROLE_GAS].out;
    assert_contains(COPLAN("audit", "--summary", out).out, "vectors sent: none\n");
}

Test(admm_daemons, an_operator_refuses_a_coordinator_of_the_first_release)
{
    Deployment *deployment = deployment_with(1U << ROLE_GAS, OLD_COORDINATOR);
    member_start(&deployment->members[ROLE_COORDINATOR], NULL, 0);
    member_start(&deployment->members[ROLE_GAS], NULL, 0);
    expect_end(deployment, ROLE_GAS, 2, "its release is too old for that method");
    expect_end(deployment, ROLE_COORDINATOR, 1, "gas has withdrawn");
}

Test(admm_daemons, all_are_told_of_an_operator_of_the_first_release)
{
    Deployment *deployment = deployment_with(1U << ROLE_COORDINATOR, OLD_GAS);
    deployment_start(deployment);
    expect_end(deployment, ROLE_COORDINATOR, 2, "gas runs a release that is too old");
    expect_end(deployment, ROLE_ELECTRICITY, 2, "operator runs a release that is too old");
    expect_end(deployment, ROLE_GAS, 2, "speaks protocol version 3, and this release version 1");
}

static bool is_in_round_four(const Passage *passage)
{
    return passage->message->note && passage->message->round >= 3;
}

Test(admm_daemons, a_restart_of_all_three_changes_nothing)
{
    Deployment *deployment = deployment_with(OLD_ALL, 0);
    g_autoptr(Relay) relay = relay_new(deployment);
    deployment_start(deployment);
    g_auto(Passage) held = {0};
    relay_until(relay, is_in_round_four, &held);
    EACH_PARTY (role)
        process_end(&deployment->members[role].process, SIGKILL);
    deployment_start(deployment);
    relay_finish(relay, 0);
    const char *calm = test_solve("simulate --method admm", test_pipe_case(), "");
    assert_near(joint_cost(deployment), test_objective(calm), 0);
    cr_assert(json_equal(test_member(test_result(deployment->members[ROLE_GAS].out), "details"),
                         test_member(test_result(test_path(calm, "gas")), "details")));
}

static bool is_fixed_round(const Passage *passage)
{
    const Wire__Note *note = passage->message->note;
    return !passage->upward && note && note->n_flags > 0 && g_str_equal(note->flags[0], "fixed");
}

/* The request is held back until the operator has been told to abandon it. */
static Deployment *stopped_at(bool (*place)(const Passage *))
{
    Deployment *deployment = deployment_with(OLD_ALL, 0);
    deployment->members[ROLE_COORDINATOR].config->settle_time = 0;
    g_autoptr(Relay) relay = relay_new(deployment);
    deployment_start(deployment);
    g_auto(Passage) held = {0};
    relay_until(relay, place, &held);
    kill(deployment->members[ROLE_COORDINATOR].process.pid, SIGINT);
    relay_until_abandon(relay);
    relay_finish(relay, 4);
    return deployment;
}

Test(admm_daemons, an_abandoned_round_leaves_a_plan_only_once_the_builds_are_fixed)
{
    assert_near(joint_cost(stopped_at(is_fixed_round)), OPTIMUM, 1e-3);
    assert_contains(process_log(&stopped_at(is_in_round_four)->members[ROLE_GAS].process),
                    "before there was a plan");
}
