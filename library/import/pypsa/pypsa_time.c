/* Snapshots as days and blocks. Where nothing ties one snapshot to the next they are cut into days.
 * Otherwise they are the blocks of one day, which has the weight of them all. */
#include "common/input/input_limits.h"
#include "library/import/pypsa/pypsa_parts.h"

static bool has_sequence(const Pypsa *import)
{
    Components *generators = pypsa_components(import->folder, "generators");
    bool tied = pypsa_count(pypsa_components(import->folder, "storage_units")) > 0 ||
                pypsa_count(pypsa_components(import->folder, "stores")) > 0;
    for (int row = 0; row < pypsa_count(generators) && !tied; row++) {
        Item item = pypsa_item(generators, row);
        tied = !isnan(pypsa_values(item, "ramp_limit_up", NAN).low) ||
               pypsa_number(item, "start_up_cost", 0) != 0;
    }
    return tied;
}

static double weight_of(const Pypsa *import, Item item, const char *column)
{
    double weight = pypsa_number(item, column, pypsa_number(item, "weightings", 1));
    if (weight > 0)
        return weight;
    faults_add(import->faults, item.origin.file, item.origin.line,
               "%s: a weighting must be above 0", column);
    return 1;
}

static double common_ratio(double so_far, double ratio, int snapshot)
{
    return snapshot == 0 || fabs(ratio - so_far) <= 1e-9 * ratio ? ratio : NAN;
}

static void read_snapshot(Pypsa *import, Item item)
{
    Snapshot *snapshot = &import->snapshots[item.row];
    const char *period = pypsa_text(item, "period", "");
    g_autofree char *name =
        g_strconcat(period, *period ? " " : "",
                    pypsa_text(item, "snapshot", pypsa_text(item, "timestep", item.id)), NULL);
    if (*period)
        pypsa_lose(import, item, "investment periods, with their weightings and lifetimes");
    snapshot->name = g_string_chunk_insert(import->texts, name);
    snapshot->weight = weight_of(import, item, "objective");
    snapshot->duration = weight_of(import, item, "stores");
    import->store_ratio =
        common_ratio(import->store_ratio, snapshot->duration / snapshot->weight, item.row);
    import->generator_ratio =
        common_ratio(import->generator_ratio,
                     weight_of(import, item, "generators") / snapshot->weight, item.row);
}

static void add_day(Pypsa *import, int number, int first, int end, double weight)
{
    Components *table = pypsa_components(import->folder, "snapshots");
    g_autofree char *id = g_strdup_printf("d%d", number);
    const char *day = g_string_chunk_insert(import->texts, id);
    draft_day(import->draft, day, weight / 24);
    import->hours += weight;
    for (int i = first; i < end; i++) {
        Snapshot *snapshot = &import->snapshots[i];
        snapshot->day = day;
        Origin at = pypsa_count(table) > 0 ? pypsa_item(table, i).origin : (Origin){0};
        DraftRow *block = draft_row(import->draft, "electricity/profile", at);
        draft_text(block, "day", "%s", day);
        draft_text(block, "block", "%s", snapshot->name);
        double hours = 24 * snapshot->weight / weight;
        draft_number(block, "hours", hours);
        pypsa_set(block, "duration", snapshot->duration, hours);
    }
}

void pypsa_add_snapshots(Pypsa *import)
{
    Components *table = pypsa_components(import->folder, "snapshots");
    import->count = pypsa_snapshot_count(import->folder);
    import->snapshots = g_new(Snapshot, (gsize)import->count);
    import->snapshots[0] = (Snapshot){NULL, "now", 1, 1};
    import->store_ratio = import->generator_ratio = 1;
    for (int row = 0; row < pypsa_count(table); row++)
        read_snapshot(import, pypsa_item(table, row));

    int least = has_sequence(import) ? import->count : (import->count - 1) / MOST_DAYS + 1;
    double weight = 0;
    for (int first = 0, end = 1, days = 0; end <= import->count; end++) {
        weight += import->snapshots[end - 1].weight;
        if (end < import->count && (end - first < least || weight < 24 - 1e-9))
            continue;
        add_day(import, ++days, first, end, weight);
        first = end;
        weight = 0;
    }
}

static DraftRow *series_row(Pypsa *import, Item item, const char *name, double factor)
{
    DraftRow *row = draft_row(import->draft, "electricity/series", item.origin);
    draft_text(row, "series", "%s", name);
    draft_number(row, "factor", factor);
    import->series_rows++;
    return row;
}

/* One row stands for all blocks in which the factor is 0. */
static void write_series(Pypsa *import, Item item, const char *name, const double *factors)
{
    draft_table(import->draft, "electricity/series", "series,day,block,factor");
    bool has_zero = false;
    for (int i = 0; i < import->count; i++) {
        if (factors[i] == 0 && !has_zero)
            series_row(import, item, name, 0);
        has_zero |= factors[i] == 0;
        if (factors[i] == 0)
            continue;
        DraftRow *row = series_row(import, item, name, factors[i]);
        draft_text(row, "day", "%s", import->snapshots[i].day);
        draft_text(row, "block", "%s", import->snapshots[i].name);
    }
    if (import->series_rows > MOST_ROWS)
        faults_add(import->faults, item.origin.file, item.origin.line,
                   "with '%s', the series pass the limit of %d rows in a table; export fewer "
                   "snapshots",
                   item.id, MOST_ROWS);
}

void pypsa_set_series(Pypsa *import, DraftRow *row, const char *column, Item item,
                      const char *attribute, Values values, double unit)
{
    if (!values.each || unit == 0 || import->series_rows > MOST_ROWS)
        return;
    double *factors = g_new(double, (gsize)import->count);
    for (int i = 0; i < import->count; i++)
        factors[i] = fmax(values.each[i] / unit, 0);
    g_autoptr(GBytes) key = g_bytes_new_take(factors, (gsize)import->count * sizeof *factors);
    char *name = g_hash_table_lookup(import->series, key);
    if (!name) {
        name = g_strconcat(item.id, " ", attribute, NULL);
        g_hash_table_insert(import->series, g_bytes_ref(key), name);
        write_series(import, item, name, factors);
    }
    draft_text(row, column, "%s", name);
}
