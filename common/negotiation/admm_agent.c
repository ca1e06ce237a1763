#include "common/negotiation/admm_agent.h"

#include "common/negotiation/admm_milp.h"
#include "common/negotiation/proximal.h"
#include "common/study/admm_iterate.h"
#include "common/study/numbers.h"

/* While the operators are far apart, the gap of a MILP is this share of the primal residual, up to
 * the second figure. */
static const double GAP_PER_RESIDUAL = 0.03;
static const double WIDEST_GAP = 3e-3;
/* With fixed builds the penalty is drawn this many times, each up to ten times finer. */
enum { DRAWINGS = 4 };
static const double REFINING = 0.1;

struct AdmmAgent {
    AgentState *state;
    AdmmMilp *milp; /* or NULL */
    Problem *penalised;
    Problem *pinned; /* for a settlement; or NULL */
    AdmmIterate iterate;
    double *quantity; /* of its last round; NULL before the first */
    double *price;
    double *plan;
    bool unproven; /* its last MILP ended before its gap */
    GArray *round_costs;
    SettlementPart offered;
};

AdmmAgent *admm_agent_new(AgentState *state)
{
    AdmmAgent *agent = g_new(AdmmAgent, 1);
    *agent =
        (AdmmAgent){state, admm_milp_new(state->owner, state->workers),
                    agent_priced_problem(state, true), .iterate = admm_iterate_new(state->study),
                    .round_costs = g_array_new(FALSE, FALSE, sizeof(double))};
    return agent;
}

void admm_agent_destroy(AdmmAgent *agent)
{
    if (!agent)
        return;
    admm_milp_destroy(agent->milp);
    problem_destroy(agent->penalised);
    problem_destroy(agent->pinned);
    admm_iterate_clear(&agent->iterate);
    g_free(agent->quantity);
    g_free(agent->price);
    g_free(agent->plan);
    g_array_unref(agent->round_costs);
    settlement_part_clear(&agent->offered);
    g_free(agent);
}

static bool is_gas(const AdmmAgent *agent)
{
    return agent->state->owner->role == ROLE_GAS;
}

/* The operator's CVaR expansion MILP, with the multipliers and the penalty around the other's
 * quantities. Electricity's first has no penalty. */
static Solution solve_milp(AdmmAgent *agent, const Note *request)
{
    AgentState *state = agent->state;
    const double *others = request->vectors[VECTOR_QUANTITY];
    problem_set_trade(agent->penalised, (Trade){.price = request->vectors[VECTOR_PRICE],
                                                .penalty = others ? agent->iterate.penalty : NULL,
                                                .centre = others,
                                                .reach = agent->iterate.quantity_scale});
    if (state->oriented)
        slots_orient(state->first->slots);
    Goal goal = agent_goal(state, 0);
    double gap =
        fmax(state->gap, fmin(GAP_PER_RESIDUAL * agent->iterate.primal_residual, WIDEST_GAP));
    goal.tolerance = gap * state->size;
    goal.gap = state->size > 0 ? 0 : gap;
    goal.integer = goal.snaps = true;
    goal.exact = !state->oriented;
    /* Where Cbc has chosen the builds, only the operation is left to work out. */
    g_autofree double *plan =
        agent->milp ? admm_milp_solve(agent->milp, &agent->penalised->trade, gap) : NULL;
    goal.lower = goal.upper = plan;
    Solution solution = proximal_solve(state, agent->penalised, &goal);
    if (solution.best)
        agent_note_size(state, solution.best);
    agent->unproven = solution.status != SOLVE_DONE;
    return solution;
}

/* The same with the last plan, and with the slots' discrete choices relaxed, as they can cycle.
 * The solver's penalty is piecewise linear and exact only at its
 * centre, which would keep the residuals from converging. So the same square is drawn around the
 * last answer x, again and again: ρ/2·(y − q)² is ρ/2·(y − x)² + ρ·(x − q)·y and a constant. */
