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
} Extensive;

/* As extensive_form, for a caller that solves the model and reads the results. */
Extensive extensive_parts(const Study *study, Operator *const operators[OPERATOR_COUNT],
                          GArray *objective);
void extensive_clear(Extensive *extensive);
