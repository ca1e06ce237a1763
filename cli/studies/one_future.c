#include "cli/studies/one_future.h"

#include "cli/sides.h"
#include "common/input/atomic_file.h"
#include "common/input/document.h"

/* A table with a `period` column. Its other text columns say what a row is about. */
typedef struct {
    const TableSpec *spec;
    GPtrArray *fields;
    const Field *period;
    const char *rows;
    int count;
} Dated;

bool one_future_has_mean(const Study *study)
{
    const Path *first = study->paths;
    for (const Path *path = first; path < first + study->path_count; path++) {
        if (path->period_count != first->period_count)
            return false;
        for (int step = 0; step < path->period_count; step++)
            if (study->periods[path->periods[step]].years !=
                study->periods[first->periods[step]].years)
                return false;
    }
    return true;
}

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
        if (g_strcmp0(*text_in(row, field),
                      field == table->period ? period : *text_in(subject, field)) != 0)
            return -1;
        fit++;
    }
    return fit;
}

/* From the row that fits best, else the column's default, else NAN. */
static double number_for(const Dated *table, const Field *field, const void *subject,
                         const char *period)
{
    double number = field->fallback ? g_ascii_strtod(field->fallback, NULL) : (double)NAN;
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
        if (g_str_equal(study->periods[study->paths[path].periods[step]].id, period))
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

/* The rows borrow their texts from the table and the study. */
static GArray *rows_of_future(const Dated *table, const Study *study, int path)
{
    GArray *kept = g_array_new(FALSE, FALSE, (guint)table->spec->row_size);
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
    return kept;
}

static bool copy_table(const TableSpec *spec, const Study *study, int path, const char *from,
                       const char *to, GError **error)
{
    g_autofree char *earlier = table_path(spec, to);
    remove(earlier);
    if (!table_exists(spec, from))
        return true;
    g_autoptr(Faults) faults = faults_new();
    g_autoptr(Table) table = table_read(spec, from, faults);
    g_autoptr(GPtrArray) fields = fields_join(spec->fields, spec->shared_fields);
    int period = fields_find(fields, "period");
    if (period < 0)
        return table_write(spec, to, table_rows(table), table_count(table), error);
    Dated dated = {spec, fields, fields->pdata[period], table_rows(table), table_count(table)};
    g_autoptr(GArray) rows = rows_of_future(&dated, study, path);
    return table_write(spec, to, rows->data, (int)rows->len, error);
}

static bool copy_operator(const Study *study, Role role, int path, const char *folder,
                          const char *target, GError **error)
{
    g_autofree char *from = g_build_filename(folder, role_name(role), NULL);
    g_autofree char *to = g_build_filename(target, role_name(role), NULL);
    for (const TableSpec *const *spec = sides[role].tables; *spec; spec++)
        if (!copy_table(*spec, study, path, from, to, error))
            return false;
    g_autofree char *source = g_build_filename(from, "operator.yaml", NULL);
    g_autofree char *copy = g_build_filename(to, "operator.yaml", NULL);
    g_autofree char *bytes = NULL;
    gsize size = 0;
    g_file_get_contents(source, &bytes, &size, NULL);
    return atomic_file_write(copy, bytes ? bytes : "", size, FILE_SHARED, error);
}

static int add_scalar(yaml_document_t *tree, const char *text, yaml_scalar_style_t style)
{
    return yaml_document_add_scalar(tree, NULL, (const yaml_char_t *)text, -1, style);
}

static void replace_periods(Document *document, const Study *study, const Path *path)
{
    yaml_document_t *tree = &document->tree;
    yaml_node_t *periods =
        (yaml_node_t *)document_member(document, document_root(document), "periods");
    if (!periods || periods->type != YAML_SEQUENCE_NODE)
        return;
    int list = (int)(periods - tree->nodes.start) + 1;
    periods->data.sequence.items.top = periods->data.sequence.items.start;
    for (int step = 0; step < path->period_count; step++) {
        const Period *period = &study->periods[path->periods[step]];
        g_autofree char *years = g_strdup_printf("%d", period->years);
        int entry = yaml_document_add_mapping(tree, NULL, YAML_FLOW_MAPPING_STYLE);
        yaml_document_append_mapping_pair(
            tree, entry, add_scalar(tree, "id", YAML_PLAIN_SCALAR_STYLE),
            add_scalar(tree, period->id, YAML_DOUBLE_QUOTED_SCALAR_STYLE));
        yaml_document_append_mapping_pair(tree, entry,
                                          add_scalar(tree, "years", YAML_PLAIN_SCALAR_STYLE),
                                          add_scalar(tree, years, YAML_PLAIN_SCALAR_STYLE));
        yaml_document_append_sequence_item(tree, list, entry);
    }
}

static bool copy_study(const Study *study, const Path *path, const char *target, GError **error)
{
    g_autofree char *name = g_build_filename(target, "study.yaml", NULL);
    g_autoptr(AtomicFile) file = atomic_file_open(name, FILE_SHARED, error);
    if (!file)
        return false;
    g_autoptr(Faults) faults = faults_new();
    g_autoptr(Document) document = document_read(study->file, faults);
    yaml_emitter_t emitter;
    yaml_emitter_initialize(&emitter);
    yaml_emitter_set_output_file(&emitter, atomic_file_stream(file));
    yaml_emitter_set_unicode(&emitter, true);
    if (document)
        replace_periods(document, study, path);
    bool copied =
        document && yaml_emitter_dump(&emitter, &document->tree) && yaml_emitter_close(&emitter);
    yaml_emitter_delete(&emitter);
    if (!copied)
        g_set_error(error, G_FILE_ERROR, G_FILE_ERROR_FAILED, "cannot copy %s to %s", study->file,
                    name);
    return copied && atomic_file_commit(g_steal_pointer(&file), error);
}

bool one_future_write(const Case *whole, const char *folder, int path, const char *target,
                      GError **error)
{
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++)
        if (whole->operators[role] &&
            !copy_operator(whole->study, role, path, folder, target, error))
            return false;
    return copy_study(whole->study, &whole->study->paths[MAX(path, 0)], target, error);
}
