#include "common/report/mix_figures.h"

#include "common/model/check/plan_check.h"
#include "common/report/tables/readings.h"
#include "common/study/numbers.h"

enum { MOST_BLOCKS = 48, NO_PART = -1, EMISSIONS = -2 };

typedef struct {
    const OperatorResult *result;
    GPtrArray *technologies; /* char * */
    int *of_asset;           /* a technology, or NO_PART */
    int *of_cell;            /* the technology whose output it is, EMISSIONS or NO_PART */
    double *shares;          /* of each cell */
} Mix;

/* Without a label, ids that differ only in a closing number are of one technology. */
static int technology_of(Mix *mix, const Asset *asset)
{
    size_t length = strlen(asset->id);
    while (length > 0 && strchr("0123456789-_ ", asset->id[length - 1]))
        length--;
    g_autofree char *name = asset->technology && *asset->technology
                                ? g_strdup(asset->technology)
                                : g_strndup(asset->id, length > 0 ? length : strlen(asset->id));
    guint place = mix->technologies->len;
    if (!g_ptr_array_find_with_equal_func(mix->technologies, name, g_str_equal, &place))
        g_ptr_array_add(mix->technologies, g_steal_pointer(&name));
    return (int)place;
}

static void classify(Mix *mix)
{
    const GPtrArray *assets = mix->result->owner->assets;
    g_autoptr(GHashTable) generators = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) stores = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < assets->len; i++) {
        const Asset *asset = assets->pdata[i];
        mix->of_asset[i] = asset->technology ? technology_of(mix, asset) : NO_PART;
        if (asset->technology)
            g_hash_table_insert(asset->has_level ? stores : generators, asset->id,
                                &mix->of_asset[i]);
    }
    for (int i = 0; i < cells_count(mix->result->cells); i++) {
        const Cell *cell = cells_at(mix->result->cells, i);
        const int *technology =
            g_str_equal(cell->column, "output")      ? g_hash_table_lookup(generators, cell->id)
            : g_str_equal(cell->column, "discharge") ? g_hash_table_lookup(stores, cell->id)
                                                     : NULL;
        mix->of_cell[i] = technology                               ? *technology
                          : g_str_equal(cell->column, "emissions") ? EMISSIONS
                                                                   : NO_PART;
        mix->shares[i] = cell->share;
    }
}

static json_t *by_technology(const Mix *mix, const double *amounts)
{
    json_t *object = json_object();
    for (guint i = 0; i < mix->technologies->len; i++)
        if (amounts[i] > 0)
            set_number(object, mix->technologies->pdata[i], amounts[i]);
    return object;
}

static json_t *capacity_in(const Mix *mix, int period)
{
    const Operator *owner = mix->result->owner;
    g_autofree double *units = numbers_new((int)owner->assets->len);
    g_autofree double *gone = numbers_new((int)owner->assets->len);
    g_autofree double *capacity = numbers_new((int)mix->technologies->len);
    plan_units(owner, mix->result->builds, period, units, gone);
    for (guint i = 0; i < owner->assets->len; i++)
        if (mix->of_asset[i] >= 0)
            capacity[mix->of_asset[i]] += units[i] * ((Asset *)owner->assets->pdata[i])->capacity;
    return by_technology(mix, capacity);
}

