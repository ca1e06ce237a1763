#include "electricity_agent/series.h"

#include "common/input/names.h"
#include "electricity_agent/demand.h"

/* Series × periods × rows of the profile. */
static const double most_factors = 2e7;

typedef struct {
    Origin origin;
    char *series;
    char *period;
    char *day;
    char *block;
    double factor;
} SeriesRow;

struct Series {
    int profile_rows;
    double factors[]; /* [period * profile_rows + row] */
};

const TableSpec series_table = {
    .name = "series",
    .help = "Named factors that other tables refer to. A series must cover every block of every "
            "period; where its rows overlap, the one with fewer blanks counts.",
    .row_size = sizeof(SeriesRow),
    .optional = true,
    .fields =
        (const Field[]){
            {"series", FIELD_TEXT, offsetof(SeriesRow, series), .required = true,
             .help = "The series' name."},
            {"period", FIELD_TEXT, offsetof(SeriesRow, period), .help = "Blank: every period."},
            {"day", FIELD_TEXT, offsetof(SeriesRow, day), .help = "Blank: every day."},
            {"block", FIELD_TEXT, offsetof(SeriesRow, block), .help = "Blank: every block."},
            {"factor", FIELD_NUMBER, offsetof(SeriesRow, factor), .required = true,
             .range = RANGE_NON_NEGATIVE, .multiplies = true, .help = "The factor there."},
            {0},
        },
};

/* The rows of the profile from `first` up to, but without, `end`. */
typedef struct {
    int first;
    int end;
} Span;

/* A series while its rows are being laid over the periods and blocks. */
typedef struct {
    const PowerSystem *system;
    Faults *faults;
    int profile_rows;
    const SeriesRow **source; /* laid out like the factors; NULL where no row applies yet */
    const Span *days;         /* for each day: where its blocks lie */
} Cover;

static int detail_of(const SeriesRow *row)
{
    return (row->period != NULL) + (row->day != NULL) + (row->block != NULL);
}

static int most_detailed_first(const void *left, const void *right)
{
    return detail_of(*(const SeriesRow *const *)right) - detail_of(*(const SeriesRow *const *)left);
}

static bool applies(const SeriesRow *row, int day, const LoadBlock *block)
{
    return (!row->day || block->day == day) &&
           (!row->block || g_strcmp0(row->block, block->name) == 0);
}

static void lay_row(const Cover *cover, const SeriesRow *row)
{
    const Study *study = cover->system->base.study;
    const LoadBlock *blocks = table_rows(cover->system->profile);
    Origin at = row->origin;
    int first = study_resolve_period(study, row->period, at, cover->faults);
    int day = study_resolve_day(study, row->day, at, cover->faults);
    if ((row->period && first < 0) || (row->day && day < 0))
        return;
    int last = row->period ? first : study->period_count - 1;
    const SeriesRow *rival = NULL;
    bool found = false;
    Span span = row->day ? cover->days[day] : (Span){0, cover->profile_rows};
    if (row->day && row->block) {
        int only = demand_find_block(cover->system, day, row->block);
        span = (Span){MAX(only, 0), only + 1};
    }
    for (int i = span.first; i < span.end; i++) {
        if (!applies(row, day, &blocks[i]))
            continue;
        found = true;
        for (int period = MAX(first, 0); period <= last; period++) {
            const SeriesRow **source = &cover->source[period * cover->profile_rows + i];
            if (!*source)
                *source = row;
            else if (detail_of(*source) == detail_of(row))
                rival = *source;
        }
    }
    if (!found && row->block)
        faults_add(cover->faults, at.file, at.line,
                   "block: unknown id '%s': the profile has no such block%s", row->block,
                   row->day ? " on that day" : "");
    if (rival)
        faults_add(cover->faults, at.file, at.line,
                   "series '%s': this row and line %d give a factor for the same block",
                   row->series, rival->origin.line);
}

