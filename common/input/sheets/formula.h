/* A sheet's formulas whose stored result is 0. Programs that write workbooks without calculating
 * them store that, and do not always say so. */
#pragma once

#include "common/input/sheets/grid.h"

typedef struct {
    int line;
    int column;
    char *text;
} Formula;

/* Whether the formulas (Formula) cannot have been calculated, since the sheet's cells give one of
 * them another result. Unless `vouched`, also if one is beyond arithmetic and SUM. */
bool formulas_are_stale(const GArray *formulas, const Grid *grid, bool vouched);
