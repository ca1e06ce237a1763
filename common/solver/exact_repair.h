/* Turns a relaxed solution into one that keeps to the exact squares. */
#pragma once

#include "common/solver/exact_search.h"

/* Starts from the LP's solution, with the integers that have a cost rounded up, and offers what it
 * finds. If it `buys`, it may raise them further, and then lowers those that it can. It spends
 * about `solves` LPs at most on each choice. */
void repair_solution(Search *search, long solves, bool buys);
