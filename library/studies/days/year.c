#include "library/studies/days/year.h"

#include "common/input/document.h"
#include "common/input/names.h"
#include "library/case/case_copy.h"
#include "library/studies/days/timestamp.h"

#include <math.h>

enum { LONGEST_YEAR = 366, USUAL_YEAR = 365, HOURS = 24 };

/* The column that becomes the profile's factor. */
static const char DEMAND[] = "demand";

typedef struct {
    const TimeSeries *series;
    Role role;
    GPtrArray *days; /* their ids */
    GPtrArray *blocks;
    Faults *faults;
} Year;

static const char *column_name(const Year *year, guint column)
{
    return year->series->names->pdata[column];
}

static bool is_demand(const Year *year, guint column)
{
    return g_ascii_strcasecmp(column_name(year, column), DEMAND) == 0;
}

/* The count of columns if there is none. */
static guint demand_column(const Year *year)
{
    guint column = 0;
    while (column < year->series->names->len && !is_demand(year, column))
        column++;
    return column;
}

static void *add_row(const Year *year, const TableSpec *spec, GArray *rows, int day, double factor)
{
    g_array_set_size(rows, rows->len + 1);
    void *row = rows->data + (rows->len - 1) * spec->row_size;
    *(char **)case_copy_cell(spec, row, "day") = year->days->pdata[day];
    *(double *)case_copy_cell(spec, row, "factor") = factor;
    return row;
}

static void set_text_cell(const TableSpec *spec, void *row, const char *column, const char *text)
{
    *(const char **)case_copy_cell(spec, row, column) = text;
}

static void add_blocks(const Year *year, const TableSpec *spec, GArray *rows)
{
    const TimeSeries *series = year->series;
    guint demand = demand_column(year);
    for (int day = 0; day < series->days; day++) {
        for (int step = 0; step < series->steps; step++) {
            void *row = add_row(
                year, spec, rows, day,
                demand < series->names->len ? time_series_at(series, day, step, demand) : 1);
            set_text_cell(spec, row, "block", year->blocks->pdata[step]);
            *(double *)case_copy_cell(spec, row, "hours") = (double)HOURS / series->steps;
            *(double *)case_copy_cell(spec, row, "duration") = NAN;
        }
    }
}

/* Rows that name no day or block stay, unless the file has their series. */
static void keep_series(const Year *year, const TableSpec *spec, const Table *table, GArray *rows)
{
    g_autoptr(GHashTable) told = g_hash_table_new(g_str_hash, g_str_equal);
    for (int i = 0; i < table_count(table); i++) {
        const Origin *row =
            (const void *)((const char *)table_rows(table) + (size_t)i * spec->row_size);
        char *name = *(char **)case_copy_cell(spec, row, "series");
        if (names_find(name, year->series->names) >= 0)
            continue;
        if (!*(char **)case_copy_cell(spec, row, "day") &&
            !*(char **)case_copy_cell(spec, row, "block"))
            g_array_append_vals(rows, row, 1);
        else if (g_hash_table_add(told, name))
            faults_add(year->faults, row->file, row->line,
                       "series '%s' goes by the old days or blocks, so %s needs a column for it",
                       name, year->series->file);
    }
}

static void add_series(const Year *year, const TableSpec *spec, GArray *rows)
{
    const TimeSeries *series = year->series;
    for (guint column = 0; column < series->names->len; column++) {
        for (int place = 0; !is_demand(year, column) && place < series->days * series->steps;
             place++) {
            int day = place / series->steps;
            int step = place % series->steps;
            void *row = add_row(year, spec, rows, day, time_series_at(series, day, step, column));
            set_text_cell(spec, row, "series", column_name(year, column));
            set_text_cell(spec, row, "block", year->blocks->pdata[step]);
        }
    }
}

static void add_gas_days(const Year *year, const TableSpec *spec, GArray *rows)
{
    const TimeSeries *series = year->series;
    for (int day = 0; day < series->days; day++) {
        bool general = false;
        for (guint column = 0; column < series->names->len; column++) {
            double sum = 0;
            for (int step = 0; step < series->steps; step++)
                sum += time_series_at(series, day, step, column);
            void *row = add_row(year, spec, rows, day, sum / series->steps);
            set_text_cell(spec, row, "node",
                          is_demand(year, column) ? NULL : column_name(year, column));
            general |= is_demand(year, column);
        }
        if (!general)
            add_row(year, spec, rows, day, 1);
    }
}

