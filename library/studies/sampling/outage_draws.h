/* Outages that strike independently, so that several may coincide. */
#pragma once

#include "library/case/case.h"

/* How many assets are out. The first three are the strata of a sample. */
typedef enum { OUT_NONE, OUT_ONE, OUT_SEVERAL, OUT_SOME, OUT_ANY, OUT_KINDS } OutCount;
enum { STRATA = OUT_SEVERAL + 1 };

typedef struct OutageDraws OutageDraws;

/* In an hour of an outage day, each asset is out with the chance rate × share of its state. */
OutageDraws *outage_draws_new(const Study *study);
void outage_draws_destroy(OutageDraws *draws);

double outage_draws_chance(const OutageDraws *draws, OutCount count);

/* The states (int) whose assets are out, given their count, which must have a chance. */
GArray *outage_draws_next(const OutageDraws *draws, OutCount count, GRand *random);

/* The asset that is out in a state. */
Asset *outage_asset(const Case *whole, int state);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(OutageDraws, outage_draws_destroy)
