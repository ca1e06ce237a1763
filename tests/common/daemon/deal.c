/* The end of a round: going alone, the side payment, declining to sign, and publishing. */
#include "common/daemon/admission.h"
#include "common/daemon/approval/approval.h"
#include "common/wire/notes.h"
#include "tests/common/daemon/releases.h"
#include "tests/support/pipe_case.h"

static Deployment *consenting(Deployment *deployment)
{
    EACH_PARTY (role)
        deployment->members[role].config->compare = true;
    for (Role role = 0; role < ROLE_COORDINATOR; role++) {
        deployment->members[role].config->side_payment = true;
        deployment->members[role].config->publish = PUBLISH_PLAN;
    }
    return deployment;
}

static void assert_deployment_signed(const Deployment *deployment)
{
    const Member *members = deployment->members;
    assert_signed(test_program("coplan"),
                  (const char *[]){members[0].out, members[1].out, members[2].out});
    EACH_PARTY (role) {
        cr_assert_str_eq(test_string(test_result(members[role].out), "agreement"), "agreed");
        cr_assert(!strstr(test_read(members[role].out, "report.html"), "not agreed"));
    }
}

static void assert_not_agreed(const Deployment *deployment)
{
    EACH_PARTY (role) {
        const Member *member = &deployment->members[role];
        assert_contains(process_log(&member->process), "error: not agreed: ");
        assert_contains(test_read(member->out, "status.json"), "not agreed");
        assert_contains(test_read(member->out, "report.html"), "This plan is not agreed.");
        cr_assert(!strstr(test_read(member->out, "report.html"), "operators agreed"));
        cr_assert_str_eq(test_string(test_result(member->out), "agreement"), "not agreed");
        cr_assert(!test_exists(member->out, "agreement.json"));
        assert_contains(COPLAN("audit", "--summary", member->out).out, "not agreed");
    }
    cr_assert(!test_exists(deployment->members[ROLE_COORDINATOR].out, "plan.csv"));
}

/* One day. Electricity needs 100 MW, from gas at a tariff of 10 or from oil at 30. The well costs
 * 10 and gives 40; imports cost `import_price`. At 50:
 *
 *                 electricity                          gas
 *     alone       24 × 100 × 10            = 24,000    24 × 60 × (50 − 10) = 57,600
 *     together    24 × (40 × 10 + 60 × 30) = 52,800    0 */
static const char *import_case(int import_price)
{
    const char *study = "format: 1\nperiods: [{id: now}]\ndays: [{id: day, count: 1}]\n"
                        "links: [{id: gate, tariff: 10}]\n";
    const char *generators = "id,bus,capacity,variable_cost,link,heat_rate\n"
                             "oil,town,100,30,,\nplant,town,100,0,gate,1\n";
    return TEST_CASE(
        "study.yaml", study, "electricity/operator.yaml", "", "electricity/buses.csv",
        "id,demand\ntown,100\n", "electricity/generators.csv", generators,
        "electricity/profile.csv", "day,block,hours,factor\nday,all,24,1\n", "gas/operator.yaml",
        "", "gas/nodes.csv", "id,links\nhub,gate\n", "gas/supplies.csv",
        test_text("id,node,capacity,price\nwell,hub,40,10\nimport,hub,100,%d\n", import_price),
        "gas/profile.csv", "day,factor\nday,1\n");
}

/* Electricity loses 28,800 and gas gains 57,600, so the middle is a payment of 43,200. Gas's risk
 * weight doubles its objective and what a payment counts in it, and leaves the middle where it is.
 */