static GArray *rows_of_year(const TableSpec *spec, const Table *table, const void *context)
{
    const Year *year = context;
    GArray *rows = g_array_new(FALSE, TRUE, (guint)spec->row_size);
    if (g_str_equal(spec->name, "profile")) {
        (year->role == ROLE_GAS ? add_gas_days : add_blocks)(year, spec, rows);
    } else if (g_str_equal(spec->name, "series")) {
        keep_series(year, spec, table, rows);
        add_series(year, spec, rows);
    } else if (!g_str_equal(spec->name, "sequence")) { /* the dates are their own sequence */
        g_array_append_vals(rows, table_rows(table), (guint)table_count(table));
    }
    return rows;
}

/* The operator cannot be read before it has a profile, so its code page is looked up here. */
static char *encoding_of(const char *folder)
{
    g_autofree char *file = g_build_filename(folder, "operator.yaml", NULL);
    g_autoptr(Faults) ignored = faults_new();
    g_autoptr(Document) document = document_read(file, ignored);
    const yaml_node_t *node =
        document ? document_member(document, document_root(document), "encoding") : NULL;
    return node && !node_is_null(node) ? g_strdup(node_text(node)) : NULL;
}

static bool write_operator(const Year *year, const Study *study, const char *folder,
                           const char *target, GError **error)
{
    if (demand_column(year) == year->series->names->len)
        faults_warn(year->faults, year->series->file, 0,
                    "no column is headed '%s', so any demand without a column of its own is the "
                    "same all year",
                    DEMAND);
    OperatorCopy copy = {year->role, study->notation, rows_of_year, year, year->faults};
    g_autofree char *encoding = copy.notation.encoding = encoding_of(folder);
    copy.notation.demand_is_gas = year->role == ROLE_GAS;
    return case_copy_operator(&copy, folder, target, error);
}

/* Several years stand for one. */
static bool write_study(const Year *year, const char *file, const char *target, GError **error)
{
    int days = (int)year->days->len;
    char count[G_ASCII_DTOSTR_BUF_SIZE];
    g_ascii_formatd(count, sizeof count, "%.9g",
                    days > LONGEST_YEAR ? (double)USUAL_YEAR / days : 1);
    g_autoptr(GPtrArray) entries = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    for (int day = 0; day < days; day++)
        g_ptr_array_add(entries,
                        g_strdupv((char *[]){year->days->pdata[day], "count", count, NULL}));
    return case_copy_study(file, "days", entries, target, error);
}

static void check_span(const YearSource *source, const TimeSeries *first, Faults *faults)
{
    const TimeSeries *gas = source->series[ROLE_GAS];
    g_autofree char *date = timestamp_date(first->first_day);
    if (gas && (gas->first_day != first->first_day || gas->days != first->days))
        faults_add(faults, gas->file, 0, "it must cover the same days as %s: %d from %s",
                   first->file, first->days, date);
    if (first->days < USUAL_YEAR - 1)
        faults_warn(faults, first->file, 0, "it has %d days, so the case's year has no more",
                    first->days);
    else if (first->days > LONGEST_YEAR)
        faults_warn(faults, first->file, 0, "it has %d days, which together stand for one year",
                    first->days);
}

bool year_write(const YearSource *source, const char *target, Faults *faults, GError **error)
{
    int before = faults_count(faults);
    const TimeSeries *first =
        source->series[source->series[ROLE_ELECTRICITY] ? ROLE_ELECTRICITY : ROLE_GAS];
    check_span(source, first, faults);
    g_autoptr(Document) stated = document_read(source->study_file, faults);
    const yaml_node_t *events =
        stated ? document_member(stated, document_root(stated), "events") : NULL;
    if (events && events->type == YAML_SEQUENCE_NODE &&
        events->data.sequence.items.top > events->data.sequence.items.start)
        faults_add(faults, source->study_file, document_origin(stated, events).line,
                   "events: choose the days first, and add the events afterwards");
    if (faults_count(faults) > before)
        return true;
    g_autoptr(Study) study = study_read(
        source->study_file, (const char *[]){"study.days=[{id: d, count: 1}]", NULL}, faults);
    g_autoptr(GPtrArray) days = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) blocks = g_ptr_array_new_with_free_func(g_free);
    for (int day = 0; day < first->days; day++)
        g_ptr_array_add(days, timestamp_date(first->first_day + day));
    for (int hour = 0; hour < HOURS; hour++)
        g_ptr_array_add(blocks, g_strdup_printf("h%02d", hour));
    Year year = {.days = days, .blocks = blocks, .faults = faults};
    for (; year.role < (Role)OPERATOR_COUNT && faults_count(faults) == before; year.role++) {
        year.series = source->series[year.role];
        if (year.series && !write_operator(&year, study, source->folders[year.role], target, error))
            return false;
    }
    return faults_count(faults) > before || write_study(&year, source->study_file, target, error);
}
