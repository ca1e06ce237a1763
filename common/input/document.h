/* A YAML file as a tree whose nodes know their lines. */
#pragma once

#include "common/input/field.h"

#include <yaml.h>

typedef struct {
    yaml_document_t tree;
    const char *file; /* borrowed */
} Document;

/* NULL, with a fault, if the text is no YAML or is over a limit. */
Document *document_parse(const char *text, const char *file, Faults *faults);
Document *document_read(const char *file, Faults *faults);
void document_destroy(Document *document);

/* NULL for an empty file. */
const yaml_node_t *document_root(const Document *document);
const yaml_node_t *document_node(const Document *document, int index);
Origin document_origin(const Document *document, const yaml_node_t *node);

/* A scalar's text; NULL for a list or a mapping. */
const char *node_text(const yaml_node_t *node);

/* Whether it is blank, "null" or "~", without quotes. */
bool node_is_null(const yaml_node_t *node);

/* The value of a key in a mapping, or NULL. */
const yaml_node_t *document_member(const Document *document, const yaml_node_t *mapping,
                                   const char *key);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Document, document_destroy)
