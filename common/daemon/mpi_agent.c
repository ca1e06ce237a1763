#include "common/daemon/mpi_agent.h"

#include "common/daemon/inputs.h"
#include "common/daemon/privacy_receipt.h"
#include "common/methods/collect.h"
#include "common/methods/infeasibility.h"
#include "common/methods/slots/ranks.h"
#include "common/model/behaviour.h"
#include "common/negotiation/snapshot.h"
#include "common/wire/notes.h"

#include <math.h>
#include <sodium.h>
#include <stdlib.h>

struct Solver {
    const Daemon *daemon;
    Operator *owner;
    Workers *workers;
    Agent *agent;
    AgentOptions options;
    GoingAlone alone;
    GArray *alone_builds; /* Build: its plan for going alone, from a snapshot; or NULL */
    _Atomic bool interrupted;
    uint8_t mask_key[MASK_KEY_BYTES]; /* zeros on the other ranks, whose answers go nowhere */
    const char *_Atomic stage;
    _Atomic double gap;
};

static void note_stage(void *context, const char *stage, double gap)
{
    Solver *solver = context;
    solver->stage = stage;
    solver->gap = gap;
}

static bool is_interrupted(void *context)
{
    const Solver *solver = context;
    return solver->interrupted;
}

Solver *solver_new(const Daemon *daemon, Operator *owner)
{
    Solver *solver = g_new0(Solver, 1);
    solver->daemon = daemon;
    solver->owner = owner;
    solver->workers = workers_new(daemon->config->threads);
    note_stage(solver, "starting", NAN);
    workers_observe(solver->workers, (Observer){.report = note_stage, .context = solver});
    /* Only an observer's stop reaches all ranks at the same point. */
    solver->alone =
        (GoingAlone){owner, .options = {.threads = daemon->config->threads,
                                        .gap = CENTRAL_DEFAULT_GAP,
                                        .should_stop = ranks_count() == 1 ? is_interrupted : NULL,
                                        .context = solver,
                                        .observer = {is_interrupted, note_stage, solver}}};
    return solver;
}

/* NULL ends the other ranks. */
static void tell_ranks(const Message *message)
{
    if (ranks_count() == 1)
        return;
    g_autoptr(GBytes) bytes = message ? message_pack(message) : g_bytes_new(NULL, 0);
    g_bytes_unref(ranks_broadcast(bytes));
}

static void forget_alone(Solver *solver)
{
    going_alone_clear(&solver->alone);
    g_clear_pointer(&solver->alone_builds, g_array_unref);
    solver->alone.options.plans[solver->owner->role] = NULL;
}

void solver_destroy(Solver *solver)
{
    if (ranks_self() == 0)
        tell_ranks(NULL);
    g_clear_pointer(&solver->agent, agent_destroy);
    forget_alone(solver);
    workers_destroy(solver->workers);
    sodium_memzero(solver->mask_key, sizeof solver->mask_key);
    g_free(solver);
}

bool solver_agree(const Solver *solver, GError **error)
{
    char *text = json_dumps(solver->daemon->inputs, JSON_COMPACT);
    g_autoptr(GBytes) own = g_bytes_new_with_free_func(text, strlen(text), free, text);
    g_autoptr(GBytes) first = ranks_broadcast(ranks_self() == 0 ? own : NULL);
    g_autoptr(json_t) inputs =
        json_loadb(g_bytes_get_data(first, NULL), g_bytes_get_size(first), 0, NULL);
    g_autofree char *changes = inputs_changes(inputs, solver->daemon->inputs);
    return !changes || failure_set(error, EXIT_BAD_INPUT, "rank %d and rank 0 differ in: %s",
                                   ranks_self(), changes);
}

static void start(Solver *solver, const Message *terms)
{
    solver->options.gap = terms->invitation->gap;
    solver->options.mask_key = terms->invitation->joint_cost ? solver->mask_key : NULL;
    solver->options.revision = message_revision(terms->start);
    solver->options.admm = terms->invitation->admm;
    agent_destroy(solver->agent);
    forget_alone(solver);
    behaviour_pretend(solver->owner);
    solver->agent = agent_new(solver->owner, solver->workers, &solver->options);
}

/* Alone, an operator has nobody to show a mark-up to. */
static Note *go_alone(Solver *solver, const Note *request, GError **error)
{
    GoingAlone *alone = &solver->alone;
    bool planning = request->step == STEP_PLAN_ALONE;
    solver->owner->behaviour.shown_markup = 0;
    bool solved = (planning ? going_alone_plan
                            : going_alone_operate)(alone, request->vectors[VECTOR_QUANTITY], error);
    behaviour_pretend(solver->owner);
    if (solver->interrupted)
        g_clear_error(error);
    if (!solved || solver->interrupted)
        return NULL;
    if (!alone->result && alone->summary.status != STATUS_INFEASIBLE)
        return NULL;
    Note *note = note_new(request->step, alone->result ? 0 : FLAG_INFEASIBLE);
    if (alone->result && (planning || solver->owner->role == ROLE_ELECTRICITY))
        note_put(note, solver->daemon->study, VECTOR_QUANTITY, alone->result->offtake);
    return note;
}

/* Once its plan for going alone is loaded, that step only costs the plan. */
static void snapshot_alone(Solver *solver, Snapshot *snapshot)
{
    GoingAlone *alone = &solver->alone;
    if (snapshot_value(snapshot, "planned alone", alone->result != NULL) == 0)
        return;
    if (!alone->result)
        alone->options.plans[solver->owner->role] = solver->alone_builds =
            g_array_new(FALSE, TRUE, sizeof(Build));
    snapshot_builds(snapshot, solver->owner,
                    alone->result ? alone->result->builds : solver->alone_builds);
    SNAPSHOT_MEMBER(snapshot, &alone->summary, unfinished);
}

