#include "common/study/masking.h"

#include <math.h>
#include <sodium.h>

/* An amount is a little-endian two's complement number of 2^-24ths. ±2^120 stand for infinity. */
enum { AMOUNT_BYTES = MASKED_BYTES / 2, FRACTION_BITS = 24, INFINITE_BITS = 120 };

static void encode(double amount, uint8_t bytes[AMOUNT_BYTES])
{
    uint8_t size[AMOUNT_BYTES];
    double rest = fmin(ldexp(fabs(amount), FRACTION_BITS), ldexp(1, INFINITE_BITS));
    for (int i = 0; i < AMOUNT_BYTES; i++) {
        size[i] = (uint8_t)fmod(rest, 256);
        rest = floor(rest / 256);
    }
    memset(bytes, 0, AMOUNT_BYTES);
    (amount < 0 ? sodium_sub : sodium_add)(bytes, size, AMOUNT_BYTES);
}

static double decode(const uint8_t bytes[AMOUNT_BYTES])
{
    bool negative = bytes[AMOUNT_BYTES - 1] & 0x80;
    uint8_t size[AMOUNT_BYTES] = {0};
    (negative ? sodium_sub : sodium_add)(size, bytes, AMOUNT_BYTES);
    double amount = 0;
    for (int i = AMOUNT_BYTES; i-- > 0;)
        amount = 256 * amount + size[i];
    amount = amount >= ldexp(1, INFINITE_BITS - 1) ? INFINITY : ldexp(amount, -FRACTION_BITS);
    return negative ? -amount : amount;
}

void masking_put(Note *note, Role role, const uint8_t key[MASK_KEY_BYTES], uint64_t serial,
                 Amounts amounts)
{
    uint8_t mask[MASKED_BYTES];
    crypto_kdf_derive_from_key(mask, sizeof mask, serial, "jointsum", key);
    encode(amounts.cost, note->masked);
    encode(amounts.bound, note->masked + AMOUNT_BYTES);
    for (int start = 0; start < MASKED_BYTES; start += AMOUNT_BYTES)
        (role == ROLE_GAS ? sodium_sub : sodium_add)(note->masked + start, mask + start,
                                                     AMOUNT_BYTES);
    sodium_memzero(mask, sizeof mask);
    note->has_masked = true;
}

Amounts masking_sum(const Note *electricity, const Note *gas)
{
    uint8_t sum[MASKED_BYTES];
    memcpy(sum, electricity->masked, sizeof sum);
    for (int start = 0; start < MASKED_BYTES; start += AMOUNT_BYTES)
        sodium_add(sum + start, gas->masked + start, AMOUNT_BYTES);
    return (Amounts){decode(sum), decode(sum + AMOUNT_BYTES)};
}
