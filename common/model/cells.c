#include "common/model/cells.h"

#include "common/model/operation.h"

#include <pthread.h>

/* A slot is packed as a byte of these flags for each cell, followed by what they announce. */
enum {
    HAS_NUMBER = 1, /* an int; without it, the number after the previous cell's */
    HAS_VALUE = 2,  /* a double; without it, the last one that the slot gave */
    IS_ZERO = 4,
};

typedef struct {
    Cell cell;
    int number;
    guint place; /* in `sums`, if the slot that is being put has the cell */
} Entry;

typedef struct {
    guint8 *bytes;
    guint count; /* of cells */
} PackedSlot;

struct Cells {
    pthread_mutex_t lock; /* not GLib's, which ThreadSanitizer cannot see */
    GPtrArray *entries;   /* Entry, by number */
    GHashTable *index;    /* the same, as a set */
    GArray *sums;         /* CellValue */
    int slot_count;
    PackedSlot slots[];
};

static bool same_text(const char *left, const char *right)
{
    return left == right || (left && right && g_str_equal(left, right));
}

static gboolean same_cell(const void *left, const void *right)
{
    const Cell *a = left;
    const Cell *b = right;
    return same_text(a->id, b->id) && same_text(a->column, b->column) &&
           same_text(a->block, b->block) && same_text(a->sheet, b->sheet) && a->share == b->share;
}

static guint hash_cell(const void *key)
{
    const Cell *cell = key;
    guint row = g_str_hash(cell->id) * 8191 + (cell->block ? g_str_hash(cell->block) : 0);
    return row * 8191 + g_str_hash(cell->column) + g_double_hash(&cell->share);
}

Cells *cells_new(int slot_count)
{
    Cells *cells = g_malloc0(sizeof *cells + (size_t)slot_count * sizeof(PackedSlot));
    pthread_mutex_init(&cells->lock, NULL);
    cells->entries = g_ptr_array_new_with_free_func(g_free);
    cells->index = g_hash_table_new(hash_cell, same_cell);
    cells->sums = g_array_new(FALSE, FALSE, sizeof(CellValue));
    cells->slot_count = slot_count;
    return cells;
}

void cells_destroy(Cells *cells)
{
    if (!cells)
        return;
    for (int slot = 0; slot < cells->slot_count; slot++)
        g_free(cells->slots[slot].bytes);
    g_array_unref(cells->sums);
    g_hash_table_unref(cells->index);
    g_ptr_array_unref(cells->entries);
    pthread_mutex_destroy(&cells->lock);
    g_free(cells);
}

/* Slots read their cells in much the same order, so the `likely` number saves most look-ups. */
static Entry *entry_of(Cells *cells, Cell cell, int likely)
{
    if (likely < cells_count(cells) && same_cell(cells_at(cells, likely), &cell))
        return cells->entries->pdata[likely];
    Entry *entry = g_hash_table_lookup(cells->index, &cell);
    if (!entry) {
        entry = g_memdup2(&(Entry){.cell = cell, .number = cells_count(cells)}, sizeof *entry);
        g_ptr_array_add(cells->entries, entry);
        g_hash_table_add(cells->index, entry);
    }
    return entry;
}

/* Fills `sums`, and returns the number of cells. */
static guint sum_readings(Cells *cells, const GArray *readings)
{
    CellValue *sums = (void *)g_array_set_size(cells->sums, readings->len)->data;
    guint count = 0;
    for (guint i = 0; i < readings->len; i++) {
        const Reading *reading = &g_array_index(readings, Reading, i);
        Cell cell = {reading->sheet, reading->id, reading->block, reading->column, reading->share};
        Entry *entry = entry_of(cells, cell, count > 0 ? sums[count - 1].cell + 1 : 0);
        if (entry->place >= count || sums[entry->place].cell != entry->number) {
            entry->place = count++;
            sums[entry->place] = (CellValue){entry->number, 0};
        }
        sums[entry->place].value += reading->value;
    }
    return count;
}

static PackedSlot pack(const CellValue *values, guint count)
{
    g_autofree guint8 *bytes = g_malloc(count * (1 + sizeof(int) + sizeof(double)) + 1);
    guint8 *end = bytes;
    double last = 0;
    for (guint i = 0; i < count; i++) {
        int flags = values[i].value == 0 ? IS_ZERO : values[i].value == last ? 0 : HAS_VALUE;
        if (values[i].cell != (i > 0 ? values[i - 1].cell + 1 : 0))
            flags |= HAS_NUMBER;
        *end++ = (guint8)flags;
        if (flags & HAS_NUMBER)
            end = mempcpy(end, &values[i].cell, sizeof(int));
        if (flags & HAS_VALUE) {
            last = values[i].value;
            end = mempcpy(end, &last, sizeof last);
        }
    }
    return (PackedSlot){g_memdup2(bytes, (gsize)(end - bytes)), count};
}

void cells_put(Cells *cells, int slot, const GArray *readings)
{
    pthread_mutex_lock(&cells->lock);
    guint count = sum_readings(cells, readings);
    g_free(cells->slots[slot].bytes);
    cells->slots[slot] = pack((const void *)cells->sums->data, count);
    pthread_mutex_unlock(&cells->lock);
}

void cells_get(const Cells *cells, int slot, GArray *values)
{
    const guint8 *next = cells->slots[slot].bytes;
    g_array_set_size(values, cells->slots[slot].count);
    int number = 0;
    double value = 0;
    for (guint i = 0; i < values->len; i++) {
        guint8 flags = *next++;
        if (flags & HAS_NUMBER) {
            memcpy(&number, next, sizeof number);
            next += sizeof number;
        }
        if (flags & HAS_VALUE) {
            memcpy(&value, next, sizeof value);
            next += sizeof value;
        }
        g_array_index(values, CellValue, i) = (CellValue){number++, flags & IS_ZERO ? 0 : value};
    }
}

int cells_count(const Cells *cells)
{
    return (int)cells->entries->len;
}

const Cell *cells_at(const Cells *cells, int number)
{
    return &((const Entry *)cells->entries->pdata[number])->cell;
}

int cells_find(const Cells *cells, Cell cell)
{
    const Entry *entry = g_hash_table_lookup(cells->index, &cell);
    return entry ? entry->number : -1;
}
