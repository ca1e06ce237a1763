/* What one party has to say to another at present, as an encrypted and signed file. Each envelope
 * takes the place of all earlier ones. docs/protocol.md gives the format. */
#pragma once

#include "common/wire/keys.h"

enum { ROUTE_BYTES = 16 };

/* It holds the sender's last message of each kind, and they are read in this order. */
typedef enum {
    ENCLOSED_HELLO,
    ENCLOSED_EXCHANGE, /* a request or an answer */
    ENCLOSED_ABANDON,
    ENCLOSED_HEARTBEAT,
    ENCLOSED_REFUSAL,
    ENCLOSED_COUNT,
} Enclosed;

typedef struct {
    Role sender;
    Role receiver;
    uint64_t number;                  /* rises with each envelope; 0 if there is none */
    uint64_t seen;                    /* the number of the last one that the sender has taken */
    uint8_t route[ROUTE_BYTES];       /* the operator's; it stands for a connection */
    GBytes *messages[ENCLOSED_COUNT]; /* owned; NULL if absent */
} Envelope;

/* `keys` are the sender's. NULL if the receiver's public key is unusable. */
GBytes *envelope_seal(const Envelope *envelope, const Keyring *keys);

/* `keys` are the sender's or the receiver's. False unless the file is whole and unchanged. */
bool envelope_open(GBytes *file, const Keyring *keys, Envelope *envelope);

void envelope_clear(Envelope *envelope);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Envelope, envelope_clear)
