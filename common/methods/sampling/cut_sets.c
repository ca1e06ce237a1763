/* Minimal cut sets by group testing. A ranking by capacity overlooks a thin radial line, or the two
 * small plants of a load pocket. So on a tight day each unit in turn is taken out, together with as
 * many others as the system as a whole can spare. One run then clears all of their combinations,
 * and a group that loses load is reduced to the units that it takes. */
#include "common/methods/sampling/sampler.h"

#include "common/study/numbers.h"

/* A round tests every unit once. There is one for so many of the sample's draws a unit, up to so
 * many for each period. */
enum { DRAWS_A_TEST = 4, MOST_ROUNDS = 4 };

/* A set of more units is too unlikely to be worth finding. */
enum { LARGEST_SET = 4 };

/* The others in a group are out about this many times as often as they really are. */
static const double ACCELERATION = 8;

/* A group's capacity shrinks by this factor when it was too much for the system, and creeps back.
 */
static const double SHRINKING = 0.9;
static const double GROWING = 1.005;

typedef struct {
    const Sampler *sampler;
    int day;
    DrawnDay *loaded;
    GRand *random;
    GArray *units;                 /* Unit: those that can fail on the day, and are not severe */
    double spare[OPERATOR_COUNT];  /* the most capacity that a group has out */
    double severe[OPERATOR_COUNT]; /* beyond this, the pilot has drawn attention to every stratum */
    GArray *found;                 /* CutSet */
} TestRound;

static GArray *units_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(Unit));
}

static FailingUnit failing(const TestRound *round, Unit unit)
{
    return outage_table_unit(sampler_table(round->sampler, round->day, unit.role), unit.entry);
}

static double capacity_of(const TestRound *round, const GArray *units, Role role)
{
    double capacity = 0;
    for (guint i = 0; i < units->len; i++)
        if (g_array_index(units, Unit, i).role == role)
            capacity += failing(round, g_array_index(units, Unit, i)).size;
    return capacity;
}

/* What is out in the operator's most severe stratum in which the pilot lost nothing. */
static double spare_capacity(const TestRound *round, Role role)
{
    const Sampler *sampler = round->sampler;
    for (guint i = sampler->strata->len; i-- > 0;) {
        const DrawCell *cell = sampler_cell(sampler, round->day, i);
        if (cell->stratum->owner != role || numbers_peak(cell->losses, LOSSES) > 0)
            continue;
        g_auto(Draw) draw = sampler_draw(sampler, cell, sampler_places(cell, 0.5, 1));
        double capacity = 0;
        for (int entry = 0; entry < (int)sampler->study->registers[role]->len; entry++)
            capacity +=
                draw.outages[role].units[entry] ? failing(round, (Unit){role, entry}).size : 0;
        return capacity;
    }
    return 0;
}

static bool holds_known_set(const TestRound *round, const Draw *draw)
{
    for (guint i = 0; i < round->found->len; i++)
        if (cut_set_is_out(&g_array_index(round->found, CutSet, i), draw))
            return true;
    return false;
}

typedef struct {
    Unit unit;
    double time; /* to its failure */
} Failure;

static int earliest_first(const void *left, const void *right)
{
    double a = ((const Failure *)left)->time;
    double b = ((const Failure *)right)->time;
    return (a > b) - (a < b);
}

/* The unit, and then others in the order in which they happen to fail, if they fit and complete no
 * known cut set. Empty if the unit is one. */