/* Yearly means in each period. Sets `busiest` to the normal slot of the largest output. */
static json_t *periods_of(const Mix *mix, int *busiest)
{
    const Study *study = mix->result->owner->study;
    int count = (int)mix->technologies->len;
    g_autofree double *energy = numbers_new(study->period_count * count);
    g_autofree double *emitted = numbers_new(study->period_count);
    g_autoptr(GArray) values = g_array_new(FALSE, FALSE, sizeof(CellValue));
    double most = 0;
    for (int slot = 0; slot < study->slot_count; slot++) {
        int period = study->slots[slot].period;
        double chance = study->periods[period].reach;
        double hours =
            chance > 0 ? slot_hours(study, slot) / (study->periods[period].years * chance) : 0;
        double output = 0;
        cells_get(mix->result->cells, slot, values);
        for (guint i = 0; i < values->len; i++) {
            CellValue value = g_array_index(values, CellValue, i);
            int part = mix->of_cell[value.cell];
            double mean = mix->shares[value.cell] * value.value;
            emitted[period] += part == EMISSIONS ? hours * mean : 0;
            if (part < 0)
                continue;
            ROW(energy, period, count)[part] += hours * mean;
            output += mean;
        }
        if (study->slots[slot].state == NORMAL_STATE && output > most) {
            most = output;
            *busiest = slot;
        }
    }
    json_t *periods = json_array();
    for (int period = 0; period < study->period_count; period++)
        json_array_append_new(periods,
                              json_pack("{ss so so so}", "period", study->periods[period].id,
                                        "capacity", capacity_in(mix, period), "generation",
                                        by_technology(mix, ROW(energy, period, count)), "emissions",
                                        number_or_null(emitted[period])));
    return periods;
}

static json_t *day_of(const Mix *mix, int slot)
{
    const Study *study = mix->result->owner->study;
    int count = (int)mix->technologies->len;
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    g_autofree double *output = numbers_new(MOST_BLOCKS * count);
    g_autoptr(GArray) values = g_array_new(FALSE, FALSE, sizeof(CellValue));
    cells_get(mix->result->cells, slot, values);
    double shares[MOST_BLOCKS] = {0};
    bool is_cut = false;
    for (guint i = 0; i < values->len; i++) {
        CellValue value = g_array_index(values, CellValue, i);
        const Cell *cell = cells_at(mix->result->cells, value.cell);
        guint block = names->len;
        if (mix->of_cell[value.cell] < 0 || !cell->block)
            continue;
        g_ptr_array_find_with_equal_func(names, cell->block, g_str_equal, &block);
        is_cut |= block == MOST_BLOCKS;
        if (block == MOST_BLOCKS)
            continue;
        if (block == names->len)
            g_ptr_array_add(names, (char *)cell->block);
        shares[block] = cell->share;
        ROW(output, (int)block, count)[mix->of_cell[value.cell]] += value.value;
    }
    json_t *blocks = json_array();
    for (int block = 0; block < (int)names->len; block++)
        json_array_append_new(blocks, json_pack("{ss sf so}", "block", names->pdata[block], "share",
                                                shares[block], "output",
                                                by_technology(mix, ROW(output, block, count))));
    return json_pack("{ss ss sb so}", "period", study->periods[study->slots[slot].period].id, "day",
                     study->days[study->slots[slot].day].id, "cut", is_cut, "blocks", blocks);
}

static json_t *deliveries_of(const OperatorResult *result)
{
    const Study *study = result->owner->study;
    json_t *days = json_array();
    for (int slot = 0; result->deliverable && slot < study->slot_count; slot++) {
        if (isnan(result->deliverable[slot]))
            continue;
        json_t *row = append_object(days);
        set_text(row, "period", study->periods[study->slots[slot].period].id);
        set_text(row, "day", study->days[study->slots[slot].day].id);
        for (int link = 0; link < study->link_count; link++)
            add_number(row, "burn",
                       link < study_gas_links(study)
                           ? ROW(result->offtake, slot, study->link_count)[link]
                           : 0);
        set_number(row, "deliverable", fmax(result->deliverable[slot], member_number(row, "burn")));
    }
    return days;
}

json_t *mix_figures(const OperatorResult *result)
{
    if (result->owner->role == ROLE_GAS)
        return json_pack("{so}", "deliveries", deliveries_of(result));
    g_autoptr(GPtrArray) technologies = g_ptr_array_new_with_free_func(g_free);
    g_autofree int *of_asset = g_new0(int, result->owner->assets->len + 1);
    g_autofree int *of_cell = g_new0(int, (gsize)cells_count(result->cells) + 1);
    g_autofree double *shares = numbers_new(cells_count(result->cells));
    Mix mix = {result, technologies, of_asset, of_cell, shares};
    classify(&mix);
    int busiest = 0;
    json_t *periods = periods_of(&mix, &busiest);
    return json_pack("{so so}", "mix", periods, "peak_day", day_of(&mix, busiest));
}
