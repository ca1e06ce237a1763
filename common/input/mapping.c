#include "common/input/mapping.h"

#include "common/input/cell_changes.h"
#include "common/input/names.h"

typedef struct {
    const MappingSpec *spec;
    GPtrArray *fields; /* const Field * */
    GPtrArray *names;  /* of the fields, then of the lists */
    int *lines;        /* for each name: where the file has it, or 0 */
    bool *given;       /* for each name: it has a value that is not blank */
    void *target;
    Faults *faults;
} Reader;

/* The index of a key among the names; -1, with a fault, if it is unknown. */
static int find_key(const Reader *reader, const char *key, Origin origin)
{
    for (guint i = 0; i < reader->names->len; i++)
        if (names_match(key, reader->names->pdata[i]))
            return (int)i;
    g_autofree char *folded = names_fold(key);
    g_autofree char *hint = names_hint_or_list(folded, reader->names);
    const char *advice = hint;
    if (g_ascii_isdigit(*key))
        advice = "; between { and } a number with a comma needs quotes";
    else if (strchr(key, ':'))
        advice = "; a colon needs a space after it";
    faults_add(reader->faults, origin.file, origin.line, "unknown key '%s'%s", key, advice);
    return -1;
}

/* `text` is NULL for a blank. A point is YAML's decimal mark; "1,500" stays ambiguous. */
static void set_value(const Reader *reader, int index, const char *text, Origin origin)
{
    const Field *field = reader->fields->pdata[index];
    reader->given[index] = text && (field->type == FIELD_TEXT || !field_is_blank(field, text));
    field_clear(field, reader->target);
    field_preset(field, reader->target);
    if (!reader->given[index])
        return;
    Notation unstated = {0};
    CellContext context = {origin, strchr(text, ',') ? MARK_NONE : MARK_POINT,
                           .notation = reader->spec->notation ? reader->spec->notation : &unstated};
    field_parse(field, reader->target, text, &context, reader->faults);
}

static void read_pair(const Reader *reader, const Document *document, const yaml_node_pair_t *pair)
{
    const yaml_node_t *key = document_node(document, pair->key);
    const yaml_node_t *value = document_node(document, pair->value);
    Origin origin = document_origin(document, key);
    int index = find_key(reader, node_text(key) ? node_text(key) : "", origin);
    if (index < 0)
        return;
    const char *name = reader->names->pdata[index];
    if (reader->lines[index])
        faults_add(reader->faults, origin.file, origin.line,
                   "key '%s' is given twice: line %d has it too", name, reader->lines[index]);
    reader->lines[index] = origin.line;
    if (index >= (int)reader->fields->len)
        return;
    if (node_text(value))
        set_value(reader, index, node_is_null(value) ? NULL : node_text(value), origin);
    else
        faults_add(reader->faults, origin.file, origin.line, "%s must be a single value", name);
}

/* Aliases can repeat a huge faulty mapping in every entry of a list. */
static void read_pairs(const Reader *reader, const Document *document, const yaml_node_t *mapping)
{
    int before = faults_count(reader->faults);
    for (const yaml_node_pair_t *pair = mapping->data.mapping.pairs.start;
         pair < mapping->data.mapping.pairs.top; pair++) {
        read_pair(reader, document, pair);
        if (faults_are_full(reader->faults) && faults_count(reader->faults) > before)
            return;
    }
}

static void apply_override(const Reader *reader, const char *text)
{
    const char *value = NULL;
    g_autofree char *key = override_key(text, reader->spec->scope, &value);
    if (!key)
        return;
    if (override_names_cells(text) && reader->spec->notation) {
        cell_changes_add(&reader->spec->notation->changes, text, key, value, reader->faults);
        return;
    }
    g_autofree char *place = g_strconcat("--set ", text, NULL);
    int index = find_key(reader, key, (Origin){place, 0});
    bool blank = !*value || g_str_equal(value, "null") || g_str_equal(value, "~");
    if (index >= 0 && index < (int)reader->fields->len)
        set_value(reader, index, blank ? NULL : value, (Origin){place, 0});
}

void mapping_read(const MappingSpec *spec, const Document *document, const yaml_node_t *node,
                  void *target, Faults *faults)
{
    g_autoptr(GPtrArray) fields = fields_join(spec->fields, spec->shared_fields);
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (guint i = 0; i < fields->len; i++) {
        field_preset(fields->pdata[i], target);
        g_ptr_array_add(names, (void *)((const Field *)fields->pdata[i])->name);
    }
    for (const char *const *list = spec->lists; list && *list; list++)
        g_ptr_array_add(names, (void *)*list);
    g_autofree int *lines = g_new0(int, names->len + 1);
    g_autofree bool *given = g_new0(bool, names->len + 1);
    Reader reader = {spec, fields, names, lines, given, target, faults};

    Origin origin = document_origin(document, node);
    if (node && node->type != YAML_MAPPING_NODE) {
        faults_add(faults, origin.file, origin.line,
                   "expected 'key: value', with a space after the colon");
        return;
    }
    if (node)
        read_pairs(&reader, document, node);
    for (Overrides text = spec->overrides; spec->scope && text && *text; text++)
        apply_override(&reader, *text);
    for (guint i = 0; i < fields->len; i++) {
        const Field *field = fields->pdata[i];
        if (field->required && !given[i])
            faults_add(faults, origin.file, origin.line, "key '%s' is missing", field->name);
    }
}

void mapping_read_file(const MappingSpec *spec, const char *file, void *target, Faults *faults)
{
    g_autoptr(Document) document = NULL;
    if (g_file_test(file, G_FILE_TEST_EXISTS) || g_file_test(file, G_FILE_TEST_IS_SYMLINK))
        document = document_read(file, faults);
    if (!document)
        document = document_parse("", file, faults);
    mapping_read(spec, document, document_root(document), target, faults);
}
