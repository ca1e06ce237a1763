/* What each party may insist on: the same study, consent, approval and a cap on rounds. */
#include "common/daemon/approval/approval.h"
#include "common/daemon/inputs.h"
#include "tests/common/daemon/deployment.h"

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

/* Electricity accepts an invitation, which gas has not seen. */
static void invite_electricity(Deployment *deployment)
{
    Member *members = deployment->members;
    member_start(&members[ROLE_COORDINATOR], NULL, 0);
    member_start(&members[ROLE_ELECTRICITY], NULL, 0);
    WAIT_UNTIL(file_has(test_path(members[ROLE_COORDINATOR].out, "status.json"),
                        "\"waiting_for\": \"gas"));
}

Test(terms, a_register_may_be_corrected_until_the_study_begins)
{
    Deployment *deployment = deployment_new(planted_case());
    Member *members = deployment->members;
    const char *right = test_read(members[ROLE_GAS].home, "outages-gas.csv");
    const Role others[] = {ROLE_ELECTRICITY, ROLE_COORDINATOR};
    for (size_t i = 0; i < G_N_ELEMENTS(others); i++)
        cr_assert(remove(test_path(members[others[i]].home, "outages-gas.csv")) == 0);
    invite_electricity(deployment);
    member_start(&members[ROLE_GAS], NULL, 0);
    deployment_expect(deployment, 2);
    for (size_t i = 0; i < G_N_ELEMENTS(others); i++)
        test_write(members[others[i]].home, "outages-gas.csv", right);
    deployment_start(deployment);
    deployment_expect(deployment, 0);
    assert_deployment_undisturbed(deployment);
}

/* The coordinator holds the nonce of the acceptance, so that must stand. */
Test(terms, an_operator_may_correct_its_tables_until_the_study_begins)
{
    Deployment *deployment = deployment_new(planted_case());
    Member *electricity = &deployment->members[ROLE_ELECTRICITY];
    EACH_PARTY (role)
        deployment->members[role].config->disclosure = DISCLOSURE_JOINT_COST;
    invite_electricity(deployment);
    process_end(&electricity->process, SIGTERM);
    const char *data = electricity->config->data;
    test_write(data, "buses.csv", test_text("# Checked.\n%s", test_read(data, "buses.csv")));
    member_start(electricity, NULL, 0);
    member_start(&deployment->members[ROLE_GAS], NULL, 0);
    process_expect(&electricity->process, 0);
    deployment_expect(deployment, 0);
}

Test(terms, the_coordinator_may_correct_its_terms_until_the_study_begins)
{
    Deployment *deployment = deployment_new(planted_case());
    Member *coordinator = &deployment->members[ROLE_COORDINATOR];
    coordinator->config->gap = 0.01;
    invite_electricity(deployment);
    process_end(&coordinator->process, SIGTERM);
    coordinator->config->gap = 0.0001;
    member_start(coordinator, NULL, 0);
    member_start(&deployment->members[ROLE_GAS], NULL, 0);
    deployment_expect(deployment, 0);
    assert_deployment_undisturbed(deployment);
}

Test(terms, a_warm_start_is_not_blamed_for_a_changed_study)
{
    g_autoptr(json_t) before = json_pack("{si si}", "outages-gas.csv", 1, INPUT_WARM_START, 1);
    g_autoptr(json_t) revised = json_pack("{si si}", "outages-gas.csv", 2, INPUT_WARM_START, 2);
    g_autoptr(json_t) other = json_pack("{si si}", "outages-gas.csv", 1, INPUT_WARM_START, 2);
    cr_assert_str_eq(test_keep(inputs_changes(before, revised), g_free), "outages-gas.csv");
    cr_assert_str_eq(test_keep(inputs_changes(before, other), g_free), INPUT_WARM_START);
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
        g_autofree char *text = approval_pending(member->out, false, &code);
        if (text && g_strcmp0(code, other_than) != 0)
            return test_text("%s", code);
        test_pause("a message waits for approval");
    }
}

Test(terms, a_decision_that_cannot_be_read_ends_the_daemon_with_the_cause)
{
    Deployment *deployment = deployment_new(planted_case());
    Member *gas = &deployment->members[ROLE_GAS];
    gas->config->approve = true;
    deployment_start(deployment);
    await_pending(gas, NULL);
    cr_assert_eq(g_mkdir_with_parents(test_path(gas->out, "decision.txt"), 0700), 0);
    process_expect(&gas->process, 1);
    assert_contains(process_log(&gas->process), "decision.txt: cannot read the decision");
    process_end(&deployment->members[ROLE_ELECTRICITY].process, SIGKILL);
    process_end(&deployment->members[ROLE_COORDINATOR].process, SIGKILL);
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
    assert_contains(assert_exit(COPLAN("approve", gas->out, "--full"), 0).out, "name: quantity");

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

    members[ROLE_ELECTRICITY].config->max_rounds = 0;
    deployment_start(deployment);
    deployment_expect(deployment, 4);
    assert_contains(process_log(&members[ROLE_ELECTRICITY].process), "does not reopen it");
}
