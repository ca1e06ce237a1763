#include "common/methods/benders/tree.h"
#include "common/solver/tolerances.h"

enum { NEIGHBOUR_NODES = 150 };
/* A search for better plans alone leaves only this share of the gap open. */
static const double NEIGHBOUR_SHARE = 0.3;

/* The best plan's neighbours that differ in whole units only from one period on. */
static Node *neighbourhood(const Benders *benders, int period)
{
    Node *node = node_new(benders, -INFINITY);
    for (int i = 0; i < benders->count; i++) {
        const Decision *decision = &benders->problem->investment->decisions[i];
        if (decision->integer &&
            !study_descends_from(benders->problem->study, decision->period, period))
            node->lower[i] = node->upper[i] = benders->solution->best->plan[i];
    }
    return node;
}

/* Searches from a node for better plans alone: what it proves is forgotten. */
static void search_alone(Tree *tree, Node *node)
{
    GSequence *open = tree->open;
    double floor = tree->floor;
    tree->share = NEIGHBOUR_SHARE;
    tree->open = g_sequence_new(NULL);
    g_sequence_append(tree->open, node);
    tree_explore(tree, NEIGHBOUR_NODES);
    nodes_destroy(tree->open);
    tree->share = 1;
    tree->open = open;
    tree->floor = floor;
}

/* The branches of a scenario tree are independent once the earlier orders stand, but one search
 * tree has to try their choices in every combination. So each is also searched alone. */
void tree_improve_by_period(Tree *tree)
{
    const Study *study = tree->benders->problem->study;
    for (int period = study->period_count; study->staged && study->path_count > 1 && period-- > 0;)
        if (study->periods[period].parent >= 0)
            search_alone(tree, neighbourhood(tree->benders, period));
}

/* Danna, Rothberg and Le Pape's relaxation-induced neighbourhood (RINS): each whole decision lies
 * between its values in the best plan and in the relaxation of the most promising node. */
void tree_improve_by_relaxation(Tree *tree)
{
    Benders *benders = tree->benders;
    const Node *lowest = g_sequence_get(g_sequence_get_begin_iter(tree->open));
    if (master_solve_node(benders->master, lowest->lower, lowest->upper, INFINITY, 0) != LP_OPTIMAL)
        return;
    Node *node = node_new(benders, -INFINITY);
    for (int i = 0; i < benders->count; i++) {
        double best = benders->solution->best->plan[i];
        double relaxed = master_plan(benders->master)[i];
        if (!tree_is_integer(tree, i))
            continue;
        node->lower[i] = fmin(best, floor(relaxed + INTEGRALITY_TOLERANCE));
        node->upper[i] = fmax(best, ceil(relaxed - INTEGRALITY_TOLERANCE));
    }
    search_alone(tree, node);
}
