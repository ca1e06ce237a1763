/* What a person is shown, and how often one is asked. */
#include "common/daemon/approval/approval.h"
#include "common/daemon/approval/explanation.h"
#include "tests/common/daemon/deployment.h"

/* Approves all that an operator holds until its daemon ends. Returns what was shown, in order. */
static GPtrArray *approve_all(Member *member)
{
    GPtrArray *shown =
        test_keep(g_ptr_array_new_with_free_func(g_free), (GDestroyNotify)g_ptr_array_unref);
    while (process_is_running(&member->process)) {
        g_autofree char *code = NULL;
        g_autofree char *text = approval_pending(member->out, false, &code);
        if (text && !g_ptr_array_find_with_equal_func(shown, text, g_str_equal, NULL)) {
            g_ptr_array_add(shown, g_steal_pointer(&text));
            cr_assert(approval_decide(member->out, code, true, NULL));
        }
        test_pause("the study ends");
    }
    return shown;
}

static const char *first_with(const GPtrArray *shown, const char *part)
{
    for (guint i = 0; i < shown->len; i++)
        if (strstr(shown->pdata[i], part))
            return shown->pdata[i];
    cr_assert_fail("no message had \"%s\"", part);
    return "";
}

/* The plant would burn 1,000 an hour, and half of that on the mild day. The pipe carries 800, from
 * a well at 2, which is 3 below the tariff. */
static const char *narrow_pipe(void)
{
    const char *study = "periods: [{id: p}]\ndays: [{id: cold, count: 1}, {id: mild, count: 1}]\n"
                        "links: [{id: L, tariff: 5}]\n";
    return TEST_CASE(
        "study.yaml", study, "electricity/buses.csv", "id,demand\nA,100\n",
        "electricity/generators.csv",
        "id,bus,capacity,variable_cost,link,heat_rate\noil,A,100,90,,\nplant,A,100,0,L,10\n",
        "electricity/profile.csv", "day,block,hours,factor\ncold,all,24,1\nmild,all,24,0.5\n",
        "gas/nodes.csv", "id,links\nfield,\nplant,L\n", "gas/pipes.csv",
        "id,from,to,capacity\nspur,field,plant,800\n", "gas/supplies.csv",
        "id,node,price\nwell,field,2\n", "gas/profile.csv", "day,factor\ncold,1\nmild,1\n");
}

static GPtrArray *decisions_under(const char *folder, Role role, StandingRules rules)
{
    Deployment *deployment = deployment_new(folder);
    Member *member = &deployment->members[role];
    member->config->approve = true;
    member->config->rules = rules;
    deployment_start(deployment);
    GPtrArray *shown = approve_all(member);
    deployment_expect(deployment, 0);
    return shown;
}

Test(approval, a_message_is_shown_in_words_with_what_it_newly_reveals)
{
    GPtrArray *shown =
        decisions_under(narrow_pipe(), ROLE_GAS, (StandingRules){0, {NAN, NAN}, {NAN, NAN}});
    assert_contains((char *)shown->pdata[0], "Will you take part? The method is search");
    const char *quote = first_with(shown, "can the plan on trial deliver");
    cr_assert(g_regex_match_simple("\n  L +p +750 \\(500 to 1,000\\) +650 \\(500 to 800\\) +-3\n",
                                   quote, 0, 0),
              "%s", quote);
    assert_contains(quote, "at a limit of your network: L in 1 of 2 slots.");
    assert_contains(quote, "may be the prices of supplies: 2.");
    cr_assert(!strstr(quote, "name: quantity"));
    first_with(shown, "No quantity, price or limit that an earlier answer did not hold");
    const char *last = shown->pdata[shown->len - 1];
    assert_contains(last, "Will you sign this agreement?");
    assert_contains(last, "650 (500 to 800)");
}

Test(approval, within_standing_rules_only_the_signature_is_left_to_decide)
{
    GPtrArray *shown =
        decisions_under(narrow_pipe(), ROLE_GAS, (StandingRules){100, {-5, 100}, {0, 1000}});
    cr_assert_eq(shown->len, 1, "%s", (char *)shown->pdata[0]);
    assert_contains((char *)shown->pdata[0], "Will you sign");
}

Test(approval, a_study_with_every_option_takes_five_decisions)
{
    Deployment *deployment = deployment_new(planted_case());
    EACH_PARTY (role) {
        Config *config = deployment->members[role].config;
        config->disclosure = DISCLOSURE_JOINT_COST;
        config->compare = true;
        config->side_payment = role != ROLE_COORDINATOR;
    }
    Member *gas = &deployment->members[ROLE_GAS];
    gas->config->publish = PUBLISH_PLAN;
    gas->config->approve = true;
    gas->config->rules = (StandingRules){100, {NAN, NAN}, {NAN, NAN}};
    deployment_start(deployment);
    cr_assert_eq(approve_all(gas)->len, 5);
    deployment_expect(deployment, 0);
}

Test(approval, each_standing_rule_holds_back_what_lies_beyond_it)
{
    const char *folder = narrow_pipe();
    first_with(
        decisions_under(folder, ROLE_ELECTRICITY, (StandingRules){100, {NAN, NAN}, {NAN, 900}}),
        "The answer's quantity 1,000 at link L (period p, day cold, state normal) is above "
        "unasked_quantity_max, 900.");
    first_with(decisions_under(folder, ROLE_GAS, (StandingRules){100, {NAN, NAN}, {NAN, 900}}),
               "The request's quantity 1,000");
    first_with(decisions_under(folder, ROLE_GAS, (StandingRules){100, {-1, NAN}, {NAN, NAN}}),
               "is below unasked_price_min, -1.");
    GPtrArray *shown =
        decisions_under(folder, ROLE_GAS, (StandingRules){5, {NAN, NAN}, {NAN, NAN}});
    assert_contains((char *)shown->pdata[0], "answer 6, waits");
    assert_contains((char *)shown->pdata[0], "more than its 5 unasked_exchanges");
}

Test(approval, rules_that_would_not_act_are_refused)
{
    const char *file = test_write(test_folder(), "gas.yaml",
                                  "role: gas\nunasked_price_min: 2\nunasked_price_max: 1\n");
    TestRun run = assert_exit(RUN(test_program("coplan-gas"), "--config", file), 2);
    assert_contains(run.err, "needs unasked_exchanges");
    assert_contains(run.err, "unasked_price_min is above");
    file = test_write(test_folder(), "gas.yaml", "role: gas\nunasked_exchanges: 9\n");
    assert_contains(assert_exit(RUN(test_program("coplan-gas"), "--config", file), 2).err,
                    "needs 'approve: yes'");
}

Test(approval, every_step_and_every_flag_of_an_answer_has_words)
{
    for (Step step = 0; step < STEP_COUNT; step++)
        cr_assert(explain_step(step), "%s", step_name(step));
    unsigned in_requests = FLAG_OPTIMAL | FLAG_RISING | FLAG_FIXED;
    for (unsigned flag = 1; flag < FLAG_ALL; flag <<= 1)
        cr_assert((flag & in_requests) || explain_flag(flag), "%s", note_flag_name(flag));
}
