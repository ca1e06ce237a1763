/* The iterate of `method: admm`. Each of the three parties keeps one, from the quantities and
 * multipliers that all have seen, so no penalty has to be sent. Its rules are part of the protocol:
 * to change one takes a new revision. */
#pragma once

#include "common/study/note.h"

typedef struct {
    const Study *study;
    int entries;
    /* For each slot and link, after the last round. */
    double *delivery; /* NULL before the first offtake */
    double *mismatch; /* offtake less delivery */
    double *trend;    /* 1 if the penalty is too weak there, -1 if it is too strong, else 0 */
    double *factor;   /* the penalty, in units of price_scale / quantity_scale */
    double *penalty;
    double ceiling; /* on the factors */
    double price_scale;
    double quantity_scale; /* the largest offtake so far */
    int rounds;            /* that have ended */
    int fixed_rounds;
    double primal_residual;
    double dual_residual;
    double worst_mismatch; /* in any slot, whatever its weight, relative to quantity_scale */
} AdmmIterate;

AdmmIterate admm_iterate_new(const Study *study);
void admm_iterate_clear(AdmmIterate *iterate);

/* Takes electricity's first offtake, which answers the prices alone, in place of a delivery. */
void admm_iterate_start(AdmmIterate *iterate, const double *offtake);

/* Sets the penalties of the round that has these multipliers, and FLAG_RISING, FLAG_FIXED or
 * neither. */
void admm_iterate_begin_round(AdmmIterate *iterate, const double *price, unsigned flags);

/* Takes the round's two answers, and works out the residuals. */
void admm_iterate_end_round(AdmmIterate *iterate, const double *price, const double *offtake,
                            const double *delivery);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(AdmmIterate, admm_iterate_clear)
