#include "common/model/timing.h"

#include "common/input/names.h"

typedef struct {
    Origin origin;
    char *period;
    char *table;
    char *id;
    double value;
} TimedRow;

const TableSpec capex_table = {
    .name = "capex",
    .help = "How the cost of building changes from period to period, and so between scenarios. "
            "The row that names an asset most closely applies.",
    .row_size = sizeof(TimedRow),
    .optional = true,
    .repeats_ids = true,
    .fields =
        (const Field[]){
            {"period", FIELD_TEXT, offsetof(TimedRow, period), .required = true,
             .help = "The period of the order."},
            {"table", FIELD_TEXT, offsetof(TimedRow, table),
             .help = "The table of the candidates. Blank: every table."},
            {"id", FIELD_TEXT, offsetof(TimedRow, id), .help = "The candidate. Blank: every one."},
            {"factor", FIELD_NUMBER, offsetof(TimedRow, value), .required = true,
             .range = RANGE_NON_NEGATIVE, .multiplies = true, .help = "Multiplies `capex`."},
            {0},
        },
};

const TableSpec budget_table = {
    .name = "budgets",
    .help = "Limits on the capex of orders, not discounted.",
    .row_size = sizeof(TimedRow),
    .optional = true,
    .fields =
        (const Field[]){
            {"period", FIELD_TEXT, offsetof(TimedRow, period),
             .help = "The period of the orders. Blank: all periods of each scenario together."},
            {"table", FIELD_TEXT, offsetof(TimedRow, table),
             .help = "The table of the candidates. Blank: every table."},
            {"limit", FIELD_NUMBER, offsetof(TimedRow, value), .required = true,
             .range = RANGE_NON_NEGATIVE, .unit = "money", .help = "The most that may be spent."},
            {0},
        },
};

#define COMPLAIN(row, ...) faults_add(faults, (row)->origin.file, (row)->origin.line, __VA_ARGS__)
#define WARN(row, ...) faults_warn(faults, (row)->origin.file, (row)->origin.line, __VA_ARGS__)

/* -1 for a blank or unknown one. */
static int period_of(const Study *study, const TimedRow *row, Faults *faults)
{
    int period = row->period ? study_period(study, row->period) : -1;
    if (row->period && period < 0) {
        g_autoptr(GPtrArray) known = g_ptr_array_new();
        for (int i = 0; i < study->period_count; i++)
            g_ptr_array_add(known, study->periods[i].id);
        g_autofree char *hint = names_hint_or_list(row->period, known);
        COMPLAIN(row, "unknown period '%s'%s", row->period, hint);
    } else if (period >= 0 && !study->staged && study->periods[period].parent >= 0) {
        WARN(row, "investment is upfront, so nothing is ordered in period '%s'", row->period);
    }
    return period;
}

/* The candidates that a row names. */
static GPtrArray *candidates_of(const Operator *owner, const TimedRow *row, Faults *faults)
{
    g_autofree char *table = row->table ? names_fold(row->table) : NULL;
    g_autoptr(GPtrArray) tables = g_ptr_array_new();
    g_autoptr(GPtrArray) ids = g_ptr_array_new();
    g_autoptr(GPtrArray) assets = g_ptr_array_new();
    GPtrArray *named = g_ptr_array_new();
    for (guint i = 0; i < owner->assets->len; i++) {
        Asset *asset = owner->assets->pdata[i];
        if (asset->candidate == CANDIDATE_NO || !asset->id)
            continue;
        if (!g_ptr_array_find(tables, asset->table, NULL))
            g_ptr_array_add(tables, (char *)asset->table);
        if (table && !g_str_equal(asset->table, table))
            continue;
        g_ptr_array_add(ids, asset->id);
        g_ptr_array_add(assets, asset);
    }
    int meant = row->id ? names_find(row->id, ids) : -1;
    for (guint i = 0; i < ids->len; i++)
        if (!row->id || (meant >= 0 && g_str_equal(ids->pdata[i], ids->pdata[meant])))
            g_ptr_array_add(named, assets->pdata[i]);
    if (table && ids->len == 0) {
        g_autofree char *hint = names_hint_or_list(row->table, tables);
        COMPLAIN(row, "there is no candidate in a table '%s'%s", row->table, hint);
    } else if (row->id && named->len == 0) {
        g_autofree char *hint = names_hint(row->id, ids);
        COMPLAIN(row, "there is no candidate '%s'%s", row->id, hint);
    } else if (row->id && !table && named->len > 1) {
        COMPLAIN(row, "several tables have a candidate '%s', so the table must be given", row->id);
    }
    return named;
}

static void set_factor(Operator *owner, Asset *asset, int period, const TimedRow *row,
                       GHashTable *seen, Faults *faults)
{
    double *factors = g_hash_table_lookup(owner->timing->factors, asset);
    if (!factors) {
        factors = g_new(double, (guint)owner->study->period_count);
        for (int i = 0; i < owner->study->period_count; i++)
            factors[i] = 1;
        g_hash_table_insert(owner->timing->factors, asset, factors);
    }
    const TimedRow *earlier = g_hash_table_lookup(seen, &factors[period]);
    if (earlier)
        COMPLAIN(row, "line %d gives '%s' a factor for period '%s' already", earlier->origin.line,
                 asset->id, row->period);
    g_hash_table_insert(seen, &factors[period], (void *)row);
    factors[period] = row->value;
}

