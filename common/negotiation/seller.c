#include "common/negotiation/seller.h"

#include "common/negotiation/joint_bound.h"
#include "common/negotiation/proximal.h"
#include "common/negotiation/setting_search.h"
#include "common/solver/tolerances.h"
#include "common/study/numbers.h"

/* The share of the gap that a plan must promise to gain, to be tried. */
static const double GAIN_SHARE = 0.5;
/* Once electricity leans on it, gas uses this share of its own part of the gap. */
static const double LOOSE_GAIN_SHARE = 0.9;
static const double SIZED_GAIN_SHARE = 0.1;
/* A proposal need not be the most promising plan, only nearly so. */
static const double HASTE = 0.3;
enum { MOST_TRIALS = 400, MOST_VAIN_ORDERS = 2, MOST_FUTILE_ORDERS = 25, LONG_ORDER = 8 };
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
    double promise; /* the joint bound on it when it was chosen */
    double bound;   /* the joint bound on it since */
    bool ripe;      /* the joint bound has nothing more to say on its sized builds */
    bool encore;    /* it is the agreed plan, and gets an order whatever the joint bound says */
    bool unproven;  /* its order, so that it stays open until the bids rule it out */
    bool held;      /* its settings are on trial with it */
} Trial;

struct Seller {
    AgentState *agent;
    JointBound joint_bound;
    Quoting quoting;
    Trial trial;
    int trial_count;
    int order_quotes; /* that the last order took */
    int vain_orders;  /* that did not beat the agreement, since the last split */
    /* Since the last agreement: vain orders that no bid can foresee, so that the joint bound might
     * never rule out the plans like them. */
    int futile_orders;
    bool loose;              /* electricity has left an order unproven */
    bool fitted;             /* the agreed sizes are not those under which the order was made */
    double best;             /* the agreement's joint cost, counted as in the joint bound */
    SettingSearch *settings; /* or NULL */
    double local_bound;      /* with them: on the plans whose orders were only the best nearby */
    double settings_bound;   /* on those too, in the parts that are finished */
};

Seller *seller_new(AgentState *agent)
{
    Seller *seller = g_new(Seller, 1);
    *seller = (Seller){agent, .best = INFINITY, .settings = setting_search_new(agent),
                       .local_bound = INFINITY, .settings_bound = INFINITY};
    joint_bound_init(&seller->joint_bound, agent);
    quoting_init(&seller->quoting, agent);
    return seller;
}

void seller_destroy(Seller *seller)
{
    if (!seller)
        return;
    joint_bound_clear(&seller->joint_bound);
    quoting_clear(&seller->quoting);
    setting_search_destroy(seller->settings);
    g_free(seller->trial.plan);
    g_free(seller);
}

static double least_gain(const Seller *seller)
{
    /* Whole plans differ by steps, but sizes stop just as far from their best as is allowed. */
    double share = agent_has_sized_builds(seller->agent) && agent_is_small(seller->agent)
                       ? SIZED_GAIN_SHARE
                       : GAIN_SHARE;
    double size = fmax(share * seller->agent->size,
                       seller->loose ? LOOSE_GAIN_SHARE * agent_part(seller->agent) : 0);
    return fmax(seller->agent->gap * size, GAIN_TOLERANCE * seller->joint_bound.problem->money);
}

static void start_trial(Seller *seller, const double *plan, double promise)
{
    g_free(seller->trial.plan);
    seller->trial = (Trial){TRIAL_CHOSEN, numbers_copy(plan, seller->agent->investment->count),
                            promise, -INFINITY, .ripe = !agent_has_sized_builds(seller->agent)};
    seller->trial_count++;
    quoting_restart(&seller->quoting);
    if (seller->agent->oriented)
        slots_orient(seller->agent->first->slots);
}

static Quoting *trial_quoting(Seller *seller)
{
    return seller->trial.held ? setting_search_quoting(seller->settings) : &seller->quoting;
}

/* An order is made from all of electricity's choices, so it settles a plan for every part of them.
 * It proves nothing of the same whole units with other sized builds. */
static void retire_trial(Seller *seller, bool proven)
{
    const Trial *trial = &seller->trial;
    JointBound *joint_bound = &seller->joint_bound;
    bool sized = agent_has_sized_builds(seller->agent);
    bool ordered = trial->stage >= TRIAL_ORDERING;
    bool settled = proven && !sized && !trial_quoting(seller)->local;
    if (trial->held) {
        setting_search_retire(seller->settings,
                              settled ? INFINITY
                              : sized ? trial->promise
                                      : fmax(trial->promise, trial->bound),
                              ordered && !sized);
        return;
    }
    double bound =
        settled ? INFINITY : fmax(joint_bound->open_bound, sized ? -INFINITY : trial->bound);
    if (seller->settings && settled && ordered)
        setting_search_retire_plan(seller->settings, trial->plan);
    if (seller->settings)
        seller->local_bound = fmin(seller->local_bound, bound);
    joint_bound_retire(joint_bound, trial->plan, seller->settings ? INFINITY : bound,
                       settled && ordered);
}

