/* What an operator releases of its builds once the agreement is signed. In memory it is JSON:
 *
 *     {"extent": "plan", "builds": [{"table", "id", "period", "units", "capacity"}]}
 *
 * Under "totals" a row has no id. A capacity that is not stated is null. */
#pragma once

#include "common/wire/certificate.h"

/* A publication may exceed the size of a study's other messages by this much. */
enum { PUBLICATION_ROOM = 4 << 20 };

/* Packs `header` with the publication as its body, signed for this agreement. */
GBytes *publication_pack(Message header, const json_t *publication, const Certificate *certificate,
                         const SecretKey *key);

json_t *publication_unpack(const Wire__Publication *wire);

/* Whether its ids are text, its periods are the study's, and only a plan names assets. */
bool publication_fits(const Wire__Publication *wire, const Study *study);

/* Whether this operator signed it for this agreement. */
bool publication_is_signed(const Wire__Publication *wire, const Certificate *certificate,
                           Role role);
