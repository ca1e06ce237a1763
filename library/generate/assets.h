/* The columns that all tables of assets end with: outages, investment and timing. */
#pragma once

#include "library/generate/draft.h"

/* Starts a table whose own columns are `columns`. */
GString *draft_assets(Draft *draft, const char *name, const char *columns);

/* Ends the row of an asset that exists and is always there. */
void draft_end_plain(const Draft *draft, GString *table);

typedef struct {
    int repair_hours;
    double upkeep;    /* about its yearly fixed cost, under --timing */
    bool replaceable; /* an upgrade names it */
} Stock;

/* Of the `*rows` rows left, `*outages` are to fail. This one may; both counts go down. */
void draft_end_existing(Draft *draft, GString *table, int *outages, int *rows, Stock stock);

typedef struct {
    int max_units;
    double capex;
    int life;
    bool divisible;       /* it is `sized` if the recipe asks for such candidates */
    bool backup;          /* the case's feasibility rests on it, so nothing may hold it back */
    const char *replaces; /* under --timing; or NULL */
    const char *rivals;   /* its exclusive label under --timing; or NULL */
} Offer;

void draft_end_candidate(Draft *draft, GString *table, Offer offer);
