#include "library/studies/sampling/outage_draws.h"

struct OutageDraws {
    const Study *study;
    double chances[][OUT_KINDS]; /* of each count among the states from this one on */
};

/* What the later states must make up once one asset is out. */
static const OutCount rest_after[] = {
    [OUT_ONE] = OUT_NONE, [OUT_SEVERAL] = OUT_SOME, [OUT_SOME] = OUT_ANY, [OUT_ANY] = OUT_ANY};

static double chance_of(const Study *study, int state)
{
    return study->states[state].rate * study->states[state].share;
}

/* That this state's asset is out, and that the count from here on is as given. */
static double chance_with(const OutageDraws *draws, int state, OutCount count)
{
    return count == OUT_NONE
               ? 0
               : chance_of(draws->study, state) * draws->chances[state + 1][rest_after[count]];
}

OutageDraws *outage_draws_new(const Study *study)
{
    int states = study->state_count;
    OutageDraws *draws = g_malloc0(sizeof *draws + (size_t)(states + 1) * sizeof *draws->chances);
    draws->study = study;
    draws->chances[states][OUT_NONE] = draws->chances[states][OUT_ANY] = 1;
    for (int state = states - 1; state > NORMAL_STATE; state--)
        for (OutCount count = 0; count < OUT_KINDS; count++)
            draws->chances[state][count] =
                chance_with(draws, state, count) +
                (1 - chance_of(study, state)) * draws->chances[state + 1][count];
    return draws;
}

void outage_draws_destroy(OutageDraws *draws)
{
    g_free(draws);
}

double outage_draws_chance(const OutageDraws *draws, OutCount count)
{
    return draws->chances[NORMAL_STATE + 1][count];
}

GArray *outage_draws_next(const OutageDraws *draws, OutCount count, GRand *random)
{
    GArray *out = g_array_new(FALSE, FALSE, sizeof(int));
    for (int state = NORMAL_STATE + 1; state < draws->study->state_count; state++) {
        if (g_rand_double(random) * draws->chances[state][count] <
            chance_with(draws, state, count)) {
            g_array_append_val(out, state);
            count = rest_after[count];
        }
    }
    return out;
}

Asset *outage_asset(const Case *whole, int state)
{
    return (Asset *)operator_asset_out(whole->operators[whole->study->states[state].owner], state);
}
