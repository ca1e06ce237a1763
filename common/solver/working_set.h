/* Solves a linear program through the part of it that matters, by row and column generation.
 *
 * Clp sees no dependent variable, no row that only bounds a variable by a fixed parameter, no lazy
 * row until it is violated, and no column that has long stayed at a bound. The answer is that of
 * the whole program, with all of its values, duals and reduced costs.
 *
 * A large first solve begins without the linking columns. Each hour's steps then cost little, and
 * find most of the flow limits that bind and the columns that are near the margin. */
#pragma once

#include "common/solver/lp_parts.h"

/* `sifts` lets it leave out columns. */
WorkingSet *working_set_new(bool sifts);
void working_set_destroy(WorkingSet *working);

/* Starts from the last basis, and leaves the solution in the program. */
LpStatus working_set_solve(Lp *lp);

/* Finds an optimal basis from an interior point, for a working set that does not sift. */
bool working_set_find_basis(Lp *lp, bool (*should_stop)(void *context), void *context);

/* Follows a removal of rows: `moves` has each row's new number, or -1. */
void working_set_renumber(WorkingSet *working, const Row *moves, int count);

bool working_set_row_is_slack(const WorkingSet *working, Row row);
