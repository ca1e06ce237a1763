/* All slots of a study, kept loaded and solved in passes over the workers. */
#pragma once

#include "common/methods/slots/cut_groups.h"
#include "common/methods/slots/slot_solver.h"
#include "common/methods/slots/workers.h"
#include "common/model/investment.h"

/* How an operator alone trades with the absent one. Each vector is for every slot and link, or
 * NULL. Prices are multipliers: electricity pays them and gas earns them. */
typedef struct {
    const double *lower;
    const double *upper;
    const double *price;
    const double *penalty; /* with `centre`, in place of the bounds */
    const double *centre;
    const Curves *curves;
    const GPtrArray *bids; /* price vectors, each with a cost component of its own */
    double reach;          /* the size of the quantities, for which the penalty is drawn */
} Trade;

/* Ways to better cuts for less work, at the price of a cost that is only an estimate. */
typedef struct {
    /* Outage slots are many and weigh little. Those whose last answers have foretold their cost
     * well are extrapolated, as long as their weighted errors add up to less than this. */
    double extrapolation_error;
    /* For each decision: a price at which slots may exceed that limit share, or 0. A slot that is a
     * little short would else shed load, and give a cut that is too steep to tell anything. */
    const double *slack_prices;
    /* Each outage slot takes its normal slot's answer. Alone among these, that gives false cuts. */
    bool ignores_outages;
} Shortcuts;

typedef struct Slots Slots;

/* `penalised` slots can take a trade with penalties. */
Slots *slots_new(const Investment *investment, const CutGroups *cut_groups,
                 const Operator *const operators[OPERATOR_COUNT], Workers *workers, bool penalised);
void slots_destroy(Slots *slots);

/* Solves every slot whose terms have changed. `factors` has a row of `width` for each cut group,
 * with a factor for each cost component.
 */
void slots_solve(Slots *slots, const double *plan, const Trade *trade, const double *factors,
                 int width, SlotTask task, Shortcuts shortcuts);

/* From now on each pipe keeps the direction that it has in an exact solve under the next terms.
 * Cuts then hold for those directions alone; see directions.h. */
void slots_orient(Slots *slots);
void slots_free_directions(Slots *slots);

/* Whether the last pass extrapolated a cut group's slots; and whether it took any shortcut. */
bool slots_extrapolated(const Slots *slots, int cut_group);
bool slots_took_shortcut(const Slots *slots);

/* What the last pass paid for slacks, in the objective; and whether a normal slot did. */
double slots_slack_cost(const Slots *slots);
bool slots_normal_needed_slack(const Slots *slots);

/* Its value, prices and slopes are to be multiplied by the slot's scale. */
const SlotAnswer *slots_answer(const Slots *slots, int slot);
double slots_scale(const Slots *slots, int slot);

/* A slot's hourly cost components at its last answer. */
void slots_components(const Slots *slots, int slot, const Trade *trade, double *components);

/* The first slot whose last answer has this status, or -1. */
int slots_find(const Slots *slots, SlotStatus status);

/* Whether every slot solved so far is its own relaxation. */
bool slots_are_convex(const Slots *slots);

/* The effort of all solves so far; see lp_work. */
double slots_work(const Slots *slots);

/* Starts another solver of the model group with this index where its last solve here ended. Does
 * nothing unless both are for the same operators. */
void slots_lend_basis(const Slots *slots, int group, SlotSolver *solver);

/* Fills in a setting for these operators. The caller frees its `couplings`. */
SlotSetting slot_setting(const Study *study, const Operator *const operators[OPERATOR_COUNT]);

/* The amounts that a plan gives a slot, one for each coupling variable. */
void couplings_of_slot(const Investment *investment, const double *plan, int slot,
                       double *couplings);
