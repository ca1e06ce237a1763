/* Outages that strike independently, so that several may coincide. */
#pragma once

#include "cli/case.h"

/* How many assets are out. The first three are the strata of a sample. */
typedef enum { OUT_NONE, OUT_ONE, OUT_SEVERAL, OUT_SOME, OUT_ANY, OUT_KINDS } OutCount;
enum { STRATA = OUT_SEVERAL + 1 };

typedef struct Hazards Hazards;

/* In an hour of an outage day, each asset is out with the chance rate × share of its state. */
Hazards *hazards_new(const Study *study);
void hazards_destroy(Hazards *hazards);

double hazards_chance(const Hazards *hazards, OutCount count);

/* The states (int) whose assets are out, given their count, which must have a chance. */
GArray *hazards_draw(const Hazards *hazards, OutCount count, GRand *random);

/* The asset that is out in a state. */
Asset *hazard_asset(const Case *whole, int state);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Hazards, hazards_destroy)
