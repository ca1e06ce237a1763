#include "common/study/side_payment.h"

#include "common/study/masking.h"

#include <math.h>
#include <sodium.h>

enum { SURPLUS_MASK, PAYMENT_MASK };

/* The factor is a power of 2 whose exponent is uniform in this range. A masked amount has room for
 * any reserve below 10^20 times that. */
enum { LEAST_EXPONENT = -4, EXPONENT_RANGE = 32 };

static double secret_factor(const uint8_t key[MASK_KEY_BYTES])
{
    uint8_t bytes[crypto_kdf_BYTES_MIN];
    crypto_kdf_derive_from_key(bytes, sizeof bytes, 0, "surplus.", key);
    double fraction = 0;
    for (size_t i = 0; i < sizeof bytes; i++)
        fraction = (fraction + bytes[i]) / 256;
    sodium_memzero(bytes, sizeof bytes);
    return exp2(LEAST_EXPONENT + EXPONENT_RANGE * fraction);
}

Note *side_payment_surplus(Role role, const uint8_t key[MASK_KEY_BYTES], double reserve)
{
    Note *note = note_new(STEP_SURPLUS, 0);
    masking_put(note, role, key, SURPLUS_MASK, (Amounts){secret_factor(key) * reserve, 0});
    return note;
}

bool side_payment_exists(const Note *electricity, const Note *gas)
{
    return masking_sum(electricity, gas).cost > 0;
}

Note *side_payment_share(Role role, const uint8_t key[MASK_KEY_BYTES], double reserve)
{
    Note *note = note_new(STEP_PAYMENT, 0);
    double share = (role == ROLE_ELECTRICITY ? reserve : -reserve) / 2;
    masking_put(note, role, key, PAYMENT_MASK, (Amounts){share, 0});
    return note;
}

double side_payment_amount(const Note *electricity, const Note *gas)
{
    return masking_sum(electricity, gas).cost;
}
