#include "common/study/masking.h"

#include "tests/support/support.h"

static const uint8_t key[MASK_KEY_BYTES] = {1, 2, 3};

static Note masked(Role role, uint64_t serial, Amounts amounts)
{
    Note note = {0};
    masking_put(&note, role, key, serial, amounts);
    return note;
}

Test(masking, the_masks_cancel_in_the_sum)
{
    GRand *random = test_keep(g_rand_new_with_seed(1), (GDestroyNotify)g_rand_free);
    for (uint64_t serial = 0; serial < 200; serial++) {
        double size = pow(10, g_rand_double_range(random, 0, 15));
        double parts[4];
        for (int i = 0; i < 4; i++)
            parts[i] = g_rand_double_range(random, -size, size);
        Note electricity = masked(ROLE_ELECTRICITY, serial, (Amounts){parts[0], parts[1]});
        Note gas = masked(ROLE_GAS, serial, (Amounts){parts[2], parts[3]});
        Amounts sum = masking_sum(&electricity, &gas);
        cr_assert_float_eq(sum.cost, parts[0] + parts[2], 1e-6 + 1e-15 * size);
        cr_assert_float_eq(sum.bound, parts[1] + parts[3], 1e-6 + 1e-15 * size);
    }
}

Test(masking, an_unknown_part_makes_the_sum_unknown)
{
    Note electricity = masked(ROLE_ELECTRICITY, 0, (Amounts){INFINITY, 5e9});
    Note gas = masked(ROLE_GAS, 0, (Amounts){-7e9, -INFINITY});
    Amounts sum = masking_sum(&electricity, &gas);
    cr_assert(sum.cost == INFINITY && sum.bound == -INFINITY);
}

Test(masking, every_bit_of_one_part_is_set_half_of_the_time)
{
    enum { SAMPLES = 1000, BITS = 8 * MASKED_BYTES };
    int set[BITS] = {0};
    for (uint64_t serial = 0; serial < SAMPLES; serial++) {
        Note note = masked(ROLE_GAS, serial, (Amounts){1e9, 1e9});
        for (int bit = 0; bit < BITS; bit++)
            set[bit] += note.masked[bit / 8] >> bit % 8 & 1;
    }
    for (int bit = 0; bit < BITS; bit++)
        cr_assert(abs(set[bit] - SAMPLES / 2) < SAMPLES / 10, "bit %d: %d", bit, set[bit]);
}
