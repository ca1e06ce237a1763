#include "tests/common/daemon/relay.h"

#include "common/wire/dialer.h"
#include "common/wire/listener.h"

struct Relay {
    Deployment *deployment;
    const char *address;
    Listener *listener;
    Dialer *dialers[OPERATOR_COUNT];
    GBytes *routes[OPERATOR_COUNT];
    /* A connection never delivers a heartbeat without the hello before it, so the two go together.
     */
    GBytes *hellos[OPERATOR_COUNT];
};

static void ignore(G_GNUC_UNUSED const char *text, G_GNUC_UNUSED bool refused)
{
}

static void open_listener(Relay *relay)
{
    listener_destroy(relay->listener);
    relay->listener =
        listener_new(relay->address, &relay->deployment->members[ROLE_COORDINATOR].keys,
                     MESSAGE_LIMIT, ignore, NULL);
    cr_assert(relay->listener);
}

Relay *relay_new(Deployment *deployment)
{
    Relay *relay = g_new0(Relay, 1);
    relay->deployment = deployment;
    relay->address = reserved_address();
    open_listener(relay);
    /* A heartbeat is what brings a lost message back. */
    EACH_PARTY (role)
        deployment->members[role].config->heartbeat = 0.05;
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        Member *member = &deployment->members[role];
        relay->dialers[role] = dialer_new(deployment->members[ROLE_COORDINATOR].config->address,
                                          NULL, &member->keys, MESSAGE_LIMIT, NULL);
        member_set_address(member, relay->address);
    }
    return relay;
}

void relay_destroy(Relay *relay)
{
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        dialer_destroy(relay->dialers[role]);
        g_bytes_unref(relay->routes[role]);
        g_bytes_unref(relay->hellos[role]);
    }
    listener_destroy(relay->listener);
    g_free(relay);
}

static bool receive(Relay *relay, Passage *passage)
{
    for (Role role = 0; role < ROLE_COORDINATOR; role++) {
        *passage = (Passage){.role = role};
        DialerEvent event = dialer_wait(relay->dialers[role], -1, 0, &passage->bytes);
        if (event == DIALER_STRANGER)
            relay_cut(relay, role, true);
        if (event == DIALER_MESSAGE)
            return true;
    }
    Delivery delivery = {0};
    if (!listener_receive(relay->listener, -1, 0, &delivery))
        return false;
    g_bytes_unref(relay->routes[delivery.role]);
    relay->routes[delivery.role] = delivery.route;
    *passage = (Passage){delivery.role, true, delivery.bytes, NULL};
    return true;
}

bool relay_take(Relay *relay, Passage *passage)
{
    passage_clear(passage);
    if (!receive(relay, passage)) {
        test_pause("the daemons are done with the relay");
        return false;
    }
    passage->message = message_unpack(passage->bytes);
    if (!passage->upward || !passage->message->hello)
        return true;
    g_bytes_unref(relay->hellos[passage->role]);
    relay->hellos[passage->role] = g_bytes_ref(passage->bytes);
    return relay_take(relay, passage);
}

void relay_send(Relay *relay, Role role, bool upward, GBytes *bytes)
{
    g_autoptr(Message) message = upward ? message_unpack(bytes) : NULL;
    if (message && message->heartbeat && relay->hellos[role])
        dialer_send(relay->dialers[role], relay->hellos[role]);
    if (upward)
        dialer_send(relay->dialers[role], bytes);
    else if (relay->routes[role])
        listener_send(relay->listener, relay->routes[role], bytes);
}

void relay_until(Relay *relay, bool (*wanted)(const Passage *), Passage *passage)
{
    Process *coordinator = &relay->deployment->members[ROLE_COORDINATOR].process;
    for (;;) {
        if (!process_is_running(coordinator))
            cr_assert_fail("the awaited message never came:\n%s", process_log(coordinator));
        if (!relay_take(relay, passage))
            continue;
        if (wanted(passage))
            return;
        relay_send(relay, passage->role, passage->upward, passage->bytes);
    }
}

void relay_until_abandon(Relay *relay)
{
    g_auto(Passage) passage = {0};
    do
        if (relay_take(relay, &passage) && !passage.message->note)
            relay_send(relay, passage.role, passage.upward, passage.bytes);
    while (!passage.message || !passage.message->abandon);
}

void relay_finish(Relay *relay, int status)
{
    Member *members = relay->deployment->members;
    g_auto(Passage) passage = {0};
    while (process_is_running(&members[0].process) || process_is_running(&members[1].process)) {
        if (relay_take(relay, &passage))
            relay_send(relay, passage.role, passage.upward, passage.bytes);
        /* On a slow machine its short patience may end before a receipt comes. */
        Member *coordinator = &members[ROLE_COORDINATOR];
        if (!process_is_running(&coordinator->process) && coordinator->process.status == status &&
            file_has(coordinator->process.log, "has not confirmed"))
            member_start(coordinator, NULL, 0);
        else if (!coordinator->process.pid)
            process_expect(&coordinator->process, status);
    }
    deployment_expect(relay->deployment, status);
}

void relay_cut(Relay *relay, Role role, bool upward)
{
    if (upward)
        cr_assert(dialer_redial(relay->dialers[role], NULL));
    else
        open_listener(relay);
}

void passage_clear(Passage *passage)
{
    g_bytes_unref(passage->bytes);
    message_destroy(passage->message);
    *passage = (Passage){0};
}
