/* A generated case while its files are being composed. */
#pragma once

#include "library/generate/map.h"
#include "library/generate/recipe.h"

#include <math.h>

/* A link and the gas-fired plant that stands on it already. */
typedef struct {
    int node;
    int bus;
    double capacity;  /* MW */
    double heat_rate; /* MMBtu per MWh */
} Plant;

typedef struct {
    const Recipe *recipe;
    GRand *random;    /* the stream of the part that is being composed */
    GRand *timing;    /* the stream of what --timing adds */
    int period_count; /* in the whole tree */
    Map grid;
    Map pipelines;
    double *bus_demand; /* MW */
    double unit;        /* MW: the size of a new plant, which sets the scale of everything else */
    Plant *plants;      /* for each link */
    double electricity_peak; /* the largest factor on demand in any slot */
    double gas_peak;
    GHashTable *files; /* name to GString */
} Draft;

/* Lays out both networks and the plants between them. */
Draft *draft_new(const Recipe *recipe);
void draft_destroy(Draft *draft);

/* The parts, in the order in which they are to be composed. */
void draft_study(Draft *draft);
void draft_electricity(Draft *draft);
void draft_gas(Draft *draft);
void draft_spending(Draft *draft);

bool draft_write(const Draft *draft, const char *folder, GError **error);

int draft_period_years(const Draft *draft);

void draft_use_stream(Draft *draft, Stream stream);

/* Uniform between `low` and `high`. C leaves the order of arguments open, so a call's arguments may
 * hold only one draw. */
double draft_draw(Draft *draft, double low, double high);
int draft_draw_index(Draft *draft, int count);

/* Starts a file with `text`. */
GString *draft_file(Draft *draft, const char *name, const char *text);

/* operator.yaml, with the keys that both operators have. */
GString *draft_operator(Draft *draft, const char *role, double curtailment_cost);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Draft, draft_destroy)