static Note *commit(Seller *seller, const Note *request, GError **error)
{
    g_auto(Solution) solution = proximal_commit(seller->agent, request);
    if (!solution.best)
        return agent_refuse(STEP_COMMIT, &solution, error);
    agent_note_size(seller->agent, solution.best);
    start_trial(seller, solution.best->plan, -INFINITY);
    return note_new(STEP_COMMIT, 0);
}

/* Whether the plan on trial is worth an order, now that the bid at its prices is known. Sized
 * builds are ordered only once the joint bound on them has nearly settled. */
static bool deserves_order(Seller *seller)
{
    Trial *trial = &seller->trial;
    double cutoff = seller->best - least_gain(seller);
    EvaluationGoal goal = {{ELASTIC_COUPLINGS, !seller->agent->oriented},
                           least_gain(seller) / 10,
                           cutoff,
                           INFINITY,
                           {0, NULL, false}};
    g_autoptr(Evaluation) evaluation =
        trial->held ? NULL : evaluation_new(seller->joint_bound.problem, trial->plan, goal);
    trial->bound = evaluation ? evaluation->lower
                              : setting_search_bound(seller->settings, &seller->joint_bound,
                                                     least_gain(seller) / 10);
    double rise = trial->bound - trial->promise;
    trial->ripe |= rise <= least_gain(seller);
    return trial->bound < cutoff && (trial->ripe || rise <= HASTE * (cutoff - trial->bound));
}

/* Ends the search. If the joint bound has not proven the agreement, sizes that were fitted to its
 * order first get an order of their own. */
static Note *finish(Seller *seller)
{
    if (!seller->fitted || seller_bound(seller) >= seller->best - 2 * least_gain(seller))
        return note_new(STEP_PROPOSE, FLAG_DONE);
    seller->fitted = false;
    start_trial(seller, seller->agent->agreed.plan, -INFINITY);
    seller->trial.encore = true;
    return note_new(STEP_PROPOSE, FLAG_FRESH);
}

static Note *finish_part(Seller *seller, int slot)
{
    if (seller->settings)
        setting_search_next_part(seller->settings);
    if (joint_bound_next_part(&seller->joint_bound))
        return note_new(STEP_PROPOSE, FLAG_NEXT);
    seller->local_bound = fmax(seller->local_bound, seller->settings_bound);
    if (seller_bound(seller) < INFINITY)
        return finish(seller);
    Note *refusal = note_new(STEP_PROPOSE, FLAG_INFEASIBLE);
    refusal->slot = slot;
    return refusal;
}

static bool is_spent(const Seller *seller)
{
    return seller->trial_count >= MOST_TRIALS || seller->futile_orders >= MOST_FUTILE_ORDERS ||
           problem_work(seller->joint_bound.problem) > EFFORT;
}

/* Finds the plan with the lowest joint bound, if that is below `cutoff`. */
static Solution most_promising(Seller *seller, double cutoff)
{
    AgentState *agent = seller->agent;
    JointBound *joint_bound = &seller->joint_bound;
    Goal goal = agent_goal(agent, GAIN_SHARE / 2);
    goal.integer = true;
    goal.exact = !agent->oriented;
    goal.excluded = joint_bound->retired;
    goal.cutoff = cutoff;
    goal.haste = agent_has_sized_builds(agent) ? HASTE / 10 : HASTE;
    Solution solution = agent_solve(agent, joint_bound->problem, &goal);
    joint_bound->open_bound = fmax(joint_bound->open_bound, solution.bound);
    return solution;
}

static Note *propose_plan(Seller *seller, const Evaluation *evaluation)
{
    start_trial(seller, evaluation->plan, evaluation->upper);
    return note_new(STEP_PROPOSE, FLAG_FRESH);
}

/* Once no plan is left to try, those that the joint bound has not ruled out are tried with their
 * settings held. NULL if there is none. */
static Note *propose_settings(Seller *seller, double cutoff)
{
    JointBound *joint_bound = &seller->joint_bound;
    double bound = fmin(seller->local_bound, joint_bound->open_bound);
    const double *plan = NULL;
    if (seller->settings && bound < cutoff)
        plan = setting_search_propose(seller->settings, joint_bound, cutoff, least_gain(seller) / 4,
                                      &bound);
    if (!plan) {
        seller->settings_bound = fmin(seller->settings_bound, bound);
        joint_bound->open_bound = fmax(joint_bound->open_bound, bound);
        return NULL;
    }
    start_trial(seller, plan, bound);
    seller->trial.held = true;
    return note_new(STEP_PROPOSE, FLAG_FRESH);
}

