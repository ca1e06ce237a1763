/* Bad connections and bad messages in the middle of a study. */
#include "common/wire/dialer.h"
#include "tests/common/daemon/relay.h"

#include <zmq.h>

static bool is_gas_answer(const Passage *passage)
{
    return passage->upward && passage->role == ROLE_GAS && passage->message->note &&
           passage->message->round >= 2 && passage->message->note->n_vectors > 0;
}

static bool is_gas_request(const Passage *passage)
{
    return !passage->upward && passage->role == ROLE_GAS && passage->message->note &&
           passage->message->note->n_vectors > 0;
}

typedef struct {
    Relay *relay;
    const Passage *held; /* while it is held, the study stands still */
    const char *log;
} Trial;

static void expect_refusal(const Trial *trial, GBytes *bytes, const char *text)
{
    g_auto(Passage) passage = {0};
    while (!file_has(trial->log, text)) {
        relay_send(trial->relay, ROLE_GAS, trial->held->upward, bytes);
        /* Only the coordinator's heartbeats pass, so that the operators keep their connections. */
        while (relay_take(trial->relay, &passage))
            if (passage.message->heartbeat)
                relay_send(trial->relay, passage.role, passage.upward, passage.bytes);
    }
    g_bytes_unref(bytes);
}

#define EXPECT_REFUSAL(trial, change, text)                                                        \
    do {                                                                                           \
        g_autoptr(Message) message = message_unpack((trial)->held->bytes);                         \
        change;                                                                                    \
        expect_refusal(trial, message_pack(message), text);                                        \
    } while (0)

static GBytes *zeros(size_t size)
{
    return g_bytes_new_take(g_malloc0(size), size);
}

static void send_bad_messages(const Trial *trial)
{
    expect_refusal(trial, g_bytes_new_static("\xff\xff\xff", 3), "malformed: it cannot be decoded");
    expect_refusal(trial, zeros(100000), "oversized: 100000 bytes");
    EXPECT_REFUSAL(trial, message->note->vectors[0]->values[0] = NAN, "is not finite");
    EXPECT_REFUSAL(trial, message->note->vectors[0]->n_values--, "values, not");
    EXPECT_REFUSAL(trial, message->version = 2, "protocol version 2");
    EXPECT_REFUSAL(trial, message->study.data[0] ^= 1, "a different study");
    EXPECT_REFUSAL(trial, message->run.data[0] ^= 1, "another run");
    EXPECT_REFUSAL(trial, message->sender = WIRE__PARTY__ELECTRICITY, "to speak as electricity");
}

static void knock_with_unknown_key(const Member *coordinator)
{
    Keyring stranger = coordinator->keys;
    key_generate(&stranger.own);
    g_autoptr(Dialer) dialer = dialer_new(coordinator->config->address, NULL, &stranger, 0, NULL);
    GBytes *bytes = NULL;
    WAIT_UNTIL(dialer_wait(dialer, -1, 0, &bytes) == DIALER_REFUSED);
    WAIT_UNTIL(file_has(coordinator->process.log, "from 127.0.0.1: unknown key"));
}

static void knock_unencrypted(const Member *coordinator, GBytes *bytes)
{
    void *context = zmq_ctx_new();
    while (!file_has(coordinator->process.log, "it is not encrypted")) {
        void *socket = zmq_socket(context, ZMQ_DEALER);
        zmq_setsockopt(socket, ZMQ_LINGER, &(int){0}, sizeof(int));
        zmq_connect(socket, coordinator->config->address);
        zmq_send(socket, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), ZMQ_DONTWAIT);
        for (int i = 0; i < 20; i++)
            test_pause("the plain connection is refused");
        zmq_close(socket);
    }
    zmq_ctx_term(context);
}

/* Far past the limit ZeroMQ cuts the connection, before it has read the frame. */
static void send_huge_frame(const Member *coordinator, const Member *gas)
{
    g_autoptr(Dialer) dialer = dialer_new(coordinator->config->address, NULL, &gas->keys, 0, NULL);
    GBytes *bytes = NULL;
    WAIT_UNTIL(dialer_wait(dialer, -1, 0, &bytes) == DIALER_CONNECTED);
    g_autoptr(GBytes) huge = zeros(17 << 20);
    dialer_send(dialer, huge);
    WAIT_UNTIL(dialer_wait(dialer, -1, 0, &bytes) == DIALER_DISCONNECTED);
    WAIT_UNTIL(file_has(coordinator->process.log, "oversized frame"));
}

Test(refusals, each_is_logged_and_the_study_goes_on)
{
    Deployment *deployment = deployment_new(planted_case());
    const Member *coordinator = &deployment->members[ROLE_COORDINATOR];
    const Member *gas = &deployment->members[ROLE_GAS];
    g_autoptr(Relay) relay = relay_new(deployment);
    deployment_start(deployment);
    g_auto(Passage) first = {0};
    g_auto(Passage) held = {0};
    relay_until(relay, is_gas_answer, &first);
    relay_send(relay, ROLE_GAS, true, first.bytes);
    do {
        relay_until(relay, is_gas_answer, &held);
    } while (held.message->sequence == first.message->sequence);

    Trial trial = {relay, &held, coordinator->process.log};
    send_bad_messages(&trial);
    expect_refusal(&trial, g_bytes_ref(first.bytes), "replayed: that exchange is over");
    EXPECT_REFUSAL(&trial, message->round++, "does not answer the open request");
    EXPECT_REFUSAL(&trial, message->sequence--, "differs from the answer that was given before");
    send_huge_frame(coordinator, gas);
    knock_with_unknown_key(coordinator);
    knock_unencrypted(coordinator, held.bytes);

    /* The coordinator's replies to the bad messages would make the real gas daemon leave. */
    uint32_t answered = held.message->sequence;
    for (bool found = false; !found;) {
        if (!relay_take(relay, &held) || held.message->refusal)
            continue;
        found = is_gas_request(&held) && held.message->sequence > answered;
        if (!found)
            relay_send(relay, held.role, held.upward, held.bytes);
    }
    trial.log = gas->process.log;
    send_bad_messages(&trial);
    EXPECT_REFUSAL(&trial, message->sequence += 5, "ahead of request");
    EXPECT_REFUSAL(&trial, message->sequence--, "is not what it was");
    EXPECT_REFUSAL(&trial, message->round = 0, "goes back from round");

    relay_finish(relay, 0);
    assert_deployment_undisturbed(deployment);
}

Test(refusals, an_operator_with_the_other_ones_key_is_turned_away)
{
    Deployment *deployment = deployment_new(planted_case());
    Member *members = deployment->members;
    const char *home = members[ROLE_GAS].home;
    const char *own = test_read(home, "gas.pub");
    cr_assert(key_write(&members[ROLE_ELECTRICITY].keys.own, test_path(home, "gas.key"),
                        test_path(home, "gas.pub"), NULL));
    test_write(home, "electricity.pub", own);
    member_start(&members[ROLE_COORDINATOR], NULL, 0);
    member_start(&members[ROLE_GAS], NULL, 0);
    process_expect(&members[ROLE_GAS].process, 2);
    assert_contains(process_log(&members[ROLE_GAS].process), "for another role");
    assert_contains(process_log(&members[ROLE_COORDINATOR].process),
                    "the key of electricity was used to speak as gas");
    cr_assert(process_is_running(&members[ROLE_COORDINATOR].process));
    cr_assert_eq(process_end(&members[ROLE_COORDINATOR].process, SIGTERM), 0);
}
