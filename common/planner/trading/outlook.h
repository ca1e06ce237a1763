/* What gas knows of the joint cost of its plans. Each bid of electricity's is its best reply to the
 * bid's prices, so it bounds electricity's cost at every offtake from below; gas's own cost is
 * added to the highest of these bounds. All values count from electricity's cost at its first bid.
 */
#pragma once

#include "common/planner/trading/mean_price.h"
#include "common/planner/trading/party.h"

typedef struct {
    Problem *problem;
    Trail trail; /* what electricity's offtake has saved it */
    GPtrArray *bids;
    Curves *needs;
    double *most; /* a ceiling on the offtake, far above any that was asked for */
} Outlook;

void outlook_init(Outlook *outlook, const Party *party);
void outlook_clear(Outlook *outlook);

/* Follows electricity to a note's quantities, and returns its cost there. */
double outlook_follow(Outlook *outlook, const Note *note);

void outlook_add_bid(Outlook *outlook, const Note *bid);

/* Returns whether the need rules out anything new. */
bool outlook_add_need(Outlook *outlook, const Note *need);
