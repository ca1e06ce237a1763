/* Agents that go on from a snapshot after every answer. */
#include "tests/support/meeting.h"
#include "tests/support/pipe_case.h"

static void assert_no_worse(const char *folder, bool admm)
{
    double costs[2];
    int rounds[2];
    Status statuses[2];
    for (int restarts = 0; restarts < 2; restarts++) {
        Meeting *meeting = (admm ? meeting_new_admm : meeting_new)(folder, 1);
        meeting->restarts = restarts;
        const Summary *summary = meeting_run(meeting, negotiation_defaults);
        costs[restarts] = meeting_cost(meeting);
        rounds[restarts] = summary->rounds;
        statuses[restarts] = summary->status;
    }
    cr_log_info("%s: %d rounds, and %d with restarts; costs differ by %.1e", folder, rounds[0],
                rounds[1], costs[1] / costs[0] - 1);
    cr_assert_eq(statuses[1], statuses[0]);
    assert_near(costs[1], costs[0], negotiation_defaults.gap);
    cr_assert_leq(rounds[1], 2 * rounds[0]);
}

Test(snapshot, the_search_reaches_the_same_cost)
{
    assert_no_worse(test_project("tests/common/daemon/case"), false);
}

Test(snapshot, the_search_reaches_the_same_cost_on_larger_cases)
{
    test_takes_long();
    assert_no_worse(test_project("configs/synthetic-1"), false);
    assert_no_worse(test_project("configs/khorasan-5y"), false);
}

/* The regulator's 10,500 an hour are more than gas saves, which only its held settings show. */
Test(snapshot, the_search_over_settings_reaches_the_same_cost)
{
    const char *folder = test_pipe_case();
    test_write(folder, "gas/operator.yaml", "flow: relaxed\n");
    test_write(folder, "gas/nodes.csv",
               "id,pressure_min,pressure_max,links\nfield,50,50,\ngate,10,20,L\n");
    test_write(folder, "gas/pipes.csv", "id,from,to\n");
    test_write(folder, "gas/regulators.csv",
               "id,from,to,capacity,lift_cost\nr,field,gate,2000,5\n");
    assert_no_worse(folder, false);
}

Test(snapshot, admm_reaches_the_same_cost)
{
    assert_no_worse(test_pipe_case(), true);
}

Test(snapshot, only_the_whole_snapshot_of_such_an_agent_loads)
{
    Meeting *meeting = meeting_new(test_pipe_case(), 1);
    meeting_run(meeting, negotiation_defaults);
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        g_autoptr(GBytes) saved = agent_save(meeting->agents[role]);
        gsize size = g_bytes_get_size(saved);
        for (gsize kept = size % 88; kept <= size; kept += 88) {
            Agent *agent = agent_new(meeting->integer->operators[role], meeting->workers,
                                     &(AgentOptions){.revision = PROTOCOL_REVISION});
            g_autoptr(GBytes) part = g_bytes_new_from_bytes(saved, 0, kept);
            cr_assert_eq(agent_load(agent, part), kept == size);
            agent_destroy(agent);
        }
        cr_assert(!agent_load(meeting_new(test_pipe_case(), 1)->agents[1 - role], saved));
        cr_assert(!agent_load(meeting_new_admm(test_pipe_case(), 1)->agents[role], saved));
    }
}
