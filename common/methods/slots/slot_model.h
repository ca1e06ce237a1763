/* One slot as a loaded program: the operators whose data is here, and the terms of trade that stand
 * in for the other. */
#pragma once

#include "common/methods/slots/curves.h"
#include "common/methods/slots/workers.h"
#include "common/model/operation.h"
#include "common/solver/program.h"

/* What is the same for all slots. */
typedef struct {
    const Study *study;
    const Operator *operators[OPERATOR_COUNT];
    int coupling_count;
    const CouplingVar **couplings; /* electricity's, then gas's */
    bool penalised;                /* slots have the columns of an ADMM penalty */
    bool with_readings;
    bool lenient;         /* see Program */
    int orientation;      /* 0: directions are free. Each other number stands for new ones; see
                             slots_orient */
    Workers *workers;     /* whose interrupt ends an exact search; or NULL */
    const Curves *curves; /* or NULL */
    const Contingency *contingency; /* the security case that stands in the slot's place, or NULL */
} SlotSetting;

/* The operator by whose factor a slot's objective is divided. */
static inline Role own_role(const SlotSetting *setting)
{
    return setting->operators[ROLE_ELECTRICITY] ? ROLE_ELECTRICITY : ROLE_GAS;
}

/* The terms of trade at one link. Prices are costs to the operator here. */
typedef struct {
    double lower;
    double upper;
    double price;     /* counts as the absent operator's cost */
    double bid_price; /* counts in the objective alone */
    double penalty; /* ½ · penalty · (offtake - centre)² counts as the absent operator's cost */
    double centre;
    double reach; /* the largest offtake that the penalty must tell apart */
} LinkTerms;

/* The penalty is piecewise linear, in this many segments on each side of its centre. */
enum { PENALTY_SEGMENTS = 12 };
double penalty_width(const LinkTerms *link, int segment);
double penalty_slope(const LinkTerms *link, int segment);

/* A solve minimises Σ factor · cost component + Σ bid_price · offtake. */
typedef struct {
    double factors[OPERATOR_COUNT];
    const double *couplings;
    const LinkTerms *links;
    const double *slack_prices; /* for each coupling variable, or NULL; see Shortcuts */
} SlotTerms;

typedef struct {
    const SlotSetting *setting;
    int slot; /* the one that it stands for now */
    const GPtrArray *failing;
    GArray *replaced; /* OutageBounds: those that the present outage has replaced */
    Program *program;
    Operation operations[OPERATOR_COUNT];
    Var *couplings;
    Var *slacks; /* for each coupling variable: on a day's limit share; else NO_VAR */
    Var *offtake;
    Var *traded;        /* the other side of each link */
    Row *ties;          /* offtake = traded */
    Var segments;       /* the first of the penalty's columns */
    Var curve;          /* the absent operator's cost under the curves */
    int orientation;    /* for which it has `directions` */
    double *directions; /* for each TwoWay, or NULL */
    guint facet_count;
    int generation;
    /* An elastic model may miss its coupling variables and its ties, through pairs of columns from
     * these on. */
    Var coupling_misses;
    Var tie_misses;
    Row first_coupling_row;
} SlotModel;

/* With `failing` it is the model of the day's normal state, which can stand for any slot of that
 * day that has no assets out but those. */
SlotModel *slot_model_new(const SlotSetting *setting, int slot, const GPtrArray *failing,
                          bool elastic);
void slot_model_destroy(SlotModel *model);

/* Makes it stand for another slot. */
void slot_model_select(SlotModel *model, int slot);

/* Takes out the failing assets that are out in a slot, and puts the others back. */
void slot_model_set_outage(SlotModel *model, int slot);

/* Sets the bounds and curves of the terms, with no costs. */
void slot_model_constrain(SlotModel *model, const SlotTerms *terms);

/* Sets the costs of the terms. */
void slot_model_charge(SlotModel *model, const SlotTerms *terms);

/* Releases the program, and undoes orientation_apply. */
void slot_model_free_directions(SlotModel *model);

/* An operator's hourly cost at the last solution, or the terms that stand in for it. */
double slot_model_component(const SlotModel *model, const SlotTerms *terms, Role role);

/* What the last solution pays for its slacks. */
double slot_model_slack_cost(const SlotModel *model, const SlotTerms *terms);

/* The multiplier on a tie at the last solution: what electricity would pay gas for one more unit.
 */
double slot_model_price(const SlotModel *model, int link);
