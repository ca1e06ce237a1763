#include "common/daemon/responder.h"

#include "common/daemon/bargainer.h"
#include "common/daemon/deal.h"
#include "common/daemon/signals.h"
#include "common/report/operator_results.h"
#include "common/wire/certificate.h"
#include "common/wire/notes.h"

#include <math.h>
#include <sodium.h>

/* How far, relative to the largest, an agreed quantity may lie from this operator's own. */
static const double signing_tolerance = 1e-6;

typedef struct {
    Message *request; /* NULL ends the thread */
    GBytes *given;
    GBytes *answer;
    GError *error;
} Job;

struct Responder {
    const Daemon *daemon;
    Solver *solver;
    GThread *thread;
    GAsyncQueue *to_do;
    GAsyncQueue *done;
    bool busy;
    bool writing; /* its job is the outcome or the signatures */

    int revision;
    double gap;
    bool joint_cost;
    bool admm;
    Bargainer bargainer;
    Certificate *certificate;
};

static GBytes *accept_invitation(Responder *responder, const Job *job, Message answer)
{
    responder->gap = job->request->invitation->gap;
    responder->joint_cost = job->request->invitation->joint_cost;
    responder->admm = job->request->invitation->admm;
    if (job->given)
        return g_bytes_ref(job->given);
    uint8_t nonce[NONCE_BYTES];
    randombytes_buf(nonce, sizeof nonce);
    Wire__Acceptance acceptance = WIRE__ACCEPTANCE__INIT;
    acceptance.max_rounds = (uint32_t)MIN(responder->daemon->config->max_rounds, INT_MAX - 1);
    acceptance.nonce = message_bytes(responder->joint_cost ? nonce : NULL, sizeof nonce);
    answer.acceptance = &acceptance;
    return message_pack(&answer);
}

static GBytes *receipt(Message answer)
{
    Wire__Receipt body = WIRE__RECEIPT__INIT;
    answer.receipt = &body;
    return message_pack(&answer);
}

/* The key follows from the two operators' key pairs, so the coordinator cannot know it. This
 * operator's own nonce is in it, so the coordinator cannot make it use a mask twice. */
static bool derive_mask_key(const Daemon *daemon, const Message *request, uint8_t *key)
{
    static const guint8 label[] = "coplan mask 1";
    g_autoptr(GByteArray) context = g_byte_array_new();
    g_byte_array_append(context, label, sizeof label - 1);
    g_byte_array_append(context, request->study.data, STUDY_HASH_BYTES);
    g_byte_array_append(context, request->run.data, RUN_BYTES);
    g_byte_array_append(context, request->start->electricity_nonce.data, NONCE_BYTES);
    g_byte_array_append(context, request->start->gas_nonce.data, NONCE_BYTES);
    Role other = daemon->role == ROLE_GAS ? ROLE_ELECTRICITY : ROLE_GAS;
    return key_share(&daemon->keys.own, &daemon->keys.parties[other], context->data, context->len,
                     key);
}

static GBytes *start(Responder *responder, const Message *request, Message answer, GError **error)
{
    G_STATIC_ASSERT((int)MASK_KEY_BYTES == (int)KEY_BYTES);
    uint8_t key[MASK_KEY_BYTES];
    if (responder->joint_cost && !derive_mask_key(responder->daemon, request, key)) {
        failure_set(error, EXIT_BAD_INPUT, "the other operator's public key is unusable");
        return NULL;
    }
    responder->revision = message_revision(request->start);
    deal_warn_of_revision(responder->daemon->config, responder->revision);
    bargainer_clear(&responder->bargainer);
    solver_start(responder->solver,
                 &(AgentOptions){responder->gap, responder->joint_cost ? key : NULL,
                                 message_revision(request->start), responder->admm});
    sodium_memzero(key, sizeof key);
    return receipt(answer);
}

static GBytes *abandoned(Message answer)
{
    Wire__Abandoned body = WIRE__ABANDONED__INIT;
    answer.abandoned = &body;
    return message_pack(&answer);
}

/* An abandoned request has no effect on what may follow it, so a replay passes over it. */
static GBytes *answer_note(Responder *responder, const Job *job, Message answer, GError **error)
{
    g_autoptr(Message) given = job->given ? message_unpack(job->given) : NULL;
    if (given && given->abandoned)
        return abandoned(answer);
    Step step = notes_step(job->request->note);
    g_autoptr(Note) note = step_belongs_to_deal(step)
                               ? bargainer_answer(&responder->bargainer, job->request, error)
                               : solver_answer(responder->solver, job->request, error);
    if (!note)
        return *error ? NULL : abandoned(answer);
    if (step == STEP_FINISH && responder->revision > FIRST_REVISION)
        bargainer_consent(&responder->bargainer, note, given);
    if (step == STEP_DISCLOSE && !responder->joint_cost) {
        failure_set(error, EXIT_RUN_FAILED, "asked for a masked cost under strict disclosure");
        return NULL;
    }
    return notes_pack(answer, note, responder->daemon->study, NULL);
}

static bool is_own_operation(const Wire__Outcome *outcome, const OperatorResult *result)
{
    if (!result || outcome->n_quantity == 0)
        return !result && outcome->n_quantity == 0;
    double largest = 1;
    double difference = 0;
    for (size_t i = 0; i < outcome->n_quantity; i++) {
        largest = fmax(largest, fabs(outcome->quantity[i]));
        difference = fmax(difference, fabs(outcome->quantity[i] - result->offtake[i]));
    }
    return difference <= signing_tolerance * largest;
}

