#include "common/methods/sampling/standard_search.h"

/* No bound holds after a bold cut, so a search that may be followed by one is not proven further.
 */
static const double ROUGH_GAP = 1e-3;

StandardSearch standard_search_new(Case whole, StandardOptions options)
{
    StandardSearch search = {.whole = whole, .options = options};
    for (int role = 0; role < OPERATOR_COUNT; role++)
        search.misses[role] = g_array_new(FALSE, FALSE, sizeof(double));
    return search;
}

void standard_search_clear(StandardSearch *search)
{
    standard_review_clear(&search->review);
    for (int role = 0; role < OPERATOR_COUNT; role++)
        g_array_unref(search->misses[role]);
}

static bool measures(const StandardSearch *search)
{
    return (standard_is_set(search->whole.operators[ROLE_ELECTRICITY]) ||
            standard_is_set(search->whole.operators[ROLE_GAS])) &&
           (!search->options.given || search->options.measures);
}

/* Returns whether the search can go on, with the review's cuts. */
static bool impose_cuts(StandardSearch *search, Problem *problem, const Evaluation *best, int round)
{
    const StandardOptions *options = &search->options;
    const StandardReview *review = &search->review;
    if (review->status != STANDARD_MISSED || search->options.given ||
        round == STANDARD_MOST_ROUNDS ||
        (options->should_stop && options->should_stop(options->context)))
        return false;
    for (int role = 0; role < OPERATOR_COUNT; role++)
        if (review->missed[role])
            standard_note_miss(search->misses[role], problem->study, review->hours[role],
                               best->upper);
    adequacy_cuts_impose(review->cuts, problem->investment,
                         search->whole.operators[review->miss.role]);
    return true;
}

static bool review_plan(const StandardSearch *search, const Problem *problem,
                        const Solution *solution, int round, StandardReview *review, GError **error)
{
    SampledPlan sampled = {&search->whole, problem->investment, solution->best->plan,
                           .workers = problem->workers};
    standard_review_clear(review);
    return standard_review(sampled, round, review, error);
}

static void swap_solutions(Solution *one, Solution *other)
{
    Solution held = *one;
    *one = *other;
    *other = held;
}

/* A rough plan has met the standards without any cut. The best plan takes its place if that is
 * shown to meet them too. */
static bool refine(StandardSearch *search, Problem *problem, Solution *best, Solution *solution,
                   GError **error)
{
    g_auto(StandardReview) review = {0};
    if (!best->best)
        return true;
    if (!review_plan(search, problem, best, -1, &review, error))
        return false;
    solution->bound = best->bound = fmax(solution->bound, best->bound);
    if (review.status == STANDARD_MET) {
        swap_solutions(solution, best);
        standard_review_clear(&search->review);
        search->review = review;
        review = (StandardReview){0};
    }
    return true;
}

bool standard_search_run(StandardSearch *search, Problem *problem, SolveTo *solve, void *context,
                         Solution *solution, GError **error)
{
    StandardReview *review = &search->review;
    double gap = search->options.gap;
    double rough = fmax(gap, ROUGH_GAP);
    bool starts_rough = rough > gap && measures(search) && !search->options.given &&
                        standard_is_dear_to_measure(&search->whole);
    *solution = solve(problem, starts_rough ? rough : gap, NULL, context);
    double proven = INFINITY; /* before the first bold cut */
    for (int round = 0; measures(search) && solution->best; round++) {
        if (!review_plan(search, problem, solution, search->options.given ? -1 : round, review,
                         error))
            return false;
        if (review->status == STANDARD_MET && round == 0 && starts_rough) {
            g_auto(Solution) best = solve(problem, gap, solution->best->plan, context);
            return refine(search, problem, &best, solution, error);
        }
        if (review->status == STANDARD_OUT_OF_REACH) {
            solution_clear(solution);
            *solution = (Solution){.bound = INFINITY, .slot = -1};
        }
        if (!impose_cuts(search, problem, solution->best, round))
            break;
        proven = review->bold ? fmin(proven, solution->bound) : proven;
        g_auto(Solution) next =
            solve(problem, review->bold ? rough : gap, solution->best->plan, context);
        if (!next.best && next.status != SOLVE_DONE)
            break;
        next.bound = next.best ? fmin(next.bound, proven) : next.bound;
        swap_solutions(solution, &next);
    }
    return true;
}

void standard_search_report(StandardSearch *search, const Solution *solution,
                            OperatorResult *const results[OPERATOR_COUNT], Summary *summary)
{
    StandardReview *review = &search->review;
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        OperatorResult *own = results[role];
        if (!own || !review->hours[role])
            continue;
        own->last_hour_cost =
            search->options.given
                ? NAN
                : standard_last_hour_cost(search->misses[role], own->owner, review->hours[role],
                                          solution->best->upper);
        own->loss_of_load = g_steal_pointer(&review->hours[role]);
    }
    if (review->status == STANDARD_MET || search->options.given)
        return;
    if (summary->status != STATUS_INFEASIBLE) {
        summary->status = STATUS_LIMIT;
        return;
    }
    g_autofree char *cause =
        standard_miss_text(search->whole.operators[review->miss.role], review->miss);
    g_strlcpy(summary->cause, cause, sizeof summary->cause);
    summary->infeasible_slot = -1;
}