static Solution solve_fixed(AdmmAgent *agent, const Note *request)
{
    const AdmmIterate *iterate = &agent->iterate;
    g_autofree double *centre = numbers_copy(agent->quantity, iterate->entries);
    g_autofree double *price = numbers_new(iterate->entries);
    double reach = iterate->quantity_scale;
    Solution solution = {.status = SOLVE_FAILED};
    for (int drawing = 0; drawing < DRAWINGS; drawing++) {
        for (int entry = 0; entry < iterate->entries; entry++)
            price[entry] = request->vectors[VECTOR_PRICE][entry] +
                           (is_gas(agent) ? -1 : 1) * iterate->penalty[entry] *
                               (centre[entry] - request->vectors[VECTOR_QUANTITY][entry]);
        problem_set_trade(
            agent->penalised,
            (Trade){.price = price, .penalty = iterate->penalty, .centre = centre, .reach = reach});
        g_autoptr(Evaluation) evaluation = evaluation_new(
            agent->penalised, agent->plan, FULL_EVALUATION(ELASTIC_COUPLINGS, false));
        if (evaluation->status != SLOT_SOLVED)
            break;
        numbers_add(centre, -1, evaluation->schedule->offtake, iterate->entries);
        reach = fmax(numbers_peak(centre, iterate->entries), REFINING * reach);
        numbers_replace(&centre, evaluation->schedule->offtake, iterate->entries);
        evaluation_destroy(solution.best);
        solution.best = g_steal_pointer(&evaluation);
    }
    return solution;
}

/* Electricity learns how a round ended from the next request, and gas from its own answer. */
static Note *answer_round(AdmmAgent *agent, const Note *request, GError **error)
{
    AdmmIterate *iterate = &agent->iterate;
    const double *others = request->vectors[VECTOR_QUANTITY];
    const double *price = request->vectors[VECTOR_PRICE];
    bool first = !agent->quantity;
    if ((first && request->flags) || (others != NULL) != (is_gas(agent) || !first))
        return agent_out_of_turn(STEP_ADMM, error);
    if (first && is_gas(agent))
        admm_iterate_start(iterate, others);
    if (!first && !is_gas(agent))
        admm_iterate_end_round(iterate, agent->price, agent->quantity, others);
    if (others)
        admm_iterate_begin_round(iterate, price, request->flags);

    bool fixed = request->flags & FLAG_FIXED;
    g_auto(Solution) solution = fixed ? solve_fixed(agent, request) : solve_milp(agent, request);
    if (!solution.best)
        return agent_refuse(STEP_ADMM, &solution, error);
    numbers_replace(&agent->plan, solution.best->plan, agent->state->investment->count);
    numbers_replace(&agent->quantity, solution.best->schedule->offtake, iterate->entries);
    numbers_replace(&agent->price, price, iterate->entries);
    g_array_append_val(agent->round_costs, solution.best->parts[agent->state->owner->role]);

    if (is_gas(agent)) {
        admm_iterate_end_round(iterate, price, others, agent->quantity);
    } else if (first) {
        admm_iterate_start(iterate, agent->quantity);
        admm_iterate_begin_round(iterate, price, 0);
    }
    Note *answer = note_new(STEP_ADMM, fixed && agent->unproven ? FLAG_LIMIT : 0);
    note_put(answer, agent->state->study, VECTOR_QUANTITY, agent->quantity);
    return answer;
}

static bool has_moved(const Problem *problem)
{
    for (int slot = 0; slot < problem->study->slot_count; slot++)
        if (slots_answer(problem->slots, slot)->distance > 0)
            return true;
    return false;
}

/* The evaluation of the same whole units with sizes that suit the pinned quantities, or NULL. */
static Evaluation *fit_sizes(AdmmAgent *agent)
{
    if (!agent_has_sized_builds(agent->state))
        return NULL;
    Goal goal = agent_goal(agent->state, 1);
    goal.integer = goal.exact = goal.snaps = true;
    goal.start = agent->plan;
    g_auto(Solution) solution = agent_solve_around(agent->state, agent->pinned, goal, agent->plan);
    return g_steal_pointer(&solution.best);
}

