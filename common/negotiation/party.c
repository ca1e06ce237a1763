#include "common/negotiation/party.h"

#include "common/methods/collect.h"
#include "common/methods/directions.h"
#include "common/methods/security/guard.h"
#include "common/study/numbers.h"

/* One solve gives up on a better plan after about 80 seconds' work. */
static const double SOLVE_WORK = 8e7;
/* The first solve of a small study takes less work than this, about half a second's. */
static const double SMALL_WORK = 5e5;
static const double LENT_SHARE = 0.5;
static const double ROUNDING = 1e-7;
/* Gas's size is at most this many times its least share of the joint cost, but no less than a share
 * of its own costs. */
static const double SHARE_ROOM = 1.5;
static const double LEAST_SHARE = 0.2;

Party party_new(const Operator *owner, Workers *workers, double gap)
{
    const Operator *operators[OPERATOR_COUNT] = {0};
    operators[owner->role] = owner;
    bool oriented = owner->role == ROLE_GAS && directions_are_needed(owner);
    Problem *first =
        problem_new(owner->study, operators, workers, owner->role == ROLE_ELECTRICITY || oriented);
    if (oriented)
        slots_orient(first->slots);
    return (Party){owner, owner->study, workers, first->investment, first, oriented, .gap = gap};
}

void party_clear(Party *party)
{
    problem_destroy(party->proximal);
    problem_destroy(party->first);
    deal_clear(&party->agreed);
    g_free(party->recent);
}

Problem *party_problem(const Party *party, bool penalised)
{
    const Operator *operators[OPERATOR_COUNT] = {0};
    operators[party->owner->role] = party->owner;
    if (party->owner->role == ROLE_ELECTRICITY || party->oriented)
        return problem_new_like(party->first, operators);
    Problem *problem = problem_new(party->study, operators, party->workers, penalised);
    guard_unref(problem->guard);
    problem->guard = guard_ref(party->first->guard);
    return problem;
}

Problem *party_priced_problem(const Party *party, bool penalised)
{
    Problem *problem = party_problem(party, penalised);
    Role other = party->owner->role == ROLE_GAS ? ROLE_ELECTRICITY : ROLE_GAS;
    objective_add_bound(problem->objective, other, (int)other, 0, NULL);
    return problem;
}

Goal party_goal(const Party *party, double share)
{
    Goal goal = open_goal;
    goal.start = party->recent;
    goal.work_limit = SOLVE_WORK;
    if (party->size > 0)
        goal.tolerance = share * party->gap * party->size;
    else
        goal.gap = share * party->gap;
    return goal;
}

Solution party_solve(Party *party, Problem *problem, const Goal *goal)
{
    Solution solution = solve(problem, goal);
    if (!party->recent)
        party->opening_work = problem_work(problem);
    if (solution.best)
        numbers_replace(&party->recent, solution.best->plan, party->investment->count);
    return solution;
}

Solution party_solve_around(Party *party, Problem *problem, Goal goal, const double *plan)
{
    const Investment *investment = party->investment;
    g_autofree double *lower = numbers_new(investment->count);
    g_autofree double *upper = numbers_new(investment->count);
    for (int i = 0; i < investment->count; i++) {
        const Decision *decision = &investment->decisions[i];
        lower[i] = decision->whole ? plan[i] : 0;
        upper[i] = decision->whole ? plan[i] : decision->lever->upper;
    }
    goal.lower = lower;
    goal.upper = upper;
    return party_solve(party, problem, &goal);
}

/* The tariff is no cost to the two together, so gas adds it back and electricity takes it off.
 * Gas's risk term counts the tariff again, and lowers the joint cost unless electricity's makes up
 * for it. */
void party_note_size(Party *party, const Costing *costing)
{
    const Study *study = party->study;
    double paid = 0;
    for (int entry = 0; entry < study_entry_count(study); entry++)
        paid += study->slots[entry / study->link_count].weight *
                study->links[entry % study->link_count].tariff * costing->schedule->offtake[entry];
    Role role = party->owner->role;
    double weighed = (1 + party->owner->risk_weight) * paid;
    double own = fabs(costing->parts[role] + (role == ROLE_GAS ? weighed : -weighed));
    double share = role == ROLE_GAS ? SHARE_ROOM * (costing->parts[role] + paid) : own;
    party->size = CLAMP(share, LEAST_SHARE * own, own);
    party->paid = fmax(paid, 0);
}

double party_part(const Party *party)
{
    double lent = LENT_SHARE * party->paid;
    if (party->owner->role == ROLE_ELECTRICITY)
        return party->size + fmin(lent, party->size);
    return fmax(party->size - lent, party->size / 2);
}

bool party_is_within_gap(const Party *party, double unproven, const Problem *problem)
{
    return unproven <= party->gap * party_part(party) + ROUNDING * problem->money;
}

bool party_is_small(const Party *party)
{
    return party->opening_work < SMALL_WORK;
}

bool party_has_sized_builds(const Party *party)
{
    for (int i = 0; i < party->investment->count; i++)
        if (!party->investment->decisions[i].whole)
            return true;
    return false;
}

Note *party_refuse(Step step, const Solution *solution, GError **error)
{
    if (solution->status != SOLVE_DONE || solution->bound < INFINITY) {
        g_set_error(error, PLANNER_ERROR, 0,
                    "the solver found no answer to '%s', and could not prove that there is none",
                    step_name(step));
        return NULL;
    }
    Note *answer = note_new(step, FLAG_INFEASIBLE);
    answer->slot = solution->slot;
    return answer;
}

Note *party_out_of_turn(Step step, GError **error)
{
    g_set_error(error, PLANNER_ERROR, 0, "the coordinator asked for '%s' out of turn",
                step_name(step));
    return NULL;
}

void deal_set(Deal *deal, const Party *party, const Problem *problem, const Costing *costing,
              const double *offtake, const double *price)
{
    int entries = study_entry_count(party->study);
    deal_clear(deal);
    *deal = (Deal){numbers_copy(costing->plan, party->investment->count),
                   numbers_copy(offtake, entries), numbers_copy(price, entries),
                   costing_emphasis(costing, problem, party->owner->role),
                   costing->parts[party->owner->role]};
}

void deal_clear(Deal *deal)
{
    g_free(deal->plan);
    g_free(deal->offtake);
    g_free(deal->price);
    g_free(deal->emphasis);
    *deal = (Deal){0};
}
