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

/* Appends copies of `more`, which may be NULL. */
static inline void shortfalls_copy(GArray *shortfalls, const GArray *more)
{
    for (guint i = 0; more && i < more->len; i++) {
        Shortfall copy = g_array_index(more, Shortfall, i);
        copy.credits = g_rc_box_acquire(copy.credits);
        g_array_append_val(shortfalls, copy);
    }
}