static GArray *group_around(const TestRound *round, Unit first)
{
    GArray *group = units_new();
    g_auto(Draw) draw = sampler_probe(round->sampler, round->day, NULL);
    g_autoptr(GArray) failures = g_array_new(FALSE, FALSE, sizeof(Failure));
    for (guint i = 0; i < round->units->len; i++) {
        Failure failure = {g_array_index(round->units, Unit, i), -1};
        if (failure.unit.role != first.role || failure.unit.entry != first.entry)
            failure.time =
                -log1p(-g_rand_double(round->random)) / failing(round, failure.unit).rate;
        if (failure.time < ACCELERATION)
            g_array_append_val(failures, failure);
    }
    g_array_sort(failures, earliest_first);
    double left[OPERATOR_COUNT];
    memcpy(left, round->spare, sizeof left);
    for (guint i = 0; i < failures->len && (i == 0 || group->len > 0); i++) {
        Unit unit = g_array_index(failures, Failure, i).unit;
        bool *out = &draw.outages[unit.role].units[unit.entry];
        *out = i == 0 || failing(round, unit).size <= left[unit.role];
        *out = *out && !holds_known_set(round, &draw);
        if (*out) {
            left[unit.role] -= failing(round, unit).size;
            g_array_append_val(group, unit);
        }
    }
    return group;
}

/* Sets `loses`, and if so the set's losses. */
static bool test(const TestRound *round, const GArray *units, CutSet *set, bool *loses,
                 GError **error)
{
    g_auto(Draw) probe = sampler_probe(round->sampler, round->day, units);
    double losses[LOSSES];
    if (!sampler_run_probe(round->sampler, round->loaded, round->day, &probe, losses, error))
        return false;
    *loses = numbers_peak(&losses[LOSS_HOURS], LOSSES - LOSS_HOURS) > 0;
    if (*loses)
        memcpy(set->losses, losses, sizeof losses);
    return true;
}

/* Puts some of the set's units back in service, if load is still lost then. */
static bool put_back(const TestRound *round, CutSet *set, guint first, guint end, GError **error)
{
    if (end - first == set->units->len)
        return true;
    g_autoptr(GArray) rest = g_array_remove_range(g_array_copy(set->units), first, end - first);
    bool loses = false;
    if (!test(round, rest, set, &loses, error))
        return false;
    if (loses)
        g_array_remove_range(set->units, first, end - first);
    return true;
}

/* Tries the first unit alone, and then to do without each of some equal parts, again and again. If
 * every part is needed, the set is minimal or too large. */
static bool reduce(const TestRound *round, CutSet *set, GError **error)
{
    if (set->units->len > 2 && !put_back(round, set, 1, set->units->len, error))
        return false;
    for (guint count = G_MAXUINT; count > LARGEST_SET && set->units->len < count;) {
        count = set->units->len;
        guint parts = MIN(count, LARGEST_SET);
        for (guint part = parts; part-- > 0;)
            if (!put_back(round, set, part * count / parts, (part + 1) * count / parts, error))
                return false;
    }
    return true;
}

static bool test_unit(TestRound *round, Unit unit, GError **error)
{
    g_autoptr(GArray) group = group_around(round, unit);
    CutSet set = {group, {0}};
    bool loses = false;
    if (group->len > 0 && !test(round, group, &set, &loses, error))
        return false;
    if (loses && !reduce(round, &set, error))
        return false;
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        bool too_much =
            loses && group->len > 1 && 2 * capacity_of(round, group, role) > round->spare[role];
        round->spare[role] =
            fmin(round->spare[role] * (too_much ? SHRINKING : GROWING), round->severe[role]);
    }
    if (loses && group->len <= LARGEST_SET) {
        g_array_ref(group);
        g_array_append_val(round->found, set);
    }
    return true;
}

static void prepare(TestRound *round)
{
    const Sampler *sampler = round->sampler;
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        if (!sampler->tables[role])
            continue;
        round->spare[role] = round->severe[role] = spare_capacity(round, role);
        for (int entry = 0; entry < (int)sampler->study->registers[role]->len; entry++) {
            Unit unit = {role, entry};
            if (failing(round, unit).rate == 0 || failing(round, unit).size > round->severe[role])
                continue;
            g_array_append_val(round->units, unit);
            g_autoptr(GArray) alone = g_array_append_val(units_new(), unit);
            g_auto(Draw) probe = sampler_probe(sampler, round->day, alone);
            drawn_day_expect(round->loaded, &probe);
        }
    }
}

