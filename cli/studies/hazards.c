#include "cli/studies/hazards.h"

struct Hazards {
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
static double chance_with(const Hazards *hazards, int state, OutCount count)
{
    return count == OUT_NONE
               ? 0
               : chance_of(hazards->study, state) * hazards->chances[state + 1][rest_after[count]];
}

Hazards *hazards_new(const Study *study)
{
    int states = study->state_count;
    Hazards *hazards = g_malloc0(sizeof *hazards + (size_t)(states + 1) * sizeof *hazards->chances);
    hazards->study = study;
    hazards->chances[states][OUT_NONE] = hazards->chances[states][OUT_ANY] = 1;
    for (int state = states - 1; state > NORMAL_STATE; state--)
        for (OutCount count = 0; count < OUT_KINDS; count++)
            hazards->chances[state][count] =
                chance_with(hazards, state, count) +
                (1 - chance_of(study, state)) * hazards->chances[state + 1][count];
    return hazards;
}

void hazards_destroy(Hazards *hazards)
{
    g_free(hazards);
}

double hazards_chance(const Hazards *hazards, OutCount count)
{
    return hazards->chances[NORMAL_STATE + 1][count];
}

GArray *hazards_draw(const Hazards *hazards, OutCount count, GRand *random)
{
    GArray *out = g_array_new(FALSE, FALSE, sizeof(int));
    for (int state = NORMAL_STATE + 1; state < hazards->study->state_count; state++) {
        if (g_rand_double(random) * hazards->chances[state][count] <
            chance_with(hazards, state, count)) {
            g_array_append_val(out, state);
            count = rest_after[count];
        }
    }
    return out;
}

Asset *hazard_asset(const Case *whole, int state)
{
    return (Asset *)operator_asset_out(whole->operators[whole->study->states[state].owner], state);
}
