#include "library/studies/days/time_series.h"

#include "common/input/folder.h"
#include "common/input/input_limits.h"
#include "common/input/number.h"
#include "common/input/sheets/delimited.h"
#include "common/input/text.h"
#include "common/study/numbers.h"
#include "library/studies/days/timestamp.h"

#include <math.h>

/* Clocks change by this hour of the night, and in one direction at most once in so many days. */
enum { HOURS = 24, HOUR = 60, DAY = HOURS * HOUR, LATEST_CHANGE = 4, DAYS_BETWEEN_CHANGES = 180 };

typedef struct {
    const Grid *grid;
    Faults *faults;
    TimeSeries *series;
    int first_row;
    GArray *minutes; /* gint64, for each row from the first on: since the start of the calendar */
    int step;        /* the minutes from one row to the next */
    int *rows;       /* for each step of the series: how many rows fall in it */
    int *lines;      /* the same: the line of one of them */
} Reader;

static int line_of(const Reader *reader, guint index)
{
    return grid_row(reader->grid, reader->first_row + (int)index)->line;
}

static gint64 minute_of(const Reader *reader, guint index)
{
    return g_array_index(reader->minutes, gint64, index);
}

/* The header is the row above the first that starts with a date. */
static bool read_header(Reader *reader)
{
    const Grid *grid = reader->grid;
    Timestamp stamp;
    int row = 0;
    while (row < (int)grid->rows->len &&
           !timestamp_parse(grid_cell(grid, row, 0), ORDER_DAY_FIRST, &stamp) &&
           !timestamp_parse(grid_cell(grid, row, 0), ORDER_MONTH_FIRST, &stamp))
        row++;
    reader->first_row = row;
    int width = row > 0 && row < (int)grid->rows->len ? grid_row(grid, row - 1)->count : 0;
    while (width > 0 && !*grid_cell(grid, row - 1, width - 1))
        width--;
    if (width < 2)
        faults_add(reader->faults, grid->file, 0,
                   "needs a header, and below it rows of a timestamp such as '2024-03-31 14:00' "
                   "and a number for each series");
    GPtrArray *names = reader->series->names;
    for (int column = 1; column < width; column++) {
        const char *name = grid_cell(grid, row - 1, column);
        if (!*name || g_ptr_array_find_with_equal_func(names, name, g_str_equal, NULL))
            faults_add(reader->faults, grid->file, grid_row(grid, row - 1)->line,
                       "column %d needs a name of its own", column + 1);
        g_ptr_array_add(names, g_strdup(name));
    }
    return width >= 2;
}

static bool read_stamps(Reader *reader)
{
    const Grid *grid = reader->grid;
    DateOrder order = ORDER_UNKNOWN;
    for (int row = reader->first_row; row < (int)grid->rows->len && !order; row++)
        order = timestamp_order(grid_cell(grid, row, 0));
    for (int row = reader->first_row; row < (int)grid->rows->len; row++) {
        Timestamp stamp;
        if (!timestamp_parse(grid_cell(grid, row, 0), order, &stamp)) {
            faults_add(reader->faults, grid->file, grid_row(grid, row)->line,
                       "'%s' is no timestamp, or its day and month cannot be told apart; write it "
                       "like '2024-03-31 14:00'",
                       grid_cell(grid, row, 0));
            return false;
        }
        gint64 minute = (gint64)stamp.day * DAY + stamp.minute;
        g_array_append_val(reader->minutes, minute);
    }
    return true;
}

/* Finds the step and the days. Stamps that run from the end of a day's first step to the end of its
 * last mark the ends of their steps. */
