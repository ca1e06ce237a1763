/* Solves one slot under given terms, and says how its cost depends on them. */
#pragma once

#include "common/methods/slots/slot_model.h"

/* What gives way if the slot cannot be run under the terms. */
typedef enum {
    ELASTIC_COUPLINGS, /* the coupling variables, to make a feasibility cut */
    ELASTIC_OFFTAKE,   /* the offtake moves to the nearest that works */
    ELASTIC_NEED,      /* as that, but with any coupling variables and no costs */
} Elastic;

typedef struct {
    Elastic elastic;
    bool exact; /* keep to the slot's integers and exact squares */
} SlotTask;

typedef enum {
    SLOT_SOLVED,
    SLOT_INFEASIBLE, /* `value` and `slopes` bound the distance to couplings that work */
    SLOT_UNSERVABLE, /* whatever gives way */
    SLOT_FAILED,
} SlotStatus;

/* An answer is plain numbers, so that it can pass between ranks. */
typedef struct {
    double status; /* SlotStatus */
    double components[OPERATOR_COUNT];
    double value; /* value + slopes · (couplings - given couplings) bounds the objective below */
    double floor; /* a lower bound on the objective at the given coupling variables */
    double distance;   /* how far the offtake gave way */
    double slack_cost; /* what it paid to exceed its limit shares, as part of its own cost */
    double local;      /* 1 if `prices` and `limits` may hold only near this offtake */
    double convex;     /* 1 if the slot's relaxation is the slot itself */
    double work;
    double vectors[]; /* offtake, prices and limits by link, then slopes by coupling variable */
} SlotAnswer;

/* The number of doubles in an answer. */
int slot_answer_width(const SlotSetting *setting);

#define ANSWER_OFFTAKE(answer) ((answer)->vectors)
#define ANSWER_PRICES(answer, links) (&(answer)->vectors[links])
#define ANSWER_LIMITS(answer, links) (&(answer)->vectors[2 * (ptrdiff_t)(links)])
#define ANSWER_SLOPES(answer, links) (&(answer)->vectors[3 * (ptrdiff_t)(links)])

/* The models are made when they are first needed. */
typedef struct {
    const SlotSetting *setting;
    int slot;
    GPtrArray *failing;   /* see slot_model_new; with it, `slot` may change between solves */
    const LpBasis *start; /* or NULL, for the last one */
    SlotModel *model;
    SlotModel *elastic;
} SlotSolver;

void slot_solver_clear(SlotSolver *solver);

/* The model of its present slot. */
SlotModel *slot_solver_model(SlotSolver *solver);

/* After SLOT_SOLVED, the solver's model holds the solution if the task is not ELASTIC_COUPLINGS. */
void slot_solve(SlotSolver *solver, const SlotTerms *terms, SlotTask task, SlotAnswer *answer);
