#include "common/planner/trading/mean_price.h"

#include "common/study/numbers.h"

#include <math.h>

/* A move below this share of the quantities is the solver's noise. */
static const double NO_MOVE = 1e-11;

void trail_clear(Trail *trail)
{
    g_free(trail->quantity);
    *trail = (Trail){0};
}

/* Of all the mean prices with one worth, those of equal size say least about anything else. */
static void direction_of(int count, const double *from, const double *to, double *signs)
{
    double least = NO_MOVE * fmax(numbers_peak(to, count), 1);
    for (int i = 0; i < count; i++)
        signs[i] = fabs(to[i] - from[i]) > least ? copysign(1, to[i] - from[i]) : 0;
}

static void stretch(int count, double *signs, double length, double worth)
{
    for (int i = 0; i < count; i++)
        signs[i] = length > 0 && signs[i] != 0 ? signs[i] * worth / length : 0;
}

double worth_in_slot(int links, const double *from, const double *to, const double *prices)
{
    double worth = 0;
    for (int link = 0; link < links; link++)
        worth += prices[link] * (to[link] - from[link]);
    return worth;
}

void mean_price_of_slot(int links, const double *from, const double *to, double worth,
                        double *prices)
{
    direction_of(links, from, to, prices);
    stretch(links, prices, worth_in_slot(links, from, to, prices), worth);
}

static double worth_of_move(const Study *study, const double *from, const double *to,
                            const double *prices)
{
    int links = study->link_count;
    double worth = 0;
    for (int slot = 0; slot < study->slot_count; slot++)
        worth += study->slots[slot].weight * worth_in_slot(links, ROW(from, slot, links),
                                                           ROW(to, slot, links),
                                                           ROW(prices, slot, links));
    return worth;
}

double worth_of(const Study *study, const double *prices, const double *quantity)
{
    g_autofree double *nothing = numbers_new(study_entry_count(study));
    return worth_of_move(study, nothing, quantity, prices);
}

double *trail_tell(Trail *trail, const Study *study, const double *quantity, double level)
{
    int entries = study_entry_count(study);
    double *prices = numbers_new(entries);
    if (trail->quantity) {
        direction_of(entries, trail->quantity, quantity, prices);
        stretch(entries, prices, worth_of_move(study, trail->quantity, quantity, prices),
                level - trail->level);
    }
    trail_follow(trail, study, quantity, prices);
    return prices;
}

void trail_follow(Trail *trail, const Study *study, const double *quantity, const double *prices)
{
    if (trail->quantity)
        trail->level += worth_of_move(study, trail->quantity, quantity, prices);
    numbers_replace(&trail->quantity, quantity, study_entry_count(study));
}