/* `rows` are those of one series. */
static Series *series_of(const PowerSystem *system, GPtrArray *rows, Faults *faults)
{
    const Study *study = system->base.study;
    const SeriesRow *first = rows->pdata[0];
    int width = table_count(system->profile);
    int count = study->period_count * width;
    g_autofree const SeriesRow **source = g_new0(const SeriesRow *, (size_t)count);
    int earlier_faults = faults_count(faults);
    const LoadBlock *blocks = table_rows(system->profile);
    g_autofree Span *days = g_new0(Span, (size_t)study->day_count + 1);
    for (int i = 0; i < width; i++) {
        int day = blocks[i].day;
        if (day >= 0)
            days[day] = (Span){days[day].end > 0 ? days[day].first : i, i + 1};
    }
    g_ptr_array_sort(rows, most_detailed_first);
    for (guint i = 0; i < rows->len; i++)
        lay_row(&(Cover){system, faults, width, source, days}, rows->pdata[i]);

    Series *series = g_malloc(sizeof *series + (size_t)count * sizeof(double));
    series->profile_rows = width;
    for (int i = 0; i < count; i++) {
        series->factors[i] = source[i] ? source[i]->factor : 1;
        const LoadBlock *block = &blocks[i % width];
        if (!source[i] && block->day >= 0 && *block->name && faults_count(faults) == earlier_faults)
            faults_add(faults, first->origin.file, first->origin.line,
                       "series '%s' has no factor for period '%s', day '%s', block '%s'",
                       first->series, study->periods[i / width].id, block->day_id, block->name);
    }
    return series;
}

static void group_free(void *rows)
{
    g_ptr_array_unref(rows);
}

void series_read(PowerSystem *system, const char *folder, Faults *faults)
{
    Table *table = table_read(&series_table, folder, &system->base.notation, faults);
    SeriesRow *rows = table_rows(table);
    g_autoptr(GHashTable) groups = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, group_free);
    g_autoptr(GHashTable) blocks = g_hash_table_new(g_str_hash, g_str_equal);
    for (int i = 0; i < table_count(system->profile); i++)
        g_hash_table_add(blocks, ((LoadBlock *)table_rows(system->profile))[i].name);
    for (int i = 0; i < table_count(table); i++) {
        if (!*rows[i].series)
            continue;
        names_respell(&rows[i].block, blocks);
        if (!g_hash_table_contains(groups, rows[i].series))
            g_hash_table_insert(groups, rows[i].series, g_ptr_array_new());
        g_ptr_array_add(g_hash_table_lookup(groups, rows[i].series), &rows[i]);
    }
    double factors = (double)g_hash_table_size(groups) * system->base.study->period_count *
                     table_count(system->profile);
    if (factors > most_factors)
        faults_add(faults, table_file(table), 0,
                   "series × periods × blocks come to %.0f factors, and the limit is %.0f", factors,
                   most_factors);
    system->series = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    GHashTableIter each;
    g_hash_table_iter_init(&each, groups);
    for (void *name = NULL, *group = NULL; g_hash_table_iter_next(&each, &name, &group);)
        g_hash_table_insert(system->series, g_strdup(name),
                            factors > most_factors ? NULL : series_of(system, group, faults));
    table_destroy(table);
}

const Series *series_resolve(const PowerSystem *system, const char *name, Origin origin,
                             const char *column, Faults *faults)
{
    if (!name)
        return NULL;
    const char *known = names_find_key(name, system->series);
    if (known)
        return g_hash_table_lookup(system->series, known);
    g_autofree char *hint =
        faults_are_full(faults) ? g_strdup("") : names_hint_of_keys(name, system->series);
    faults_add(faults, origin.file, origin.line,
               "%s: unknown id '%s': series.csv has no such series%s", column, name, hint);
    return NULL;
}

double series_at(const Series *series, int period, int profile_row)
{
    return series ? series->factors[period * series->profile_rows + profile_row] : 1;
}

double series_yearly_mean(const PowerSystem *system, const Series *series, int period)
{
    double sum = 0;
    double hours = 0;
    for (int row = 0; series && row < series->profile_rows; row++) {
        sum += demand_yearly_hours(system, row) * series_at(series, period, row);
        hours += demand_yearly_hours(system, row);
    }
    return hours > 0 ? sum / hours : 1;
}
