/* What each party may insist on: the same study, consent, approval and a cap on rounds. */
#include "common/daemon/approval.h"
#include "tests/daemons/deployment.h"

#include <signal.h>

Test(terms, parties_with_different_studies_exit_2)
{
    Deployment *deployment = deployment_new(planted_case());
    Member *gas = &deployment->members[ROLE_GAS];
    Member *coordinator = &deployment->members[ROLE_COORDINATOR];
    member_start(gas, "--set=study.discount_rate=0.06", 0);
    member_start(coordinator, NULL, 0);
    process_expect(&coordinator->process, 2);
    process_expect(&gas->process, 2);
    assert_contains(process_log(&coordinator->process), "error: gas holds a different study");
    assert_contains(process_log(&gas->process), "coordinator holds a different study");
}

Test(terms, joint_cost_needs_the_consent_of_both)
{
    Deployment *deployment = deployment_new(planted_case());
    Member *members = deployment->members;
    members[ROLE_COORDINATOR].config->disclosure = DISCLOSURE_JOINT_COST;
    members[ROLE_ELECTRICITY].config->disclosure = DISCLOSURE_JOINT_COST;
    member_start(&members[ROLE_COORDINATOR], NULL, 0);
    member_start(&members[ROLE_GAS], NULL, 0);
    for (Role role = ROLE_GAS; role <= ROLE_COORDINATOR; role++) {
        process_expect(&members[role].process, 2);
        assert_contains(process_log(&members[role].process), "gas does not consent to joint-cost");
    }

    members[ROLE_GAS].config->disclosure = DISCLOSURE_JOINT_COST;
    deployment_start(deployment);
    deployment_expect(deployment, 0);
    double sum = test_number(test_result(members[ROLE_ELECTRICITY].out), "electricity.objective") +
                 test_number(test_result(members[ROLE_GAS].out), "gas.objective");
    assert_near(test_objective(members[ROLE_COORDINATOR].out), sum, 1e-6);
    for (Role role = 0; role < ROLE_COORDINATOR; role++) {
        cr_assert(!json_is_number(json_object_get(test_result(members[role].out), "objective")));
        cr_assert(!json_is_number(json_object_get(test_result(members[role].out), "bound")));
    }
}

static const char *await_pending(const Member *member, const char *other_than)
{
    for (;;) {
        g_autofree char *code = NULL;
        g_autofree char *text = approval_pending(member->out, &code);
        if (text && g_strcmp0(code, other_than) != 0)
            return test_text("%s", code);
        test_pause("a message waits for approval");
    }
}

Test(terms, nothing_leaves_without_approval)
{
    Deployment *deployment = deployment_new(planted_case());
    Member *gas = &deployment->members[ROLE_GAS];
    Member *coordinator = &deployment->members[ROLE_COORDINATOR];
    gas->config->approve = true;
    deployment_start(deployment);
    const char *first = await_pending(gas, NULL);
    assert_exit(COPLAN("approve", gas->out, "--yes", "0123"), 2);
    assert_exit(COPLAN("approve", "--config", gas->config_file, "--yes", first), 0);
    const char *second = await_pending(gas, first);
    assert_contains(assert_exit(COPLAN("approve", gas->out), 0).out, "name: quantity");

    WAIT_UNTIL(file_has(test_path(gas->out, "status.json"), "approval of answer 3"));
    WAIT_UNTIL(file_has(test_path(coordinator->out, "status.json"), "\"waiting_for\": \"gas"));
    TestRun status = assert_exit(COPLAN("status", "--config", gas->config_file), 0);
    assert_contains(status.out, "gas: running");
    assert_contains(status.out, "waiting for: approval of answer 3");

    assert_exit(COPLAN("approve", gas->out, "--no", second), 0);
    process_expect(&gas->process, 1);
    process_expect(&coordinator->process, 1);
    assert_contains(process_log(&coordinator->process), "gas did not approve its answer");
    cr_assert(!strstr(assert_exit(COPLAN("audit", gas->out), 0).out, "name: quantity"));

    process_end(&deployment->members[ROLE_ELECTRICITY].process, SIGTERM);
    gas->config->approve = false;
    deployment_start(deployment);
    deployment_expect(deployment, 0);
}

Test(terms, a_cap_on_rounds_ends_with_a_signed_plan)
{
    Deployment *deployment = deployment_new(planted_case());
    Member *members = deployment->members;
    members[ROLE_ELECTRICITY].config->max_rounds = 3;
    deployment_start(deployment);
    deployment_expect(deployment, 4);
    json_t *result = test_result(members[ROLE_GAS].out);
    cr_assert_str_eq(test_string(result, "status"), "limit");
    cr_assert_leq(test_number(result, "rounds"), 3);
    cr_assert(test_number(result, "gas.objective") != 0);
    cr_assert(test_exists(members[ROLE_GAS].out, "agreement.json"));
}
