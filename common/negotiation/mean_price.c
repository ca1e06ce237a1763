#include "common/negotiation/mean_price.h"

#include "common/study/numbers.h"

#include <math.h>

/* A move below this share of the quantities is the solver's noise. */
static const double NO_MOVE = 1e-11;

void trail_clear(Trail *trail)
{
    g_free(trail->quantity);
    *trail = (Trail){0};
}

static double weight_of(const Study *study, int entry)
{
    return study ? study->slots[entry / study->link_count].weight : 1;
}

/* The move that mean prices are paid on, weighted if a study is given. A cost can change while the
 * quantities stay, as when a slot's integers come into play. Each then counts as moved by 1. */
static double *move_of(const Study *study, int count, const double *from, const double *to)
{
    double *move = numbers_new(count);
    double least = NO_MOVE * fmax(numbers_peak(to, count), 1);
    for (int i = 0; i < count; i++)
        move[i] = fabs(to[i] - from[i]) > least ? weight_of(study, i) * (to[i] - from[i]) : 0;
    bool still = numbers_peak(move, count) == 0;
    for (int i = 0; still && i < count; i++)
        move[i] = weight_of(study, i);
    return move;
}

/* Of all the mean prices with one worth, those of equal size say least about anything else. */
static void price_move(int count, const double *move, double worth, double *prices)
{
    double length = 0;
    for (int i = 0; i < count; i++)
        length += fabs(move[i]);
    for (int i = 0; i < count; i++)
        prices[i] = move[i] == 0 ? 0 : copysign(1, move[i]) * worth / length;
}

double worth_in_slot(int links, const double *from, const double *to, const double *prices)
{
    g_autofree double *move = move_of(NULL, links, from, to);
    return numbers_dot(prices, move, links);
}

void mean_price_of_slot(int links, const double *from, const double *to, double worth,
                        double *prices)
{
    g_autofree double *move = move_of(NULL, links, from, to);
    price_move(links, move, worth, prices);
}

double worth_of(const Study *study, const double *prices, const double *quantity)
{
    double worth = 0;
    for (int entry = 0; entry < study_entry_count(study); entry++)
        worth += weight_of(study, entry) * prices[entry] * quantity[entry];
    return worth;
}

double *trail_tell(Trail *trail, const Study *study, const double *quantity, double level)
{
    int entries = study_entry_count(study);
    double *prices = numbers_new(entries);
    if (trail->quantity) {
        g_autofree double *move = move_of(study, entries, trail->quantity, quantity);
        price_move(entries, move, level - trail->level, prices);
    }
    trail_follow(trail, study, quantity, prices);
    return prices;
}

void trail_follow(Trail *trail, const Study *study, const double *quantity, const double *prices)
{
    int entries = study_entry_count(study);
    if (trail->quantity) {
        g_autofree double *move = move_of(study, entries, trail->quantity, quantity);
        trail->level += numbers_dot(prices, move, entries);
    }
    numbers_replace(&trail->quantity, quantity, entries);
}
