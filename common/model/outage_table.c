#include "common/model/outage_table.h"

#include "common/study/numbers.h"

#include <math.h>

/* Capacity is counted in steps. The last stands for all that lies so many standard deviations above
 * the mean. */
enum { LAST_STEP = 1023, WIDTH = LAST_STEP + 1, DEVIATIONS = 10 };

/* Once a draw has narrowed its rank down to this, the rank's remaining digits are replaced. */
static const double SPENT = 1e-6;

typedef struct {
    int index;
    int steps; /* at least 1, so that only the normal state has none out */
    double rate;
} Unit;

struct OutageTable {
    int count;
    Unit *units;     /* smallest first */
    int *places;     /* of each among those */
    double *chances; /* [i * WIDTH + steps]: that so much of the first i units is out */
};

static double step_size(const FailingUnit *units, int count)
{
    double total = 0;
    double largest = 0;
    double mean = 0;
    double variance = 0;
    for (const FailingUnit *unit = units; unit < units + count; unit++) {
        total += unit->rate > 0 ? unit->size : 0;
        largest = fmax(largest, unit->rate > 0 ? unit->size : 0);
        mean += unit->rate * unit->size;
        variance += unit->rate * (1 - unit->rate) * unit->size * unit->size;
    }
    double reach = fmin(total, mean + DEVIATIONS * sqrt(variance) + 3 * largest);
    return reach > 0 ? reach / LAST_STEP : 1;
}

static int smallest_first(const void *left, const void *right)
{
    const Unit *a = left;
    const Unit *b = right;
    return a->steps != b->steps ? a->steps - b->steps : a->index - b->index;
}

OutageTable *outage_table_new(const FailingUnit *units, int count)
{
    OutageTable *table = g_new(OutageTable, 1);
    *table = (OutageTable){count, g_new(Unit, (gsize)count + 1), g_new(int, (gsize)count + 1),
                           numbers_new((count + 1) * WIDTH)};
    double step = step_size(units, count);
    for (int i = 0; i < count; i++) {
        double steps = units[i].rate > 0 ? round(units[i].size / step) : 1;
        table->units[i] = (Unit){i, (int)CLAMP(steps, 1, LAST_STEP), units[i].rate};
    }
    qsort(table->units, (size_t)count, sizeof(Unit), smallest_first);
    table->chances[0] = 1;
    for (int i = 0; i < count; i++) {
        const Unit *unit = &table->units[i];
        table->places[unit->index] = i;
        const double *before = ROW(table->chances, i, WIDTH);
        double *after = ROW(table->chances, i + 1, WIDTH);
        for (int steps = 0; steps <= LAST_STEP; steps++) {
            after[steps] += (1 - unit->rate) * before[steps];
            after[MIN(steps + unit->steps, LAST_STEP)] += unit->rate * before[steps];
        }
    }
    return table;
}

void outage_table_destroy(OutageTable *table)
{
    if (!table)
        return;
    g_free(table->units);
    g_free(table->places);
    g_free(table->chances);
    g_free(table);
}

FailingUnit outage_table_unit(const OutageTable *table, int index)
{
    const Unit *unit = &table->units[table->places[index]];
    return (FailingUnit){unit->rate, unit->steps};
}

static double chance_above(const OutageTable *table, int steps)
{
    double chance = 0;
    for (int more = LAST_STEP; more > steps; more--)
        chance += ROW(table->chances, table->count, WIDTH)[more];
    return chance;
}

double outage_table_rank(const OutageTable *table, const bool *out)
{
    int steps = 0;
    for (const Unit *unit = table->units; unit < table->units + table->count; unit++)
        steps = MIN(steps + (out[unit->index] ? unit->steps : 0), LAST_STEP);
    return chance_above(table, steps) + ROW(table->chances, table->count, WIDTH)[steps] / 2;
}

double outage_table_chance(const OutageTable *table)
{
    return chance_above(table, 0);
}

double outage_table_beyond_largest(const OutageTable *table)
{
    return table->count > 0 ? chance_above(table, table->units[table->count - 1].steps) : 0;
}

/* A choice among ways that have the given chances, made by a point in their total. */
typedef struct {
    double left;   /* of the point, beyond the ways so far */
    double chance; /* of the chosen way */
    double within; /* where in that way the point lies, from 0 to 1 */
    int steps;
    bool out;
} Choice;

/* A point that rounding has put beyond all ways takes the last that can happen. */
static void offer(Choice *choice, double chance, int steps, bool out)
{
    if (choice->left < 0 || chance <= 0)
        return;
    *choice = (Choice){choice->left - chance, chance, fmin(choice->left / chance, 1), steps, out};
}

/* Steele, Lea and Flood's SplitMix64, as a fraction. */
static double next_fraction(guint64 *seed)
{
    guint64 bits = *seed += 0x9e3779b97f4a7c15U;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111ebU;
    return ldexp((double)((bits ^ bits >> 31) >> 11), -53);
}

/* The rank chooses the total, and its place within that total's chance then chooses each unit in
 * turn, largest first. So evenly spread ranks also spread evenly over combinations of one total. */
bool *outage_table_draw(const OutageTable *table, double rank)
{
    bool *out = g_new0(bool, (gsize)table->count + 1);
    guint64 seed = (guint64)ldexp(rank, 62);
    Choice choice = {.left = rank};
    for (int steps = LAST_STEP; steps >= 0; steps--)
        offer(&choice, ROW(table->chances, table->count, WIDTH)[steps], steps, false);
    double narrowed = choice.chance;
    for (int i = table->count - 1; i >= 0 && choice.steps > 0; i--) {
        if (narrowed < SPENT) {
            choice.within = next_fraction(&seed);
            narrowed = 1;
        }
        const Unit *unit = &table->units[i];
        const double *before = ROW(table->chances, i, WIDTH);
        int steps = choice.steps;
        double total = ROW(table->chances, i + 1, WIDTH)[steps];
        choice.left = choice.within * total;
        for (int rest = steps == LAST_STEP ? steps : steps - unit->steps;
             rest >= MAX(steps - unit->steps, 0); rest--)
            offer(&choice, unit->rate * before[rest], rest, true);
        offer(&choice, (1 - unit->rate) * before[steps], steps, false);
        out[unit->index] = choice.out;
        narrowed *= choice.chance / total;
    }
    return out;
}