static bool lay_out(Reader *reader)
{
    gint64 first = minute_of(reader, 0);
    gint64 last = first;
    gint64 step = DAY;
    for (guint i = 1; i < reader->minutes->len; i++) {
        gint64 apart = ABS(minute_of(reader, i) - minute_of(reader, i - 1));
        step = apart > 0 ? MIN(step, apart) : step;
        first = MIN(first, minute_of(reader, i));
        last = MAX(last, minute_of(reader, i));
    }
    /* Days that start at a fixed time in one zone are 23 hours apart once a year in another. */
    reader->step = step >= DAY - HOUR ? DAY : (int)step;
    int shift = first % DAY == reader->step && last % DAY == 0 ? reader->step : 0;
    for (guint i = 0; i < reader->minutes->len; i++)
        g_array_index(reader->minutes, gint64, i) -= shift;
    TimeSeries *series = reader->series;
    series->first_day = (int)((first - shift) / DAY);
    series->days = (int)((last - shift) / DAY) - series->first_day + 1;
    series->steps = reader->step == DAY ? 1 : HOURS;
    if (shift > 0)
        faults_warn(reader->faults, series->file, line_of(reader, 0),
                    "the times are taken as the ends of their steps");
    if (reader->step != DAY && HOUR % reader->step != 0)
        faults_add(
            reader->faults, series->file, 0,
            "its rows are %d minutes apart, and must be a day, an hour or an even part of one",
            reader->step);
    else if (series->days > MOST_DAYS)
        faults_add(reader->faults, series->file, 0, "it spans %d days, over the limit of %d",
                   series->days, MOST_DAYS);
    else
        return true;
    return false;
}

static DecimalMark mark_of(const Reader *reader)
{
    const Grid *grid = reader->grid;
    unsigned marks = MARK_NONE;
    for (int row = reader->first_row; row < (int)grid->rows->len; row++)
        for (int column = 1; column < grid_row(grid, row)->count; column++)
            if (!grid_is_number(grid, row, column))
                marks |= number_mark(grid_cell(grid, row, column));
    return (DecimalMark)marks;
}

static bool is_blank(const Reader *reader, int row)
{
    bool blank = true;
    for (int column = 1; column < grid_row(reader->grid, row)->count; column++)
        blank = blank && !*grid_cell(reader->grid, row, column);
    return blank;
}

/* Some exports keep a row without numbers for the hour that the clock skips. */
static void add_row(const Reader *reader, guint index, DecimalMark mark)
{
    TimeSeries *series = reader->series;
    int row = reader->first_row + (int)index;
    int width = (int)series->names->len;
    if (is_blank(reader, row))
        return;
    int place =
        (int)((minute_of(reader, index) - (gint64)series->first_day * DAY) * series->steps / DAY);
    reader->rows[place]++;
    reader->lines[place] = line_of(reader, index);
    for (int column = 0; column + 1 < MAX(grid_row(reader->grid, row)->count, width + 1);
         column++) {
        const char *text = grid_cell(reader->grid, row, column + 1);
        Number number = number_parse(text, grid_mark(reader->grid, row, column + 1, mark));
        if (column >= width && *text)
            faults_add(reader->faults, series->file, reader->lines[place],
                       "'%s' stands in a column without a name", text);
        else if (column < width && (number.state != NUMBER_VALID ||
                                    !(number.value >= 0 && number.value < LARGEST_NUMBER)))
            faults_add(reader->faults, series->file, reader->lines[place],
                       "%s: '%s' is not plainly a number of 0 or more",
                       (const char *)series->names->pdata[column], text);
        else if (column < width)
            ROW(series->values, place, width)[column] += number.value;
    }
}

/* Whether a step with no rows, or with twice as many as are due, can be a change of the clock.
 * `changed` has the day of the last change in each direction. */
static bool is_clock_change(const Reader *reader, int place, int due, int changed[2])
{
    const TimeSeries *series = reader->series;
    int hour = place % series->steps;
    int rows = reader->rows[place];
    bool inside = place > 0 && place + 1 < series->days * series->steps;
    int *last = &changed[rows > 0];
    if (series->steps != HOURS || (hour > LATEST_CHANGE && hour < HOURS - 1) || !inside ||
        (rows != 0 && rows != 2 * due) || reader->rows[place + 1] == 0 ||
        place / HOURS - *last < DAYS_BETWEEN_CHANGES)
        return false;
    *last = place / HOURS;
    return true;
}

static char *name_of(const TimeSeries *series, int place)
{
    g_autofree char *date = timestamp_date(series->first_day + place / series->steps);
    return series->steps == 1 ? g_strdup(date) : g_strdup_printf("%s %02d:00", date, place % HOURS);
}

