/* The tolerances and limits of the exact search. */
#pragma once

#include <stdbool.h>

typedef struct {
    double gap;       /* relative; the search ends once its best solution is proven this near */
    double tolerance; /* how far an exact square's argument may be from its law, as a share */
    double give;      /* tangents and chords give way by this share of that */
    long solves;      /* it ends after this many LPs if it has a solution */
    long most_solves; /* and after this many in any case */
    bool strong_branching; /* try branches out first: slower steps, far fewer of them */
    bool by_cbc;           /* unless the program has exact squares */
    bool (*should_stop)(void *context); /* may be NULL */
    void *context;
} ExactOptions;
