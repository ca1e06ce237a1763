#include "library/import/matlab/mfile.h"

#include <math.h>

void mfile_destroy(MFile *file)
{
    if (!file)
        return;
    g_ptr_array_unref(file->tables);
    g_string_chunk_free(file->texts);
    g_free(file);
}

MTable *mfile_take(MFile *file, const char *name)
{
    for (guint i = 0; i < file->tables->len; i++) {
        MTable *table = file->tables->pdata[i];
        if (strcmp(table->name, name) == 0) {
            table->taken = true;
            return table;
        }
    }
    return NULL;
}

static const MRow *take_single(MFile *file, const char *name, Faults *faults)
{
    const MTable *table = mfile_take(file, name);
    if (!table)
        return NULL;
    if (table->count == 1 && table->rows->count == 1)
        return table->rows;
    faults_add(faults, file->path, table->origin.line, "%s: expected one value, not a table", name);
    return NULL;
}

double mfile_number(MFile *file, const char *name, Faults *faults)
{
    const MRow *row = take_single(file, name, faults);
    return row ? mrow_number(row, 0, name, faults) : NAN;
}

const char *mfile_text(MFile *file, const char *name, Faults *faults)
{
    const MRow *row = take_single(file, name, faults);
    return row ? row->cells->text : NULL;
}

int mtable_column(const MTable *table, const char *name)
{
    for (int i = 0; table->columns && table->columns[i]; i++)
        if (strcmp(table->columns[i], name) == 0)
            return i;
    return -1;
}

double mrow_number(const MRow *row, int column, const char *name, Faults *faults)
{
    if (column < 0 || column >= row->count) {
        faults_add(faults, row->origin.file, row->origin.line,
                   "%s: missing from this row of %d values", name, row->count);
        return NAN;
    }
    const MCell *cell = &row->cells[column];
    if (isnan(cell->number))
        faults_add(faults, row->origin.file, row->origin.line, "%s: '%s' is not a number", name,
                   cell->text);
    return cell->number;
}

double mrow_number_or(const MRow *row, int column, const char *name, double fallback,
                      Faults *faults)
{
    return column < 0 || column >= row->count ? fallback : mrow_number(row, column, name, faults);
}
