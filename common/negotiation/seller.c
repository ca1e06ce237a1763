#include "common/negotiation/seller.h"

#include "common/negotiation/outlook.h"
#include "common/negotiation/proximal.h"
#include "common/negotiation/quoting.h"
#include "common/study/numbers.h"

/* The share of the gap that a plan must promise to gain, to be tried. */
static const double GAIN_SHARE = 0.5;
static const double SIZED_GAIN_SHARE = 0.1;
/* A proposal need not be the most promising plan, only nearly so. */
static const double HASTE = 0.3;
enum { MOST_TRIALS = 400, MOST_VAIN_ORDERS = 2, MOST_FUTILE_ORDERS = 25 };
/* After this much work, about five minutes', it ends the search. */
static const double EFFORT = 3e8;

typedef enum {
    TRIAL_NONE,
    TRIAL_CHOSEN,  /* and not yet quoted */
    TRIAL_QUOTING, /* for electricity's relaxed requests */
    TRIAL_ORDERING,
    TRIAL_JUDGED,
    TRIAL_SPLITTING,
} TrialStage;

typedef struct {
    TrialStage stage;
    double *plan;
    double promise; /* the outlook on it when it was chosen */
    double bound;   /* the outlook on it since */
    bool ripe;      /* the outlook has nothing more to say on its sized builds */
    bool encore;    /* it is the agreed plan, and gets an order whatever the outlook says */
} Trial;

struct Seller {
    Party *party;
    Outlook outlook;
    Quoting quoting;
    Trial trial;
    int trial_count;
    int vain_orders; /* that did not beat the agreement, since the last split */
    /* Since the last agreement: vain orders that no bid can foresee, so that the outlook might
     * never rule out the plans like them. */
    int futile_orders;
    bool fitted; /* the agreed sizes are not those under which the order was made */
    double best; /* the agreement's joint cost, counted as in the outlook */
};

Seller *seller_new(Party *party)
{
    Seller *seller = g_new(Seller, 1);
    *seller = (Seller){party, .best = INFINITY};
    outlook_init(&seller->outlook, party);
    quoting_init(&seller->quoting, party);
    return seller;
}

void seller_destroy(Seller *seller)
{
    if (!seller)
        return;
    outlook_clear(&seller->outlook);
    quoting_clear(&seller->quoting);
    g_free(seller->trial.plan);
    g_free(seller);
}

static double least_gain(const Seller *seller)
{
    /* Whole plans differ by steps, but sizes stop just as far from their best as is allowed. */
    double share = party_has_sized_builds(seller->party) && party_is_small(seller->party)
                       ? SIZED_GAIN_SHARE
                       : GAIN_SHARE;
    return fmax(share * seller->party->gap * seller->party->size,
                1e-8 * seller->outlook.problem->money);
}

static void start_trial(Seller *seller, const double *plan, double promise)
{
    g_free(seller->trial.plan);
    seller->trial = (Trial){TRIAL_CHOSEN, numbers_copy(plan, seller->party->investment->count),
                            promise, -INFINITY, .ripe = !party_has_sized_builds(seller->party)};
    seller->trial_count++;
    quoting_restart(&seller->quoting);
    if (seller->party->oriented)
        slots_orient(seller->party->first->slots);
}

/* An order is made from all of electricity's choices, so it settles a plan for every part of them.
 * It proves nothing of the same whole units with other sized builds. */
static void retire_trial(Seller *seller, bool proven)
{
    const Trial *trial = &seller->trial;
    Outlook *outlook = &seller->outlook;
    if (party_has_sized_builds(seller->party))
        outlook_retire(outlook, trial->plan, outlook->open_bound, false);
    else if (proven && !seller->quoting.local)
        outlook_retire(outlook, trial->plan, INFINITY, trial->stage >= TRIAL_ORDERING);
    else
        outlook_retire(outlook, trial->plan, fmax(outlook->open_bound, trial->bound), false);
}

static Note *commit(Seller *seller, const Note *request, GError **error)
{
    g_auto(Solution) solution = proximal_commit(seller->party, request);
    if (!solution.best)
        return party_refuse(STEP_COMMIT, &solution, error);
    party_note_size(seller->party, solution.best);
    start_trial(seller, solution.best->plan, -INFINITY);
    return note_new(STEP_COMMIT, 0);
}

/* Whether the plan on trial is worth an order, now that the bid at its prices is known. Sized
 * builds are ordered only once the outlook on them has nearly settled. */
