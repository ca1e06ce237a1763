#include "electricity_agent/storage_levels.h"

#include "electricity_agent/demand.h"
#include "electricity_agent/storage.h"

typedef struct {
    Origin origin;
    char *storage;
    char *day;
    char *block;
    LevelLimit limit;
} LevelRow;

const TableSpec storage_level_table = {
    .name = "storage_levels",
    .help = "Limits on what all units of a row of storage hold at the end of a block.",
    .row_size = sizeof(LevelRow),
    .optional = true,
    .fields =
        (const Field[]){
            {"storage", FIELD_TEXT, offsetof(LevelRow, storage), .required = true,
             .help = "A row of storage."},
            {"day", FIELD_TEXT, offsetof(LevelRow, day), .required = true,
             .help = "A day of study.yaml."},
            {"block", FIELD_TEXT, offsetof(LevelRow, block), .required = true,
             .help = "One of its blocks."},
            {"minimum", FIELD_NUMBER, offsetof(LevelRow, limit.minimum), .fallback = "0",
             .range = RANGE_NON_NEGATIVE, .unit = "MWh", .help = "The least that it holds."},
            {"maximum", FIELD_NUMBER, offsetof(LevelRow, limit.maximum), .fallback = "inf",
             .range = RANGE_NON_NEGATIVE, .unit = "MWh", .help = "The most."},
            {0},
        },
};

static void set_limit(const PowerSystem *system, Store *store, const LevelRow *row, int day,
                      Faults *faults)
{
    Origin at = row->origin;
    int block = demand_find_block(system, day, row->block);
    if (block < 0) {
        faults_add(faults, at.file, at.line,
                   "block: unknown id '%s': the profile has no such block on that day", row->block);
        return;
    }
    if (row->limit.minimum > row->limit.maximum)
        faults_add(faults, at.file, at.line, "minimum %g is above maximum %g", row->limit.minimum,
                   row->limit.maximum);
    int count = table_count(system->profile);
    if (!store->level_limits) {
        store->level_limits = g_new0(LevelLimit, (gsize)count);
        for (int i = 0; i < count; i++)
            store->level_limits[i] = (LevelLimit){0, INFINITY};
    }
    LevelLimit *limit = &store->level_limits[block];
    *limit = (LevelLimit){fmax(limit->minimum, row->limit.minimum),
                          fmin(limit->maximum, row->limit.maximum)};
}

void storage_levels_read(PowerSystem *system, const Table *stores, const char *folder,
                         Faults *faults)
{
    g_autoptr(Table) table =
        table_read(&storage_level_table, folder, &system->base.notation, faults);
    const LevelRow *rows = table_rows(table);
    for (const LevelRow *row = rows; row < rows + table_count(table); row++) {
        int store = table_resolve(stores, row->storage, row->origin, "storage", faults);
        int day = study_resolve_day(system->base.study, row->day, row->origin, faults);
        if (store >= 0 && day >= 0 && *row->block)
            set_limit(system, (Store *)table_rows(stores) + store, row, day, faults);
    }
}
