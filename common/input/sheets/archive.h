/* A zip archive of XML parts, which is what an .xlsx file is. */
#pragma once

#include "common/input/faults.h"

typedef struct Archive Archive;

/* NULL, with a fault, if the file is no zip archive or is too large. */
Archive *archive_open(const char *file, Faults *faults);
void archive_destroy(Archive *archive);

/* Runs a part through `parser`, which stops by setting its error. Returns false, with a fault, if
 * the part is absent, malformed or too large. */
bool archive_parse(Archive *archive, const char *part, const GMarkupParser *parser, void *data,
                   Faults *faults);

/* Whether an element or an attribute has this name, whatever its namespace's prefix. */
bool xml_is(const char *typed, const char *name);

/* The value of an attribute, or an empty text. */
const char *xml_attribute(const char **names, const char **values, const char *name);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Archive, archive_destroy)
