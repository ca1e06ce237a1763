#include "common/input/document.h"

#include "common/input/input_limits.h"
#include "common/input/names.h"
#include "common/input/text.h"

/* YAML allows no tab in an indentation, and takes a hard space for a letter. */
static char *soften_spaces(const char *text)
{
    GString *plain = g_string_new(NULL);
    bool indenting = true;
    for (const char *c = text; *c; c++) {
        bool hard = c[0] == '\xc2' && c[1] == '\xa0';
        c += hard;
        if (hard)
            g_string_append_c(plain, ' ');
        else if (indenting && strncmp(c, "```", 3) == 0) /* left by a copy from Markdown */
            g_string_append_c(plain, '#');
        else if (*c == '\t' && indenting)
            g_string_append(plain, "    ");
        else
            g_string_append_c(plain, *c);
        indenting = *c == '\n' || (indenting && (hard || *c == ' ' || *c == '\t'));
    }
    return g_string_free(plain, FALSE);
}

static void start(yaml_parser_t *parser, const char *text)
{
    yaml_parser_initialize(parser);
    yaml_parser_set_input_string(parser, (const unsigned char *)text, strlen(text));
}

static void report(const yaml_parser_t *parser, const char *file, Faults *faults)
{
    int line = parser->error == YAML_READER_ERROR ? 0 : (int)parser->problem_mark.line + 1;
    if (parser->context)
        faults_add(faults, file, line, "not valid YAML: %s %s from line %zu", parser->problem,
                   parser->context, parser->context_mark.line + 1);
    else
        faults_add(faults, file, line, "not valid YAML: %s", parser->problem);
}

/* The loader's time grows with the square of the depth, and it would ignore a second document. */
static bool has_sound_shape(const char *text, const char *file, Faults *faults)
{
    yaml_parser_t parser;
    start(&parser, text);
    int before = faults_count(faults);
    int depth = 0;
    int roots = 0;
    yaml_event_type_t type = YAML_NO_EVENT;
    while (type != YAML_STREAM_END_EVENT && faults_count(faults) == before) {
        yaml_event_t event;
        if (!yaml_parser_parse(&parser, &event)) {
            report(&parser, file, faults);
            break;
        }
        type = event.type;
        int line = (int)event.start_mark.line + 1;
        bool opens = type == YAML_MAPPING_START_EVENT || type == YAML_SEQUENCE_START_EVENT;
        bool has_text = type == YAML_SCALAR_EVENT && event.data.scalar.length > 0;
        roots += type == YAML_DOCUMENT_START_EVENT;
        depth += opens - (type == YAML_MAPPING_END_EVENT || type == YAML_SEQUENCE_END_EVENT);
        if (depth > MOST_YAML_DEPTH)
            faults_add(faults, file, line, "over the limit of %d nested levels", MOST_YAML_DEPTH);
        else if (roots > 1 && (opens || has_text))
            faults_add(faults, file, line, "a second document begins here; remove the '---'");
        else if (has_text && event.data.scalar.length > MOST_CELL_BYTES)
            faults_add(faults, file, line, "over the limit of %d bytes in a value",
                       MOST_CELL_BYTES);
        yaml_event_delete(&event);
    }
    yaml_parser_delete(&parser);
    return faults_count(faults) == before;
}

Document *document_parse(const char *text, const char *file, Faults *faults)
{
    g_autofree char *plain = soften_spaces(text);
    if (!has_sound_shape(plain, file, faults))
        return NULL;
    g_autofree Document *document = g_new0(Document, 1);
    document->file = file;
    yaml_parser_t parser;
    start(&parser, plain);
    bool loaded = yaml_parser_load(&parser, &document->tree);
    if (!loaded)
        report(&parser, file, faults);
    yaml_parser_delete(&parser);
    if (!loaded)
        return NULL;
    for (yaml_node_t *node = document->tree.nodes.start; node < document->tree.nodes.top; node++)
        if (node->type == YAML_SCALAR_NODE)
            text_trim((char *)node->data.scalar.value);
    return g_steal_pointer(&document);
}

Document *document_read(const char *file, Faults *faults)
{
    g_autofree char *text = text_read_within(file, MOST_YAML_BYTES, NULL, faults);
    if (text && !*text)
        faults_warn(faults, file, 0, "the file is empty");
    return text ? document_parse(text, file, faults) : NULL;
}

void document_destroy(Document *document)
{
    if (document)
        yaml_document_delete(&document->tree);
    g_free(document);
}

const yaml_node_t *document_node(const Document *document, int index)
{
    return yaml_document_get_node((yaml_document_t *)&document->tree, index);
}

const yaml_node_t *document_root(const Document *document)
{
    const yaml_node_t *root = document_node(document, 1);
    return root && !node_is_null(root) ? root : NULL;
}

Origin document_origin(const Document *document, const yaml_node_t *node)
{
    return (Origin){document->file, node ? (int)node->start_mark.line + 1 : 0};
}

const char *node_text(const yaml_node_t *node)
{
    return node->type == YAML_SCALAR_NODE ? (const char *)node->data.scalar.value : NULL;
}

bool node_is_null(const yaml_node_t *node)
{
    const char *text = node_text(node);
    if (!text || !*text)
        return text != NULL;
    return node->data.scalar.style == YAML_PLAIN_SCALAR_STYLE &&
           (g_ascii_strcasecmp(text, "null") == 0 || g_str_equal(text, "~"));
}

const yaml_node_t *document_member(const Document *document, const yaml_node_t *mapping,
                                   const char *key)
{
    if (!mapping || mapping->type != YAML_MAPPING_NODE)
        return NULL;
    for (const yaml_node_pair_t *pair = mapping->data.mapping.pairs.start;
         pair < mapping->data.mapping.pairs.top; pair++) {
        const char *name = node_text(document_node(document, pair->key));
        if (name && names_match(name, key))
            return document_node(document, pair->value);
    }
    return NULL;
}
