/* What a draft holds, for the files that fill it (draft.c, draft_remarks.c) and write it
 * (draft_files.c). */
#pragma once

#include "library/import/draft.h"

#include <jansson.h>

typedef struct {
    GPtrArray *columns; /* char * */
    GPtrArray *rows;    /* DraftRow * */
} Sheet;

struct DraftRow {
    Sheet *sheet;
    Origin source;
    GPtrArray *cells; /* char *, by column, as CSV; NULL or absent if blank */
};

typedef enum {
    REMARK_LOSS,
    REMARK_OMISSION,
    REMARK_ASSUMPTION,
    REMARK_REQUEST,
    REMARK_KINDS
} RemarkKind;

typedef struct {
    RemarkKind kind;
    Origin source;
    int count;
    char text[];
} Remark;

struct Draft {
    json_t *settings; /* for each YAML file, its keys and their texts, in order */
    GString *days;    /* as YAML */
    GStringChunk *paths;
    GPtrArray *links;     /* char * */
    GHashTable *sheets;   /* a table's name to its Sheet */
    GPtrArray *remarks;   /* Remark * */
    GHashTable *remarked; /* a file and a text to their Remark */
};
