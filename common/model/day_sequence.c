#include "common/model/day_sequence.h"

#include "common/input/input_limits.h"
#include "common/study/numbers.h"

typedef struct {
    Origin origin;
    char *day;
    double days;
} SequenceRow;

const TableSpec day_sequence_table = {
    .name = "sequence",
    .help = "The year in order, for stores that carry energy from day to day. Absent: each day of "
            "study.yaml in turn, `count` times in a row.",
    .row_size = sizeof(SequenceRow),
    .optional = true,
    .fields =
        (const Field[]){
            {"day", FIELD_TEXT, offsetof(SequenceRow, day), .required = true,
             .help = "The representative day that stands for this part of the year."},
            {"days", FIELD_NUMBER, offsetof(SequenceRow, days), .fallback = "1",
             .range = RANGE_POSITIVE, .unit = "days",
             .help = "The length of the part. A day's parts are scaled to add up to its `count`."},
            {0},
        },
};

static void append_run(GArray *runs, DayRun run)
{
    DayRun *last = runs->len > 0 ? &g_array_index(runs, DayRun, runs->len - 1) : NULL;
    if (last && last->day == run.day)
        last->length += run.length;
    else
        g_array_append_val(runs, run);
}

void day_sequence_read(Operator *owner, const char *folder, Faults *faults)
{
    const Study *study = owner->study;
    g_autoptr(Table) table = table_read(&day_sequence_table, folder, &owner->notation, faults);
    const SequenceRow *rows = table_rows(table);
    if (table_count(table) > MOST_DAYS)
        faults_add(faults, table_file(table), 0, "over the limit of %d rows", MOST_DAYS);
    if (table_count(table) == 0 || table_count(table) > MOST_DAYS)
        return;
    owner->sequence = g_array_new(FALSE, FALSE, sizeof(DayRun));
    g_autofree double *totals = numbers_new(study->day_count);
    for (int i = 0; i < table_count(table); i++) {
        int day = study_resolve_day(study, rows[i].day, rows[i].origin, faults);
        if (day < 0)
            continue;
        append_run(owner->sequence, (DayRun){day, rows[i].days});
        totals[day] += rows[i].days;
    }
    for (int day = 0; day < study->day_count; day++)
        if (totals[day] == 0 && !study->days[day].event)
            faults_add(faults, table_file(table), 1, "day '%s' has no place in the sequence",
                       study->days[day].id);
    for (guint i = 0; i < owner->sequence->len; i++) {
        DayRun *run = &g_array_index(owner->sequence, DayRun, i);
        run->length *= study->days[run->day].count / totals[run->day];
    }
}

GArray *day_sequence_runs(const Operator *owner)
{
    const Study *study = owner->study;
    GArray *runs =
        owner->sequence ? g_array_copy(owner->sequence) : g_array_new(FALSE, FALSE, sizeof(DayRun));
    for (int day = 0; day < study->day_count; day++) {
        DayRun run = {day, study->days[day].count};
        guint place = runs->len;
        const Event *event = study->days[day].event;
        /* An event follows its day, or that day's event before it, as in `study->days`. */
        while (event && place > 0 && g_array_index(runs, DayRun, place - 1).day != day - 1)
            place--;
        if (event || !owner->sequence)
            g_array_insert_val(runs, place, run);
    }
    for (guint i = runs->len; i-- > 0;)
        if (g_array_index(runs, DayRun, i).length == 0)
            g_array_remove_index(runs, i);
    return runs;
}

bool day_sequence_write(const Operator *owner, const int *stands_for, const char *folder,
                        GError **error)
{
    g_autoptr(GArray) runs = day_sequence_runs(owner);
    g_autofree SequenceRow *rows = g_new0(SequenceRow, runs->len);
    for (guint i = 0; i < runs->len; i++) {
        DayRun run = g_array_index(runs, DayRun, i);
        rows[i].day = owner->study->days[stands_for[run.day]].id;
        rows[i].days = run.length;
    }
    return table_write(&day_sequence_table, folder, rows, (int)runs->len, error);
}
