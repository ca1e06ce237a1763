#include "common/negotiation/buyer.h"

#include "common/methods/benders/quest.h"
#include "common/negotiation/choices.h"
#include "common/negotiation/ordering.h"
#include "common/study/numbers.h"

/* The share of the gap that a relaxed solve may use. */
static const double RELAXED_SHARE = 0.5;
/* Bids and orders may use this share, or in a small study the smaller one. */
static const double WHOLE_SHARE = 0.9;
static const double SMALL_SHARE = 0.1;
static const double BID_SHARE = 0.75;
/* Once a solve has run out of work, no proof is in reach, and later ones only look for plans. */
static const double UNPROVEN_WORK_SHARE = 0.25;
enum { REQUEST_STEPS = 6 };
/* A cap comes after a stop, when the user is waiting. */
static const double CAP_WORK_SHARE = 0.1;
/* After this much work, about eight minutes', it asks for the search to end. */
static const double EFFORT = 5e8;

struct Buyer {
    Party *party;
    Problem *bidding;
    Learning learning;
    Trail trail;      /* what its offtake has saved it, from the first bid on */
    double reference; /* its cost at that bid */
    double slack;
    double *asked;     /* the offtake that is being quoted */
    double *bid_plan;  /* of the last bid */
    double *relaxed;   /* the plan of the last request */
    double last_bound; /* of the last request */
    double *clearing;  /* its prices */
    double intercept;  /* with them; see master_intercept */
    double floor;      /* on every order, from a bid at those prices; or -INFINITY */
    double unproven;   /* of that bid, or its room if that is more */
    Ordering ordering;
    Deal offered;
    Choices *choices;
};

Buyer *buyer_new(Party *party)
{
    Buyer *buyer = g_new0(Buyer, 1);
    buyer->party = party;
    buyer->bidding = party_priced_problem(party, false);
    learning_init(&buyer->learning, party);
    buyer->ordering = ordering_new(party, &buyer->learning, -INFINITY, 0);
    buyer->choices = choices_new(party->investment);
    return buyer;
}

void buyer_destroy(Buyer *buyer)
{
    if (!buyer)
        return;
    problem_destroy(buyer->bidding);
    learning_clear(&buyer->learning);
    trail_clear(&buyer->trail);
    ordering_clear(&buyer->ordering);
    deal_clear(&buyer->offered);
    choices_destroy(buyer->choices);
    g_free(buyer->asked);
    g_free(buyer->bid_plan);
    g_free(buyer->relaxed);
    g_free(buyer->clearing);
    g_free(buyer);
}

/* What it may leave unproven in a bid or an order. */
static double room(const Buyer *buyer)
{
    const Party *party = buyer->party;
    return party->gap *
           (party_is_small(party) ? SMALL_SHARE * party->size : WHOLE_SHARE * party_part(party));
}

/* The rest of the room is left for the step from a bid to an order. */
static Goal whole_goal(const Buyer *buyer)
{
    Goal goal = party_goal(buyer->party, SMALL_SHARE);
    if (buyer->party->size > 0)
        goal.tolerance = BID_SHARE * room(buyer);
    if (!buyer_is_within_gap(buyer))
        goal.work_limit *= UNPROVEN_WORK_SHARE;
    goal.whole = goal.exact = true;
    goal.start = buyer->bid_plan ? buyer->bid_plan : goal.start;
    return goal;
}

/* An answer with the costing's offtake, and the mean price of the move to it at this cost. */
static Note *announce(Buyer *buyer, Step step, const Costing *costing, double cost, double unproven)
{
    const Study *study = buyer->party->study;
    if (!buyer->trail.quantity)
        buyer->reference = cost;
    g_autofree double *mean =
        trail_tell(&buyer->trail, study, costing->schedule->offtake, buyer->reference - cost);
    double overstated = buyer->reference - buyer->trail.level - cost;
    buyer->slack = fmax(buyer->slack, unproven + overstated);
    double work = problem_work(buyer->bidding) + buyer->learning.problem->work;
    Note *answer = note_new(step, work > EFFORT ? FLAG_LIMIT : 0);
    note_put(answer, study, VECTOR_QUANTITY, costing->schedule->offtake);
    note_put(answer, study, VECTOR_MEAN_PRICE, mean);
    return answer;
}

