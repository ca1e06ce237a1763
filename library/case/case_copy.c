#include "library/case/case_copy.h"

#include "common/input/atomic_file.h"
#include "common/input/document.h"
#include "library/case/operator_formats.h"

static bool copy_table(const OperatorCopy *copy, const TableSpec *spec, const char *from,
                       const char *to, GError **error)
{
    g_autofree char *earlier = table_path(spec, to);
    remove(earlier);
    bool exists = table_exists(spec, from);
    g_autoptr(Faults) ignored = faults_new();
    Notation notation = copy->notation;
    g_autoptr(Table) table =
        table_read(spec, from, &notation, exists && copy->faults ? copy->faults : ignored);
    g_autoptr(GArray) rows = copy->make_rows(spec, table, copy->context);
    return (!exists && rows->len == 0) || table_write(spec, to, rows->data, (int)rows->len, error);
}

bool case_copy_operator(const OperatorCopy *copy, const char *from, const char *target,
                        GError **error)
{
    g_autofree char *to = g_build_filename(target, role_name(copy->role), NULL);
    for (const TableSpec *const *spec = operator_formats[copy->role].tables; *spec; spec++)
        if (!copy_table(copy, *spec, from, to, error))
            return false;
    g_autofree char *source = g_build_filename(from, "operator.yaml", NULL);
    g_autofree char *settings = g_build_filename(to, "operator.yaml", NULL);
    g_autofree char *bytes = NULL;
    gsize size = 0;
    g_file_get_contents(source, &bytes, &size, NULL);
    return atomic_file_write(settings, bytes ? bytes : "", size, FILE_SHARED, error);
}

static int add_scalar(yaml_document_t *tree, const char *text, yaml_scalar_style_t style)
{
    return yaml_document_add_scalar(tree, NULL, (const yaml_char_t *)text, -1, style);
}

static void add_pair(yaml_document_t *tree, int mapping, const char *key, int value)
{
    yaml_document_append_mapping_pair(tree, mapping, add_scalar(tree, key, YAML_PLAIN_SCALAR_STYLE),
                                      value);
}

/* The number of the list's node, which is then empty. */
static int empty_list(Document *document, const char *name)
{
    enum { ROOT = 1 };
    yaml_document_t *tree = &document->tree;
    yaml_node_t *old = (yaml_node_t *)document_member(document, document_root(document), name);
    if (old && old->type == YAML_SEQUENCE_NODE) {
        old->data.sequence.items.top = old->data.sequence.items.start;
        old->data.sequence.style = YAML_BLOCK_SEQUENCE_STYLE;
        return (int)(old - tree->nodes.start) + 1;
    }
    int blank = old ? (int)(old - tree->nodes.start) + 1 : 0;
    int list = yaml_document_add_sequence(tree, NULL, YAML_BLOCK_SEQUENCE_STYLE);
    const yaml_node_t *root = document_root(document);
    for (yaml_node_pair_t *pair = root->data.mapping.pairs.start;
         pair < root->data.mapping.pairs.top; pair++)
        pair->value = pair->value == blank ? list : pair->value;
    if (!blank)
        add_pair(tree, ROOT, name, list);
    return list;
}

static void replace_list(Document *document, const char *name, const GPtrArray *entries)
{
    yaml_document_t *tree = &document->tree;
    int list = empty_list(document, name);
    for (guint i = 0; i < entries->len; i++) {
        char **texts = entries->pdata[i];
        int entry = yaml_document_add_mapping(tree, NULL, YAML_FLOW_MAPPING_STYLE);
        add_pair(tree, entry, "id", add_scalar(tree, *texts++, YAML_DOUBLE_QUOTED_SCALAR_STYLE));
        for (; *texts; texts += 2)
            add_pair(tree, entry, texts[0], add_scalar(tree, texts[1], YAML_PLAIN_SCALAR_STYLE));
        yaml_document_append_sequence_item(tree, list, entry);
    }
}

bool case_copy_study(const char *file, const char *list, const GPtrArray *entries,
                     const char *target, GError **error)
{
    g_autofree char *name = g_build_filename(target, "study.yaml", NULL);
    g_autoptr(AtomicFile) copy = atomic_file_open(name, FILE_SHARED, error);
    if (!copy)
        return false;
    g_autoptr(Faults) faults = faults_new();
    g_autoptr(Document) document = document_read(file, faults);
    const yaml_node_t *root = document ? document_root(document) : NULL;
    yaml_emitter_t emitter;
    yaml_emitter_initialize(&emitter);
    yaml_emitter_set_output_file(&emitter, atomic_file_stream(copy));
    yaml_emitter_set_unicode(&emitter, true);
    bool copied = root && root->type == YAML_MAPPING_NODE;
    if (copied)
        replace_list(document, list, entries);
    copied = copied && yaml_emitter_dump(&emitter, &document->tree) && yaml_emitter_close(&emitter);
    yaml_emitter_delete(&emitter);
    if (!copied)
        g_set_error(error, G_FILE_ERROR, G_FILE_ERROR_FAILED, "cannot copy %s to %s", file, name);
    return copied && atomic_file_commit(g_steal_pointer(&copy), error);
}

void *case_copy_cell(const TableSpec *spec, const void *row, const char *column)
{
    for (const Field *field = spec->fields; field->name; field++)
        if (g_str_equal(field->name, column))
            return (char *)row + field->offset;
    return NULL;
}
