#include "common/model/operator_folder.h"

#include "common/model/outage.h"

#include <math.h>

/* A slip between kW, MW and GW is a factor of 1000; no real reserve comes near half of that. */
static const double SUSPECT_RESERVE = 500;

static const Origin *row_at(const TableSpec *spec, const Table *table, int row)
{
    return (const void *)((const char *)table_rows(table) + (size_t)row * spec->row_size);
}

static double number_at(const TableSpec *spec, const Table *table, int row, const char *column)
{
    for (const Field *field = spec->fields; field->name; field++)
        if (g_str_equal(field->name, column))
            return G_STRUCT_MEMBER(double, row_at(spec, table, row), field->offset);
    return NAN;
}

/* Its faults have been listed when the operator was read. */
static Table *read_again(const Operator *owner, const TableSpec *spec, const char *folder)
{
    g_autoptr(Faults) known = faults_new();
    Notation notation = owner->notation;
    return table_read(spec, folder, &notation, known);
}

static double largest_factor(const Operator *owner, const TableSpec *const *spec, const char *name,
                             const char *folder)
{
    while (*spec && !g_str_equal((*spec)->name, name))
        spec++;
    g_autoptr(Table) table = *spec ? read_again(owner, *spec, folder) : NULL;
    double largest = NAN;
    for (int row = 0; table && row < table_count(table); row++)
        largest = fmax(largest, number_at(*spec, table, row, "factor"));
    return isnan(largest) ? 1 : largest;
}

static void weigh_demand(const Operator *owner, const TableSpec *const *tables, const Table *sites,
                         const char *folder, Faults *faults)
{
    double peak = 0;
    for (int row = 0; row < table_count(sites); row++)
        peak += number_at(tables[0], sites, row, "demand");
    peak *= largest_factor(owner, tables, "profile", folder) *
            largest_factor(owner, tables, "growth", folder);
    double existing = 0;
    double possible = 0;
    for (guint i = 0; i < owner->assets->len; i++) {
        const Asset *asset = owner->assets->pdata[i];
        if (asset->to < 0 && asset->candidate == CANDIDATE_NO)
            existing += asset->capacity;
        else if (asset->to < 0 && asset->max_units > 0)
            possible += asset->capacity * asset->max_units;
    }
    if (peak > existing + possible)
        faults_warn(faults, table_file(sites), 0,
                    "peak demand, %.6g, is above all capacity, %.6g with every candidate built; "
                    "are both in the same unit?",
                    peak, existing + possible);
    /* Gas also serves power plants, whose demand it does not know. */
    else if (owner->role == ROLE_ELECTRICITY && peak > 0 && existing > SUSPECT_RESERVE * peak &&
             isfinite(existing))
        faults_warn(faults, table_file(sites), 0,
                    "capacity, %.6g, is %.0f times peak demand, %.6g; are both in MW?", existing,
                    existing / peak, peak);
}

static void find_isolated(const Operator *owner, const TableSpec *spec, const Table *sites,
                          Faults *faults)
{
    g_autofree bool *joined = g_new0(bool, owner->sites->len + 1);
    for (guint i = 0; i < owner->assets->len; i++) {
        const Asset *asset = owner->assets->pdata[i];
        if (asset->to >= 0)
            joined[asset->from] = joined[asset->to] = true;
    }
    for (guint i = 0; owner->sites->len > 1 && i < owner->sites->len; i++) {
        const char *id = g_array_index(owner->sites, Site, i).id;
        int row = table_find(sites, id);
        if (joined[i] || row < 0)
            continue;
        const Origin *at = row_at(spec, sites, row);
        faults_warn(faults, at->file, at->line, "'%s' is isolated: no %s reaches it", id,
                    owner->role == ROLE_GAS ? "pipe" : "line");
    }
}

Operator *operator_folder_read(OperatorReader *read, const TableSpec *const *tables,
                               const Study *study, const char *folder, Overrides overrides,
                               Faults *faults)
{
    table_check_folder(tables, folder, faults);
    Operator *owner = study ? read(study, folder, overrides, faults) : NULL;
    if (!owner)
        return NULL;
    g_autoptr(Table) sites = read_again(owner, tables[0], folder);
    weigh_demand(owner, tables, sites, folder, faults);
    find_isolated(owner, tables[0], sites, faults);
    g_autofree char *settings = g_build_filename(folder, "operator.yaml", NULL);
    outage_check_model(owner, settings, faults);
    owner->warnings = faults_warnings_about(faults, folder, role_name(owner->role));
    return owner;
}
