/* A table of results, which can be written as CSV, as HTML or as a sheet of a workbook. */
#pragma once

#include "common/report/batch.h"
#include "common/report/json.h"

typedef enum {
    CELL_TEXT,
    CELL_AMOUNT,
    CELL_FRACTION, /* shown as a percentage */
} CellKind;

/* Lists of columns end with a NULL key. */
typedef struct {
    const char *key; /* the member of each row, and the CSV header */
    const char *title;
    CellKind kind;
} Column;

typedef struct {
    const char *title;
    const Column *columns;
    json_t *rows; /* objects */
} Listing;

/* The listing borrows its title and columns, and starts without rows. */
Listing *listing_new(const char *title, const Column *columns);
void listing_destroy(Listing *listing);

/* Appends a copy of `source`, with `key` set to `text`, and returns the copy. */
json_t *listing_append(Listing *listing, json_t *source, const char *key, const char *text);

bool listing_add_csv(const Listing *listing, const char *name, Batch *batch, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Listing, listing_destroy)
