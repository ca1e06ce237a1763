#include "common/model/check/slot_check.h"

/* Shares of all flows: what a small flow's miss is measured against; the same for an asset that
 * must carry nothing; and what is left of a zero after a solve. */
static const double SMALL_FLOW = 1e-2;
static const double NO_FLOW = 1e-3;
static const double DUST = 1e-7;

/* A series is one column of one row of a table, over the blocks of a day. */
struct CellIndex {
    const Cells *cells;
    GHashTable *series; /* a Cell to its series' number, from 1; series 0 is all zeros */
    GHashTable *blocks; /* a name to its number, from 1 */
    guint *series_of;   /* for each cell */
    guint *block_of;
    int *places;    /* for each block's number: its place in the day */
    GArray *read;   /* CellValue */
    GArray *values; /* double, by series and place */
};

static guint hash_series(const void *key)
{
    const Cell *cell = key;
    return g_str_hash(cell->id) * 8191 + g_str_hash(cell->column);
}

static gboolean same_series(const void *left, const void *right)
{
    const Cell *a = left;
    const Cell *b = right;
    return g_str_equal(a->id, b->id) && g_str_equal(a->column, b->column) &&
           g_str_equal(a->sheet, b->sheet);
}

static guint number_in(GHashTable *table, const void *key)
{
    guint number = GPOINTER_TO_UINT(g_hash_table_lookup(table, key));
    if (number == 0) {
        number = g_hash_table_size(table) + 1;
        g_hash_table_insert(table, (void *)key, GUINT_TO_POINTER(number));
    }
    return number;
}

CellIndex *cell_index_new(const Cells *cells)
{
    CellIndex *index = g_new(CellIndex, 1);
    gsize count = (gsize)cells_count(cells) + 1;
    *index = (CellIndex){.cells = cells,
                         .series = g_hash_table_new(hash_series, same_series),
                         .blocks = g_hash_table_new(g_str_hash, g_str_equal),
                         .series_of = g_new(guint, count),
                         .block_of = g_new(guint, count),
                         .places = g_new0(int, count),
                         .read = g_array_new(FALSE, FALSE, sizeof(CellValue)),
                         .values = g_array_new(FALSE, TRUE, sizeof(double))};
    for (int number = 0; number < cells_count(cells); number++) {
        const Cell *cell = cells_at(cells, number);
        index->series_of[number] = number_in(index->series, cell);
        index->block_of[number] = cell->block ? number_in(index->blocks, cell->block) : 0;
    }
    return index;
}

void cell_index_destroy(CellIndex *index)
{
    g_hash_table_unref(index->series);
    g_hash_table_unref(index->blocks);
    g_array_unref(index->read);
    g_array_unref(index->values);
    g_free(index->series_of);
    g_free(index->block_of);
    g_free(index->places);
    g_free(index);
}

void check_read_cells(SlotCheck *check, const char *const *blocks, int count)
{
    CellIndex *index = check->cells;
    check->blocks = blocks;
    check->block_count = count;
    memset(index->places, 0, sizeof(int) * (g_hash_table_size(index->blocks) + 1));
    for (int i = 0; blocks && i < count; i++)
        index->places[GPOINTER_TO_UINT(g_hash_table_lookup(index->blocks, blocks[i]))] = i;
    g_array_set_size(index->values, 0);
    g_array_set_size(index->values, (g_hash_table_size(index->series) + 1) * (guint)count);
    cells_get(index->cells, check->index, index->read);
    for (guint i = 0; i < index->read->len; i++) {
        CellValue read = g_array_index(index->read, CellValue, i);
        guint place = (guint)index->places[index->block_of[read.cell]];
        g_array_index(index->values, double, index->series_of[read.cell] * (guint)count + place) =
            read.value;
    }
}

const double *check_cells(const SlotCheck *check, const char *sheet, const char *id,
                          const char *column)
{
    Cell cell = {.sheet = sheet, .id = id, .column = column};
    guint series = GPOINTER_TO_UINT(g_hash_table_lookup(check->cells->series, &cell));
    return &g_array_index(check->cells->values, double, series *(guint)check->block_count);
}

void check_note(const SlotCheck *check, Violation violation, int block, double scale)
{
    violation.slot = check->index;
    violation.block = check->blocks && block >= 0 ? check->blocks[block] : NULL;
    check_report_add(check->report, violation, scale);
}

void check_flow(const SlotCheck *check, CheckKind kind, const char *rule, const char *id, int block,
                double miss, double size)
{
    if (miss <= 0) {
        check->report->count[kind]++;
        return;
    }
    double least = (kind == CHECK_OUT_OF_SERVICE ? NO_FLOW : SMALL_FLOW) * check->scale;
    check_note(check, (Violation){kind, rule, id, .amount = miss, .unit = check->unit}, block,
               fmax(fabs(size), least));
}

void check_asset_flow(const SlotCheck *check, const char *rule, const Asset *asset, int block,
                      double flow, const double range[2], double units)
{
    /* A size is known to a share of one unit, however small it is. */
    double grain = asset->candidate == CANDIDATE_SIZED ? fmin(asset->capacity, check->scale) : 0;
    if (units == 0) {
        check_flow(check, CHECK_OUT_OF_SERVICE, "zero flow out of service", asset->id, block,
                   fabs(flow), grain);
        return;
    }
    double limit = units * (flow > units * range[1] ? range[1] : range[0]);
    check_flow(check, CHECK_LIMITS, rule, asset->id, block,
               flow > units * range[1] ? flow - limit : limit - flow, MAX(fabs(limit), grain));
}

void check_pay(SlotCheck *check, double cost)
{
    check->cost += cost;
    check->turnover += fabs(cost);
}

void check_buy(SlotCheck *check, double flow, double price, double share)
{
    if (price > check->owner->price_ceiling && fabs(flow) <= DUST * check->scale)
        check->rounding += fabs(flow) * price * share;
    else if (flow != 0)
        check_pay(check, flow * price * share);
}

void check_use(SlotCheck *check, YearlyUse use)
{
    g_array_append_val(check->yearly, use);
}
