#include "common/negotiation/buyer.h"

#include "common/methods/benders/workspace.h"
#include "common/negotiation/ordering.h"
#include "common/negotiation/partition.h"
#include "common/solver/tolerances.h"
#include "common/study/numbers.h"

/* The share of the gap that a relaxed solve may use. */
static const double RELAXED_SHARE = 0.5;
/* Bids and orders may use this share, or in a small study the smaller one. */
static const double INTEGER_SHARE = 0.9;
static const double SMALL_SHARE = 0.1;
static const double BID_SHARE = 0.75;
/* Once a solve has run out of work, no proof is in reach, and later ones only look for plans. */
static const double UNPROVEN_WORK_SHARE = 0.25;
/* Gas's part of the gap may cover what a bid leaves open, but electricity cannot know. So a bid
 * stops after this many nodes and tells its true bound, and each next one goes half as far again.
 */
enum { FIRST_NODE_LIMIT = 1000, LAST_NODE_LIMIT = 6000 };
enum { REQUEST_STEPS = 6 };
/* After this much work, the requests of one trial need only settle to this share of the objective.
 */
static const double REQUESTS_WORK = 1.2e8;
static const double ROUGH_PRECISION = 0.01;
/* A cap comes after a stop, when the user is waiting. */
static const double CAP_WORK_SHARE = 0.1;
/* After this much work, about eight minutes', it asks for the search to end. */
static const double EFFORT = 5e8;

struct Buyer {
    AgentState *agent;
    Problem *bidding;
    Learning learning;
    CostPath cost_path; /* what its offtake has saved it, from the first bid on */
    double reference;   /* its cost at that bid */
    double slack;
    double *asked;        /* the offtake that is being quoted */
    double *bid_plan;     /* of the last bid */
    double *relaxed;      /* the plan of the last request */
    double last_bound;    /* of the last request */
    double requests_work; /* in this trial */
    double *clearing;     /* its prices */
    double intercept;     /* with them; see master_intercept */
    double floor;         /* on every order, from a bid at those prices; or -INFINITY */
    double unproven;      /* of that bid, or its room if that is more */
    long node_limit;      /* for the next bid; 0 for none */
    long loose_nodes;     /* the limit at which the last bid stopped, or 0 */
    bool has_requested;   /* in this process, so that its cuts and slots may serve again */
    Ordering ordering;
    SettlementPart offered;
    Partition *partition;
};

Buyer *buyer_new(AgentState *agent, bool may_be_loose)
{
    Buyer *buyer = g_new0(Buyer, 1);
    buyer->agent = agent;
    buyer->node_limit = may_be_loose ? FIRST_NODE_LIMIT : 0;
    buyer->bidding = agent_priced_problem(agent, false);
    learning_init(&buyer->learning, agent);
    buyer->ordering = ordering_new(agent, &buyer->learning, -INFINITY, 0);
    buyer->partition = partition_new(agent->investment);
    return buyer;
}

void buyer_destroy(Buyer *buyer)
{
    if (!buyer)
        return;
    problem_destroy(buyer->bidding);
    learning_clear(&buyer->learning);
    cost_path_clear(&buyer->cost_path);
    ordering_clear(&buyer->ordering);
    settlement_part_clear(&buyer->offered);
    partition_destroy(buyer->partition);
    g_free(buyer->asked);
    g_free(buyer->bid_plan);
    g_free(buyer->relaxed);
    g_free(buyer->clearing);
    g_free(buyer);
}

/* What it may leave unproven in a bid or an order. */
static double room(const Buyer *buyer)
{
    const AgentState *agent = buyer->agent;
    return agent->gap *
           (agent_is_small(agent) ? SMALL_SHARE * agent->size : INTEGER_SHARE * agent_part(agent));
}

/* The rest of the room is left for the step from a bid to an order. */
static Goal integer_goal(const Buyer *buyer)
{
    Goal goal = agent_goal(buyer->agent, SMALL_SHARE);
    if (buyer->agent->size > 0)
        goal.tolerance = BID_SHARE * room(buyer);
    if (!buyer_is_within_gap(buyer))
        goal.work_limit *= UNPROVEN_WORK_SHARE;
    goal.integer = goal.exact = true;
    goal.start = buyer->bid_plan ? buyer->bid_plan : goal.start;
    return goal;
}

static bool is_spent(const Buyer *buyer)
{
    return problem_work(buyer->bidding) + buyer->learning.problem->work > EFFORT;
}

