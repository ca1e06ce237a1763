#include "common/negotiation/agent_state.h"

#include "common/methods/collect.h"
#include "common/methods/directions.h"
#include "common/solver/tolerances.h"
#include "common/study/numbers.h"

/* One solve gives up on a better plan after about 80 seconds' work. */
static const double SOLVE_WORK = 8e7;
/* The first solve of a small study takes less work than this, about half a second's. */
static const double SMALL_WORK = 5e5;
static const double LENT_SHARE = 0.5;
/* Gas's size is at most this many times its least share of the joint cost, but no less than a share
 * of its own costs. */
static const double SHARE_ROOM = 1.5;
static const double LEAST_SHARE = 0.2;

AgentState agent_state_new(const Operator *owner, Workers *workers, double gap)
{
    const Operator *operators[OPERATOR_COUNT] = {0};
    operators[owner->role] = owner;
    bool oriented = owner->role == ROLE_GAS && directions_are_needed(owner);
    Problem *first =
        problem_new(owner->study, operators, workers, owner->role == ROLE_ELECTRICITY || oriented);
    if (oriented)
        slots_orient(first->slots);
    return (AgentState){
        owner,      owner->study,
        workers,    first->investment,
        first,      oriented,
        .gap = gap, .standard = agent_standard_new(owner, first->investment, workers)};
}

void agent_state_clear(AgentState *agent)
{
    agent_standard_destroy(agent->standard);
    problem_destroy(agent->proximal);
    problem_destroy(agent->first);
    settlement_part_clear(&agent->agreed);
    g_free(agent->recent);
}

Problem *agent_problem(const AgentState *agent, bool penalised)
{
    const Operator *operators[OPERATOR_COUNT] = {0};
    operators[agent->owner->role] = agent->owner;
    if (agent->owner->role == ROLE_ELECTRICITY || agent->oriented)
        return problem_new_like(agent->first, operators);
    Problem *problem = problem_new(agent->study, operators, agent->workers, penalised);
    g_array_unref(problem->investment->rules);
    problem->investment->rules = g_array_ref(agent->investment->rules);
    security_cuts_unref(problem->security);
    problem->security = security_cuts_ref(agent->first->security);
    return problem;
}

Problem *agent_priced_problem(const AgentState *agent, bool penalised)
{
    Problem *problem = agent_problem(agent, penalised);
    Role other = agent->owner->role == ROLE_GAS ? ROLE_ELECTRICITY : ROLE_GAS;
    objective_add_bound(problem->objective, other, (int)other, 0, NULL);
    return problem;
}

Goal agent_goal(const AgentState *agent, double share)
{
    Goal goal = open_goal;
    goal.start = agent->recent;
    goal.work_limit = SOLVE_WORK;
    if (agent->size > 0)
        goal.tolerance = share * agent->gap * agent->size;
    else
        goal.gap = share * agent->gap;
    return goal;
}

Solution agent_solve(AgentState *agent, Problem *problem, const Goal *goal)
{
    if (problem->risk_weights->len == 0)
        g_array_append_vals(problem->risk_weights, agent->first->risk_weights->data,
                            agent->first->risk_weights->len);
    Solution solution = benders_solve(problem, goal);
    g_array_unref(agent->first->risk_weights);
    agent->first->risk_weights = g_array_copy(problem->risk_weights);
    if (!agent->recent)
        agent->opening_work = problem_work(problem);
    if (solution.best)
        numbers_replace(&agent->recent, solution.best->plan, agent->investment->count);
    return solution;
}

Solution agent_solve_around(AgentState *agent, Problem *problem, Goal goal, const double *plan)
{
    const Investment *investment = agent->investment;
    g_autofree double *lower = numbers_new(investment->count);
    g_autofree double *upper = numbers_new(investment->count);
    for (int i = 0; i < investment->count; i++)
        upper[i] = investment->decisions[i].coupling->upper;
    investment_fix_whole_units(investment, plan, lower, upper);
    goal.lower = lower;
    goal.upper = upper;
    return agent_solve(agent, problem, &goal);
}

/* The tariff is no cost to the two together, so gas adds it back and electricity takes it off.
 * Gas's risk term counts the tariff again, and lowers the joint cost unless electricity's makes up
 * for it. */
void agent_note_size(AgentState *agent, const Evaluation *evaluation)
{
    const Study *study = agent->study;
    double paid = 0;
    for (int entry = 0; entry < study_entry_count(study); entry++)
        paid += study->slots[entry / study->link_count].weight *
                study->links[entry % study->link_count].tariff *
                evaluation->schedule->offtake[entry];
    Role role = agent->owner->role;
    double weighed = (1 + agent->owner->risk_weight) * paid;
    double own = fabs(evaluation->parts[role] + (role == ROLE_GAS ? weighed : -weighed));
    double share = role == ROLE_GAS ? SHARE_ROOM * (evaluation->parts[role] + paid) : own;
    agent->size = CLAMP(share, LEAST_SHARE * own, own);
    agent->paid = fmax(paid, 0);
}