/* Runs its network at exactly the requested quantities, or else at the nearest that it can. */
static Note *answer_settlement(AdmmAgent *agent, const Note *request)
{
    AgentState *state = agent->state;
    const double *quantity = request->vectors[VECTOR_QUANTITY];
    if (!agent->pinned)
        agent->pinned = agent_problem(state, false);
    problem_set_trade(agent->pinned, (Trade){.lower = quantity, .upper = quantity});
    if (state->oriented)
        slots_orient(state->first->slots);
    g_autoptr(Evaluation) nearest =
        evaluation_new(agent->pinned, agent->plan, FULL_EVALUATION(ELASTIC_OFFTAKE, true));
    bool moved = nearest->status != SLOT_SOLVED || has_moved(agent->pinned);
    g_autoptr(Evaluation) fitted = moved ? fit_sizes(agent) : NULL;
    if (!fitted && nearest->status != SLOT_SOLVED)
        return note_new(STEP_SETTLE, FLAG_INFEASIBLE);
    settlement_part_set(&agent->offered, state, agent->pinned, fitted ? fitted : nearest,
                        moved && !fitted ? nearest->schedule->offtake : quantity,
                        request->vectors[VECTOR_PRICE]);
    Note *answer = note_new(STEP_SETTLE, 0);
    note_put(answer, state->study, VECTOR_QUANTITY, agent->offered.offtake);
    return answer;
}

Note *admm_agent_answer(AdmmAgent *agent, const Note *request, GError **error)
{
    if (request->step == STEP_ADMM)
        return answer_round(agent, request, error);
    if (request->step == STEP_SETTLE && agent->plan)
        return answer_settlement(agent, request);
    if (request->step != STEP_KEEP || !agent->offered.plan)
        return agent_out_of_turn(request->step, error);
    numbers_replace(&agent->plan, agent->offered.plan, agent->state->investment->count);
    settlement_part_clear(&agent->state->agreed);
    agent->state->agreed = agent->offered;
    agent->offered = (SettlementPart){0};
    return note_new(STEP_KEEP, 0);
}

const GArray *admm_agent_round_costs(const AdmmAgent *agent)
{
    return agent->round_costs;
}

void admm_agent_snapshot(AdmmAgent *agent, Snapshot *snapshot)
{
    AdmmIterate *iterate = &agent->iterate;
    snapshot_problem(snapshot, agent->penalised, is_gas(agent) ? ROLE_ELECTRICITY : ROLE_GAS);
    SNAPSHOT_VECTOR(snapshot, iterate, delivery, iterate->entries);
    SNAPSHOT_VECTOR(snapshot, iterate, mismatch, iterate->entries);
    SNAPSHOT_VECTOR(snapshot, iterate, trend, iterate->entries);
    SNAPSHOT_VECTOR(snapshot, iterate, factor, iterate->entries);
    SNAPSHOT_VECTOR(snapshot, iterate, penalty, iterate->entries);
    SNAPSHOT_MEMBER(snapshot, iterate, ceiling);
    SNAPSHOT_MEMBER(snapshot, iterate, price_scale);
    SNAPSHOT_MEMBER(snapshot, iterate, quantity_scale);
    SNAPSHOT_MEMBER(snapshot, iterate, rounds);
    SNAPSHOT_MEMBER(snapshot, iterate, fixed_rounds);
    SNAPSHOT_MEMBER(snapshot, iterate, primal_residual);
    SNAPSHOT_MEMBER(snapshot, iterate, dual_residual);
    SNAPSHOT_MEMBER(snapshot, iterate, worst_mismatch);
    SNAPSHOT_VECTOR(snapshot, agent, quantity, iterate->entries);
    SNAPSHOT_VECTOR(snapshot, agent, price, iterate->entries);
    SNAPSHOT_VECTOR(snapshot, agent, plan, agent->state->investment->count);
    SNAPSHOT_MEMBER(snapshot, agent, unproven);
    snapshot_array(snapshot, "round costs", agent->round_costs);
    settlement_part_snapshot(&agent->offered, agent->state, snapshot);
}
