/* The load that a plan loses in one block of one draw, and what would relieve it. */
#pragma once

#include "common/study/study.h"

typedef struct {
    Role role;
    bool without_gas; /* of the run in which every link delivers any amount */
    int period;
    double hours; /* of a year, that it stands for */
    double amount;
    /* For each coupling variable of both operators: by how much one more unit lowers the amount, on
     * average over the draw's blocks. The blocks share it, as a GRcBox. */
    double *credits;
    int slot; /* the draw's; see counterpart.h */
} Shortfall;

static inline void shortfall_clear(void *shortfall)
{
    g_rc_box_release(((Shortfall *)shortfall)->credits);
}

static inline GArray *shortfalls_new(void)
{
    GArray *shortfalls = g_array_new(FALSE, FALSE, sizeof(Shortfall));
    g_array_set_clear_func(shortfalls, shortfall_clear);
    return shortfalls;
}

/* Multiplies the hours of those from `first` on. Accepts NULL. */
static inline void shortfalls_weigh(GArray *shortfalls, guint first, double factor)
{
    for (guint i = first; shortfalls && i < shortfalls->len; i++)
        g_array_index(shortfalls, Shortfall, i).hours *= factor;
}