static Note *choose_plan(Seller *seller)
{
    seller->trial.stage = TRIAL_NONE;
    if (is_spent(seller))
        return finish(seller);
    double cutoff = seller->best - least_gain(seller);
    g_auto(Solution) solution = most_promising(seller, cutoff);
    Note *proposal =
        solution.best ? propose_plan(seller, solution.best) : propose_settings(seller, cutoff);
    return proposal ? proposal : finish_part(seller, solution.slot);
}

/* Where orders take many quotes, one waits while another plan promises to gain more on this plan
 * than this one gains on the agreement. */
static Note *order_or_postpone(Seller *seller)
{
    Trial *trial = &seller->trial;
    double gain = seller->best - trial->bound;
    if (seller->order_quotes >= LONG_ORDER && !trial->encore && !trial->held && isfinite(gain) &&
        !is_spent(seller) && trial->bound - gain > seller->joint_bound.open_bound) {
        g_auto(Solution) solution = most_promising(seller, trial->bound - gain);
        if (solution.best)
            return propose_plan(seller, solution.best);
    }
    trial->stage = TRIAL_ORDERING;
    seller->order_quotes = 0;
    return note_new(STEP_PROPOSE, 0);
}

static Note *take_bid(Seller *seller, const Note *bid)
{
    Trial *trial = &seller->trial;
    joint_bound_add_bid(&seller->joint_bound, bid);
    if (trial->stage == TRIAL_CHOSEN)
        return note_new(STEP_PROPOSE, FLAG_FRESH);
    if (trial->stage != TRIAL_QUOTING || !(trial->encore || deserves_order(seller)))
        return choose_plan(seller);
    return order_or_postpone(seller);
}

/* Where orders cost more than the joint bound says, the bids mix whole units that electricity
 * cannot mix. A few such plans are soon tried one by one. Against many, or sized ones, only a
 * division of its choices helps. */
static bool calls_for_split(const Seller *seller)
{
    const Trial *trial = &seller->trial;
    return trial->stage >= TRIAL_ORDERING && trial->stage != TRIAL_SPLITTING &&
           isfinite(trial->promise) &&
           (agent_has_sized_builds(seller->agent) || seller->vain_orders >= MOST_VAIN_ORDERS);
}

static Note *end_trial(Seller *seller, const Note *request)
{
    Trial *trial = &seller->trial;
    bool refused = request->flags & FLAG_INFEASIBLE;
    bool new_need =
        request->vectors[VECTOR_LIMIT_PRICE] && joint_bound_add_need(&seller->joint_bound, request);
    bool sized = agent_has_sized_builds(seller->agent);
    bool beaten = trial->bound >= seller->best - least_gain(seller);
    if (trial->encore)
        return finish(seller);
    if (trial->stage == TRIAL_NONE || trial->unproven || (sized && (new_need || beaten)))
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
        joint_bound_split(&seller->joint_bound);
        return choose_plan(seller);
    }
    if (request->flags & FLAG_NEXT) {
        seller->trial.stage = TRIAL_NONE;
        seller->joint_bound.open_bound = INFINITY;
        return finish_part(seller, -1);
    }
    return end_trial(seller, request);
}

static Note *quote(Seller *seller, const Note *request)
{
    Trial *trial = &seller->trial;
    trial->stage = MAX(trial->stage, TRIAL_QUOTING);
    seller->order_quotes += trial->stage == TRIAL_ORDERING;
    return quoting_answer(trial_quoting(seller), trial->plan, request->vectors[VECTOR_QUANTITY],
                          trial->stage >= TRIAL_ORDERING || (request->flags & FLAG_LIMIT));
}

/* The trial's sizes were chosen before the order was known. Returns the evaluation of sizes that
 * deliver it for less than `cost`, or NULL. */
static Evaluation *fit_sizes(Seller *seller, double cost)
{
    AgentState *agent = seller->agent;
    if (!agent_has_sized_builds(agent))
        return NULL;
    Goal goal = agent_goal(agent, GAIN_SHARE / 5);
    goal.integer = goal.exact = true;
    goal.snaps = true;
    goal.start = seller->trial.plan;
    goal.cutoff = cost - least_gain(seller);
    g_auto(Solution) solution =
        agent_solve_around(agent, seller->quoting.problem, goal, goal.start);
    return g_steal_pointer(&solution.best);
}

