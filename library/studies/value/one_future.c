#include "library/studies/value/one_future.h"

#include "common/input/atomic_file.h"
#include "common/input/document.h"
#include "library/case/operator_formats.h"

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

static bool copy_table(const TableSpec *spec, const Operator *owner, int path, const char *from,
                       const char *to, GError **error)
{
    g_autofree char *earlier = table_path(spec, to);
    remove(earlier);
    if (!table_exists(spec, from))
        return true;
    g_autoptr(Faults) faults = faults_new();
    Notation notation = owner->notation;
    g_autoptr(Table) table = table_read(spec, from, &notation, faults);
    g_autoptr(GArray) rows = future_rows(spec, table, owner->study, path);
    return table_write(spec, to, rows->data, (int)rows->len, error);
}

static bool copy_operator(const Operator *owner, int path, const char *folder, const char *target,
                          GError **error)
{
    Role role = owner->role;
    g_autofree char *from = g_build_filename(folder, role_name(role), NULL);
    g_autofree char *to = g_build_filename(target, role_name(role), NULL);
    for (const TableSpec *const *spec = operator_formats[role].tables; *spec; spec++)
        if (!copy_table(*spec, owner, path, from, to, error))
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
            !copy_operator(whole->operators[role], path, folder, target, error))
            return false;
    return copy_study(whole->study, &whole->study->paths[MAX(path, 0)], target, error);
}
