/* The cells of an operator's tables by slot. Slots have nearly the same cells, so each cell is
 * described once, and a slot keeps only its values. */
#pragma once

#include <glib.h>

/* See Reading. */
typedef struct {
    const char *sheet;
    const char *id;
    const char *block;
    const char *column;
    double share;
} Cell;

typedef struct {
    int cell; /* its number */
    double value;
} CellValue;

typedef struct Cells Cells;

Cells *cells_new(int slot_count);
void cells_destroy(Cells *cells);

/* Keeps the sums of a slot's readings (Reading), and borrows their texts. Several threads may call
 * it at once, but none may read before all slots are in. */
void cells_put(Cells *cells, int slot, const GArray *readings);

/* Replaces `values` (CellValue) with a slot's, in the order in which they were first read. */
void cells_get(const Cells *cells, int slot, GArray *values);

/* Cells are numbered from 0 as they arrive, so their order differs from run to run. */
int cells_count(const Cells *cells);
const Cell *cells_at(const Cells *cells, int number);

/* A cell's number, or -1 if no slot has it. */
int cells_find(const Cells *cells, Cell cell);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Cells, cells_destroy)
