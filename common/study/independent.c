#include "common/study/independent.h"

#include <math.h>

/* Without `outage_states`, a study has about this many outage slots, or this many states if that is
 * more. */
enum { AIMED_SLOTS = 256, FEWEST_STATES = 24, MOST_ENUMERATED_UNITS = 20 };

/* Years that are less likely than this join the next outcome. */
static const double NEGLIGIBLE_YEAR = 1e-4;

int independent_wanted_states(const Study *study)
{
    int days = study->day_count * study->period_count;
    return study->outage_states > 0 ? study->outage_states
                                    : MAX(FEWEST_STATES, (AIMED_SLOTS + days - 1) / days);
}

static bool can_enumerate(const Study *study, int units)
{
    return units <= MOST_ENUMERATED_UNITS && (1 << units) - 1 <= independent_wanted_states(study);
}

int independent_state_count(const Study *study, int units)
{
    return can_enumerate(study, units) ? (1 << units) - 1 : independent_wanted_states(study);
}

/* The rank at which an operator's stratum number `step` of `steps` ends. Lost load lies in the last
 * few percent of severity, over several orders of magnitude, and a cube spreads strata over them.
 */
static double stratum_end(double chance, int step, int steps)
{
    double part = (double)step / steps;
    return step > steps ? INFINITY : chance * part * part * part;
}

static State stratum(Role owner, const double from[OPERATOR_COUNT], double end)
{
    State state = {.owner = owner, .entry = -1, .repair_hours = NAN, .chance = 1};
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        state.ranks[role] = (Ranks){from[role], role == owner ? end : 1};
        state.chance *= state.ranks[role].to - state.ranks[role].from;
    }
    return state;
}

/* Each stratum is a strip of what is left of the unit square of both ranks. */
GArray *independent_strata(const double chances[OPERATOR_COUNT], int count)
{
    int steps[OPERATOR_COUNT] = {0};
    if (chances[ROLE_GAS] > 0)
        steps[ROLE_GAS] = chances[ROLE_ELECTRICITY] > 0 ? count / 2 : count;
    if (chances[ROLE_ELECTRICITY] > 0)
        steps[ROLE_ELECTRICITY] = count - steps[ROLE_GAS];
    GArray *states = g_array_new(FALSE, FALSE, sizeof(State));
    double from[OPERATOR_COUNT] = {0};
    int taken[OPERATOR_COUNT] = {0};
    for (int i = 0; i < steps[ROLE_ELECTRICITY] + steps[ROLE_GAS]; i++) {
        double ends[OPERATOR_COUNT];
        for (int role = 0; role < OPERATOR_COUNT; role++)
            ends[role] = stratum_end(chances[role], taken[role] + 1, steps[role]);
        Role owner = ends[ROLE_GAS] < ends[ROLE_ELECTRICITY] ? ROLE_GAS : ROLE_ELECTRICITY;
        State state = stratum(owner, from, ends[owner]);
        g_array_prepend_val(states, state);
        from[owner] = ends[owner];
        taken[owner]++;
    }
    State normal = stratum(ROLE_COORDINATOR, from, 1);
    g_array_prepend_val(states, normal);
    return states;
}

static const RegisterEntry *entry_at(const Study *study, Role role, guint index)
{
    return &g_array_index(study->registers[role], RegisterEntry, index);
}

static GArray *strata_of(const Study *study)
{
    double chances[OPERATOR_COUNT] = {0};
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++)
        for (guint i = 0; i < study->registers[role]->len; i++)
            chances[role] += (1 - chances[role]) * entry_at(study, role, i)->rate;
    GArray *states = independent_strata(chances, independent_wanted_states(study));
    for (guint i = 1; i < states->len; i++) {
        State *state = &g_array_index(states, State, i);
        Role other = state->owner == ROLE_GAS ? ROLE_ELECTRICITY : ROLE_GAS;
        if (state->ranks[other].from < chances[other])
            state->owner = ROLE_COORDINATOR;
    }
    return states;
}

