/* Wherever an interrupt falls in a search, what is reported is still true. */
#include "common/methods/central.h"
#include "common/negotiation/agent.h"
#include "coordinator/negotiation.h"
#include "library/case/case.h"
#include "tests/support/support.h"

enum { PLACES = 40 };

typedef struct {
    long polls;
    long interrupt_at;
    Agent *agents[OPERATOR_COUNT];
} Run;

static bool is_due(void *context)
{
    Run *run = context;
    return run->polls++ >= run->interrupt_at;
}

static Case *planted(void)
{
    g_autoptr(Faults) faults = faults_new();
    return test_keep(case_read(test_project("tests/common/daemon/case"), NULL, faults),
                     (GDestroyNotify)case_destroy);
}

static Note *ask(void *context, Role role, const Note *request, GError **error)
{
    const Run *run = context;
    return agent_answer(run->agents[role], request, error);
}

static void ignore(G_GNUC_UNUSED void *context, G_GNUC_UNUSED const Round *round)
{
}

static bool never(G_GNUC_UNUSED void *context, G_GNUC_UNUSED int settling_rounds)
{
    return false;
}

static void assert_agents_hold(const Run *run, const Study *study, const Agreement *agreement)
{
    double cost = 0;
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        OperatorResult *result = agent_result(run->agents[role], NULL);
        cr_assert_eq(result != NULL, agreement->quantity != NULL, "at %ld", run->interrupt_at);
        if (!result)
            continue;
        for (int entry = 0; entry < study_entry_count(study); entry++)
            assert_near(result->offtake[entry], agreement->quantity[entry], 1e-9);
        cost += result->objective;
        operator_result_destroy(result);
    }
    if (agreement->quantity)
        assert_near(agreement->summary.objective, cost, 1e-6);
}

static Summary negotiate_until(const Case *whole, Run *run)
{
    static const uint8_t key[MASK_KEY_BYTES] = {7};
    NegotiationOptions options = negotiation_defaults;
    options.joint_cost = true;
    Workers *workers[OPERATOR_COUNT];
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        workers[role] = workers_new(1);
        workers_observe(workers[role], (Observer){.should_stop = is_due, .context = run});
        run->agents[role] = agent_new(whole->operators[role], workers[role],
                                      &(AgentOptions){options.gap, key, options.revision, false});
    }
    g_autoptr(GError) error = NULL;
    Channel channel = {.ask = ask, .report = ignore, .should_stop = never, .context = run};
    Agreement agreement = {0};
    cr_assert(negotiate(whole->study, &options, &channel, &agreement, &error), "%s",
              error->message);
    assert_agents_hold(run, whole->study, &agreement);
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        agent_destroy(run->agents[role]);
        workers_destroy(workers[role]);
    }
    agreement_clear(&agreement);
    return agreement.summary;
}

static Summary solve_until(const Case *whole, Run *run)
{
    CentralOptions options = {
        .threads = 1, .gap = 1e-6, .observer = {.should_stop = is_due, .context = run}};
    CentralResult result = {0};
    g_autoptr(GError) error = NULL;
    cr_assert(central_solve(whole->study, whole->operators, &options, &result, &error),
              "at %ld: %s", run->interrupt_at, error->message);
    central_result_clear(&result);
    return result.summary;
}

static void assert_true_at_any_place(Summary (*search)(const Case *, Run *))
{
    const Case *whole = planted();
    Run full = {.interrupt_at = G_MAXLONG};
    double optimum = search(whole, &full).objective;
    cr_assert_gt(full.polls, PLACES);
    int with_plan = 0;
    for (int place = 0; place < PLACES; place++) {
        Summary summary = search(whole, &(Run){.interrupt_at = full.polls * place / PLACES});
        cr_assert_neq(summary.status, STATUS_INFEASIBLE);
        cr_assert(place > 0 || summary.status == STATUS_LIMIT);
        cr_assert(!(summary.objective < optimum * (1 - 1e-4)), "at place %d", place);
        cr_assert(!(summary.bound > optimum * (1 + 1e-7)), "at place %d", place);
        with_plan += !isnan(summary.objective);
    }
    cr_assert_gt(with_plan, 0);
}

Test(interrupts, a_negotiation_keeps_its_last_agreement, .timeout = TEST_SECONDS)
{
    assert_true_at_any_place(negotiate_until);
}

Test(interrupts, central_keeps_its_best_plan_and_a_true_bound, .timeout = TEST_SECONDS)
{
    assert_true_at_any_place(solve_until);
}
