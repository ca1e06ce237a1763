#include "tests/support/meeting.h"

Case *case_for_test(const char *folder)
{
    g_autoptr(Faults) faults = faults_new();
    Case *integer = case_read(folder, NULL, faults);
    g_autofree char *text = faults_text(faults);
    cr_assert(integer, "%s", text);
    return test_keep(integer, (GDestroyNotify)case_destroy);
}

static void meeting_destroy(void *data)
{
    Meeting *meeting = data;
    for (int role = 0; role < OPERATOR_COUNT; role++)
        agent_destroy(meeting->agents[role]);
    workers_destroy(meeting->workers);
    g_checksum_free(meeting->said);
    agreement_clear(&meeting->agreement);
    g_free(meeting);
}

static Agent *new_agent(const Meeting *meeting, int role)
{
    static const uint8_t key[MASK_KEY_BYTES] = {7};
    return agent_new(
        meeting->integer->operators[role], meeting->workers,
        &(AgentOptions){negotiation_defaults.gap, key, PROTOCOL_REVISION, meeting->admm});
}

static void restart(Meeting *meeting, Role role)
{
    g_autoptr(GBytes) saved = agent_save(meeting->agents[role]);
    agent_destroy(meeting->agents[role]);
    meeting->agents[role] = new_agent(meeting, (int)role);
    cr_assert(agent_load(meeting->agents[role], saved));
}

static Meeting *create(const char *folder, int threads, bool admm)
{
    Meeting *meeting = g_new0(Meeting, 1);
    meeting->integer = case_for_test(folder);
    meeting->workers = workers_new(threads);
    meeting->said = g_checksum_new(G_CHECKSUM_SHA256);
    meeting->admm = admm;
    for (int role = 0; role < OPERATOR_COUNT; role++)
        meeting->agents[role] = new_agent(meeting, role);
    return test_keep(meeting, meeting_destroy);
}

Meeting *meeting_new(const char *folder, int threads)
{
    return create(folder, threads, false);
}

Meeting *meeting_new_admm(const char *folder, int threads)
{
    return create(folder, threads, true);
}

static Note *ask(void *context, Role role, const Note *request, GError **error)
{
    Meeting *meeting = context;
    cr_assert(note_is_well_formed(request, role, false), "request %s", step_name(request->step));
    meeting->asked[request->step]++;
    Note *answer = agent_answer(meeting->agents[role], request, error);
    cr_assert(answer, "%s", (*error)->message);
    cr_assert(note_is_well_formed(answer, role, true), "answer %s", step_name(request->step));
    for (int vector = 0; vector < VECTOR_COUNT; vector++)
        if (answer->vectors[vector])
            g_checksum_update(meeting->said, (const guchar *)answer->vectors[vector],
                              (gssize)sizeof(double) * study_entry_count(meeting->integer->study));
    if (meeting->restarts)
        restart(meeting, role);
    return answer;
}

static void report(void *context, const Round *round)
{
    const Meeting *meeting = context;
    cr_assert_eq(round->round, (int)meeting->agreement.history->len);
}

static bool should_stop(void *context, int settling_rounds)
{
    const Meeting *meeting = context;
    return meeting->max_rounds > 0 &&
           meeting->agreement.summary.rounds + settling_rounds >= meeting->max_rounds;
}

const Summary *meeting_run(Meeting *meeting, NegotiationOptions options)
{
    g_autoptr(GError) error = NULL;
    options.admm = meeting->admm;
    options.joint_cost = !meeting->admm;
    Channel channel = {ask, report, should_stop, meeting};
    cr_assert(negotiate(meeting->integer->study, &options, &channel, &meeting->agreement, &error));
    return &meeting->agreement.summary;
}

double meeting_cost(const Meeting *meeting)
{
    double cost = 0;
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        g_autoptr(GError) error = NULL;
        OperatorResult *result = agent_result(meeting->agents[role], &error);
        cr_assert(result, "%s", error ? error->message : "no agreement");
        for (int entry = 0; entry < study_entry_count(meeting->integer->study); entry++)
            cr_assert_eq(result->offtake[entry], meeting->agreement.quantity[entry]);
        cost += result->objective;
        operator_result_destroy(result);
    }
    return cost;
}