static Note *judge(Seller *seller, const Note *request, GError **error)
{
    AgentState *agent = seller->agent;
    const double *quantity = request->vectors[VECTOR_QUANTITY];
    double theirs = joint_bound_follow(&seller->joint_bound, request);
    g_autoptr(Evaluation) evaluation =
        quoting_deliver(&seller->quoting, seller->trial.plan, quantity, true);
    if (evaluation->status != SLOT_SOLVED || !quoting_delivered(&seller->quoting))
        return note_new(STEP_JUDGE, FLAG_INFEASIBLE);
    seller->trial.stage = TRIAL_JUDGED;
    seller->trial.unproven = request->flags & FLAG_UNPROVEN;
    seller->loose |= seller->trial.unproven;
    Evaluation *fitted = fit_sizes(seller, fmin(evaluation->upper, seller->best - theirs));
    if (fitted) {
        evaluation_destroy(evaluation);
        evaluation = fitted;
    }
    if (theirs + evaluation->upper >= seller->best) {
        seller->vain_orders += !seller->trial.unproven;
        seller->futile_orders += seller->quoting.local || seller->trial.held;
        return note_new(STEP_JUDGE, 0);
    }
    Measured measured = {0};
    StandardStatus status =
        agent_standard_review(agent->standard,
                              (Offer){evaluation->plan, theirs + evaluation->upper, NULL, quantity,
                                      agent->agreed.plan != NULL},
                              &measured, error);
    seller->trial.unproven |= status == STANDARD_MISSED; /* the cuts rule it out */
    if (status != STANDARD_MET)
        return status == STANDARD_UNMEASURED ? NULL : note_new(STEP_JUDGE, 0);
    seller->best = theirs + evaluation->upper;
    seller->futile_orders = 0;
    seller->fitted = fitted != NULL;
    settlement_part_set(&agent->agreed, agent, seller->quoting.problem, evaluation, quantity,
                        request->vectors[VECTOR_PRICE]);
    agent->agreed.measured = measured;
    agent_note_size(agent, evaluation);
    return note_new(STEP_JUDGE, FLAG_BETTER);
}

Note *seller_answer(Seller *seller, const Note *request, GError **error)
{
    bool on_trial = seller->trial.stage != TRIAL_NONE;
    if (request->step == STEP_COMMIT)
        return commit(seller, request, error);
    if (request->step == STEP_PROPOSE &&
        (seller->joint_bound.bids->len > 0 || request->vectors[VECTOR_PRICE]))
        return propose(seller, request);
    if (request->step == STEP_QUOTE && on_trial)
        return quote(seller, request);
    if (request->step == STEP_JUDGE && on_trial)
        return judge(seller, request, error);
    return agent_out_of_turn(request->step, error);
}

double seller_bound(const Seller *seller)
{
    return seller->agent->oriented ? -INFINITY
                                   : fmin(joint_bound_value(&seller->joint_bound),
                                          fmin(seller->local_bound, seller->best));
}

bool seller_is_within_gap(const Seller *seller)
{
    return agent_is_within_gap(seller->agent, seller->best - seller_bound(seller),
                               seller->joint_bound.problem);
}

void seller_snapshot(Seller *seller, Snapshot *snapshot)
{
    Trial *trial = &seller->trial;
    joint_bound_snapshot(&seller->joint_bound, snapshot);
    quoting_snapshot(&seller->quoting, snapshot);
    SNAPSHOT_VECTOR(snapshot, trial, plan, seller->agent->investment->count);
    SNAPSHOT_MEMBER(snapshot, trial, stage);
    SNAPSHOT_MEMBER(snapshot, trial, promise);
    SNAPSHOT_MEMBER(snapshot, trial, bound);
    SNAPSHOT_MEMBER(snapshot, trial, ripe);
    SNAPSHOT_MEMBER(snapshot, trial, encore);
    SNAPSHOT_MEMBER(snapshot, trial, unproven);
    SNAPSHOT_MEMBER(snapshot, seller, trial_count);
    SNAPSHOT_MEMBER(snapshot, seller, order_quotes);
    SNAPSHOT_MEMBER(snapshot, seller, vain_orders);
    SNAPSHOT_MEMBER(snapshot, seller, futile_orders);
    SNAPSHOT_MEMBER(snapshot, seller, loose);
    SNAPSHOT_MEMBER(snapshot, seller, fitted);
    SNAPSHOT_MEMBER(snapshot, seller, best);
    if (!seller->settings)
        return;
    setting_search_snapshot(seller->settings, snapshot);
    SNAPSHOT_MEMBER(snapshot, trial, held);
    SNAPSHOT_MEMBER(snapshot, seller, local_bound);
    SNAPSHOT_MEMBER(snapshot, seller, settings_bound);
}