static void check_steps(const Reader *reader)
{
    const TimeSeries *series = reader->series;
    int due = MAX(HOUR / reader->step, 1);
    int changed[2] = {-DAYS_BETWEEN_CHANGES, -DAYS_BETWEEN_CHANGES};
    int line = line_of(reader, 0);
    for (int place = 0; place < series->days * series->steps; place++) {
        int rows = reader->rows[place];
        line = rows > 0 ? reader->lines[place] : line;
        if (rows == due || (rows == 0 && place > 0 && reader->rows[place - 1] == 0))
            continue;
        g_autofree char *name = name_of(series, place);
        if (is_clock_change(reader, place, due, changed))
            faults_warn(reader->faults, series->file, line,
                        "%s is taken as a change of the clock, and %s", name,
                        rows ? "its two hours are averaged" : "is interpolated");
        else if (rows == 0)
            faults_add(reader->faults, series->file, line,
                       "a gap starts at %s; the file must cover whole days", name);
        else
            faults_add(reader->faults, series->file, line, "%s has %d row%s, not %d", name, rows,
                       rows == 1 ? "" : "s", due);
    }
}

static void take_means(const Reader *reader)
{
    const TimeSeries *series = reader->series;
    int width = (int)series->names->len;
    int places = series->days * series->steps;
    for (int place = 0; place < places; place++)
        for (int column = 0; column < width; column++)
            ROW(series->values, place, width)[column] /= MAX(reader->rows[place], 1);
    for (int place = 1; place + 1 < places; place++)
        for (int side = -1; side <= 1 && reader->rows[place] == 0; side += 2)
            numbers_add(ROW(series->values, place, width), 0.5,
                        ROW(series->values, place + side, width), width);
}

/* The delimiter is the one that follows the first timestamp. */
static Grid *read_grid(const char *file, Faults *faults)
{
    g_autofree char *name = g_ascii_strdown(file, -1);
    if (g_str_has_suffix(name, ".xlsx"))
        return file_read_grid(&(TableSpec){.name = "series"}, file, faults);
    g_autofree char *text = text_read_within(file, MOST_FILE_BYTES, NULL, faults);
    if (!text)
        return NULL;
    g_autoptr(GRegex) row =
        g_regex_new("^\"?[0-9]+[-/.][^,;\t|\n]*([,;\t|])", G_REGEX_MULTILINE, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    int place = -1;
    if (g_regex_match(row, text, 0, &match))
        g_match_info_fetch_pos(match, 1, &place, NULL);
    return delimited_split(text, file, *(place < 0 ? "," : &text[place]), faults);
}

TimeSeries *time_series_read(const char *file, Faults *faults)
{
    int before = faults_count(faults);
    g_autoptr(Grid) grid = read_grid(file, faults);
    g_autoptr(TimeSeries) series = g_new(TimeSeries, 1);
    *series = (TimeSeries){.file = file, .names = g_ptr_array_new_with_free_func(g_free)};
    g_autoptr(GArray) minutes = g_array_new(FALSE, FALSE, sizeof(gint64));
    Reader reader = {grid, faults, series, .minutes = minutes};
    if (!grid || !read_header(&reader) || !read_stamps(&reader) || !lay_out(&reader))
        return NULL;
    int places = series->days * series->steps;
    g_autofree int *rows = reader.rows = g_new0(int, (gsize)places);
    g_autofree int *lines = reader.lines = g_new0(int, (gsize)places);
    series->values = numbers_new(places * (int)series->names->len);
    DecimalMark mark = mark_of(&reader);
    for (guint i = 0; i < minutes->len; i++)
        add_row(&reader, i, mark);
    check_steps(&reader);
    take_means(&reader);
    return faults_count(faults) == before ? g_steal_pointer(&series) : NULL;
}

void time_series_destroy(TimeSeries *series)
{
    if (!series)
        return;
    g_ptr_array_unref(series->names);
    g_free(series->values);
    g_free(series);
}

double time_series_at(const TimeSeries *series, int day, int step, guint column)
{
    return ROW(series->values, day * series->steps + step, series->names->len)[column];
}

void time_series_per_peak(TimeSeries *series)
{
    guint width = series->names->len;
    for (guint column = 0; column < width; column++) {
        double peak = 0;
        for (int place = 0; place < series->days * series->steps; place++)
            peak = fmax(peak, ROW(series->values, place, width)[column]);
        for (int place = 0; peak > 0 && place < series->days * series->steps; place++)
            ROW(series->values, place, width)[column] /= peak;
    }
}
