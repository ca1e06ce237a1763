#include "common/methods/benders/goal.h"

const Goal open_goal = {.cutoff = INFINITY, .work_limit = INFINITY};

void solution_clear(Solution *solution)
{
    g_clear_pointer(&solution->best, evaluation_destroy);
    g_clear_pointer(&solution->prices, g_free);
}
