/* Stands between a test's own daemons, with their keys, so that the test decides what becomes of
 * each message. */
#pragma once

#include "common/wire/message.h"
#include "tests/common/daemon/deployment.h"

typedef struct Relay Relay;

typedef struct {
    Role role;   /* the operator at one end */
    bool upward; /* to the coordinator */
    GBytes *bytes;
    Message *message;
} Passage;

/* Makes the operators dial the relay from their next start on. */
Relay *relay_new(Deployment *deployment);
void relay_destroy(Relay *relay);

/* Takes the next message; pauses a moment and returns false if there is none. */
bool relay_take(Relay *relay, Passage *passage);
void relay_send(Relay *relay, Role role, bool upward, GBytes *bytes);

/* Passes messages on until `wanted` is true of one, which it holds back. */
void relay_until(Relay *relay, bool (*wanted)(const Passage *), Passage *passage);

/* Passes all but notes on until the coordinator tells an operator to abandon its request. */
void relay_until_abandon(Relay *relay);

/* Passes messages on until the coordinator and then the operators have ended with `status`. */
void relay_finish(Relay *relay, int status);

/* Cuts the connections to the operators, or an operator's connection to the coordinator. */
void relay_cut(Relay *relay, Role role, bool upward);

void passage_clear(Passage *passage);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Relay, relay_destroy)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Passage, passage_clear)