static bool deserves_order(Seller *seller)
{
    Trial *trial = &seller->trial;
    double cutoff = seller->best - least_gain(seller);
    CostingGoal goal = {{GIVE_LEVERS, !seller->party->oriented},
                        least_gain(seller) / 10,
                        cutoff,
                        INFINITY,
                        {0, NULL, false}};
    g_autoptr(Costing) costing = costing_new(seller->outlook.problem, trial->plan, goal);
    trial->bound = costing->lower;
    double rise = trial->bound - trial->promise;
    trial->ripe |= rise <= least_gain(seller);
    return trial->bound < cutoff && (trial->ripe || rise <= HASTE * (cutoff - trial->bound));
}

/* Ends the search. If the outlook has not proven the agreement, sizes that were fitted to its order
 * first get an order of their own. */
static Note *finish(Seller *seller)
{
    if (!seller->fitted || seller_bound(seller) >= seller->best - 2 * least_gain(seller))
        return note_new(STEP_PROPOSE, FLAG_DONE);
    seller->fitted = false;
    start_trial(seller, seller->party->agreed.plan, -INFINITY);
    seller->trial.encore = true;
    return note_new(STEP_PROPOSE, FLAG_FRESH);
}

static Note *finish_part(Seller *seller, int slot)
{
    if (outlook_next_part(&seller->outlook))
        return note_new(STEP_PROPOSE, FLAG_NEXT);
    if (seller_bound(seller) < INFINITY)
        return finish(seller);
    Note *refusal = note_new(STEP_PROPOSE, FLAG_INFEASIBLE);
    refusal->slot = slot;
    return refusal;
}

static Note *choose_plan(Seller *seller)
{
    Party *party = seller->party;
    Outlook *outlook = &seller->outlook;
    seller->trial.stage = TRIAL_NONE;
    if (seller->trial_count >= MOST_TRIALS || seller->futile_orders >= MOST_FUTILE_ORDERS ||
        problem_work(outlook->problem) > EFFORT)
        return finish(seller);
    Goal goal = party_goal(party, GAIN_SHARE / 2);
    goal.whole = true;
    goal.exact = !party->oriented;
    goal.excluded = outlook->retired;
    goal.cutoff = seller->best - least_gain(seller);
    goal.haste = party_has_sized_builds(party) ? HASTE / 10 : HASTE;
    g_auto(Solution) solution = party_solve(party, outlook->problem, &goal);
    outlook->open_bound = fmax(outlook->open_bound, solution.bound);
    if (!solution.best)
        return finish_part(seller, solution.slot);
    start_trial(seller, solution.best->plan, solution.best->upper);
    return note_new(STEP_PROPOSE, FLAG_FRESH);
}

static Note *take_bid(Seller *seller, const Note *bid)
{
    Trial *trial = &seller->trial;
    outlook_add_bid(&seller->outlook, bid);
    if (trial->stage == TRIAL_CHOSEN)
        return note_new(STEP_PROPOSE, FLAG_FRESH);
    if (trial->stage != TRIAL_QUOTING || !(trial->encore || deserves_order(seller)))
        return choose_plan(seller);
    trial->stage = TRIAL_ORDERING;
    return note_new(STEP_PROPOSE, 0);
}

/* Where orders cost more than the outlook says, the bids mix whole units that electricity cannot
 * mix. A few such plans are soon tried one by one. Against many, or sized ones, only a division of
 * its choices helps. */
static bool calls_for_split(const Seller *seller)
{
    const Trial *trial = &seller->trial;
    return trial->stage >= TRIAL_ORDERING && trial->stage != TRIAL_SPLITTING &&
           isfinite(trial->promise) &&
           (party_has_sized_builds(seller->party) || seller->vain_orders >= MOST_VAIN_ORDERS);
}

static Note *end_trial(Seller *seller, const Note *request)
{
    Trial *trial = &seller->trial;
    bool refused = request->flags & FLAG_INFEASIBLE;
    bool new_need =
        request->vectors[VECTOR_LIMIT_PRICE] && outlook_add_need(&seller->outlook, request);
    bool sized = party_has_sized_builds(seller->party);
    bool beaten = trial->bound >= seller->best - least_gain(seller);
    if (trial->encore)
        return finish(seller);
    if (trial->stage == TRIAL_NONE || (sized && (new_need || beaten)))
        return choose_plan(seller);
    seller->futile_orders += sized && trial->stage == TRIAL_SPLITTING && !seller->quoting.local;
    bool split = !beaten && calls_for_split(seller);
    if (sized ? !split && (trial->ripe || (refused && isfinite(trial->promise)))
              : trial->stage != TRIAL_SPLITTING)
        retire_trial(seller,
                     refused || (trial->stage == TRIAL_JUDGED && !(request->flags & FLAG_LIMIT)));
    if (!split)
        return choose_plan(seller);
    trial->stage = TRIAL_SPLITTING;
    seller->vain_orders = 0;
    return note_new(STEP_PROPOSE, FLAG_SPLIT);
}

