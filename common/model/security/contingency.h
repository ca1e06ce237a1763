/* A contingency, or case of a security criterion: a normal slot with some assets out and some
 * demands moved. Its operation has no costs, as it only has to exist. */
#pragma once

#include "common/model/operation.h"

/* A site's demand at one end of its interval. */
typedef struct {
    int site;
    double share; /* of the forecast; below 0 for a fall */
} Move;

struct Contingency {
    const Operator *owner;
    int slot;
    GPtrArray *out; /* const Asset * */
    GArray *moves;  /* Move, at most one for a site */
};

/* What the sites of a contingency's operation share. */
struct ContingencyRows {
    const Contingency *contingency;
    Row shortfall;
    Var shifts[]; /* for each site, the share by which its demand has moved; NO_VAR if it cannot */
};

/* The case in which nothing has happened. */
Contingency *contingency_new(const Operator *owner, int slot);
Contingency *contingency_copy(const Contingency *contingency);
void contingency_destroy(Contingency *contingency);

/* All that may happen in a slot, in the form of a case; a site may have two moves here. */
Contingency *contingency_uncertainty_set(const Operator *owner, int slot);

/* The share by which a site's demand has moved. */
double contingency_shift(const Contingency *contingency, int site);

/* "the gas operator's security criterion in period p1, day cold, with 'P1' (pipes) out", for that
 * operator's own eyes. The caller frees it. */
char *contingency_text(const Contingency *contingency);

/* The caller frees it with g_free. */
ContingencyRows *contingency_rows_new(const Contingency *contingency, Model *model);

/* Lets the positive demand of a balance row move and fall short, in place of curtailment. `share`
 * is the row's fraction of the day. */
void contingency_add_demand(Operation *operation, int site, Row balance, double demand,
                            double share);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Contingency, contingency_destroy)
