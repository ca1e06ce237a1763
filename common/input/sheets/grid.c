#include "common/input/sheets/grid.h"

#include "common/input/input_limits.h"
#include "common/input/text.h"

Grid *grid_new(const char *file, char delimiter)
{
    Grid *grid = g_new0(Grid, 1);
    grid->file = g_strdup(file);
    grid->delimiter = delimiter;
    grid->rows = g_array_new(FALSE, FALSE, sizeof(GridRow));
    grid->cells = g_ptr_array_new();
    grid->is_number = g_byte_array_new();
    grid->merges = g_array_new(FALSE, FALSE, sizeof(GridMerge));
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
    g_byte_array_unref(grid->is_number);
    g_array_unref(grid->merges);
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
        (!grid->keeps_long_cells &&
         !is_within(grid, size, MOST_CELL_BYTES, "bytes in a cell", line, faults)) ||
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

bool grid_is_number(const Grid *grid, int row, int column)
{
    const GridRow *cells = grid_row(grid, row);
    guint cell = (guint)(cells->first + column);
    return column < cells->count && cell < grid->is_number->len && grid->is_number->data[cell];
}

/* Without other evidence a point is a decimal point, except between the semicolons and tabs that
 * spreadsheets write where it groups thousands, and in a text that a sheet took for no number. */
DecimalMark grid_mark(const Grid *grid, int row, int column, DecimalMark seen)
{
    if (grid_is_number(grid, row, column))
        return MARK_POINT;
    bool in_doubt = grid->delimiter != ',' && grid->delimiter != '|';
    if (seen == MARK_NONE && !in_doubt && !strchr(grid_cell(grid, row, column), ','))
        return MARK_POINT;
    return seen;
}

int grid_row_from(const Grid *grid, int line)
{
    int low = 0;
    for (int high = (int)grid->rows->len; low < high;) {
        int middle = (low + high) / 2;
        if (grid_row(grid, middle)->line >= line)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

const char *grid_place_parse(const char *text, GridPlace *place)
{
    enum { LETTERS = 26 };
    int column = 0;
    for (text += *text == '$'; g_ascii_isupper(*text); text++)
        column = MIN(column * LETTERS + *text - 'A' + 1, MOST_COLUMNS + 1);
    text += *text == '$';
    char *end = NULL;
    guint64 line = g_ascii_isdigit(*text) ? g_ascii_strtoull(text, &end, 10) : 0;
    *place = (GridPlace){(int)MIN(line, MOST_SHEET_LINES), column - 1};
    return column > 0 ? end : NULL;
}

bool grid_is_error(const char *cell)
{
    static const char *const unmarked[] = {"#N/A", "#NV", "#N/D", "#N/B", "#Н/Д", NULL};
    if (*cell != '#')
        return false;
    bool shouted = strchr("!?", cell[strlen(cell) - 1]) && !g_ascii_isdigit(cell[1]) &&
                   !strpbrk(cell, "abcdefghijklmnopqrstuvwxyz ");
    return shouted || g_strv_contains(unmarked, cell) || g_str_has_prefix(cell, UNCALCULATED_CELL);
}
