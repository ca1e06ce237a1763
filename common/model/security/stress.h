/* One case of a security criterion: a normal slot with some assets out and some demands moved. Its
 * operation has no costs, as it only has to exist. */
#pragma once

#include "common/model/operation.h"

/* A site's demand at one end of its interval. */
typedef struct {
    int site;
    double share; /* of the forecast; below 0 for a fall */
} Move;

struct Stress {
    const Operator *owner;
    int slot;
    GPtrArray *out; /* const Asset * */
    GArray *moves;  /* Move, at most one for a site */
};

/* What the sites of a stressed operation share. */
struct Strain {
    const Stress *stress;
    Row shortfall;
    Var shifts[]; /* for each site, the share by which its demand has moved; NO_VAR if it cannot */
};

/* The case in which nothing has happened. */
Stress *stress_new(const Operator *owner, int slot);
Stress *stress_copy(const Stress *stress);
void stress_destroy(Stress *stress);

/* All that may happen in a slot, in the form of a case; a site may have two moves here. */
Stress *stress_threats(const Operator *owner, int slot);

/* The share by which a site's demand has moved. */
double stress_shift(const Stress *stress, int site);

/* "period p1, day cold, with lines 'L1' out and demand at 'B' up 10%". The caller frees it. */
char *stress_text(const Stress *stress);

/* The caller frees it with g_free. */
Strain *strain_new(const Stress *stress, Model *model);

/* Lets the positive demand of a balance row move and fall short, in place of curtailment. `share`
 * is the row's fraction of the day. */
void strain_add_demand(Operation *operation, int site, Row balance, double demand, double share);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Stress, stress_destroy)