/* An answer with the evaluation's offtake, and the mean price of the move to it at this cost. */
static Note *announce(Buyer *buyer, Step step, const Evaluation *evaluation, double cost,
                      double unproven)
{
    const Study *study = buyer->agent->study;
    if (!buyer->cost_path.quantity)
        buyer->reference = cost;
    g_autofree double *mean = cost_path_tell(
        &buyer->cost_path, study, evaluation->schedule->offtake, buyer->reference - cost);
    double overstated = buyer->reference - buyer->cost_path.level - cost;
    buyer->slack = fmax(buyer->slack, unproven + overstated);
    Note *answer = note_new(step, is_spent(buyer) ? FLAG_LIMIT : 0);
    note_put(answer, study, VECTOR_QUANTITY, evaluation->schedule->offtake);
    note_put(answer, study, VECTOR_MEAN_PRICE, mean);
    return answer;
}

static Note *offer(Buyer *buyer, Step step, const Problem *problem, const Evaluation *evaluation,
                   const double *price, double unproven)
{
    settlement_part_set(&buyer->offered, buyer->agent, problem, evaluation,
                        evaluation->schedule->offtake, price);
    Note *answer = announce(buyer, step, evaluation, evaluation->parts[ROLE_ELECTRICITY], unproven);
    note_put(answer, buyer->agent->study, VECTOR_PRICE, price);
    answer->flags |= FLAG_DONE;
    return answer;
}

/* Gas takes a bid for a bound, so it tells what it has proven plus its room. A solve that ran out
 * of work for good has proven less; the shortfall goes into the slack, which the joint bound loses.
 */
static Note *tell_bid(Buyer *buyer, const Solution *solution, long node_limit)
{
    const Evaluation *best = solution->best;
    double shortfall = best->upper - solution->bound - room(buyer);
    buyer->unproven = room(buyer) + fmax(shortfall, 0);
    bool loose = shortfall > 0 && isfinite(shortfall) && !solution->out_of_reach;
    buyer->loose_nodes = loose ? node_limit : 0;
    if (shortfall > 0 && buyer->loose_nodes == 0) {
        buyer->node_limit = 0;
        return announce(buyer, STEP_BID, best, best->parts[ROLE_ELECTRICITY], buyer->unproven);
    }
    if (buyer->loose_nodes > 0)
        buyer->node_limit = node_limit < LAST_NODE_LIMIT ? node_limit + node_limit / 2 : 0;
    return announce(buyer, STEP_BID, best, best->parts[ROLE_ELECTRICITY] - shortfall, room(buyer));
}

/* A cap is a bid between nothing and given quantities, made to be delivered. */
static Note *bid(Buyer *buyer, const Note *request, GError **error)
{
    const double *price = request->vectors[VECTOR_PRICE];
    int entries = study_entry_count(buyer->agent->study);
    g_autofree double *lower = numbers_copy(request->vectors[VECTOR_QUANTITY], entries);
    g_autofree double *upper = numbers_copy(lower, entries);
    for (int entry = 0; lower && entry < entries; entry++)
        if (entry % buyer->agent->study->link_count < study_gas_links(buyer->agent->study))
            (lower[entry] > 0 ? lower : upper)[entry] = 0;
    problem_set_trade(buyer->bidding, (Trade){.lower = lower, .upper = upper, .price = price});
    Goal goal = integer_goal(buyer);
    if (request->step == STEP_BID) {
        partition_restrict(buyer->partition, &goal);
        goal.node_limit = agent_is_small(buyer->agent) ? 0 : buyer->node_limit;
    } else {
        goal.work_limit *= CAP_WORK_SHARE;
    }
    g_auto(Solution) solution = agent_solve(buyer->agent, buyer->bidding, &goal);
    if (!solution.best)
        return agent_refuse(request->step, &solution, error);
    numbers_replace(&buyer->bid_plan, solution.best->plan, buyer->agent->investment->count);
    agent_note_size(buyer->agent, solution.best);
    if (request->step == STEP_CAP)
        return offer(buyer, STEP_CAP, buyer->bidding, solution.best, price, 0);
    bool cleared = buyer->clearing && numbers_equal(buyer->clearing, price, entries) &&
                   !partition_is_divided(buyer->partition);
    buyer->floor = cleared ? solution.bound + buyer->intercept : -INFINITY;
    return tell_bid(buyer, &solution, goal.node_limit);
}

