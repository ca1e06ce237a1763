#include "coordinator/handshake.h"

static bool await_both(Hub *hub, Message *answers[OPERATOR_COUNT], GError **error)
{
    for (Role role = 0; role < ROLE_COORDINATOR; role++) {
        answers[role] = hub_await(hub, role, G_MAXINT64, error);
        if (!answers[role])
            return false;
    }
    return true;
}

/* Whether to tell an operator which run this one replaces: revision 1 has no field for it. */
static bool names_earlier_run(const Daemon *daemon, Hub *hub, Role role, GError **error)
{
    if (!daemon->handover.replaces)
        return false;
    if (transcript_requests(daemon->transcript, role) > 0) {
        g_autoptr(Message) recorded = daemon_recall(daemon, RECORD_REQUEST, role, 1, error);
        return recorded && recorded->invitation && recorded->invitation->replaces.len > 0;
    }
    int spoken = hub_revision(hub, role, error);
    if (spoken == FIRST_REVISION)
        log_line(
            LEVEL_WARNING,
            "%s runs an earlier release, which ends rather than leave its run. To join the new "
            "one, it upgrades or sets a new 'out', and starts again",
            role_name(role));
    return spoken > FIRST_REVISION;
}

static bool invite(const Daemon *daemon, Hub *hub, Role role, GError **error)
{
    Wire__Invitation invitation = WIRE__INVITATION__INIT;
    invitation.joint_cost = daemon->config->disclosure == DISCLOSURE_JOINT_COST;
    invitation.admm = daemon->config->method == NEGOTIATION_ADMM;
    invitation.gap = daemon->config->gap;
    if (names_earlier_run(daemon, hub, role, error))
        invitation.replaces = message_bytes(daemon->handover.earlier_run, RUN_BYTES);
    Message request = hub_header(hub, role, 0);
    request.invitation = &invitation;
    return !*error && hub_post(hub, role, message_pack(&request), error);
}

/* The first `start` fixes it, so a replay reads it there. 0 on a failure. */
static int choose_revision(const Daemon *daemon, Hub *hub, GError **error)
{
    if (daemon_has_begun(daemon))
        return daemon_revision(daemon);
    int revision = PROTOCOL_REVISION;
    for (Role role = 0; role < ROLE_COORDINATOR && revision > 0; role++) {
        int spoken = hub_revision(hub, role, error);
        if (spoken > 0 && spoken < PROTOCOL_REVISION)
            log_line(LEVEL_INFO, "%s runs an earlier release, so this run speaks revision %d",
                     role_name(role), spoken);
        revision = MIN(revision, spoken);
    }
    return revision;
}

static bool start(Hub *hub, Role role, Message *const acceptances[OPERATOR_COUNT], int revision,
                  GError **error)
{
    Wire__Start body = WIRE__START__INIT;
    body.electricity_nonce = acceptances[ROLE_ELECTRICITY]->acceptance->nonce;
    body.gas_nonce = acceptances[ROLE_GAS]->acceptance->nonce;
    if (revision > FIRST_REVISION)
        body.revision = (uint32_t)revision;
    Message request = hub_header(hub, role, 0);
    request.start = &body;
    return hub_post(hub, role, message_pack(&request), error);
}

bool handshake_run(Daemon *daemon, Hub *hub, RunTerms *terms, GError **error)
{
    if (daemon->config->method == NEGOTIATION_ADMM && !daemon_has_begun(daemon) &&
        !hub_require_admm(hub, error))
        return false;
    Message *acceptances[OPERATOR_COUNT] = {0};
    Message *receipts[OPERATOR_COUNT] = {0};
    bool accepted = invite(daemon, hub, ROLE_ELECTRICITY, error) &&
                    invite(daemon, hub, ROLE_GAS, error) && await_both(hub, acceptances, error);
    *terms =
        (RunTerms){accepted ? choose_revision(daemon, hub, error) : 0, daemon->config->max_rounds};
    bool joined = accepted && terms->revision > 0 &&
                  start(hub, ROLE_ELECTRICITY, acceptances, terms->revision, error) &&
                  start(hub, ROLE_GAS, acceptances, terms->revision, error) &&
                  await_both(hub, receipts, error);
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        int cap = joined ? (int)acceptances[role]->acceptance->max_rounds : 0;
        if (cap > 0 && (terms->max_rounds == 0 || cap < terms->max_rounds))
            terms->max_rounds = cap;
        message_destroy(acceptances[role]);
        message_destroy(receipts[role]);
    }
    return joined;
}
