#include "library/studies/value/future_rows.h"

#include <math.h>

/* A table with a `period` column. Its other text columns say what a row is about. */
typedef struct {
    const TableSpec *spec;
    GPtrArray *fields;
    const Field *period;
    const Study *study;
    const char *rows;
    int count;
} Dated;

static const char **text_in(const void *row, const Field *field)
{
    return (const char **)((char *)row + field->offset);
}

static double *number_in(const void *row, const Field *field)
{
    return (double *)((char *)row + field->offset);
}

static const void *row_at(const Dated *table, int index)
{
    return table->rows + (size_t)index * table->spec->row_size;
}

/* How many of a row's cells name what `subject` is about, in `period`; -1 if one names something
 * else. A blank cell stands for everything. */
static int fit_of(const Dated *table, const void *row, const void *subject, const char *period)
{
    int fit = 0;
    for (guint i = 0; i < table->fields->len; i++) {
        const Field *field = table->fields->pdata[i];
        if (field->type != FIELD_TEXT || !*text_in(row, field))
            continue;
        const char *text = *text_in(row, field);
        if (field == table->period
                ? study_period(table->study, text) != study_period(table->study, period)
                : g_strcmp0(text, *text_in(subject, field)) != 0)
            return -1;
        fit++;
    }
    return fit;
}

/* From the row that fits best. Without one, a factor is 1; a limit is NAN, and counts in no mean.
 */
static double number_for(const Dated *table, const Field *field, const void *subject,
                         const char *period)
{
    double number = g_str_equal(field->name, "factor") ? 1 : (double)NAN;
    int best = -1;
    for (int i = 0; i < table->count; i++) {
        int fit = fit_of(table, row_at(table, i), subject, period);
        if (fit > best)
            number = *number_in(row_at(table, i), field);
        best = MAX(best, fit);
    }
    return number;
}

static void set_means(const Dated *table, const Study *study, int step, void *row)
{
    for (guint i = 0; i < table->fields->len; i++) {
        const Field *field = table->fields->pdata[i];
        double sum = 0;
        double weight = 0;
        for (int path = 0; field->type == FIELD_NUMBER && path < study->path_count; path++) {
            const char *period = study->periods[study->paths[path].periods[step]].id;
            double number = number_for(table, field, row, period);
            sum += isnan(number) ? 0 : study->paths[path].probability * number;
            weight += isnan(number) ? 0 : study->paths[path].probability;
        }
        if (weight > 0)
            *number_in(row, field) = sum / weight;
    }
}

/* The step at which a path has this period, or -1. */
static int step_on(const Study *study, int path, const char *period)
{
    for (int step = 0; step < study->paths[path].period_count; step++)
        if (study->paths[path].periods[step] == study_period(study, period))
            return step;
    return -1;
}

static char *subject_of(const Dated *table, const void *row)
{
    GString *subject = g_string_new("");
    for (guint i = 0; i < table->fields->len; i++) {
        const Field *field = table->fields->pdata[i];
        if (field->type == FIELD_TEXT)
            g_string_append_printf(subject, "%s\x1f",
                                   *text_in(row, field) ? *text_in(row, field) : "");
    }
    return g_string_free(subject, FALSE);
}

static void keep_dated(const Dated *table, const Study *study, int path, GArray *kept)
{
    g_autoptr(GHashTable) subjects = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (int i = 0; i < table->count; i++) {
        g_autofree void *row = g_memdup2(row_at(table, i), table->spec->row_size);
        const char **period = text_in(row, table->period);
        if (*period && path == MEAN_FUTURE) {
            int step = -1;
            for (int other = 0; step < 0 && other < study->path_count; other++)
                step = step_on(study, other, *period);
            *period = study->periods[study->paths[0].periods[step]].id;
            if (!g_hash_table_add(subjects, subject_of(table, row)))
                continue;
            set_means(table, study, step, row);
        } else if (*period && step_on(study, path, *period) < 0) {
            continue;
        }
        g_array_append_vals(kept, row, 1);
    }
}

GArray *future_rows(const TableSpec *spec, const Table *table, const Study *study, int path)
{
    g_autoptr(GPtrArray) fields = fields_join(spec->fields, spec->shared_fields);
    int period = fields_find(fields, "period");
    GArray *rows = g_array_new(FALSE, FALSE, (guint)spec->row_size);
    if (period < 0)
        return g_array_append_vals(rows, table_rows(table), (guint)table_count(table));
    Dated dated = {
        spec, fields, fields->pdata[period], study, table_rows(table), table_count(table)};
    keep_dated(&dated, study, path, rows);
    return rows;
}
