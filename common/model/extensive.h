/* The joint problem as one model, with every slot written out. */
#pragma once

#include "common/model/investment.h"

/* Returns the named model and appends its objective, in money, to `objective` (Term). */
Model *extensive_form(const Study *study, Operator *const operators[OPERATOR_COUNT],
                      GArray *objective);

/* One operator's part of one slot. */
typedef struct {
    Operation operation; /* with its readings */
    Row first_row;
    Row cost_row; /* its last, which sums its hourly cost */
} ExtensivePart;

/* The model, and where things are in it. */
typedef struct {
    Model *model;
    Investment *investment;
    Var *ordered;                         /* for each decision */
    Var *offtake;                         /* for each slot and link */
    ExtensivePart *parts[OPERATOR_COUNT]; /* for each slot; NULL for an absent operator */
    Row first_rule;                       /* of the investment's, which follow in their order */
} Extensive;

/* As extensive_form, for a caller that solves the model and reads the results. */
Extensive extensive_parts(const Study *study, Operator *const operators[OPERATOR_COUNT],
                          GArray *objective);

/* The plans and the operation of one slot, or of all for -1, without risk and security cases. Gas
 * without electricity may deliver any amount. */
Extensive extensive_operation(const Study *study, Operator *const operators[OPERATOR_COUNT],
                              int slot);

void extensive_clear(Extensive *extensive);
