#include "common/methods/benders/tree.h"

enum { NEIGHBOUR_NODES = 150 };
/* A search for better plans alone leaves only this share of the gap open. */
static const double NEIGHBOUR_SHARE = 0.1;

/* The best plan's neighbours that differ in whole units only from one period on. */
static Node *neighbourhood(const Benders *benders, int period)
{
    Node *node = node_new(benders, benders->lower, benders->upper, -INFINITY);
    for (int i = 0; i < benders->count; i++) {
        const Decision *decision = &benders->problem->investment->decisions[i];
        if (decision->integer &&
            !study_descends_from(benders->problem->study, decision->period, period))
            node->lower[i] = node->upper[i] = benders->solution->best->plan[i];
    }
    return node;
}

/* The branches of a scenario tree are independent once the earlier orders stand, but one search
 * tree has to try their choices in every combination. So each is also searched alone, for a better
 * plan. */
void tree_improve_by_period(Tree *tree)
{
    Benders *benders = tree->benders;
    const Study *study = benders->problem->study;
    GSequence *open = tree->open;
    double floor = tree->floor;
    tree->share = NEIGHBOUR_SHARE;
    for (int period = study->period_count; study->staged && period-- > 0;) {
        if (study->periods[period].parent < 0)
            continue;
        tree->open = g_sequence_new(NULL);
        g_sequence_append(tree->open, neighbourhood(benders, period));
        tree_explore(tree, NEIGHBOUR_NODES);
        nodes_destroy(tree->open);
    }
    tree->share = 1;
    tree->open = open;
    tree->floor = floor;
}
