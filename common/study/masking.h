/* Sums of two secret amounts. One operator adds a one-time mask to its amounts and the other takes
 * the same mask away, so each message is uniformly random and only their sum has a meaning. */
#pragma once

#include "common/study/note.h"

typedef struct {
    double cost;  /* INFINITY: there is no agreement */
    double bound; /* -INFINITY: nothing is proven */
} Amounts;

/* Puts the amounts in a note, under mask number `serial` of the key. Never use a number twice. */
void masking_put(Note *note, Role role, const uint8_t key[MASK_KEY_BYTES], uint64_t serial,
                 Amounts amounts);

Amounts masking_sum(const Note *electricity, const Note *gas);
