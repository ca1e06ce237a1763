#include "common/report/tables/readings.h"

#include "common/methods/slots/workers.h"
#include "common/report/tables/csv_line.h"
#include "common/report/tables/slot_tables.h"
#include "common/report/tables/table_layout.h"

/* Values below this are what is left of a zero after a solve. */
static const double NOISE = 1e-9;

enum {
    CHUNK_CELLS = 16384, /* about half a megabyte of text */
    CHUNKS_PER_THREAD = 4,
};

/* The lines of consecutive slots, and the room in which a job makes them. */
typedef struct {
    int first_slot;
    GString **texts; /* for each sheet */
    GArray *values;  /* CellValue */
    GArray *lines;   /* guint: the layout's rows that the slot has, in its order */
    guint *line_of;  /* for each row of the layout: its place in `lines`, if the slot has it */
    GArray *grid;    /* double: `width` for each line */
} Chunk;

/* In each pass one job writes the chunks of the pass before, while the others format the next. */
typedef struct {
    const OperatorResult *result;
    const TableLayout *layout;
    FILE **files; /* for each sheet */
    guint width;  /* the most columns of a sheet */
    int chunk_slots;
    int chunk_count;
    Chunk *formatting;
    Chunk *writing;
} Writer;

double slot_hours(const Study *study, int slot)
{
    const Period *period = &study->periods[study->slots[slot].period];
    return study->slots[slot].weight / period->discount * period->years;
}

static void start_line(GString *line, const Operator *owner, int slot)
{
    const Asset *asset = operator_asset_out(owner, owner->study->slots[slot].state);
    slot_cells(line, owner->study, slot);
    csv_line_text(line, asset ? asset->id : NULL);
}

/* Fills the chunk's `lines` and `grid`, and returns the number of lines. */
static guint arrange_slot(const Writer *writer, Chunk *chunk, int slot)
{
    cells_get(writer->result->cells, slot, chunk->values);
    guint *lines = (void *)g_array_set_size(chunk->lines, chunk->values->len)->data;
    double *grid = (void *)g_array_set_size(chunk->grid, chunk->values->len * writer->width)->data;
    guint count = 0;
    for (guint i = 0; i < chunk->values->len; i++) {
        CellValue value = g_array_index(chunk->values, CellValue, i);
        CellPlace place = writer->layout->places[value.cell];
        guint *line = &chunk->line_of[place.row];
        if (*line >= count || lines[*line] != place.row) {
            *line = count++;
            lines[*line] = place.row;
            for (guint column = 0; column < writer->width; column++)
                grid[*line * writer->width + column] = NAN;
        }
        grid[*line * writer->width + place.column] = fabs(value.value) < NOISE ? 0 : value.value;
    }
    return count;
}

static void format_slot(const Writer *writer, Chunk *chunk, int slot)
{
    g_autoptr(GString) start = g_string_new("");
    start_line(start, writer->result->owner, slot);
    guint count = arrange_slot(writer, chunk, slot);
    for (guint line = 0; line < count; line++) {
        const SheetRow *row = &g_array_index(writer->layout->rows, SheetRow,
                                             g_array_index(chunk->lines, guint, line));
        guint columns = g_array_index(writer->layout->sheets, Sheet, row->sheet).columns->len;
        GString *text = chunk->texts[row->sheet];
        gsize used = text->len;
        g_string_set_size(text, used + start->len + row->label->len + columns * CSV_NUMBER_ROOM);
        char *end = mempcpy(text->str + used, start->str, start->len);
        end = mempcpy(end, row->label->str, row->label->len);
        const double *numbers = &g_array_index(chunk->grid, double, line * writer->width);
        for (guint column = 0; column < columns; column++)
            end = csv_put_number(end, numbers[column]);
        end[-1] = '\n';
        g_string_truncate(text, (gsize)(end - text->str));
    }
}

static void write_chunks(const Writer *writer)
{
    for (int i = 0; i < writer->chunk_count; i++) {
        for (guint sheet = 0; sheet < writer->layout->sheets->len; sheet++) {
            GString *text = writer->writing[i].texts[sheet];
            fwrite(text->str, 1, text->len, writer->files[sheet]);
            g_string_truncate(text, 0);
        }
    }
}

static void do_job(void *context, int job, double *output G_GNUC_UNUSED)
{
    const Writer *writer = context;
    if (job == 0) {
        write_chunks(writer);
        return;
    }
    Chunk *chunk = &writer->formatting[job - 1];
    int end =
        MIN(chunk->first_slot + writer->chunk_slots, writer->result->owner->study->slot_count);
    for (int slot = chunk->first_slot; slot < end; slot++)
        format_slot(writer, chunk, slot);
}