static bool load(Solver *solver, GBytes *saved)
{
    gsize size = g_bytes_get_size(saved);
    Snapshot snapshot = {.next = g_bytes_get_data(saved, NULL), .left = size};
    snapshot_alone(solver, &snapshot);
    g_autoptr(GBytes) rest = g_bytes_new_from_bytes(saved, size - snapshot.left, snapshot.left);
    if (!snapshot.failed && agent_load(solver->agent, rest))
        return true;
    forget_alone(solver);
    agent_destroy(solver->agent);
    solver->agent = agent_new(solver->owner, solver->workers, &solver->options);
    return false;
}

static Note *answer(Solver *solver, const Message *request, GError **error)
{
    g_autoptr(Note) note = notes_unpack(request->note, solver->daemon->study);
    note_stage(solver, "working on a request", NAN);
    return step_belongs_to_deal(note->step) ? go_alone(solver, note, error)
                                            : agent_answer(solver->agent, note, error);
}

bool solver_follow(Solver *solver, GError **error)
{
    for (;;) {
        g_autoptr(GBytes) bytes = ranks_broadcast(NULL);
        if (g_bytes_get_size(bytes) == 0)
            return true;
        g_autoptr(Message) request = message_unpack(bytes);
        if (request->invitation) {
            start(solver, request);
            continue;
        }
        if (!request->note) {
            g_autoptr(GBytes) saved = ranks_broadcast(NULL);
            load(solver, saved);
            continue;
        }
        g_autoptr(Note) dropped = answer(solver, request, error);
        /* Rank 0 says why they have diverged, and would be ended first if this rank failed. */
        if (ranks_have_diverged())
            g_clear_error(error);
        if (*error)
            return false;
    }
}

void solver_start(Solver *solver, const AgentOptions *options)
{
    Wire__Invitation invitation = WIRE__INVITATION__INIT;
    invitation.gap = options->gap;
    invitation.joint_cost = options->mask_key != NULL;
    invitation.admm = options->admm;
    Wire__Start beginning = WIRE__START__INIT;
    beginning.revision = (uint32_t)options->revision;
    Message terms = WIRE__MESSAGE__INIT;
    terms.invitation = &invitation;
    terms.start = &beginning;
    tell_ranks(&terms);
    if (options->mask_key)
        memcpy(solver->mask_key, options->mask_key, MASK_KEY_BYTES);
    start(solver, &terms);
}

Note *solver_answer(Solver *solver, const Message *request, GError **error)
{
    tell_ranks(request);
    g_autoptr(Note) note = answer(solver, request, error);
    if (!ranks_have_diverged())
        return g_steal_pointer(&note);
    g_clear_error(error);
    failure_set(error, EXIT_RUN_FAILED,
                "the MPI ranks no longer compute the same numbers: their processors or libraries "
                "round differently. Nothing is lost; start again on machines of one kind");
    return NULL;
}

OperatorResult *solver_result(Solver *solver, GError **error)
{
    note_stage(solver, "writing the results", NAN);
    return collect_true_result(solver->owner, agent_result(solver->agent, error), solver->workers,
                               error);
}

const GArray *solver_round_costs(const Solver *solver)
{
    return agent_round_costs(solver->agent);
}

json_t *solver_receipt(Solver *solver, const OperatorResult *result, bool with_curves,
                       GError **error)
{
    solver->owner->behaviour.shown_markup = 0;
    json_t *receipt = privacy_receipt(result, solver->daemon->config->out, with_curves, error);
    behaviour_pretend(solver->owner);
    return receipt;
}

const Operator *solver_operator(const Solver *solver)
{
    return solver->owner;
}

void solver_explain(const Solver *solver, Summary *summary)
{
    Operator *operators[OPERATOR_COUNT] = {0};
    operators[solver->owner->role] = solver->owner;
    g_autofree char *cause = solver->agent ? agent_missed_standard(solver->agent) : NULL;
    if (!cause)
        cause =
            infeasibility_cause(solver->owner->study, operators, summary->infeasible_slot, NULL);
    g_strlcpy(summary->cause, cause ? cause : "", sizeof summary->cause);
}

const GoingAlone *solver_alone(const Solver *solver)
{
    return &solver->alone;
}

GBytes *solver_save(Solver *solver)
{
    Snapshot snapshot = {.saved = g_byte_array_new()};
    snapshot_alone(solver, &snapshot);
    g_autoptr(GBytes) rest = agent_save(solver->agent);
    return g_byte_array_free_to_bytes(g_byte_array_append(
        snapshot.saved, g_bytes_get_data(rest, NULL), (guint)g_bytes_get_size(rest)));
}

/* A message without a body tells the other ranks that a snapshot follows. */
bool solver_load(Solver *solver, GBytes *saved)
{
    Message header = message_header(solver->daemon->study, solver->daemon->role, NULL, 0);
    tell_ranks(&header);
    g_autoptr(GBytes) shared = ranks_broadcast(saved);
    return load(solver, shared);
}

void solver_interrupt(Solver *solver)
{
    solver->interrupted = true;
    workers_interrupt(solver->workers);
}

Words solver_stage(const Solver *solver)
{
    return words_stage(solver->stage, solver->gap);
}