Test(deal, the_payment_splits_the_gain_and_is_signed)
{
    const char *out =
        test_solve("simulate", import_case(50), "--side-payment --set gas.risk_weight=1");
    json_t *electricity = test_result(test_path(out, "electricity"));
    json_t *gas = test_result(test_path(out, "gas"));
    assert_near(test_number(electricity, "alone.objective"), 24000, 1e-6);
    assert_near(test_number(electricity, "gain"), -28800, 1e-4);
    assert_near(test_number(electricity, "gain_after_payment"), 14400, 1e-4);
    assert_near(test_number(gas, "gain"), 2 * 57600, 1e-4);
    assert_near(test_number(gas, "gain_after_payment"), 2 * 14400, 1e-4);
    assert_near(test_number(test_result(out), "gain.gas"), 2 * 57600, 1e-4);
    EACH_PARTY (role) {
        json_t *agreement = test_json(test_path(out, role_name(role)), "agreement.json");
        cr_assert_str_eq(test_string(agreement, "side_payment.payer"), "gas");
        assert_near(test_number(agreement, "side_payment.amount"), 43200, 1e-4);
    }
    const char *page = test_read(out, "electricity/report.html");
    const char *gain = strstr(page, "electricity gains 14,400 with the side payment");
    cr_assert(gain && gain < strstr(page, "The decision"), "%s", page);
    assert_contains(assert_exit(COPLAN("audit", "--summary", out), 0).out, "gas pays the other");

    const char *file = test_path(out, "gas/agreement.json");
    assert_exit(RUN("sed", "-i", "s/\"payer\": *\"gas\"/\"payer\": \"electricity\"/", file), 0);
    assert_contains(assert_exit(COPLAN("audit", "--summary", out), 1).err, "not what");
}

/* Gas's curve is 10 up to 40 and then 50, and electricity's is 30 up to 100. */
Test(deal, the_receipt_has_the_true_curves_and_what_showed)
{
    const char *out = test_solve("simulate", import_case(50), "");
    for (Role role = 0; role < ROLE_COORDINATOR; role++) {
        const char *own = test_path(out, role_name(role));
        json_t *curve = test_member(test_result(own), "privacy_receipt.links.0.curve");
        int revealed = 0;
        for (size_t i = 0; i < json_array_size(curve); i++) {
            json_t *point = json_array_get(curve, i);
            double quantity = test_number(point, "quantity");
            cr_assert(role == ROLE_GAS || quantity <= 100);
            assert_near(test_number(point, "price"),
                        role != ROLE_GAS ? 30
                        : quantity < 40  ? 10
                                         : 50,
                        1e-6);
            revealed += json_is_true(test_member(point, "revealed"));
        }
        cr_assert(revealed > 0 && (role != ROLE_GAS || revealed < (int)json_array_size(curve)));
        assert_contains(test_read(own, "report.html"), "Privacy receipt");
    }
    json_t *gas = test_member(test_result(test_path(out, "gas")), "privacy_receipt");
    cr_assert_str_eq(test_string(gas, "prices.shown.1.id"), "import");
    cr_assert_eq(test_number(gas, "capacities.count"), 2);
    cr_assert_str_eq(test_string(test_result(test_path(out, "electricity")),
                                 "privacy_receipt.capacities.shown.0.id"),
                     "plant");
    cr_assert(!strstr(test_read(out, "coordinator/result.json"), "privacy_receipt"));
}

Test(deal, without_a_gain_the_finding_is_that_no_payment_exists)
{
    const char *out = test_solve("simulate", import_case(20), "--side-payment");
    EACH_PARTY (role) {
        const char *own = test_path(out, role_name(role));
        cr_assert(
            json_is_false(test_member(test_json(own, "agreement.json"), "side_payment.exists")));
        assert_contains(test_read(own, "report.html"), "No side payment leaves both");
    }
    cr_assert(!strstr(assert_exit(COPLAN("audit", out), 0).out, "step: payment"));
}

/* Alone, gas would rather fail the plant at 20 than import at 50, and the town has no other. */
Test(deal, going_alone_may_be_infeasible)
{
    const char *folder = import_case(50);
    test_write(folder, "electricity/generators.csv",
               "id,bus,capacity,link,heat_rate\nplant,town,100,gate,1\n");
    json_t *result =
        test_result(test_solve("simulate", folder, "--side-payment --set gas.curtailment_cost=20"));
    cr_assert_str_eq(test_string(result, "agreement"), "agreed");
    assert_contains(test_string(result, "unavailable.0"),
                    "going alone, the operators cannot serve");
    cr_assert(!json_object_get(result, "gain") && !json_object_get(result, "side_payment"));
}

Test(deal, a_time_limit_does_not_wait_for_the_comparison_but_a_cap_on_rounds_does)
{
    const char *out = test_folder();
    assert_contains(assert_exit(COPLAN("simulate", planted_case(), "--out", out, "--compare",
                                       "--time-limit", "1e-6"),
                                4)
                        .out,
                    "no comparison with going alone: the run was stopped first");
    assert_contains(
        assert_exit(
            COPLAN("simulate", planted_case(), "--out", out, "--compare", "--max-rounds", "3"), 4)
            .out,
        "Against going alone, gas");
}

