/* Where each cell stands in an operator's tables by slot. */
#pragma once

#include "common/model/result.h"

typedef struct {
    const char *name;   /* "flows" becomes flows.csv */
    GPtrArray *columns; /* their names, in the order in which the slots first read them */
} Sheet;

/* What a slot has at most one line for. */
typedef struct {
    guint sheet;
    GString *label; /* the line's CSV cells `block` and `id` */
} SheetRow;

typedef struct {
    guint row;
    guint column;
} CellPlace;

typedef struct {
    GArray *sheets;    /* Sheet */
    GArray *rows;      /* SheetRow, of all sheets */
    CellPlace *places; /* for each cell */
} TableLayout;

TableLayout table_layout_of(const OperatorResult *result);
void table_layout_clear(TableLayout *layout);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TableLayout, table_layout_clear)
