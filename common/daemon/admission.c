#include "common/daemon/admission.h"

#include "common/daemon/deal.h"
#include "common/wire/certificate.h"
#include "common/wire/notes.h"

/* A study that reaches an operator's cap still has to settle. The round number is only the
 * coordinator's claim, so the requests are counted as well. */
enum { SETTLING_ROUNDS = 2, REQUESTS_A_ROUND = 6 };

static bool is_in_order(const char *previous, const Message *request)
{
    if (!previous)
        return request->invitation != NULL;
    if (g_str_equal(previous, "invitation"))
        return request->start != NULL;
    if (g_str_equal(previous, "start") || g_str_equal(previous, "note"))
        return request->note || request->outcome;
    return g_str_equal(previous, "outcome") && request->signatures;
}

static bool has_own_nonce(const Daemon *daemon, const Wire__Start *start)
{
    g_autoptr(Message) answer = daemon_recall(daemon, RECORD_ANSWER, daemon->role, 1, NULL);
    ProtobufCBinaryData nonce =
        daemon->role == ROLE_GAS ? start->gas_nonce : start->electricity_nonce;
    return answer && answer->acceptance && answer->acceptance->nonce.len == nonce.len &&
           (nonce.len == 0 || memcmp(answer->acceptance->nonce.data, nonce.data, nonce.len) == 0);
}

static bool has_own_exchanges(const Daemon *daemon, const Message *request)
{
    const Wire__Outcome *outcome = request->outcome;
    uint8_t digest[HASH_BYTES];
    transcript_digest(daemon->transcript, daemon->role, request->sequence - 1, digest);
    return memcmp(digest,
                  daemon->role == ROLE_GAS ? outcome->gas_exchanges.data
                                           : outcome->electricity_exchanges.data,
                  HASH_BYTES) == 0;
}

static bool has_valid_signatures(const Daemon *daemon, const Message *request)
{
    g_autoptr(Message) outcome =
        daemon_recall(daemon, RECORD_REQUEST, daemon->role, request->sequence - 1, NULL);
    g_autoptr(Certificate) certificate = outcome ? certificate_new(outcome, &daemon->keys) : NULL;
    return certificate && certificate_add_all(certificate, request->signatures);
}

bool admission_check(const Daemon *daemon, Previous previous, const Message *request,
                     GError **error)
{
    if (!is_in_order(previous.kind, request))
        return message_refuse(error, "its %s is out of order", message_kind(request));
    if (request->round < previous.round)
        return message_refuse(error, "it goes back from round %u to round %u", previous.round,
                              request->round);
    if (request->start && !has_own_nonce(daemon, request->start))
        return message_refuse(error, "it starts without this operator's nonce");
    if (request->outcome && !has_own_exchanges(daemon, request))
        return message_refuse(error, "its outcome covers other messages than this transcript has");
    if (request->signatures && !has_valid_signatures(daemon, request))
        return message_refuse(error, "a signature is not valid; compare the three public keys");
    return true;
}

static bool asks_more_than_admm(const Message *request)
{
    return request->invitation ? !request->invitation->admm
                               : request->note && !step_belongs_to_admm(notes_step(request->note));
}

Reason admission_objection(const Daemon *daemon, const Message *request)
{
    const Config *config = daemon->config;
    /* Each of these comes once, so the cap has no bearing on them. */
    if (request->note && step_belongs_to_deal(notes_step(request->note))) {
        if (deal_allows(config, notes_step(request->note)))
            return WIRE__REFUSAL__REASON__REASON_UNSET;
        return config->method == NEGOTIATION_ADMM ? WIRE__REFUSAL__REASON__ADMM_ONLY
                                                  : WIRE__REFUSAL__REASON__NO_DEAL;
    }
    if (config->method == NEGOTIATION_ADMM && asks_more_than_admm(request))
        return WIRE__REFUSAL__REASON__ADMM_ONLY;
    bool joint_cost = (request->invitation && request->invitation->joint_cost) ||
                      (request->start && request->start->gas_nonce.len > 0);
    if (joint_cost && config->disclosure != DISCLOSURE_JOINT_COST)
        return WIRE__REFUSAL__REASON__NO_CONSENT;
    int64_t last = (int64_t)config->max_rounds + SETTLING_ROUNDS;
    if (request->note && config->max_rounds > 0 &&
        (request->round > last ||
         (int64_t)request->sequence + daemon->handover.requests > REQUESTS_A_ROUND * last))
        return WIRE__REFUSAL__REASON__ROUND_CAP;
    return WIRE__REFUSAL__REASON__REASON_UNSET;
}
