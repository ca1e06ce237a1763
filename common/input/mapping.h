/* A YAML mapping, and the --set options that override it, read into a struct of declared keys. */
#pragma once

#include "common/input/document.h"
#include "common/input/settings.h"

typedef struct {
    const Field *fields;
    const Field *shared_fields; /* or NULL */
    const char *const *lists;   /* keys that the caller reads itself; ends with NULL; or NULL */
    const char *scope;          /* the overrides that apply; or NULL */
    Overrides overrides;
    Notation *notation; /* or NULL. It receives the overrides that name cells. */
} MappingSpec;

/* Fills `target` from `node`, or with defaults if that is NULL. The caller frees the text fields.
 */
void mapping_read(const MappingSpec *spec, const Document *document, const yaml_node_t *node,
                  void *target, Faults *faults);

/* The same from the top of a file. An absent file gives every default. */
void mapping_read_file(const MappingSpec *spec, const char *file, void *target, Faults *faults);