/* With more units than the sample has draws, a random choice of them is tested. */
static bool run_round(const Sampler *sampler, int index, void *rounds, GError **error)
{
    TestRound *round = (TestRound *)rounds + index;
    g_autoptr(DrawnDay) loaded = round->loaded = sampler_load_day(sampler, round->day);
    g_autoptr(GRand) random = round->random = sampler_random(sampler, STAGE_CUT_SETS, index);
    g_autoptr(GArray) units = round->units = units_new();
    prepare(round);
    for (guint i = 0; i < units->len && !workers_job_is_void(sampler->sampled->workers); i++)
        if (g_rand_double(random) * units->len < sampler->options.samples &&
            !test_unit(round, g_array_index(units, Unit, i), error))
            return false;
    return true;
}

/* Of a period's days that have had the fewest rounds: the one on which the pilot expects an
 * operator to lose most, or else that of its peak. */
static int tightest_day(const Sampler *sampler, int period, Role role, const int *rounds)
{
    int tightest = -1;
    double keys[3] = {0};
    for (int day = period * sampler->study->day_count;
         day < (period + 1) * sampler->study->day_count; day++) {
        double own[3] = {-rounds[day], 0, sampler->days[day].demand[role]};
        for (guint i = 0; i < sampler->strata->len; i++)
            own[1] += sampler_cell(sampler, day, i)->chance *
                      sampler_cell(sampler, day, i)->losses[LOSS_UNSERVED + role];
        int key = own[0] != keys[0] ? 0 : own[1] != keys[1] ? 1 : 2;
        if (tightest < 0 || own[key] > keys[key]) {
            tightest = day;
            memcpy(keys, own, sizeof keys);
        }
    }
    return tightest;
}

/* The rounds take turns among the operators that are present, and then among the periods, from the
 * last back. */
static GArray *rounds_of(const Sampler *sampler)
{
    const Study *study = sampler->study;
    Role roles[OPERATOR_COUNT] = {0};
    int present = 0;
    int units = 0;
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        if (sampler->sampled->whole->operators[role])
            roles[present++] = role;
        units += sampler->tables[role] ? (int)study->registers[role]->len : 0;
    }
    GArray *rounds = g_array_new(FALSE, FALSE, sizeof(TestRound));
    if (units == 0 || present == 0)
        return rounds;
    int count = sampler->options.samples / (DRAWS_A_TEST * units);
    g_autofree int *taken = g_new0(int, (gsize)sampler->day_count);
    for (int i = 0; i < CLAMP(count, present, MOST_ROUNDS * study->period_count); i++) {
        int period = study->period_count - 1 - i / present % study->period_count;
        TestRound round = {sampler, tightest_day(sampler, period, roles[i % present], taken),
                           .found = g_array_new(FALSE, FALSE, sizeof(CutSet))};
        taken[round.day]++;
        g_array_append_val(rounds, round);
    }
    return rounds;
}

/* Takes over the set's units. One that several rounds have found has the worst of their losses. */
static void adopt(const Sampler *sampler, CutSet set)
{
    g_auto(Draw) draw = sampler_probe(sampler, 0, set.units);
    for (guint i = 0; i < sampler->cut_sets->len; i++) {
        CutSet *known = &g_array_index(sampler->cut_sets, CutSet, i);
        if (known->units->len != set.units->len || !cut_set_is_out(known, &draw))
            continue;
        for (int loss = 0; loss < LOSSES; loss++)
            known->losses[loss] = fmax(known->losses[loss], set.losses[loss]);
        g_array_unref(set.units);
        return;
    }
    g_array_append_val(sampler->cut_sets, set);
}

bool cut_sets_find(const Sampler *sampler, GError **error)
{
    g_autoptr(GArray) rounds = rounds_of(sampler);
    bool done = sampler_run_jobs(sampler, (int)rounds->len, run_round, rounds->data, error);
    for (guint i = 0; i < rounds->len; i++) {
        g_autoptr(GArray) found = g_array_index(rounds, TestRound, i).found;
        for (guint k = 0; k < found->len; k++)
            adopt(sampler, g_array_index(found, CutSet, k));
    }
    return done;
}