double agent_part(const AgentState *agent)
{
    double lent = LENT_SHARE * agent->paid;
    if (agent->owner->role == ROLE_ELECTRICITY)
        return agent->size + fmin(lent, agent->size);
    return fmax(agent->size - lent, agent->size / 2);
}

bool agent_is_within_gap(const AgentState *agent, double unproven, const Problem *problem)
{
    return unproven <= agent->gap * agent_part(agent) + OBJECTIVE_TOLERANCE * problem->money;
}

bool agent_is_small(const AgentState *agent)
{
    return agent->opening_work < SMALL_WORK;
}

bool agent_has_sized_builds(const AgentState *agent)
{
    for (int i = 0; i < agent->investment->count; i++)
        if (!agent->investment->decisions[i].integer)
            return true;
    return false;
}

Note *agent_refuse(Step step, const Solution *solution, GError **error)
{
    if (solution->status != SOLVE_DONE || solution->bound < INFINITY) {
        g_set_error(error, PLANNER_ERROR, 0,
                    "the solver found no answer to '%s', and could not prove that there is none. "
                    "A max_units far above what could be built can cause this",
                    step_name(step));
        return NULL;
    }
    Note *answer = note_new(step, FLAG_INFEASIBLE);
    answer->slot = solution->slot;
    return answer;
}

Note *agent_out_of_turn(Step step, GError **error)
{
    g_set_error(error, PLANNER_ERROR, 0, "the coordinator asked for '%s' out of turn",
                step_name(step));
    return NULL;
}

void settlement_part_set(SettlementPart *part, const AgentState *agent, const Problem *problem,
                         const Evaluation *evaluation, const double *offtake, const double *price)
{
    int entries = study_entry_count(agent->study);
    settlement_part_clear(part);
    *part = (SettlementPart){numbers_copy(evaluation->plan, agent->investment->count),
                             numbers_copy(offtake, entries),
                             numbers_copy(price, entries),
                             evaluation_risk_weights(evaluation, problem, agent->owner->role),
                             numbers_copy(evaluation->shadow_prices, agent->investment->count),
                             .cost = evaluation->parts[agent->owner->role]};
}

void settlement_part_clear(SettlementPart *part)
{
    g_free(part->plan);
    g_free(part->offtake);
    g_free(part->price);
    g_free(part->risk_weights);
    g_free(part->shadow_prices);
    g_free(part->measured.hours);
    *part = (SettlementPart){0};
}

void settlement_part_snapshot(SettlementPart *part, const AgentState *agent, Snapshot *snapshot)
{
    SNAPSHOT_VECTOR(snapshot, part, plan, agent->investment->count);
    SNAPSHOT_VECTOR(snapshot, part, offtake, study_entry_count(agent->study));
    SNAPSHOT_VECTOR(snapshot, part, price, study_entry_count(agent->study));
    SNAPSHOT_VECTOR(snapshot, part, risk_weights, agent->study->slot_count);
    SNAPSHOT_VECTOR(snapshot, part, shadow_prices, agent->investment->count);
    SNAPSHOT_MEMBER(snapshot, part, cost);
    if (!agent->standard)
        return;
    SNAPSHOT_VECTOR(snapshot, &part->measured, hours, HOURS_WIDTH * agent->study->period_count);
    SNAPSHOT_MEMBER(snapshot, &part->measured, last_hour_cost);
}

void agent_state_snapshot(AgentState *agent, Snapshot *snapshot)
{
    /* Another release may number the decisions or group the slots otherwise. */
    snapshot_require(snapshot, "decisions", agent->investment->count);
    for (int i = 0; i < agent->investment->count; i++) {
        const Decision *decision = &agent->investment->decisions[i];
        const Asset *asset = decision->coupling->asset;
        snapshot_require(snapshot, asset && asset->id ? asset->id : "", decision->period);
    }
    for (int slot = 0; slot < agent->study->slot_count; slot++)
        snapshot_require(snapshot, "cut group", agent->first->cut_groups->of_slot[slot]);
    SNAPSHOT_MEMBER(snapshot, agent, size);
    SNAPSHOT_MEMBER(snapshot, agent, paid);
    SNAPSHOT_MEMBER(snapshot, agent, opening_work);
    SNAPSHOT_MEMBER(snapshot, agent, largest);
    SNAPSHOT_MEMBER(snapshot, agent, closing_rounds);
    SNAPSHOT_VECTOR(snapshot, agent, recent, agent->investment->count);
    SNAPSHOT_VECTOR(snapshot, agent->first, slack_prices, agent->investment->count);
    snapshot_array(snapshot, "risk weights", agent->first->risk_weights);
    settlement_part_snapshot(&agent->agreed, agent, snapshot);
    agent_standard_snapshot(agent->standard, snapshot);
}
