/* What an operator has learnt of the other's side of each slot: lower bounds on its hourly cost,
 * and limits on the offtake. */
#pragma once

#include "common/study/study.h"

/* cost ≥ constant + slopes · offtake, or for a limit, 0 ≥ constant + slopes · offtake. */
typedef struct {
    bool limit;
    double
        *origin; /* for one that may hold only nearby: the offtake where it was learnt; or NULL */
    double constant;
    double slopes[];
} Facet;

typedef struct {
    const Study *study;
    GPtrArray **facets; /* for each slot: Facet */
    int generation;     /* rises whenever facets are forgotten or changed */
    bool local;         /* what it learns now may hold only nearby */
} Curves;

Curves *curves_new(const Study *study);
void curves_destroy(Curves *curves);
void curves_forget(Curves *curves);

/* The best known lower bound on a slot's cost at an offtake; -INFINITY if there is none. */
double curves_cost(const Curves *curves, int slot, const double *offtake);

/* Whether an offtake lies beyond a limit. */
bool curves_forbid(const Curves *curves, int slot, const double *offtake);

/* Learns a slot's cost and marginal prices at an offtake, unless they are known already. */
void curves_add_cost(Curves *curves, int slot, const double *offtake, double cost,
                     const double *prices);

/* Learns that no offtake lies beyond `offtake` in `direction`, unless that is known already. */
void curves_add_limit(Curves *curves, int slot, const double *offtake, const double *direction);

/* Forgets a slot's facets that may hold only nearby and were learnt further than `radius` from an
 * offtake, if one of them binds there. Returns whether it did. */
bool curves_forget_distant(Curves *curves, int slot, const double *offtake, double radius);

/* Forgets every facet that may hold only nearby. Returns whether there was any. */
bool curves_forget_local(Curves *curves);
