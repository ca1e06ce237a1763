/* An expansion problem, decomposed by slot: the joint one, or one operator's under terms of trade.
 */
#pragma once

#include "common/methods/benders/cuts.h"
#include "common/methods/benders/objective.h"
#include "common/methods/security/security_cuts.h"
#include "common/methods/slots/slots.h"

/* The mean rise of the bound for each unit that branching moved a decision down and up. */
typedef struct {
    double rise[2];
    int count[2];
} PseudoCost;

typedef struct Problem {
    const Study *study;
    Investment *investment;
    CutGroups *cut_groups;
    Objective *objective;
    Slots *slots;
    Workers *workers; /* borrowed */
    Trade trade;
    CutPool *cuts;
    SecurityCuts *security;    /* or NULL */
    const Contingency *breach; /* that broke the last plan evaluated, or NULL */
    GArray *risk_weights;      /* double: where the last evaluation ended */
    GPtrArray *totals;         /* see totals.h */
    PseudoCost *pseudo_costs;  /* for each decision, then for each total */
    double *slack_prices;      /* for each decision, from the last relaxation; see Shortcuts */
    double money;              /* the size of the objective's terms; 0 until a plan is evaluated */
    double peak_cost;          /* the largest hourly cost component so far */
    bool borrows;              /* all but its objective, terms and cuts */
    double work;               /* outside the slots */
} Problem;

Problem *problem_new(const Study *study, const Operator *const operators[OPERATOR_COUNT],
                     Workers *workers, bool penalised);

/* Another problem of the same operators, with its own objective, terms and cuts. It borrows the
 * rest, so that slots are loaded once and always start from a recent basis. */
Problem *problem_new_like(const Problem *first, const Operator *const operators[OPERATOR_COUNT]);
void problem_destroy(Problem *problem);

/* Starts on other terms of trade, and forgets the cuts, which held for the old ones. The problem
 * borrows the vectors. Curves and bids may grow without a new call. */
void problem_set_trade(Problem *problem, Trade trade);

/* Whether a cut bounds the whole objective. Each bid is a cost component, and that keeps the master
 * small. But with staged orders such cuts would have to be learnt for each mix of the periods'
 * plans, so there it waits until the bids are many. */
bool problem_is_aggregated(const Problem *problem);

/* Sets `totals`, `pseudo_costs` and `slack_prices` for its investment. */
void problem_prepare_search(Problem *problem);

/* The number of decisions and totals. */
int problem_branching_count(const Problem *problem);

/* The effort so far; see lp_work. */
double problem_work(const Problem *problem);
