#include "library/import/matpower/matpower_parts.h"

#include <math.h>

enum { BUS_I, BUS_TYPE, BUS_PD, BUS_QD, BUS_GS, BUS_BS, BUS_AREA };
enum { REFERENCE_BUS = 3, ISOLATED_BUS = 4 };

const MTable *matpower_table(const Matpower *import, const char *name, int least)
{
    const MTable *table = mfile_take(import->file, name);
    int earlier_faults = faults_count(import->faults);
    for (int i = 0; table && i < table->count; i++) {
        const MRow *row = &table->rows[i];
        if (row->count < least)
            faults_add(import->faults, row->origin.file, row->origin.line,
                       "a row of '%s' needs %d values, and this one has %d", name, least,
                       row->count);
        else if (row->count != table->rows->count && table->rows->count >= least)
            faults_add(import->faults, row->origin.file, row->origin.line,
                       "this row of '%s' has %d values, and the first has %d", name, row->count,
                       table->rows->count);
    }
    return faults_count(import->faults) > earlier_faults ? NULL : table;
}

double matpower_number(const Matpower *import, const MRow *row, int column, const char *name)
{
    double value = mrow_number(row, column, name, import->faults);
    if (isinf(value))
        faults_add(import->faults, row->origin.file, row->origin.line, "%s: must be finite", name);
    return value;
}

MatpowerBus *matpower_bus(const Matpower *import, const MRow *row, int column, const char *name)
{
    double number = matpower_number(import, row, column, name);
    MatpowerBus *bus = g_hash_table_lookup(import->buses, &number);
    if (!bus && isfinite(number))
        faults_add(import->faults, row->origin.file, row->origin.line, "%s: there is no bus %.15g",
                   name, number);
    return bus;
}

void matpower_set(DraftRow *row, const char *column, double value)
{
    if (value != 0)
        draft_number(row, column, value);
}

static void add_bus(Matpower *import, const MRow *row, MatpowerBus *bus)
{
    Origin at = row->origin;
    *bus = (MatpowerBus){at, matpower_number(import, row, BUS_I, "bus_i"),
                         matpower_number(import, row, BUS_GS, "Gs"), NULL, NULL};
    double demand = matpower_number(import, row, BUS_PD, "Pd");
    double type = matpower_number(import, row, BUS_TYPE, "type");
    if (!isfinite(bus->number))
        return;
    const MatpowerBus *earlier = g_hash_table_lookup(import->buses, &bus->number);
    if (earlier)
        faults_add(import->faults, at.file, at.line, "bus %.15g is already on line %d", bus->number,
                   earlier->origin.line);
    g_hash_table_insert(import->buses, &bus->number, bus);
    if (type == ISOLATED_BUS) {
        draft_omit(import->draft, at, "an isolated bus (type 4), with its demand");
        return;
    }
    import->withdrawal += fmax(demand + bus->shunt, 0);
    import->injection += fmax(-demand - bus->shunt, 0);
    bus->row = draft_row(import->draft, "electricity/buses", at);
    draft_number(bus->row, "id", bus->number);
    draft_number(bus->row, "demand", demand);
    matpower_set(bus->row, "shunt", bus->shunt);
    draft_text(bus->row, "region", "area %.15g", matpower_number(import, row, BUS_AREA, "area"));
}

static void add_coordinates(const Matpower *import, const MatpowerBus *buses, int count)
{
    MTable *table = mfile_take(import->file, "bus_geo");
    if (!table)
        return;
    int east = mtable_column(table, "longitude");
    int north = mtable_column(table, "latitude");
    table->taken = east >= 0 && north >= 0 && table->count == count;
    for (int i = 0; table->taken && i < count; i++) {
        if (!buses[i].row)
            continue;
        draft_number(buses[i].row, "x",
                     matpower_number(import, &table->rows[i], east, "longitude"));
        draft_number(buses[i].row, "y",
                     matpower_number(import, &table->rows[i], north, "latitude"));
    }
}

static void add_buses(Matpower *import, const MTable *table, MatpowerBus *buses)
{
    for (int i = 0; i < table->count; i++)
        add_bus(import, &table->rows[i], &buses[i]);
    add_coordinates(import, buses, table->count);
    draft_omit(import->draft, table->origin,
               "reactive power, voltages and losses, which a DC power flow does not have");
}

MatpowerBus *matpower_island(MatpowerBus *bus)
{
    for (; bus->joined; bus = bus->joined)
        if (bus->joined->joined)
            bus->joined = bus->joined->joined;
    return bus;
}

/* MATPOWER fixes the angle of each reference bus, so two in one island tie the flows between them.
 */
static void check_references(const Matpower *import, const MTable *table, MatpowerBus *buses)
{
    g_autoptr(GHashTable) islands = g_hash_table_new(NULL, NULL);
    for (int i = 0; i < table->count; i++)
        if (table->rows[i].cells[BUS_TYPE].number == REFERENCE_BUS &&
            !g_hash_table_add(islands, matpower_island(&buses[i])))
            draft_lose(import->draft, buses[i].origin,
                       "the fixed angle of a second reference bus in one island");
}

static void add_settings(const Matpower *import)
{
    MFile *file = import->file;
    const char *version = mfile_text(file, "version", import->faults);
    if (version && strcmp(version, "1") != 0 && strcmp(version, "2") != 0)
        faults_add(import->faults, file->path, mfile_take(file, "version")->origin.line,
                   "version: MATPOWER's formats 1 and 2 are known, not '%s'", version);
    double base = mfile_number(file, "baseMVA", import->faults);
    if (base <= 0 || isinf(base))
        faults_add(import->faults, file->path, mfile_take(file, "baseMVA")->origin.line,
                   "baseMVA: must be positive and finite");
    draft_key(import->draft, "electricity/operator", "base_mva", "%.15g", base);
    draft_hour_profile(import->draft, (Origin){file->path, 0});
}

static void require_parts(const Matpower *import)
{
    static const char *const parts[] = {"baseMVA", "bus", "gen", "branch"};
    MFile *file = import->file;
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++)
        if (!mfile_take(file, parts[i]))
            faults_add(import->faults, file->path, 0,
                       "'%s' is missing, and a MATPOWER case needs it", parts[i]);
}

GPtrArray *matpower_convert(MFile *file, MatpowerOptions options, Draft *draft, Faults *faults)
{
    g_autoptr(GHashTable) numbers = g_hash_table_new(g_double_hash, g_double_equal);
    Matpower import = {file, options, draft, faults, numbers, 0, 0};
    require_parts(&import);
    add_settings(&import);
    draft_table(draft, "electricity/buses", "id,demand");
    const MTable *table = matpower_table(&import, "bus", BUS_AREA + 1);
    if (!table)
        return g_ptr_array_new();
    g_autofree MatpowerBus *buses = g_new(MatpowerBus, (size_t)table->count);
    add_buses(&import, table, buses);
    matpower_add_dc_lines(&import);
    GPtrArray *generators = matpower_add_generators(&import);
    matpower_add_branches(&import);
    check_references(&import, table, buses);
    draft_omit_rest(draft, file);
    return generators;
}
