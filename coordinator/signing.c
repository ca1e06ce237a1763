#include "coordinator/signing.h"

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

/* An operator leaves soon after its receipt, which may be lost; so this wait has an end. */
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
    gint64 deadline = g_get_monotonic_time() + PATIENCE * daemon_heartbeat(daemon);
    for (Role role = 0; role < ROLE_COORDINATOR; role++) {
        g_autoptr(Message) receipt = hub_await(hub, role, deadline, error);
        if (*error)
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