static bool write_results(Responder *responder, const Message *request, GError **error)
{
    const Wire__Outcome *outcome = request->outcome;
    const Daemon *daemon = responder->daemon;
    const OperatorResult *result = bargainer_result(&responder->bargainer, error);
    g_autoptr(json_t) deal =
        *error ? NULL
               : bargainer_members(&responder->bargainer, &responder->certificate->terms,
                                   responder->revision, error);
    if (!deal)
        return false;
    Summary summary = {
        .status = responder->certificate->status,
        .objective = NAN,
        .bound = NAN,
        .infeasible_slot = (int)outcome->slot - 1,
        .rounds = (int)request->round,
        .primal_residual = progress_residual(outcome->progress->primal_residual),
        .dual_residual = progress_residual(outcome->progress->dual_residual),
        /* Under revision 1 an operator knows only its own. */
        .exchanges = (int)MAX(outcome->exchanges, request->sequence - 1 + SIGNING_EXCHANGES),
        .unfinished = outcome->unfinished,
    };
    if (result)
        json_object_set_new(
            deal, "privacy_receipt",
            solver_receipt(responder->solver, result, summary.status != STATUS_LIMIT, error));
    if (*error)
        return false;
    if (summary.status == STATUS_INFEASIBLE)
        solver_explain(responder->solver, &summary);
    return is_own_operation(outcome, result)
               ? operator_results_write(solver_operator(responder->solver), &summary, result,
                                        solver_round_costs(responder->solver), deal,
                                        daemon->config->out, error)
               : failure_set(error, EXIT_RUN_FAILED,
                             "not signing: the agreed quantities are not those that this "
                             "operator settled on");
}

/* The results are written before the signature leaves, so a recorded one needs no solver unless
 * they have been removed since. */
static GBytes *sign(Responder *responder, const Job *job, Message answer, GError **error)
{
    const Daemon *daemon = responder->daemon;
    certificate_destroy(responder->certificate);
    responder->certificate = certificate_new(job->request, &daemon->keys);
    if (!(job->given && daemon->has_results) && !write_results(responder, job->request, error))
        return NULL;
    certificate_sign(responder->certificate, daemon->role, &daemon->keys.own);
    Wire__Signature signature = WIRE__SIGNATURE__INIT;
    signature.signature =
        message_bytes(responder->certificate->signatures[daemon->role], SIGNATURE_BYTES);
    answer.signature = &signature;
    return message_pack(&answer);
}

static GBytes *respond(Responder *responder, const Job *job, GError **error)
{
    const Daemon *daemon = responder->daemon;
    const Message *request = job->request;
    Message answer =
        message_header(daemon->study, daemon->role, request->run.data, request->sequence);
    answer.round = request->round;
    if (request->invitation)
        return accept_invitation(responder, job, answer);
    if (request->start)
        return start(responder, request, answer, error);
    if (request->note)
        return answer_note(responder, job, answer, error);
    if (request->outcome)
        return sign(responder, job, answer, error);
    certificate_add_all(responder->certificate, request->signatures);
    return certificate_write(responder->certificate, daemon->study, daemon->config->out, error)
               ? bargainer_conclude(&responder->bargainer, answer, responder->certificate,
                                    responder->revision, job->given, error)
               : NULL;
}

static void *work(void *context)
{
    Responder *responder = context;
    for (;;) {
        Job *job = g_async_queue_pop(responder->to_do);
        if (!job->request)
            return NULL;
        job->answer = respond(responder, job, &job->error);
        g_async_queue_push(responder->done, job);
        signals_wake();
    }
}

Responder *responder_new(const Daemon *daemon, Solver *solver)
{
    Responder *responder = g_new0(Responder, 1);
    responder->daemon = daemon;
    responder->solver = solver;
    responder->revision = daemon_revision(daemon); /* a finished run is not replayed from `start` */
    responder->bargainer = (Bargainer){daemon, .solver = solver};
    responder->to_do = g_async_queue_new();
    responder->done = g_async_queue_new();
    responder->thread = g_thread_new("responder", work, responder);
    return responder;
}

void responder_destroy(Responder *responder)
{
    Job last = {0};
    g_async_queue_push(responder->to_do, &last);
    g_thread_join(responder->thread);
    g_async_queue_unref(responder->to_do);
    g_async_queue_unref(responder->done);
    bargainer_clear(&responder->bargainer);
    certificate_destroy(responder->certificate);
    g_free(responder);
}

void responder_submit(Responder *responder, Message *request, GBytes *given)
{
    Job *job = g_new0(Job, 1);
    job->request = request;
    job->given = given ? g_bytes_ref(given) : NULL;
    responder->busy = true;
    responder->writing = request->outcome || request->signatures;
    g_async_queue_push(responder->to_do, job);
}

void responder_finish_writing(Responder *responder)
{
    if (!responder->busy || !responder->writing)
        return;
    g_async_queue_push(responder->done, g_async_queue_pop(responder->done));
    g_autoptr(GError) ignored = NULL;
    g_bytes_unref(responder_collect(responder, &ignored));
}

bool responder_is_busy(const Responder *responder)
{
    return responder->busy;
}

GBytes *responder_collect(Responder *responder, GError **error)
{
    g_autofree Job *job = g_async_queue_try_pop(responder->done);
    if (!job)
        return NULL;
    responder->busy = false;
    message_destroy(job->request);
    g_bytes_unref(job->given);
    if (job->error)
        g_propagate_error(error, job->error);
    else if (!job->answer)
        failure_set(error, EXIT_RUN_FAILED, "the agent gave no answer");
    return job->answer;
}