static Note *offer(Buyer *buyer, Step step, const Problem *problem, const Costing *costing,
                   const double *price, double unproven)
{
    deal_set(&buyer->offered, buyer->party, problem, costing, costing->schedule->offtake, price);
    Note *answer = announce(buyer, step, costing, costing->parts[ROLE_ELECTRICITY], unproven);
    note_put(answer, buyer->party->study, VECTOR_PRICE, price);
    answer->flags |= FLAG_DONE;
    return answer;
}

/* A cap is a bid between nothing and given quantities, made to be delivered. */
static Note *bid(Buyer *buyer, const Note *request, GError **error)
{
    const double *price = request->vectors[VECTOR_PRICE];
    int entries = study_entry_count(buyer->party->study);
    g_autofree double *lower = numbers_copy(request->vectors[VECTOR_QUANTITY], entries);
    g_autofree double *upper = numbers_copy(lower, entries);
    for (int entry = 0; lower && entry < entries; entry++)
        (lower[entry] > 0 ? lower : upper)[entry] = 0;
    problem_set_trade(buyer->bidding, (Trade){.lower = lower, .upper = upper, .price = price});
    Goal goal = whole_goal(buyer);
    if (request->step == STEP_BID)
        choices_restrict(buyer->choices, &goal);
    else
        goal.work_limit *= CAP_WORK_SHARE;
    g_auto(Solution) solution = party_solve(buyer->party, buyer->bidding, &goal);
    if (!solution.best)
        return party_refuse(request->step, &solution, error);
    numbers_replace(&buyer->bid_plan, solution.best->plan, buyer->party->investment->count);
    party_note_size(buyer->party, solution.best);
    if (request->step == STEP_CAP)
        return offer(buyer, STEP_CAP, buyer->bidding, solution.best, price, 0);
    bool cleared = buyer->clearing && numbers_equal(buyer->clearing, price, entries) &&
                   !choices_are_divided(buyer->choices);
    buyer->floor = cleared ? solution.bound + buyer->intercept : -INFINITY;
    /* Gas takes a bid for a bound, so it tells what it has proven plus its room. A solve that ran
     * out of work has proven less; the shortfall goes into the slack, which the joint bound loses.
     */
    const Costing *best = solution.best;
    double cost =
        best->parts[ROLE_ELECTRICITY] + fmax(solution.bound + room(buyer) - best->upper, 0);
    buyer->unproven = fmax(best->upper - solution.bound, room(buyer));
    return announce(buyer, STEP_BID, best, cost, buyer->unproven);
}

/* Says, slot by slot, what it needs at the least that the quotes do not allow. */
static Note *refuse_with_need(Buyer *buyer, Step step, const Solution *solution, GError **error)
{
    Note *answer = party_refuse(step, solution, error);
    if (!answer)
        return NULL;
    Problem *problem = buyer->learning.problem;
    const Study *study = problem->study;
    g_autofree double *plan = numbers_new(problem->investment->count);
    g_autofree double *factors = numbers_new(problem->bundles->count * OPERATOR_COUNT);
    int slot = -1;
    if (pass_solve(problem, plan, &problem->trade, factors, (SlotTask){GIVE_NEED, false},
                   (Shortcuts){0}, &slot) != SLOT_SOLVED)
        return answer;
    Schedule *schedule = pass_schedule(problem);
    note_put(answer, study, VECTOR_QUANTITY, schedule->offtake);
    answer->vectors[VECTOR_LIMIT_PRICE] = pass_limits(problem);
    schedule_destroy(schedule);
    return answer;
}

