#include "common/input/grid.h"

#include "common/input/input_limits.h"
#include "common/input/text.h"

Grid *grid_new(const char *file, char delimiter)
{
    Grid *grid = g_new0(Grid, 1);
    grid->file = g_strdup(file);
    grid->delimiter = delimiter;
    grid->rows = g_array_new(FALSE, FALSE, sizeof(GridRow));
    grid->cells = g_ptr_array_new();
    grid->texts = g_string_chunk_new(BUFSIZ);
    return grid;
}

void grid_destroy(Grid *grid)
{
    if (!grid)
        return;
    grid_destroy(grid->comments);
    g_free(grid->file);
    g_array_unref(grid->rows);
    g_ptr_array_unref(grid->cells);
    g_string_chunk_free(grid->texts);
    g_free(grid);
}

static bool is_within(const Grid *grid, size_t amount, size_t limit, const char *what, int line,
                      Faults *faults)
{
    if (amount > limit)
        faults_add(faults, grid->file, line, "over the limit of %zu %s", limit, what);
    return amount <= limit;
}

bool grid_add_cell(Grid *grid, const char *text, size_t size, int line, Faults *faults)
{
    size_t cells = grid->cells->len + 1;
    grid->text_bytes += size; /* a workbook's cells can repeat one long text */
    if (!is_within(grid, grid->text_bytes, MOST_FILE_BYTES, "bytes of text", line, faults) ||
        !is_within(grid, size, MOST_CELL_BYTES, "bytes in a cell", line, faults) ||
        !is_within(grid, cells - (size_t)grid->row_start, MOST_COLUMNS, "columns", line, faults) ||
        !is_within(grid, cells, MOST_CELLS, "cells in a table", line, faults))
        return false;
    char *copy = size ? text_trim(g_string_chunk_insert_len(grid->texts, text, (gssize)size)) : "";
    g_ptr_array_add(grid->cells, copy);
    return true;
}

bool grid_end_row(Grid *grid, int line, Faults *faults)
{
    GridRow row = {line, grid->row_start, (int)grid->cells->len - grid->row_start};
    bool blank = true;
    for (int i = 0; i < row.count && blank; i++)
        blank = !*(const char *)grid->cells->pdata[row.first + i];
    if (blank)
        g_ptr_array_set_size(grid->cells, row.first);
    else
        g_array_append_val(grid->rows, row);
    grid->row_start = (int)grid->cells->len;
    return is_within(grid, grid->rows->len, MOST_ROWS, "rows", line, faults);
}

const GridRow *grid_row(const Grid *grid, int row)
{
    return &g_array_index(grid->rows, GridRow, row);
}

const char *grid_cell(const Grid *grid, int row, int column)
{
    const GridRow *cells = grid_row(grid, row);
    return column < cells->count ? grid->cells->pdata[cells->first + column] : "";
}