Test(deal, the_private_figures_are_those_of_compare)
{
    const char *compared = test_folder();
    assert_exit(COPLAN("compare", planted_case(), "--out", compared), 0);
    json_t *comparison = test_json(compared, "comparison.json");
    const char *out = test_solve("simulate", planted_case(), "--compare");
    for (Role role = 0; role < ROLE_COORDINATOR; role++) {
        const char *name = role_name(role);
        json_t *own = test_result(test_path(out, name));
        const char *key = NULL;
        json_t *figure = NULL;
        json_object_foreach (test_member(own, name), key, figure) {
            const char *path = test_text("alone.%s.%s", name, key);
            json_t *alone = json_object_get(test_member(own, "alone"), key);
            cr_assert(alone || g_str_has_suffix(key, "_at"), "%s", key);
            if (json_is_number(figure))
                assert_near(json_number_value(alone), test_number(comparison, path), 1e-6);
        }
        cr_assert(!json_object_get(own, "side_payment"));
    }
}

Test(deal, admm_compares_if_its_operators_say_so_and_refuses_otherwise)
{
    const char *out = test_solve("simulate", import_case(50), "--method admm --side-payment");
    assert_near(test_number(test_result(out), "side_payment.amount"), 43200, 1e-3);

    g_autoptr(Config) config = config_new(ROLE_GAS);
    config->method = NEGOTIATION_ADMM;
    Daemon daemon = {ROLE_GAS, .config = config};
    Wire__Note note = WIRE__NOTE__INIT;
    Message request = {.note = &note};
    for (Step step = STEP_PLAN_ALONE; step <= STEP_PAYMENT; step++) {
        note.step = (char *)step_name(step);
        config->compare = false;
        cr_assert_eq(admission_objection(&daemon, &request), WIRE__REFUSAL__REASON__ADMM_ONLY);
        config->compare = true;
        cr_assert_eq(admission_objection(&daemon, &request) != 0, step >= STEP_SURPLUS);
    }
}

Test(deal, each_needs_consent_and_says_what_it_could_not_have)
{
    Deployment *deployment = consenting(deployment_new(import_case(50)));
    Member *members = deployment->members;
    members[ROLE_GAS].config->side_payment = false;
    deployment_start(deployment);
    deployment_expect(deployment, 0);
    json_t *own = test_result(members[ROLE_ELECTRICITY].out);
    assert_near(test_number(own, "gain"), -28800, 1e-4);
    assert_contains(test_string(own, "unavailable.0"), "'side_payment: yes'");
    cr_assert(!strstr(COPLAN("audit", members[ROLE_COORDINATOR].out).out, "step: surplus"));

    deployment = consenting(deployment_new(import_case(50)));
    members = deployment->members;
    members[ROLE_GAS].config->compare = members[ROLE_GAS].config->side_payment = false;
    deployment_start(deployment);
    deployment_expect(deployment, 0);
    assert_contains(process_log(&members[ROLE_COORDINATOR].process), "gas's config does not say");
    assert_contains(test_read(members[ROLE_ELECTRICITY].out, "report.html"), "no comparison");
    cr_assert(!strstr(COPLAN("audit", members[ROLE_COORDINATOR].out).out, "_alone"));
}

Test(deal, a_run_with_the_first_release_goes_on_without_it)
{
    EACH_PARTY (old) {
        Deployment *deployment = consenting(deployment_of_releases(1U << old));
        deployment_start(deployment);
        expect_optimum(deployment);
        EACH_PARTY (role)
            if (role != old)
                assert_contains(
                    test_string(test_result(deployment->members[role].out), "unavailable.0"),
                    "a party runs an earlier release");
        cr_assert(!test_exists(deployment->members[ROLE_COORDINATOR].out, "plan.csv"));
    }
}

Test(deal, an_operator_may_decline_and_later_sign)
{
    Deployment *deployment = consenting(deployment_new(import_case(50)));
    deployment->members[ROLE_GAS].config->sign = SIGN_NO;
    deployment_start(deployment);
    deployment_expect(deployment, 1);
    assert_not_agreed(deployment);
    assert_contains(process_log(&deployment->members[ROLE_COORDINATOR].process), "gas declines");

    /* The restart retraces the payment, whose nonces were random. */
    for (Role role = 0; role < ROLE_COORDINATOR; role++)
        deployment->members[role].config->sign = SIGN_UNLESS_WORSE_OFF;
    deployment_start(deployment);
    deployment_expect(deployment, 0);
    assert_deployment_signed(deployment);
}

