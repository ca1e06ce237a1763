#include "common/negotiation/proximal.h"

#include "common/study/numbers.h"

/* The opening only points the search in the right direction, so its answers may be rough. */
static const double OPENING_GAP = 2e-3;
static const double COMMIT_WORK_SHARE = 0.25;
enum { OPENING_STEPS = 12, MOST_WIDENINGS = 3 };
/* The penalty's reach is at least this share of the largest quantity so far. */
static const double LEAST_REACH = 0.1;
static const double WIDENING = 1e3;
/* Quantities chatter by the penalty's finest piece, so each closing round draws it finer. */
static const double REFINING = 0.9;
static const double FINEST = 1e-3;

static Problem *pose(AgentState *agent, const Note *request)
{
    if (!agent->proximal)
        agent->proximal = agent_priced_problem(agent, true);
    const double *centre = request->vectors[VECTOR_QUANTITY];
    double peak = centre ? numbers_peak(centre, study_entry_count(agent->study)) : 0;
    agent->largest = fmax(agent->largest, peak);
    double reach = fmax(peak, LEAST_REACH * agent->largest);
    if (request->step == STEP_CLOSE)
        reach *= fmax((double)powl(REFINING, agent->closing_rounds++), FINEST);
    problem_set_trade(agent->proximal, (Trade){.price = request->vectors[VECTOR_PRICE],
                                               .penalty = request->vectors[VECTOR_PENALTY],
                                               .centre = centre,
                                               .reach = reach > 0 ? reach : 1});
    return agent->proximal;
}

Solution proximal_solve(AgentState *agent, Problem *problem, const Goal *goal)
{
    Solution solution = agent_solve(agent, problem, goal);
    for (int i = 0; !solution.best && problem->trade.penalty && i < MOST_WIDENINGS; i++) {
        solution_clear(&solution);
        Trade wider = problem->trade;
        wider.reach *= WIDENING;
        problem_set_trade(problem, wider);
        solution = agent_solve(agent, problem, goal);
    }
    if (solution.best)
        agent->largest = fmax(agent->largest, numbers_peak(solution.best->schedule->offtake,
                                                           study_entry_count(agent->study)));
    return solution;
}

static Goal rough_goal(const AgentState *agent, const Problem *problem)
{
    Goal goal = agent_goal(agent, 0);
    goal.tolerance = OPENING_GAP * problem->money;
    goal.gap = problem->money > 0 ? 0 : OPENING_GAP;
    goal.rough = true;
    return goal;
}

Note *proximal_answer(AgentState *agent, const Note *request, GError **error)
{
    bool closing = request->step == STEP_CLOSE;
    bool gas = agent->owner->role == ROLE_GAS;
    if ((closing && !agent->agreed.plan) || (gas && !request->vectors[VECTOR_PENALTY]))
        return agent_out_of_turn(request->step, error);
    Problem *problem = pose(agent, request);
    Goal goal = closing ? agent_goal(agent, 0) : rough_goal(agent, problem);
    goal.step_limit = closing || !(agent->recent || gas) ? 0 : OPENING_STEPS;
    if (closing)
        goal.lower = goal.upper = agent->agreed.plan;
    g_auto(Solution) solution = proximal_solve(agent, problem, &goal);
    if (!solution.best)
        return agent_refuse(request->step, &solution, error);
    if (!closing)
        agent_note_size(agent, solution.best);
    Note *answer = note_new(request->step, 0);
    note_put(answer, agent->study, VECTOR_QUANTITY, solution.best->schedule->offtake);
    if (gas)
        note_put(answer, agent->study, VECTOR_PRICE,
                 solution.prices ? solution.prices : solution.best->prices);
    return answer;
}

Solution proximal_commit(AgentState *agent, const Note *request)
{
    Problem *problem = pose(agent, request);
    Goal goal = rough_goal(agent, problem);
    goal.integer = true;
    goal.work_limit *= COMMIT_WORK_SHARE;
    return proximal_solve(agent, problem, &goal);
}
