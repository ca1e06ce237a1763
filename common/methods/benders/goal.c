#include "common/methods/benders/goal.h"

#include "common/study/numbers.h"

const Goal open_goal = {.cutoff = INFINITY, .work_limit = INFINITY};

void solution_clear(Solution *solution)
{
    g_clear_pointer(&solution->best, evaluation_destroy);
    g_clear_pointer(&solution->prices, g_free);
    g_clear_pointer(&solution->final_prices, g_free);
}

double *goal_multipliers(const Study *study, const double *multipliers, const double *relaxed)
{
    double *prices = numbers_copy(multipliers, study_entry_count(study));
    for (int slot = 0; study->caps_emissions && prices && relaxed && slot < study->slot_count;
         slot++) {
        int entry = slot * study->link_count + study_gas_links(study);
        prices[entry] = relaxed[entry];
    }
    return prices;
}