Test(deal, an_operator_that_loses_declines_unless_it_is_paid)
{
    Deployment *deployment = consenting(deployment_new(import_case(50)));
    deployment->members[ROLE_GAS].config->side_payment = false;
    deployment->members[ROLE_ELECTRICITY].config->sign = SIGN_UNLESS_WORSE_OFF;
    deployment_start(deployment);
    deployment_expect(deployment, 1);
    assert_not_agreed(deployment);
}

/* Waits for a held answer that has this text, and decides on it. */
static void decide(const Member *member, const char *text, bool given)
{
    g_autofree char *code = NULL;
    for (bool shown = false; !shown; test_pause(text)) {
        g_clear_pointer(&code, g_free);
        g_autofree char *pending = approval_pending(member->out, false, &code);
        shown = pending && strstr(pending, text);
    }
    cr_assert(approval_decide(member->out, code, given, NULL));
}

Test(deal, an_operator_sees_its_publication_first_and_may_narrow_it)
{
    Deployment *deployment = deployment_new(test_pipe_case());
    Member *electricity = &deployment->members[ROLE_ELECTRICITY];
    const char *ministry = deployment->members[ROLE_COORDINATOR].out;
    electricity->config->publish = PUBLISH_PLAN;
    electricity->config->sign = SIGN_ASK;
    deployment_start(deployment);
    decide(electricity, "sign", true);
    WAIT_UNTIL(file_has(test_path(ministry, "report.html"), "has announced a publication"));
    process_expect(&deployment->members[ROLE_GAS].process, 0);
    decide(electricity, "generators", false);
    process_expect(&electricity->process, 1);
    process_expect(&deployment->members[ROLE_COORDINATOR].process, 1);
    cr_assert(!test_exists(ministry, "plan.csv"));

    electricity->config->publish = PUBLISH_TOTALS;
    electricity->config->sign = SIGN_YES;
    deployment_start(deployment);
    deployment_expect(deployment, 0);
    assert_deployment_signed(deployment);
    cr_assert(g_pattern_match_simple("table,id,period,units\ngenerators,,*,1\n",
                                     test_read(ministry, "plan.csv")));
    const char *page = test_read(ministry, "report.html");
    assert_contains(page, "Electricity publishes totals");
    assert_contains(page, "Gas publishes nothing: its whole plan is withheld");
}

Test(deal, the_published_plan_is_the_joint_one_and_is_audited)
{
    const char *out = test_solve("simulate", test_odd_case(), "--publish plan");
    const char *ministry = test_path(out, "coordinator");
    const char *plan = test_read(ministry, "plan.csv");
    assert_contains(plan, "pipes,");
    cr_assert_str_eq(plan, test_read(out, "plan.csv"));
    cr_assert(!strstr(test_read(ministry, "report.html"), "<img"));
    assert_contains(assert_exit(COPLAN("audit", "--summary", out), 0).out,
                    "gas published and signed its plan");
    test_write(ministry, "plan.csv", test_text("%spipes,more,now,1\n", plan));
    assert_contains(assert_exit(COPLAN("audit", "--summary", ministry), 1).err,
                    "not the plan that the operators published");
}

Test(deal, configure_writes_the_keys_and_a_config_must_be_consistent)
{
    const char *file = test_path(test_folder(), "gas.yaml");
    assert_exit(COPLAN("configure", "gas", "--config", file, "--side-payment", "--publish",
                       "totals", "--sign", "ask"),
                0);
    g_autoptr(Faults) faults = faults_new();
    g_autoptr(Config) config = config_read(file, faults);
    cr_assert(config->compare && config->side_payment && config->publish == PUBLISH_TOTALS &&
              config->sign == SIGN_ASK);
    config->compare = false;
    cr_assert(config_write(config, file, NULL));
    assert_contains(assert_exit(RUN(test_program("coplan-gas"), "--config", file), 2).err,
                    "needs 'compare: yes'");
    assert_exit(COPLAN("configure", "coordinator", "--config", test_path(test_folder(), "c.yaml"),
                       "--publish", "plan"),
                2);
}