static Note *ask_for(Buyer *buyer, Step step, const Costing *costing)
{
    const Study *study = buyer->party->study;
    numbers_replace(&buyer->asked, costing->schedule->offtake, study_entry_count(study));
    Note *answer = note_new(step, 0);
    note_put(answer, study, VECTOR_QUANTITY, buyer->asked);
    return answer;
}

static Note *request_relaxed(Buyer *buyer, const Note *quote, GError **error)
{
    Party *party = buyer->party;
    bool fresh = quote->flags & FLAG_FRESH;
    buyer->floor = -INFINITY;
    g_clear_pointer(&buyer->clearing, g_free);
    learning_read(&buyer->learning, quote, fresh ? NULL : buyer->asked);
    g_clear_pointer(&buyer->ordering.open, costing_destroy);
    Goal goal = party_goal(party, RELAXED_SHARE);
    goal.start = buyer->relaxed ? buyer->relaxed : goal.start;
    goal.step_limit = REQUEST_STEPS;
    goal.rough = true;
    goal.leeway = fresh || party_is_small(party) ? 0 : LEEWAY * goal.tolerance;
    choices_restrict(buyer->choices, &goal);
    g_auto(Solution) solution = party_solve(party, buyer->learning.problem, &goal);
    if (!solution.best)
        return refuse_with_need(buyer, STEP_REQUEST, &solution, error);
    numbers_replace(&buyer->relaxed, solution.best->plan, party->investment->count);
    Note *answer = ask_for(buyer, STEP_REQUEST, solution.best);
    note_put(answer, party->study, VECTOR_PRICE,
             solution.prices ? solution.prices : solution.best->prices);
    numbers_replace(&buyer->clearing, solution.prices, study_entry_count(party->study));
    buyer->intercept = solution.intercept;
    double enough = 2 * RELAXED_SHARE * party->gap * party->size;
    if (!fresh && solution.best->upper - buyer->last_bound <=
                      fmax(enough, 1e-8 * buyer->learning.problem->money))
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
        *ordering = ordering_new(buyer->party, &buyer->learning, buyer->floor,
                                 buyer->unproven > room(buyer) ? buyer->unproven + room(buyer)
                                                               : room(buyer));
    }
    Goal goal = whole_goal(buyer);
    goal.snaps = true;
    g_auto(Solution) solution = ordering_step(ordering, goal, quote);
    if (ordering->open)
        return ask_for(buyer, STEP_ORDER, ordering->open);
    if (!ordering->best)
        return refuse_with_need(buyer, STEP_ORDER, &solution, error);
    const Costing *best = ordering->best;
    return offer(buyer, STEP_ORDER, buyer->learning.problem, best, best->prices,
                 best->upper - ordering->bound);
}

static Note *keep(Buyer *buyer)
{
    deal_clear(&buyer->party->agreed);
    buyer->party->agreed = buyer->offered;
    buyer->offered = (Deal){0};
    return note_new(STEP_KEEP, 0);
}

static Note *divide(Buyer *buyer, const Note *request, GError **error)
{
    if (request->flags & FLAG_NEXT)
        return choices_next(buyer->choices) ? note_new(STEP_DIVIDE, 0)
                                            : party_out_of_turn(STEP_DIVIDE, error);
    const double *agreed = buyer->party->agreed.plan;
    bool divided = choices_split(buyer->choices, buyer->relaxed, agreed ? agreed : buyer->relaxed);
    return note_new(STEP_DIVIDE, divided ? FLAG_SPLIT : 0);
}

Note *buyer_answer(Buyer *buyer, const Note *request, GError **error)
{
    bool quoted = buyer->learning.trail.quantity && buyer->asked;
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
    return party_out_of_turn(request->step, error);
}

double buyer_bound(const Buyer *buyer)
{
    return buyer->trail.quantity ? buyer->reference - buyer->slack : -INFINITY;
}

bool buyer_is_within_gap(const Buyer *buyer)
{
    return party_is_within_gap(buyer->party, buyer->slack, buyer->bidding);
}