/* Says, slot by slot, what it needs at the least that the quotes do not allow. */
static Note *refuse_with_need(Buyer *buyer, Step step, const Solution *solution, GError **error)
{
    Note *answer = agent_refuse(step, solution, error);
    if (!answer)
        return NULL;
    Problem *problem = buyer->learning.problem;
    const Study *study = problem->study;
    g_autofree double *plan = numbers_new(problem->investment->count);
    g_autofree double *factors = numbers_new(problem->cut_groups->count * OPERATOR_COUNT);
    int slot = -1;
    if (subproblems_solve(problem, plan, &problem->trade, factors, (SlotTask){ELASTIC_NEED, false},
                          (Shortcuts){0}, &slot) != SLOT_SOLVED)
        return answer;
    Schedule *schedule = subproblems_schedule(problem);
    note_put(answer, study, VECTOR_QUANTITY, schedule->offtake);
    answer->vectors[VECTOR_LIMIT_PRICE] = subproblems_limits(problem);
    schedule_destroy(schedule);
    return answer;
}

static Note *ask_for(Buyer *buyer, Step step, const Evaluation *evaluation)
{
    const Study *study = buyer->agent->study;
    numbers_replace(&buyer->asked, evaluation->schedule->offtake, study_entry_count(study));
    Note *answer = note_new(step, 0);
    note_put(answer, study, VECTOR_QUANTITY, buyer->asked);
    return answer;
}

static Note *request_relaxed(Buyer *buyer, const Note *quote, GError **error)
{
    AgentState *agent = buyer->agent;
    bool fresh = quote->flags & FLAG_FRESH;
    buyer->floor = -INFINITY;
    g_clear_pointer(&buyer->clearing, g_free);
    learning_read(&buyer->learning, quote, fresh ? NULL : buyer->asked);
    g_clear_pointer(&buyer->ordering.open, evaluation_destroy);
    Goal goal = agent_goal(agent, RELAXED_SHARE);
    goal.start = buyer->relaxed ? buyer->relaxed : goal.start;
    goal.step_limit = REQUEST_STEPS;
    goal.rough = true;
    goal.resumes = !fresh && buyer->has_requested && !agent_is_small(agent);
    buyer->has_requested = true;
    goal.extrapolation_error = EXTRAPOLATION_SHARE * goal.tolerance;
    partition_restrict(buyer->partition, &goal);
    double work = problem_work(buyer->learning.problem) - (fresh ? 0 : buyer->requests_work);
    g_auto(Solution) solution = agent_solve(agent, buyer->learning.problem, &goal);
    buyer->requests_work = problem_work(buyer->learning.problem) - work;
    if (!solution.best)
        return refuse_with_need(buyer, STEP_REQUEST, &solution, error);
    numbers_replace(&buyer->relaxed, solution.best->plan, agent->investment->count);
    Note *answer = ask_for(buyer, STEP_REQUEST, solution.best);
    note_put(answer, agent->study, VECTOR_PRICE,
             solution.prices ? solution.prices : solution.best->prices);
    numbers_replace(&buyer->clearing, solution.prices, study_entry_count(agent->study));
    buyer->intercept = solution.intercept;
    double enough = 2 * RELAXED_SHARE * agent->gap * agent->size;
    double precision = buyer->requests_work > REQUESTS_WORK ? ROUGH_PRECISION : GAIN_TOLERANCE;
    if (!fresh && solution.best->upper - buyer->last_bound <=
                      fmax(enough, precision * buyer->learning.problem->money))
        answer->flags |= FLAG_DONE;
    buyer->last_bound = solution.bound;
    return answer;
}

static Note *order(Buyer *buyer, const Note *request, GError **error)
{
    Ordering *ordering = &buyer->ordering;
    const Note *quote = request->vectors[VECTOR_QUANTITY] ? request : NULL;
    if (!quote || !ordering->open) {
        ordering_clear(ordering);
        *ordering = ordering_new(buyer->agent, &buyer->learning, buyer->floor,
                                 buyer->unproven > room(buyer) ? buyer->unproven + room(buyer)
                                                               : room(buyer));
    }
    ordering->spent = is_spent(buyer);
    Goal goal = integer_goal(buyer);
    goal.snaps = true;
    goal.node_limit = buyer->loose_nodes;
    g_auto(Solution) solution = ordering_step(ordering, goal, quote);
    if (ordering->open)
        return ask_for(buyer, STEP_ORDER, ordering->open);
    AgentStandard *standard = buyer->agent->standard;
    bool agreed = buyer->agent->agreed.plan != NULL;
    if (!ordering->best) {
        agent_standard_note_refusal(standard, agreed);
        return refuse_with_need(buyer, STEP_ORDER, &solution, error);
    }
    const Evaluation *best = ordering->best;
    Measured measured = {0};
    StandardStatus status = agent_standard_review(
        standard, (Offer){best->plan, best->upper, buyer->learning.curves, NULL, agreed}, &measured,
        error);
    if (status == STANDARD_MISSED)
        return order(buyer, &(Note){.step = STEP_ORDER}, error);
    if (status != STANDARD_MET)
        return status == STANDARD_OUT_OF_REACH ? g_steal_pointer(&standard->refusal) : NULL;
    double unproven = best->upper - ordering->bound;
    bool loose = buyer->loose_nodes > 0 && unproven > room(buyer);
    g_autofree double *prices =
        goal_multipliers(buyer->agent->study, best->prices, buyer->clearing);
    Note *answer =
        offer(buyer, STEP_ORDER, buyer->learning.problem, best, prices, loose ? 0 : unproven);
    buyer->offered.measured = measured;
    answer->flags |= loose ? FLAG_UNPROVEN : 0;
    return answer;
}