/* Rows for all candidates come first, then those for a table, then those for one candidate. */
static void read_factors(Operator *owner, const Table *table, Faults *faults)
{
    const TimedRow *rows = table_rows(table);
    for (int closeness = 0; closeness < 3; closeness++) {
        g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
        for (int i = 0; i < table_count(table) && !faults_are_full(faults); i++) {
            const TimedRow *row = &rows[i];
            if ((row->id ? 2 : row->table != NULL) != closeness)
                continue;
            int period = period_of(owner->study, row, faults);
            g_autoptr(GPtrArray) named = candidates_of(owner, row, faults);
            int before = faults_count(faults);
            for (guint k = 0; period >= 0 && k < named->len && faults_count(faults) == before; k++)
                set_factor(owner, named->pdata[k], period, row, seen, faults);
        }
    }
}

static void read_budgets(Operator *owner, const Table *table, Faults *faults)
{
    const TimedRow *rows = table_rows(table);
    for (int i = 0; i < table_count(table) && !faults_are_full(faults); i++) {
        const TimedRow *row = &rows[i];
        g_autoptr(GPtrArray) named = candidates_of(owner, row, faults);
        Budget budget = {.period = period_of(owner->study, row, faults), .limit = row->value};
        if (row->table && named->len > 0)
            budget.table = ((const Asset *)named->pdata[0])->table;
        g_array_append_val(owner->timing->budgets, budget);
    }
}

static void find_replaced(const Operator *owner, Asset *upgrade, Faults *faults)
{
    g_autoptr(GPtrArray) assets = g_ptr_array_new();
    g_autoptr(GPtrArray) ids = g_ptr_array_new();
    for (guint i = 0; i < owner->assets->len; i++) {
        const Asset *asset = owner->assets->pdata[i];
        if (!asset->id || !g_str_equal(asset->table, upgrade->table))
            continue;
        g_ptr_array_add(ids, asset->id);
        g_ptr_array_add(assets, (void *)asset);
    }
    int meant = names_find(upgrade->replaces, ids);
    upgrade->replaced = meant < 0 ? NULL : assets->pdata[meant];
    if (!upgrade->replaced) {
        g_autofree char *hint = names_hint(upgrade->replaces, ids);
        COMPLAIN(upgrade, "replaces: there is no '%s' in this table%s", upgrade->replaces, hint);
    } else if (upgrade->replaced->candidate != CANDIDATE_RETIRABLE) {
        COMPLAIN(upgrade, "replaces: '%s' must have candidate 'retirable'", upgrade->replaces);
    }
}

static void check_columns(const Operator *owner, Asset *asset, GHashTable *rivals, Faults *faults)
{
    if (asset->replaces && !asset_is_new(asset))
        COMPLAIN(asset, "replaces needs candidate 'yes' or 'sized'");
    else if (asset->replaces)
        find_replaced(owner, asset, faults);
    if (asset->exclusive && !asset_is_new(asset))
        COMPLAIN(asset, "exclusive needs candidate 'yes' or 'sized'");
    else if (asset->exclusive && g_hash_table_lookup(rivals, asset->exclusive) == asset)
        WARN(asset, "no other row has exclusive '%s', so it rules nothing out", asset->exclusive);
    if (asset->salvage != 0 && asset->candidate == CANDIDATE_NO)
        WARN(asset, "salvage counts only for a candidate");
    if (asset->depreciation_years > 0 && !asset_is_new(asset))
        COMPLAIN(asset, "depreciation_years needs candidate 'yes' or 'sized'");
    else if (asset->depreciation_years > 0 && !isnan(asset->life))
        COMPLAIN(asset,
                 "give life or depreciation_years, not both: an annuity already charges only "
                 "the years inside the study");
    if (isfinite(asset->max_units_a_year) && asset->candidate == CANDIDATE_NO)
        WARN(asset, "max_units_a_year counts only for a candidate");
    const Period *first = &owner->study->periods[0];
    if (asset_is_new(asset) && !owner->study->staged && timing_wears_out(asset, 0, first))
        WARN(asset, "service_years %g is less than period '%s', so it would never serve",
             asset->service_years, first->id);
}

void timing_prepare(Operator *owner, const Table *capex, const Table *budgets, Faults *faults)
{
    owner->timing = g_new(Timing, 1);
    *owner->timing = (Timing){g_array_new(FALSE, FALSE, sizeof(Budget)),
                              g_hash_table_new_full(NULL, NULL, NULL, g_free)};
    if (owner->study->period_count == 0)
        return;
    read_factors(owner, capex, faults);
    read_budgets(owner, budgets, faults);

    /* For each label, its only row, or NULL once it has several. */
    g_autoptr(GHashTable) rivals = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < owner->assets->len; i++) {
        Asset *asset = owner->assets->pdata[i];
        if (asset->exclusive)
            g_hash_table_insert(rivals, asset->exclusive,
                                g_hash_table_contains(rivals, asset->exclusive) ? NULL : asset);
    }
    for (guint i = 0; i < owner->assets->len && !faults_are_full(faults); i++)
        check_columns(owner, owner->assets->pdata[i], rivals, faults);
}

void timing_destroy(Timing *timing)
{
    if (!timing)
        return;
    g_array_unref(timing->budgets);
    g_hash_table_unref(timing->factors);
    g_free(timing);
}

double timing_capex(const Operator *owner, const Asset *asset, int period)
{
    const double *factors =
        owner->timing ? g_hash_table_lookup(owner->timing->factors, asset) : NULL;
    return factors ? asset->capex * factors[period] : asset->capex;
}

bool timing_wears_out(const Asset *asset, int start_year, const Period *period)
{
    return asset->service_years > 0 &&
           start_year + asset->service_years < period->start_year + period->years;
}
