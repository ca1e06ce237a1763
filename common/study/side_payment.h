/* The Nash bargain between two operators, worked out by a coordinator that sees neither's gain.
 *
 * An operator's reserve is the largest sure payment that it could make and be no worse off than
 * alone. A payment leaves both better off if the two reserves sum to more than 0, and the bargain
 * is half their difference. Each of the two steps may be answered once under a key. */
#pragma once

#include "common/study/note.h"

/* The answer to STEP_SURPLUS. Both operators multiply by the same secret factor, so the sum of
 * their answers has the sign of the surplus, and hides its size. */
Note *side_payment_surplus(Role role, const uint8_t key[MASK_KEY_BYTES], double reserve);
bool side_payment_exists(const Note *electricity, const Note *gas);

/* The answer to STEP_PAYMENT, and from both what electricity pays gas. */
Note *side_payment_share(Role role, const uint8_t key[MASK_KEY_BYTES], double reserve);
double side_payment_amount(const Note *electricity, const Note *gas);
