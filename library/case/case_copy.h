/* Writing a case that differs from another in some rows, and in one list of study.yaml. */
#pragma once

#include "common/input/table.h"
#include "common/study/study.h"

/* The rows that a table has in the copy. They may borrow their texts. */
typedef GArray *RowMaker(const TableSpec *spec, const Table *table, const void *context);

typedef struct {
    Role role;
    Notation notation;
    RowMaker *make_rows;
    const void *context;
    Faults *faults; /* of the tables that are read; or NULL */
} OperatorCopy;

/* Writes the operator's tables in the folder `from` as CSV files, and its operator.yaml, into its
 * folder of the case `target`. */
bool case_copy_operator(const OperatorCopy *copy, const char *from, const char *target,
                        GError **error);

/* Copies the study with other entries in one list. Each is a vector of texts: its id, then keys and
 * their plain values. */
bool case_copy_study(const char *file, const char *list, const GPtrArray *entries,
                     const char *target, GError **error);

/* Where a row has the cell of a column; NULL if the table has no such column. */
void *case_copy_cell(const TableSpec *spec, const void *row, const char *column);
