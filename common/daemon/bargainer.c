#include "common/daemon/bargainer.h"

#include "common/daemon/deal.h"
#include "common/report/deal_record.h"
#include "common/report/operator_figures.h"
#include "common/report/publish.h"
#include "common/study/side_payment.h"
#include "common/wire/notes.h"
#include "common/wire/publication.h"

#include <sodium.h>

/* A gain below this share of the objective is the solver's noise, and nothing to bargain over. */
static const double NEGLIGIBLE_GAIN = 1e-6;

void bargainer_clear(Bargainer *bargainer)
{
    operator_result_destroy(bargainer->result);
    sodium_memzero(bargainer->key, sizeof bargainer->key);
    *bargainer = (Bargainer){bargainer->daemon, .solver = bargainer->solver};
}

void bargainer_consent(Bargainer *bargainer, Note *answer, const Message *given)
{
    const Config *config = bargainer->daemon->config;
    g_autoptr(Note) earlier =
        given && given->note ? notes_unpack(given->note, bargainer->daemon->study) : NULL;
    bargainer->consent = earlier ? earlier->flags
                                 : (config->compare ? FLAG_COMPARE : 0) |
                                       (config->side_payment ? FLAG_SIDE_PAYMENT : 0) |
                                       (config->publish != PUBLISH_NOTHING ? FLAG_PUBLISH : 0);
    if (earlier)
        memcpy(bargainer->nonce, earlier->nonce, NONCE_BYTES);
    else
        randombytes_buf(bargainer->nonce, NONCE_BYTES);
    answer->flags |= bargainer->consent;
    answer->has_nonce = bargainer->consent & FLAG_SIDE_PAYMENT;
    memcpy(answer->nonce, bargainer->nonce, NONCE_BYTES);
    bargainer->last = MAX(bargainer->last, STEP_FINISH);
}

const OperatorResult *bargainer_result(Bargainer *bargainer, GError **error)
{
    if (!bargainer->result)
        bargainer->result = solver_result(bargainer->solver, error);
    return bargainer->result;
}

/* Each step is answered once and in its turn, so no mask serves twice, and the other operator's
 * quantities cannot be used to probe this one. */
static bool is_next(const Bargainer *bargainer, Step step)
{
    Step before = step == STEP_PLAN_ALONE ? STEP_FINISH : step - 1;
    unsigned needed = step < STEP_SURPLUS ? FLAG_COMPARE : FLAG_SIDE_PAYMENT;
    return bargainer->last == before && (bargainer->consent & needed) &&
           (step == STEP_PLAN_ALONE || solver_alone(bargainer->solver)->result);
}

static double gain(const Bargainer *bargainer)
{
    return solver_alone(bargainer->solver)->result->objective - bargainer->result->objective;
}

/* A sure payment moves the expected cost and the CVaR alike. */
static double payment_weight(const Bargainer *bargainer)
{
    return 1 + bargainer->result->owner->risk_weight;
}

/* As for joint-cost, only the operators can know the key, and its own nonce makes it a new one. */
static bool derive_key(Bargainer *bargainer, const Message *request, GError **error)
{
    static const guint8 label[] = "coplan payment 1";
    const Daemon *daemon = bargainer->daemon;
    g_autoptr(GByteArray) context = g_byte_array_new();
    g_byte_array_append(context, label, sizeof label - 1);
    g_byte_array_append(context, request->study.data, STUDY_HASH_BYTES);
    g_byte_array_append(context, request->run.data, RUN_BYTES);
    for (Role role = 0; role < ROLE_COORDINATOR; role++)
        g_byte_array_append(context,
                            role == daemon->role ? bargainer->nonce : request->note->nonce.data,
                            NONCE_BYTES);
    Role other = daemon->role == ROLE_GAS ? ROLE_ELECTRICITY : ROLE_GAS;
    return key_share(&daemon->keys.own, &daemon->keys.parties[other], context->data, context->len,
                     bargainer->key) ||
           failure_set(error, EXIT_BAD_INPUT, "the other operator's public key is unusable");
}

