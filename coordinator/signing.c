#include "coordinator/signing.h"

#include "common/report/deal_record.h"
#include "common/report/publish.h"
#include "common/wire/notes.h"
#include "common/wire/publication.h"

static bool collect(Hub *hub, Message request, Certificate *certificate, GError **error)
{
    hub_expect_signatures(hub, certificate);
    for (Role role = 0; role < ROLE_COORDINATOR; role++) {
        request.sequence = hub_posted(hub, role) + 1;
        if (!hub_post(hub, role, message_pack(&request), error))
            return false;
    }
    for (Role role = 0; role < ROLE_COORDINATOR; role++) {
        g_autoptr(Message) answer = hub_await(hub, role, G_MAXINT64, error);
        if (!answer)
            return false;
        if (!answer->signature ||
            !certificate_add(certificate, role, answer->signature->signature.data))
            return failure_set(error, EXIT_BAD_INPUT, "the recorded signature of %s is not valid",
                               role_name(role));
    }
    return true;
}

/* Whether an operator's answer to `finish` has announced a publication. */
static bool has_announced(const Daemon *daemon, Role role)
{
    for (uint32_t sequence = daemon_outcome_sequence(daemon, role); sequence-- > START_SEQUENCE;) {
        g_autoptr(Message) answer = daemon_recall(daemon, RECORD_ANSWER, role, sequence, NULL);
        if (answer && answer->note && notes_step(answer->note) == STEP_FINISH) {
            g_autoptr(Note) offer = notes_unpack(answer->note, daemon->study);
            return offer->flags & FLAG_PUBLISH;
        }
    }
    return false;
}

/* What the transcript has of an operator's publication so far. */
static json_t *publication_of(const Daemon *daemon, const Hub *hub, Role role)
{
    uint32_t last = hub_posted(hub, role);
    g_autoptr(Message) answer = transcript_answers(daemon->transcript, role) == last
                                    ? daemon_recall(daemon, RECORD_ANSWER, role, last, NULL)
                                    : NULL;
    if (answer && answer->publication)
        return publication_unpack(answer->publication);
    json_t *none = deal_record_publication(NULL, PUBLISH_NOTHING);
    if (!answer && has_announced(daemon, role))
        set_text(none, "extent", AWAITED);
    return none;
}

static bool update_results(const Daemon *daemon, const Hub *hub, json_t *record, GError **error)
{
    g_autoptr(json_t) published = json_object();
    for (Role role = 0; role < ROLE_COORDINATOR; role++)
        json_object_set_new(published, role_name(role), publication_of(daemon, hub, role));
    return record_mark_agreed(record, published, daemon->config->out, error);
}

/* An operator leaves soon after its receipt, which may be lost; so the wait for one has an end. A
 * publication may need approval, and is waited for. */
static bool hand_out(const Daemon *daemon, Hub *hub, const Certificate *certificate, GError **error)
{
    Wire__Signatures body = WIRE__SIGNATURES__INIT;
    body.electricity = message_bytes(certificate->signatures[ROLE_ELECTRICITY], SIGNATURE_BYTES);
    body.gas = message_bytes(certificate->signatures[ROLE_GAS], SIGNATURE_BYTES);
    body.coordinator = message_bytes(certificate->signatures[ROLE_COORDINATOR], SIGNATURE_BYTES);
    for (Role role = 0; role < ROLE_COORDINATOR; role++) {
        Message request = hub_header(hub, role, certificate->rounds);
        request.signatures = &body;
        if (!hub_post(hub, role, message_pack(&request), error))
            return false;
    }
    g_autoptr(json_t) record = record_read(daemon->config->out, error);
    if (!record || !update_results(daemon, hub, record, error))
        return false;
    gint64 deadline = g_get_monotonic_time() + PATIENCE * daemon_heartbeat(daemon);
    for (Role role = 0; role < ROLE_COORDINATOR; role++) {
        g_autoptr(Message) receipt =
            hub_await(hub, role, has_announced(daemon, role) ? G_MAXINT64 : deadline, error);
        if (*error || !update_results(daemon, hub, record, error))
            return false;
        if (!receipt)
            log_line(LEVEL_WARNING,
                     "%s has not confirmed the signed agreement; if it still waits, start the "
                     "coordinator again",
                     role_name(role));
    }
    /* An operator may have lost the end of a finished run. */
    return !daemon->salvage || hub_linger(hub, error);
}

bool signing_run(Daemon *daemon, Hub *hub, const Message *outcome, GError **error)
{
    uint8_t digests[OPERATOR_COUNT][HASH_BYTES];
    for (Role role = 0; role < ROLE_COORDINATOR; role++)
        transcript_digest(daemon->transcript, role, hub_posted(hub, role), digests[role]);
    Wire__Outcome body = *outcome->outcome;
    body.electricity_exchanges = message_bytes(digests[ROLE_ELECTRICITY], HASH_BYTES);
    body.gas_exchanges = message_bytes(digests[ROLE_GAS], HASH_BYTES);
    Message request = hub_header(hub, ROLE_ELECTRICITY, (int)outcome->round);
    request.outcome = &body;
    daemon->planless = body.n_quantity == 0;

    g_autoptr(Certificate) certificate = certificate_new(&request, &daemon->keys);
    certificate_sign(certificate, ROLE_COORDINATOR, &daemon->keys.own);
    bool sealed = collect(hub, request, certificate, error) &&
                  certificate_write(certificate, daemon->study, daemon->config->out, error) &&
                  hand_out(daemon, hub, certificate, error);
    hub_expect_signatures(hub, NULL);
    return sealed;
}
