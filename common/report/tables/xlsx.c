#include "common/report/tables/xlsx.h"

#include <errno.h>
#include <unistd.h>
#include <xlsxwriter.h>

enum { NARROWEST = 16, WIDEST = 50, SHEET_ROWS = LXW_ROW_MAX - 1 /* below the header */ };

typedef struct {
    lxw_format *header;
    lxw_format *large;
    lxw_format *percent;
} Formats;

/* Returns the width that the cell needs. */
static long write_cell(lxw_worksheet *page, lxw_row_t row, lxw_col_t column, const json_t *cell,
                       CellKind kind, const Formats *formats)
{
    if (json_is_string(cell)) {
        worksheet_write_string(page, row, column, json_string_value(cell), NULL);
        return g_utf8_strlen(json_string_value(cell), -1);
    }
    double value = json_number_value(cell);
    lxw_format *format = fabs(value) >= 1000 ? formats->large : NULL;
    if (json_is_number(cell))
        worksheet_write_number(page, row, column, value,
                               kind == CELL_FRACTION ? formats->percent : format);
    return 0;
}

/* Rows that do not fit go on in further sheets, whose names say so: "Outcomes (2 of 3)". */
static void write_sheet(lxw_workbook *book, const Listing *listing, size_t part, size_t parts,
                        const Formats *formats)
{
    g_autofree char *name =
        parts > 1 ? g_strdup_printf("%s (%zu of %zu)", listing->title, part + 1, parts)
                  : g_strdup(listing->title);
    lxw_worksheet *page = workbook_add_worksheet(book, name);
    size_t first = part * SHEET_ROWS;
    size_t count = MIN(SHEET_ROWS, json_array_size(listing->rows) - first);
    worksheet_freeze_panes(page, 1, 0);
    for (lxw_col_t index = 0; listing->columns[index].key; index++) {
        const Column *column = &listing->columns[index];
        long width = MAX(NARROWEST, g_utf8_strlen(column->title, -1));
        worksheet_write_string(page, 0, index, column->title, formats->header);
        for (lxw_row_t row = 0; row < count; row++) {
            json_t *cell = json_object_get(json_array_get(listing->rows, first + row), column->key);
            long needed = write_cell(page, row + 1, index, cell, column->kind, formats);
            width = MAX(width, needed);
        }
        worksheet_set_column(page, index, index, (double)MIN(width, WIDEST) + 2, NULL);
    }
}

static lxw_error write_book(const GPtrArray *listings, const char *file)
{
    lxw_workbook *book = workbook_new(file);
    if (!book)
        return LXW_ERROR_MEMORY_MALLOC_FAILED;
    Formats formats = {workbook_add_format(book), workbook_add_format(book),
                       workbook_add_format(book)};
    format_set_bold(formats.header);
    format_set_num_format(formats.large, "#,##0");
    format_set_num_format(formats.percent, "0.00%");
    for (guint i = 0; i < listings->len; i++) {
        const Listing *listing = listings->pdata[i];
        size_t parts = MAX(1, (json_array_size(listing->rows) + SHEET_ROWS - 1) / SHEET_ROWS);
        for (size_t part = 0; part < parts; part++)
            write_sheet(book, listing, part, parts, &formats);
    }
    return workbook_close(book);
}

bool xlsx_add(const GPtrArray *listings, const char *name, Batch *batch, GError **error)
{
    FILE *out = batch_add(batch, name, error);
    if (!out)
        return false;
    /* The library writes only to a file that it opens by name. */
    g_autofree char *draft = g_build_filename(batch_path(batch), ".workbook-XXXXXX", NULL);
    int descriptor = g_mkstemp(draft);
    lxw_error fault = descriptor < 0 ? LXW_ERROR_CREATING_TMPFILE : write_book(listings, draft);
    g_autofree char *bytes = NULL;
    gsize size = 0;
    if (fault != LXW_NO_ERROR)
        g_set_error(error, G_FILE_ERROR, G_FILE_ERROR_FAILED, "cannot write %s/%s: %s (%s)",
                    batch_path(batch), name, g_strerror(errno), lxw_strerror(fault));
    else if (g_file_get_contents(draft, &bytes, &size, error))
        fwrite(bytes, 1, size, out);
    if (descriptor >= 0) {
        close(descriptor);
        unlink(draft);
    }
    return bytes != NULL;
}