Note *bargainer_answer(Bargainer *bargainer, const Message *request, GError **error)
{
    Step step = notes_step(request->note);
    if (!is_next(bargainer, step) ||
        (step >= STEP_SURPLUS && !bargainer_result(bargainer, error))) {
        if (!*error)
            failure_set(error, EXIT_RUN_FAILED, "the coordinator asked for '%s' out of turn",
                        step_name(step));
        return NULL;
    }
    if (step < STEP_SURPLUS) {
        Note *answer = solver_answer(bargainer->solver, request, error);
        bargainer->last = answer ? step : bargainer->last;
        return answer;
    }
    bargainer->last = step;
    Role role = bargainer->daemon->role;
    double reserve = gain(bargainer) / payment_weight(bargainer);
    if (step == STEP_PAYMENT)
        return side_payment_share(role, bargainer->key, reserve);
    double noise = NEGLIGIBLE_GAIN * fmax(fabs(bargainer->result->objective), 1);
    return derive_key(bargainer, request, error)
               ? side_payment_surplus(role, bargainer->key, reserve - noise)
               : NULL;
}

static double gain_after_payment(const Bargainer *bargainer, const DealTerms *terms)
{
    return gain(bargainer) -
           payment_weight(bargainer) * deal_paid_by(terms, bargainer->daemon->role);
}

/* Why it cannot sign these terms; NULL if it can. */
static const char *find_flaw(const Bargainer *bargainer, const DealTerms *terms)
{
    static const Step needed[] = {[PAYMENT_UNASKED] = STEP_OPERATE_ALONE,
                                  [PAYMENT_NONE] = STEP_SURPLUS,
                                  [PAYMENT_FOUND] = STEP_PAYMENT};
    if (terms->comparison != COMPARISON_MADE)
        return NULL;
    if (bargainer->last < needed[terms->finding] || !bargainer->result ||
        !solver_alone(bargainer->solver)->result)
        return "the outcome has a comparison or a payment in which this operator took no part";
    if (terms->finding == PAYMENT_FOUND && gain_after_payment(bargainer, terms) < 0)
        return "the side payment would leave this operator worse off than alone";
    return NULL;
}

static json_t *own_publication(const Daemon *daemon, const json_t *figures, int revision)
{
    Extent extent = revision > FIRST_REVISION ? daemon->config->publish : PUBLISH_NOTHING;
    return deal_record_publication(member(figures, "builds"), extent);
}

static void add_comparison(json_t *members, const Bargainer *bargainer, const DealTerms *terms)
{
    const GoingAlone *alone = solver_alone(bargainer->solver);
    json_object_set_new(members, "alone", operator_figures(alone->result));
    json_object_set_new(members, "alone_unfinished", json_boolean(alone->summary.unfinished));
    set_number(members, "gain", gain(bargainer));
    if (terms->finding == PAYMENT_FOUND)
        set_number(members, "gain_after_payment", gain_after_payment(bargainer, terms));
}

json_t *bargainer_members(Bargainer *bargainer, const DealTerms *terms, int revision,
                          GError **error)
{
    const Daemon *daemon = bargainer->daemon;
    const char *flaw = find_flaw(bargainer, terms);
    if (flaw) {
        failure_set(error, EXIT_RUN_FAILED, "not signing: %s", flaw);
        return NULL;
    }
    json_t *members = deal_members(daemon->config, revision, terms, bargainer->result != NULL);
    if (bargainer->result && terms->comparison == COMPARISON_MADE)
        add_comparison(members, bargainer, terms);
    if (bargainer->result) {
        g_autoptr(json_t) figures = operator_figures(bargainer->result);
        json_object_set_new(
            members, "published",
            json_pack("{so}", role_name(daemon->role), own_publication(daemon, figures, revision)));
    }
    return members;
}

GBytes *bargainer_conclude(const Bargainer *bargainer, Message answer,
                           const Certificate *certificate, int revision, GBytes *given,
                           GError **error)
{
    const Daemon *daemon = bargainer->daemon;
    g_autoptr(json_t) record = record_read(daemon->config->out, error);
    if (!record)
        return NULL;
    const json_t *figures = record_operator(record, daemon->role);
    g_autoptr(Message) earlier = given ? message_unpack(given) : NULL;
    g_autoptr(json_t) publication =
        earlier && earlier->publication ? publication_unpack(earlier->publication)
        : earlier || !figures           ? deal_record_publication(NULL, PUBLISH_NOTHING)
                                        : own_publication(daemon, figures, revision);
    g_autoptr(json_t) published = json_pack("{sO}", role_name(daemon->role), publication);
    if (!record_mark_agreed(record, published, daemon->config->out, error))
        return NULL;
    if (given)
        return g_bytes_ref(given);
    if (!member_is(publication, "extent", extent_names[PUBLISH_NOTHING]))
        return publication_pack(answer, publication, certificate, &daemon->keys.own);
    Wire__Receipt receipt = WIRE__RECEIPT__INIT;
    answer.receipt = &receipt;
    return message_pack(&answer);
}
