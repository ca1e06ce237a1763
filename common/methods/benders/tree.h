/* What the parts of the branch and bound share: its nodes (tree.c), the plans that it evaluates
 * (incumbent.c), and its heuristics (neighbourhoods.c, completion.c). */
#pragma once

#include "common/methods/benders/trust_region.h"

typedef struct {
    double bound;
    int decision; /* the last one that was branched on, and how far it moved; or -1 */
    double move;
    double *lower; /* for each decision, then for each total */
    double *upper;
} Node;

/* A plan that has been evaluated with the slots' integers. */
typedef struct {
    double lower;
    double plan[];
} EvaluatedPlan;

typedef struct {
    Benders *benders;
    GSequence *open;      /* Node */
    GSequence *unsized;   /* Node: closed with its whole units fixed, but not proven */
    GPtrArray *evaluated; /* EvaluatedPlan */
    TrustRegion region;
    double *slack_prices; /* from the last node; or NULL */
    long node_count;
    double share;        /* of the gap, that nodes may leave open */
    double floor;        /* the least bound of the nodes that are closed */
    double completed_at; /* the problem's work when the tree began or last completed a plan */
    double completion_work;
} Tree;

/* With the bounds of the whole solve. */
Node *node_new(const Benders *benders, double bound);

/* Frees a GSequence of nodes. */
void nodes_destroy(GSequence *nodes);

/* Plunges from the open nodes until `nodes` more are solved. Returns whether any is left. */
bool tree_explore(Tree *tree, long nodes);

/* The cost to beat. */
double tree_incumbent(const Tree *tree);

/* Nodes whose bound reaches this are not worth searching. */
double tree_cutoff(const Tree *tree);

bool tree_is_integer(const Tree *tree, int decision);
bool tree_excludes(const Tree *tree, const double *plan);
bool tree_needs_exact_evaluation(const Tree *tree);

/* Takes the evaluation. */
void tree_offer(Tree *tree, Evaluation *evaluation);

const EvaluatedPlan *tree_evaluated(const Tree *tree, const double *plan);

/* Evaluates an integer plan of which the master expects `estimate`. Shortcuts are taken, and the
 * slots' integers wait, until it is `confirmed`: the master has come back to the plan, or knew its
 * cost.
 */
void tree_try(Tree *tree, const double *plan, double estimate, bool confirmed);

/* Evaluates the plan of a rough evaluation without shortcuts, after any repairs that it needs. */
void tree_try_to_confirm(Tree *tree, const Evaluation *rough);

/* Tries the whole units of the master's plan with sizes near the best plan's. False if they are
 * near already. */
bool tree_try_steadied(Tree *tree, const Node *node, const double *plan);

/* Tries the plan with every whole decision of `near` rounded. */
void tree_try_rounded(Tree *tree, const double *near);

/* If it is time to, finds the best sizes for the whole units of the best plan that was tried. */
void tree_complete(Tree *tree);

/* Looks for better plans that differ from the best in one branch of the scenario tree. */
void tree_improve_by_period(Tree *tree);

/* Looks for better plans between the best and the relaxation of the first open node. */
void tree_improve_by_relaxation(Tree *tree);
