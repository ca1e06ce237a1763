/* What makes a transcript readable by itself: its first record, and the run that it belongs to. */
#pragma once

#include "common/wire/keys.h"
#include "common/wire/message.h"
#include "common/wire/transcript.h"

typedef struct {
    Role role;
    uint8_t keys[PARTY_COUNT][KEY_BYTES];
    char **links; /* ids; both lists end with NULL */
    char **slots; /* names */
} Preamble;

GBytes *preamble_pack(Role role, const Study *study, const Keyring *keys);
bool preamble_read(const Transcript *transcript, Preamble *preamble, GError **error);
void preamble_clear(Preamble *preamble);

/* The slots' names. The caller frees them with g_strfreev. */
char **preamble_slots(const Study *study);

/* False if the transcript holds no request yet. */
bool transcript_run(const Transcript *transcript, uint8_t run[RUN_BYTES]);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Preamble, preamble_clear)