static Chunk *chunks_new(const Writer *writer)
{
    Chunk *chunks = g_new(Chunk, (gsize)writer->chunk_count);
    for (int i = 0; i < writer->chunk_count; i++) {
        chunks[i] = (Chunk){.texts = g_new(GString *, writer->layout->sheets->len),
                            .values = g_array_new(FALSE, FALSE, sizeof(CellValue)),
                            .lines = g_array_new(FALSE, FALSE, sizeof(guint)),
                            .line_of = g_new0(guint, writer->layout->rows->len),
                            .grid = g_array_new(FALSE, FALSE, sizeof(double))};
        for (guint sheet = 0; sheet < writer->layout->sheets->len; sheet++)
            chunks[i].texts[sheet] = g_string_new("");
    }
    return chunks;
}

static void chunks_destroy(const Writer *writer, Chunk *chunks)
{
    for (int i = 0; i < writer->chunk_count; i++) {
        for (guint sheet = 0; sheet < writer->layout->sheets->len; sheet++)
            g_string_free(chunks[i].texts[sheet], TRUE);
        g_free(chunks[i].texts);
        g_array_unref(chunks[i].values);
        g_array_unref(chunks[i].lines);
        g_free(chunks[i].line_of);
        g_array_unref(chunks[i].grid);
    }
    g_free(chunks);
}

static void write_tables(const OperatorResult *result, const TableLayout *layout, FILE **files)
{
    Writer writer = {.result = result,
                     .layout = layout,
                     .files = files,
                     .chunk_slots = 1 + CHUNK_CELLS / (1 + cells_count(result->cells)),
                     .chunk_count = CHUNKS_PER_THREAD * result->threads};
    for (guint sheet = 0; sheet < layout->sheets->len; sheet++)
        writer.width = MAX(writer.width, g_array_index(layout->sheets, Sheet, sheet).columns->len);
    writer.formatting = chunks_new(&writer);
    writer.writing = chunks_new(&writer);
    Workers *workers = workers_new(result->threads);
    for (int slot = 0; slot < result->owner->study->slot_count;) {
        for (int i = 0; i < writer.chunk_count; i++, slot += writer.chunk_slots)
            writer.formatting[i].first_slot = slot;
        workers_run_here(workers, 1 + writer.chunk_count, do_job, &writer, NULL, 0);
        Chunk *formatted = writer.formatting;
        writer.formatting = writer.writing;
        writer.writing = formatted;
    }
    write_chunks(&writer);
    workers_destroy(workers);
    chunks_destroy(&writer, writer.formatting);
    chunks_destroy(&writer, writer.writing);
}

static FILE *start_table(const Sheet *sheet, Batch *batch, GError **error)
{
    g_autofree char *name = g_strconcat(sheet->name, ".csv", NULL);
    FILE *file = batch_add(batch, name, error);
    if (!file)
        return NULL;
    g_autoptr(GString) line = g_string_new(SLOT_HEADER ",outage,block,id,");
    for (guint column = 0; column < sheet->columns->len; column++)
        csv_line_text(line, sheet->columns->pdata[column]);
    csv_line_end(line, file);
    return file;
}

static void write_slots(FILE *file, const OperatorResult *result)
{
    const Study *study = result->owner->study;
    fputs(SLOT_HEADER ",outage,outage_table,weight,hours,hourly_cost\n", file);
    g_autoptr(GString) line = g_string_new("");
    for (int slot = 0; slot < study->slot_count; slot++) {
        const Asset *asset = operator_asset_out(result->owner, study->slots[slot].state);
        g_auto(Outage) outage = outage_of_slot(result->owner, slot);
        g_autofree char *ids = outage_ids(&outage);
        slot_cells(line, study, slot);
        csv_line_text(line, *ids ? ids : NULL);
        csv_line_text(line, asset ? asset->table : NULL);
        csv_line_number(line, study->slots[slot].weight);
        csv_line_number(line, slot_hours(study, slot));
        csv_line_number(line, result->hourly_cost[slot]);
        csv_line_end(line, file);
    }
}

bool readings_add(const OperatorResult *result, Batch *batch, GError **error)
{
    g_auto(TableLayout) layout = table_layout_of(result);
    g_autofree FILE **files = g_new(FILE *, layout.sheets->len);
    for (guint i = 0; i < layout.sheets->len; i++) {
        files[i] = start_table(&g_array_index(layout.sheets, Sheet, i), batch, error);
        if (!files[i])
            return false;
    }
    write_tables(result, &layout, files);
    FILE *file = batch_add(batch, "slots.csv", error);
    if (file)
        write_slots(file, result);
    return file != NULL;
}
