#include "common/methods/sampling/standard_search.h"

StandardSearch standard_search_new(const Study *study, Operator *const operators[OPERATOR_COUNT],
                                   const CentralOptions *options)
{
    StandardSearch search = {
        .whole.study = (Study *)study, .options = options, .given = !options->adapts};
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        search.whole.operators[role] =
            operators[role] && operators[role]->verify ? operators[role] : NULL;
        search.given &= !search.whole.operators[role] || options->plans[role];
        search.misses[role] = g_array_new(FALSE, FALSE, sizeof(double));
    }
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
           (!search->given || search->options->measures);
}

bool standard_search_run(StandardSearch *search, Problem *problem, SolveAgain *solve, void *context,
                         Solution *solution, GError **error)
{
    const CentralOptions *options = search->options;
    StandardReview *review = &search->review;
    for (int round = 0; measures(search) && solution->best; round++) {
        const Evaluation *best = solution->best;
        SampledPlan sampled = {&search->whole, problem->investment, best->plan,
                               .workers = problem->workers};
        standard_review_clear(review);
        if (!standard_review(sampled, search->given ? -1 : round, review, error))
            return false;
        if (review->status == STANDARD_OUT_OF_REACH) {
            solution_clear(solution);
            *solution = (Solution){.bound = INFINITY, .slot = -1};
        }
        if (review->status != STANDARD_MISSED || search->given || round == STANDARD_MOST_ROUNDS ||
            (options->should_stop && options->should_stop(options->context)))
            break;
        for (int role = 0; role < OPERATOR_COUNT; role++)
            if (review->missed[role])
                standard_note_miss(search->misses[role], problem->study, review->hours[role],
                                   best->upper);
        adequacy_cuts_impose(review->cuts, problem->investment,
                             search->whole.operators[review->miss.role]);
        Solution next = solve(problem, best->plan, context);
        if (!next.best && next.status != SOLVE_DONE) {
            solution_clear(&next);
            break;
        }
        solution_clear(solution);
        *solution = next;
    }
    return true;
}

void standard_search_report(StandardSearch *search, const Solution *solution, CentralResult *result)
{
    StandardReview *review = &search->review;
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        OperatorResult *own = result->operators[role];
        if (!own || !review->hours[role])
            continue;
        own->last_hour_cost =
            search->given ? NAN
                          : standard_last_hour_cost(search->misses[role], own->owner,
                                                    review->hours[role], solution->best->upper);
        own->loss_of_load = g_steal_pointer(&review->hours[role]);
    }
    if (review->status == STANDARD_MET || search->given)
        return;
    if (result->summary.status != STATUS_INFEASIBLE) {
        result->summary.status = STATUS_LIMIT;
        return;
    }
    g_autofree char *cause =
        standard_miss_text(search->whole.operators[review->miss.role], review->miss);
    g_strlcpy(result->summary.cause, cause, sizeof result->summary.cause);
    result->summary.infeasible_slot = -1;
}
