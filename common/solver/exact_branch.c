/* Reliability branching: an integer is tried out until its
 * pseudo-costs can be trusted. */
#include "common/solver/exact_branch.h"

#include "common/solver/exact_curves.h"
#include "common/solver/exact_pins.h"

enum { RELIABLE = 2, LOOKAHEAD = 8 };
/* Full blame counts as a gain of this share of the objective. */
static const double BLAME_WEIGHT = 0.1;
/* A square's range is split no nearer to an end than this share. */
static const double SPLIT_MARGIN = 0.1;

typedef struct {
    double sum; /* of gains for a move of 1 */
    int count;
} Record;

struct History {
    Record *records; /* down, then up, for each integer */
    Record all;
};

typedef struct {
    int integer;
    double score;
} Candidate;

History *history_new(const Search *search)
{
    History *history = g_new0(History, 1);
    history->records = g_new0(Record, 2 * search->program->integers->len + 1);
    return history;
}

void history_destroy(History *history)
{
    g_free(history->records);
    g_free(history);
}

static Record *record_of(const History *history, const Side *side)
{
    return &history->records[2 * side->integer + (side->distance > 0)];
}

void history_record(History *history, const Side *side, double gain)
{
    if (side->integer < 0 || !isfinite(gain))
        return;
    double rate = fmax(gain, 0) / fmax(fabs(side->distance), 0.01);
    Record *records[] = {record_of(history, side), &history->all};
    for (int i = 0; i < 2; i++) {
        records[i]->sum += rate;
        records[i]->count++;
    }
}

static double expected_gain(const History *history, const Side *side)
{
    const Record *record = record_of(history, side);
    if (record->count == 0)
        record = &history->all;
    return fabs(side->distance) * record->sum / MAX(record->count, 1);
}

static void split_integer(const Search *search, int integer, const double *values, double objective,
                          Side sides[2])
{
    Var var = search_integer(search, (guint)integer);
    double value = values[var];
    sides[0] = (Side){{var, -INFINITY, floor(value)}, objective, integer, floor(value) - value};
    sides[1] = (Side){{var, ceil(value), INFINITY}, objective, integer, ceil(value) - value};
}

/* Where nothing gains, what repairs stumbled over scores highest, then the most fractional. */
static double score_of(const Search *search, const Side sides[2], const double gains[2])
{
    double blame = search->blame[sides[0].bounds.var];
    double score = 1;
    for (int i = 0; i < 2; i++)
        score *= gains[i] / search->size + 1e-4 * fabs(sides[i].distance) + BLAME_WEIGHT * blame;
    return score;
}

static int by_score(const void *first, const void *second)
{
    const Candidate *a = first;
    const Candidate *b = second;
    if (a->score != b->score)
        return a->score > b->score ? -1 : 1;
    return a->integer - b->integer;
}

static GArray *list_candidates(const Search *search, const History *history, const double *values,
                               double integral)
{
    GArray *candidates = g_array_new(FALSE, FALSE, sizeof(Candidate));
    for (int i = 0; i < (int)search->program->integers->len; i++) {
        if (fraction_of(values[search_integer(search, (guint)i)]) <= integral)
            continue;
        Side sides[2];
        split_integer(search, i, values, 0, sides);
        double gains[2] = {expected_gain(history, &sides[0]), expected_gain(history, &sides[1])};
        Candidate candidate = {i, score_of(search, sides, gains)};
        g_array_append_val(candidates, candidate);
    }
    g_array_sort(candidates, by_score);
    return candidates;
}

static double strong_branch(Search *search, History *history, Side sides[2], double objective)
{
    double gains[2];
    for (int i = 0; i < 2; i++) {
        guint mark = pins_mark(search);
        pins_narrow(search, sides[i].bounds);
        LpStatus status = curves_relax(search, DRAW_ROUGHLY, INFINITY);
        if (status != LP_FAILED)
            sides[i].bound =
                status == LP_OPTIMAL ? fmax(lp_objective(search->lp), objective) : INFINITY;
        pins_undo(search, mark);
        gains[i] = sides[i].bound - objective;
        history_record(history, &sides[i], gains[i]);
    }
    if (fmax(sides[0].bound, sides[1].bound) >= search_cutoff(search))
        return INFINITY;
    return score_of(search, sides, gains);
}

/* Going up keeps a costly integer feasible; for others the cheaper side goes first. */
static void order_sides(const Search *search, Side sides[2])
{
    bool up = lp_cost(search->lp, sides[0].bounds.var) > 0 || sides[1].distance < 0.5;
    if (lp_cost(search->lp, sides[0].bounds.var) == 0 &&
        fabs(sides[0].bound - sides[1].bound) > 1e-7 * search->size)
        up = sides[1].bound < sides[0].bound;
    if (sides[up].bound >= search_cutoff(search))
        up = !up;
    Side first = sides[up];
    sides[1] = sides[!up];
    sides[0] = first;
}

bool branch_on_integer(Search *search, History *history, const double *values, double objective,
                       double integral, Side sides[2])
{
    g_autoptr(GArray) candidates = list_candidates(search, history, values, integral);
    double best = -1;
    int idle = 0;
    for (guint i = 0; i < candidates->len && idle < LOOKAHEAD && isfinite(best); i++) {
        Candidate candidate = g_array_index(candidates, Candidate, i);
        Side tried[2];
        split_integer(search, candidate.integer, values, objective, tried);
        int known = MIN(record_of(history, &tried[0])->count, record_of(history, &tried[1])->count);
        if (search->options->strong_branching && known < RELIABLE && !search_is_over(search)) {
            candidate.score = strong_branch(search, history, tried, objective);
            idle++;
        }
        if (candidate.score > best) {
            best = candidate.score;
            memcpy(sides, tried, sizeof tried);
            idle = 0;
        }
    }
    if (candidates->len > 0)
        order_sides(search, sides);
    return candidates->len > 0;
}

bool branch_on_square(const Search *search, const double *values, double objective, Side sides[2])
{
    int worst = curves_worst(search, values);
    if (worst < 0)
        return false;
    const Square *square = search_square(search, (guint)worst);
    Var var = square->argument;
    double low = fmax(lp_lower(search->lp, var), square->low);
    double high = fmin(lp_upper(search->lp, var), square->high);
    double margin = SPLIT_MARGIN * (high - low);
    if (curve_units(square, values) < 1 - 10 * WHOLE ||
        margin < 1e-9 * (square->high - square->low))
        return false;
    double split = CLAMP(values[var], low + margin, high - margin);
    sides[0] = (Side){{var, split, INFINITY}, objective, -1, 0};
    sides[1] = (Side){{var, -INFINITY, split}, objective, -1, 0};
    return true;
}