static Note *propose(Seller *seller, const Note *request)
{
    if (request->vectors[VECTOR_PRICE])
        return take_bid(seller, request);
    if (request->flags & FLAG_SPLIT) {
        outlook_split(&seller->outlook);
        return choose_plan(seller);
    }
    if (request->flags & FLAG_NEXT) {
        seller->trial.stage = TRIAL_NONE;
        seller->outlook.open_bound = INFINITY;
        return finish_part(seller, -1);
    }
    return end_trial(seller, request);
}

static Note *quote(Seller *seller, const Note *request)
{
    Trial *trial = &seller->trial;
    trial->stage = MAX(trial->stage, TRIAL_QUOTING);
    return quoting_answer(&seller->quoting, trial->plan, request->vectors[VECTOR_QUANTITY],
                          trial->stage >= TRIAL_ORDERING || (request->flags & FLAG_LIMIT));
}

/* The trial's sizes were chosen before the order was known. Returns the costing of sizes that
 * deliver it for less than `cost`, or NULL. */
static Costing *fit_sizes(Seller *seller, double cost)
{
    Party *party = seller->party;
    if (!party_has_sized_builds(party))
        return NULL;
    Goal goal = party_goal(party, GAIN_SHARE / 5);
    goal.whole = goal.exact = true;
    goal.snaps = true;
    goal.start = seller->trial.plan;
    goal.cutoff = cost - least_gain(seller);
    g_auto(Solution) solution =
        party_solve_around(party, seller->quoting.problem, goal, goal.start);
    return g_steal_pointer(&solution.best);
}

static Note *judge(Seller *seller, const Note *request)
{
    Party *party = seller->party;
    const double *quantity = request->vectors[VECTOR_QUANTITY];
    double theirs = outlook_follow(&seller->outlook, request);
    g_autoptr(Costing) costing =
        quoting_deliver(&seller->quoting, seller->trial.plan, quantity, true);
    if (costing->status != SLOT_SOLVED || !quoting_delivered(&seller->quoting))
        return note_new(STEP_JUDGE, FLAG_INFEASIBLE);
    seller->trial.stage = TRIAL_JUDGED;
    Costing *fitted = fit_sizes(seller, fmin(costing->upper, seller->best - theirs));
    if (fitted) {
        costing_destroy(costing);
        costing = fitted;
    }
    if (theirs + costing->upper >= seller->best) {
        seller->vain_orders++;
        seller->futile_orders += seller->quoting.local;
        return note_new(STEP_JUDGE, 0);
    }
    seller->best = theirs + costing->upper;
    seller->futile_orders = 0;
    seller->fitted = fitted != NULL;
    deal_set(&party->agreed, party, seller->quoting.problem, costing, quantity,
             request->vectors[VECTOR_PRICE]);
    party_note_size(party, costing);
    return note_new(STEP_JUDGE, FLAG_BETTER);
}

Note *seller_answer(Seller *seller, const Note *request, GError **error)
{
    bool on_trial = seller->trial.stage != TRIAL_NONE;
    if (request->step == STEP_COMMIT)
        return commit(seller, request, error);
    if (request->step == STEP_PROPOSE &&
        (seller->outlook.bids->len > 0 || request->vectors[VECTOR_PRICE]))
        return propose(seller, request);
    if (request->step == STEP_QUOTE && on_trial)
        return quote(seller, request);
    if (request->step == STEP_JUDGE && on_trial)
        return judge(seller, request);
    return party_out_of_turn(request->step, error);
}

double seller_bound(const Seller *seller)
{
    return seller->party->oriented ? -INFINITY
                                   : fmin(outlook_bound(&seller->outlook), seller->best);
}

bool seller_is_within_gap(const Seller *seller)
{
    return party_is_within_gap(seller->party, seller->best - seller_bound(seller),
                               seller->outlook.problem);
}