static Note *keep(Buyer *buyer)
{
    settlement_part_clear(&buyer->agent->agreed);
    buyer->agent->agreed = buyer->offered;
    buyer->offered = (SettlementPart){0};
    return note_new(STEP_KEEP, 0);
}

static Note *divide(Buyer *buyer, const Note *request, GError **error)
{
    if (request->flags & FLAG_NEXT)
        return partition_next(buyer->partition) ? note_new(STEP_DIVIDE, 0)
                                                : agent_out_of_turn(STEP_DIVIDE, error);
    const double *agreed = buyer->agent->agreed.plan;
    bool divided =
        partition_split(buyer->partition, buyer->relaxed, agreed ? agreed : buyer->relaxed);
    return note_new(STEP_DIVIDE, divided ? FLAG_SPLIT : 0);
}

Note *buyer_answer(Buyer *buyer, const Note *request, GError **error)
{
    bool quoted = buyer->learning.cost_path.quantity && buyer->asked;
    if (request->step == STEP_BID || request->step == STEP_CAP)
        return bid(buyer, request, error);
    if (request->step == STEP_REQUEST && (quoted || (request->flags & FLAG_FRESH)))
        return request_relaxed(buyer, request, error);
    if (request->step == STEP_ORDER && quoted)
        return order(buyer, request, error);
    if (request->step == STEP_DIVIDE && buyer->relaxed)
        return divide(buyer, request, error);
    if (request->step == STEP_KEEP && buyer->offered.plan)
        return keep(buyer);
    return agent_out_of_turn(request->step, error);
}

double buyer_bound(const Buyer *buyer)
{
    return buyer->cost_path.quantity ? buyer->reference - buyer->slack : -INFINITY;
}

bool buyer_is_within_gap(const Buyer *buyer)
{
    return agent_is_within_gap(buyer->agent, buyer->slack, buyer->bidding);
}

void buyer_snapshot(Buyer *buyer, Snapshot *snapshot)
{
    const AgentState *agent = buyer->agent;
    snapshot_problem(snapshot, buyer->bidding, ROLE_GAS);
    snapshot_work(snapshot, buyer->bidding);
    learning_snapshot(&buyer->learning, snapshot);
    cost_path_snapshot(&buyer->cost_path, agent->study, snapshot);
    SNAPSHOT_MEMBER(snapshot, buyer, reference);
    SNAPSHOT_MEMBER(snapshot, buyer, slack);
    SNAPSHOT_MEMBER(snapshot, buyer, last_bound);
    SNAPSHOT_MEMBER(snapshot, buyer, requests_work);
    SNAPSHOT_MEMBER(snapshot, buyer, intercept);
    SNAPSHOT_MEMBER(snapshot, buyer, floor);
    SNAPSHOT_MEMBER(snapshot, buyer, unproven);
    SNAPSHOT_MEMBER(snapshot, buyer, node_limit);
    SNAPSHOT_MEMBER(snapshot, buyer, loose_nodes);
    SNAPSHOT_VECTOR(snapshot, buyer, asked, study_entry_count(agent->study));
    SNAPSHOT_VECTOR(snapshot, buyer, clearing, study_entry_count(agent->study));
    SNAPSHOT_VECTOR(snapshot, buyer, bid_plan, agent->investment->count);
    SNAPSHOT_VECTOR(snapshot, buyer, relaxed, agent->investment->count);
    ordering_snapshot(&buyer->ordering, snapshot);
    settlement_part_snapshot(&buyer->offered, agent, snapshot);
    partition_snapshot(buyer->partition, snapshot);
}
