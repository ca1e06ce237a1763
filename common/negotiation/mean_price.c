#include "common/negotiation/mean_price.h"

#include "common/study/numbers.h"

#include <math.h>

/* A move below this share of the quantities is the solver's noise. */
static const double NO_MOVE = 1e-11;

void cost_path_clear(CostPath *cost_path)
{
    g_free(cost_path->quantity);
    *cost_path = (CostPath){0};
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

double *cost_path_tell(CostPath *cost_path, const Study *study, const double *quantity,
                       double level)
{
    int entries = study_entry_count(study);
    double *prices = numbers_new(entries);
    if (cost_path->quantity) {
        g_autofree double *move = move_of(study, entries, cost_path->quantity, quantity);
        price_move(entries, move, level - cost_path->level, prices);
    }
    cost_path_follow(cost_path, study, quantity, prices);
    return prices;
}

void cost_path_follow(CostPath *cost_path, const Study *study, const double *quantity,
                      const double *prices)
{
    int entries = study_entry_count(study);
    if (cost_path->quantity) {
        g_autofree double *move = move_of(study, entries, cost_path->quantity, quantity);
        cost_path->level += numbers_dot(prices, move, entries);
    }
    numbers_replace(&cost_path->quantity, quantity, entries);
}

void cost_path_snapshot(CostPath *cost_path, const Study *study, Snapshot *snapshot)
{
    SNAPSHOT_VECTOR(snapshot, cost_path, quantity, study_entry_count(study));
    SNAPSHOT_MEMBER(snapshot, cost_path, level);
}
