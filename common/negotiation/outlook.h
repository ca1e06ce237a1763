/* What gas knows of the joint cost of its plans. Each bid of electricity's is its best reply to the
 * bid's prices, so it bounds electricity's cost at every offtake from below; gas's own cost is
 * added to the highest of these bounds. All values count from electricity's cost at its first bid.
 */
#pragma once

#include "common/negotiation/mean_price.h"
#include "common/negotiation/party.h"

typedef struct {
    Problem *problem;
    Trail trail; /* what electricity's offtake has saved it */
    GPtrArray *bids;
    Curves *needs;
    double *most;        /* a ceiling on the offtake, far above any that was asked for */
    double size;         /* of the offtake, as far as gas's own data suggest */
    GPtrArray *retired;  /* plans whose whole units are not to be tried again */
    double open_bound;   /* on the other plans, in this part of electricity's choices */
    double closed_bound; /* on the retired plans and the finished parts */
    GArray *waiting;     /* the outlook as it was for each part that is still to come */
} Outlook;

void outlook_init(Outlook *outlook, const Party *party);
void outlook_clear(Outlook *outlook);

/* Follows electricity to a note's quantities, and returns its cost there. */
double outlook_follow(Outlook *outlook, const Note *note);

void outlook_add_bid(Outlook *outlook, const Note *bid);

/* Returns whether the need rules out anything new. */
bool outlook_add_need(Outlook *outlook, const Note *need);

/* Rules out a plan's whole units, in this part or `everywhere`, with a bound on their cost. */
void outlook_retire(Outlook *outlook, const double *plan, double bound, bool everywhere);

/* Electricity has divided its choices: later bids hold for one part alone. */
void outlook_split(Outlook *outlook);

/* Finishes this part and takes up the next. False if there is none. */
bool outlook_next_part(Outlook *outlook);

/* On every plan in every part. */
double outlook_bound(const Outlook *outlook);
