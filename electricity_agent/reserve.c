#include "electricity_agent/reserve.h"

#include "common/input/names.h"
#include "electricity_agent/demand.h"
#include "electricity_agent/dispatch.h"

const TableSpec reserve_table = {
    .name = "reserves",
    .help = "Reserve margins of single regions; imports do not count towards them.",
    .row_size = sizeof(Reserve),
    .optional = true,
    .fields =
        (const Field[]){
            {"region", FIELD_TEXT, offsetof(Reserve, region), .required = true,
             .help = "A region of buses."},
            {"margin", FIELD_NUMBER, offsetof(Reserve, margin), .required = true,
             .help = "Firm capacity must be (1 + margin) × the region's peak demand in each "
                     "period; a negative margin leaves room for imports."},
            {0},
        },
};

void reserve_credit(PowerSystem *system, const Asset *asset, double firm)
{
    Credit credit = {asset, firm};
    if (firm > 0 && !asset->idle)
        g_array_append_val(system->credits, credit);
}

static bool covers(const PowerSystem *system, const Reserve *reserve, int bus)
{
    const Bus *buses = table_rows(system->buses);
    return !reserve->region || g_strcmp0(buses[bus].region, reserve->region) == 0;
}

static double peak_of_period(const PowerSystem *system, const Reserve *reserve, int period)
{
    double peak = 0;
    for (int row = 0; row < table_count(system->profile); row++) {
        double demand = 0;
        for (int bus = 0; bus < table_count(system->buses); bus++)
            demand += covers(system, reserve, bus) ? demand_at(system, bus, period, row) : 0;
        peak = fmax(peak, demand);
    }
    return peak;
}

static void doubt_reserve(const PowerSystem *system, const Reserve *reserve, Faults *faults)
{
    double firm = 0;
    for (guint i = 0; i < system->credits->len; i++) {
        const Credit *credit = &g_array_index(system->credits, Credit, i);
        double units = credit->asset->candidate == CANDIDATE_NO ? 1 : credit->asset->max_units;
        if (units > 0 && covers(system, reserve, credit->asset->from))
            firm += units * credit->firm;
    }
    const Study *study = system->base.study;
    for (int period = 0; period < study->period_count; period++) {
        double needed = (1 + reserve->margin) * peak_of_period(system, reserve, period);
        if (needed <= firm * (1 + 1e-9))
            continue;
        faults_warn(faults, reserve->origin.file, reserve->origin.line,
                    "%s %g cannot be met: period '%s' needs %.6g MW of firm capacity, and there "
                    "are %.6g with every candidate built",
                    reserve->region ? "margin" : "reserve_margin", reserve->margin,
                    study->periods[period].id, needed, firm);
        return;
    }
}

static void doubt_reserves(const PowerSystem *system, const Table *table, const char *folder,
                           Faults *faults)
{
    g_autofree char *settings = g_build_filename(folder, "operator.yaml", NULL);
    if (!isnan(system->reserve_margin))
        doubt_reserve(system, &(Reserve){{settings, 0}, NULL, system->reserve_margin}, faults);
    const Reserve *reserves = table_rows(table);
    for (int i = 0; i < table_count(table); i++)
        doubt_reserve(system, &reserves[i], faults);
}

static void *read_reserves(PowerSystem *system, const char *folder, Faults *faults)
{
    Table *table = table_read(&reserve_table, folder, &system->base.notation, faults);
    system->reserves = table;
    Reserve *reserves = table_rows(table);
    const Bus *buses = table_rows(system->buses);
    g_autoptr(GHashTable) regions = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (int bus = 0; bus < table_count(system->buses); bus++)
        if (buses[bus].region)
            g_hash_table_add(regions, buses[bus].region);
    for (int i = 0; i < table_count(table) && !faults_are_full(faults); i++) {
        Origin at = reserves[i].origin;
        names_respell(&reserves[i].region, regions);
        char *region = reserves[i].region;
        if (!*region)
            continue;
        if (!g_hash_table_contains(regions, region)) {
            g_autofree char *hint = names_hint_of_keys(region, regions);
            faults_add(faults, at.file, at.line, "region: unknown id '%s': no bus is in it%s",
                       region, hint);
        } else if (!g_hash_table_add(seen, region)) {
            faults_add(faults, at.file, at.line, "duplicate region '%s'", region);
        }
    }
    if (faults_count(faults) == 0)
        doubt_reserves(system, table, folder, faults);
    return table;
}

static double peak_of_day(const Dispatch *dispatch, const Reserve *reserve)
{
    const PowerSystem *system = dispatch->system;
    double peak = 0;
    for (int i = 0; i < dispatch->block_count; i++) {
        double demand = 0;
        for (int bus = 0; bus < table_count(system->buses); bus++)
            if (covers(system, reserve, bus))
                demand += demand_at(system, bus, dispatch->operation->slot->period,
                                    dispatch->blocks[i].profile_row);
        peak = fmax(peak, demand);
    }
    return peak;
}

/* Σ firm · units ≥ (1 + margin) · peak. Met on every day, it is met on the period's peak day. */
static void add_reserve(const Reserve *reserve, Dispatch *dispatch)
{
    const PowerSystem *system = dispatch->system;
    double needed = (1 + reserve->margin) * peak_of_day(dispatch, reserve);
    Row row = model_row(dispatch->model, needed, INFINITY, NO_TERMS, "reserve%s%s",
                        reserve->region ? "." : "", reserve->region ? reserve->region : "");
    for (guint i = 0; i < system->credits->len; i++) {
        const Credit *credit = &g_array_index(system->credits, Credit, i);
        if (covers(system, reserve, credit->asset->from))
            model_add_term(dispatch->model, row,
                           operation_installed(dispatch->operation, credit->asset), credit->firm);
    }
}

/* The margin is what is installed, so an outage slot would only repeat it. */
static void add_reserves(const void *table, Dispatch *dispatch)
{
    const PowerSystem *system = dispatch->system;
    int state = dispatch->operation->slot->state;
    if (operator_asset_out(&system->base, state) || dispatch->operation->outage.units)
        return;
    if (!isnan(system->reserve_margin))
        add_reserve(&(Reserve){.margin = system->reserve_margin}, dispatch);
    const Reserve *reserves = table_rows(table);
    for (int i = 0; i < table_count(table); i++)
        add_reserve(&reserves[i], dispatch);
}

static void destroy_reserves(void *table)
{
    table_destroy(table);
}

const AssetKind reserve_kind = {read_reserves, add_reserves, destroy_reserves};