static State combination_of(const Study *study, unsigned units)
{
    State state = {.owner = ROLE_COORDINATOR, .entry = -1, .repair_hours = NAN, .chance = 1};
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        guint count = study->registers[role]->len;
        state.units[role] = units & ((1U << count) - 1);
        units >>= count;
        for (guint i = 0; i < count; i++) {
            double rate = entry_at(study, role, i)->rate;
            state.chance *= state.units[role] >> i & 1 ? rate : 1 - rate;
        }
    }
    if (!state.units[ROLE_ELECTRICITY] != !state.units[ROLE_GAS])
        state.owner = state.units[ROLE_GAS] ? ROLE_GAS : ROLE_ELECTRICITY;
    return state;
}

static int likeliest_first(const void *left, const void *right)
{
    double a = ((const State *)left)->chance;
    double b = ((const State *)right)->chance;
    return (a < b) - (a > b);
}

static GArray *combinations_of(const Study *study, int units)
{
    GArray *states = g_array_new(FALSE, FALSE, sizeof(State));
    for (unsigned out = 1; out < 1U << units; out++) {
        State state = combination_of(study, out);
        g_array_append_val(states, state);
    }
    g_array_sort(states, likeliest_first); /* a stable sort */
    State normal = combination_of(study, 0);
    g_array_prepend_val(states, normal);
    return states;
}

/* A year's hours over the mean length of an outage, in which each unit counts as often as it fails.
 */
static double spells_a_year(const Study *study)
{
    double year = study_outage_hours(study);
    double out = 0;
    double failures = 0;
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        for (guint i = 0; i < study->registers[role]->len; i++) {
            const RegisterEntry *entry = entry_at(study, role, i);
            double hours = isnan(entry->repair_hours) ? year : fmax(entry->repair_hours, 1);
            out += entry->rate;
            failures += entry->rate * year / hours;
        }
    }
    return out > 0 ? fmax(failures / out, 1) : 1;
}

/* A year is n independent spells, and its outcome is the last state in the list that any of them is
 * in. With F the chance of the states up to k, outcome k has the probability F(k)ⁿ − F(k−1)ⁿ. The
 * shares are the expected ones, given that. */
static void weigh_outcomes(Study *study)
{
    double spells = spells_a_year(study);
    double reached = 0;
    bool first = true;
    for (State *state = study->states; state < study->states + study->state_count; state++) {
        reached += state->chance;
        double so_far = pow(reached, spells);
        double own = reached > 0 ? state->chance / reached : 1;
        bool formula = !first && own > 0;
        double seen = formula ? -expm1(spells * log1p(-own)) : 1;
        double seen_again = formula ? -expm1((spells - 1) * log1p(-own)) : 1;
        state->share = own / seen;
        state->milder_share = reached > 0 ? seen_again / seen / reached : 0;
        state->probability = so_far >= NEGLIGIBLE_YEAR && own > 0 ? so_far * seen : 0;
        first = first && state->probability == 0;
    }
}

/* The registers do not say how likely an outage is in an event, so these strata cover all ranks. */
static void derive_event_states(Study *study)
{
    double chances[OPERATOR_COUNT];
    for (int role = 0; role < OPERATOR_COUNT; role++)
        chances[role] = study->registers[role]->len > 0;
    GArray *strata = independent_strata(chances, independent_wanted_states(study));
    study->event_state_count = (int)strata->len;
    study->event_states = (State *)(void *)g_array_free(strata, FALSE);
    for (int i = 0; i < study->event_state_count; i++)
        study->event_states[i].owner = ROLE_COORDINATOR;
}

void independent_derive_states(Study *study)
{
    int units = (int)(study->registers[ROLE_ELECTRICITY]->len + study->registers[ROLE_GAS]->len);
    study->enumerated = can_enumerate(study, units);
    GArray *states = study->enumerated ? combinations_of(study, units) : strata_of(study);
    study->state_count = (int)states->len;
    if (study->event_count > 0)
        derive_event_states(study);
    State unused = {.owner = ROLE_COORDINATOR, .entry = -1, .repair_hours = NAN};
    while ((int)states->len < study->event_state_count)
        g_array_append_val(states, unused);
    study->states = (State *)(void *)g_array_free(states, FALSE);
    for (int i = 0; i < MAX(study->state_count, study->event_state_count); i++)
        study->states[i].label =
            i == NORMAL_STATE ? g_strdup("normal") : g_strdup_printf("outages-%d", i);
    weigh_outcomes(study);
}
