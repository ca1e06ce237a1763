/* A column or a key, declared as data: reading, checking, writing and the reference follow. */
#pragma once

#include "common/input/faults.h"
#include "common/input/number.h"

#include <stddef.h>

typedef enum {
    FIELD_TEXT,    /* char *; NULL when blank */
    FIELD_NUMBER,  /* double; NAN when blank and without a fallback */
    FIELD_INTEGER, /* int */
    FIELD_FLAG,    /* bool */
    FIELD_CHOICE,  /* int or enum: an index into `choices` */
} FieldType;

typedef enum {
    RANGE_ANY,
    RANGE_NON_NEGATIVE,
    RANGE_POSITIVE,
    RANGE_NON_ZERO,
    RANGE_FRACTION,  /* 0 to 1 */
    RANGE_BELOW_ONE, /* 0 up to, but not including, 1 */
} FieldRange;

/* A column of a table or a key of a YAML mapping. Lists of fields end with a NULL name. */
typedef struct {
    const char *name;
    FieldType type;
    size_t offset;
    bool required;
    const char *fallback; /* what a blank stands for, as a user would type it; "inf" is allowed */
    FieldRange range;
    const char *const *choices; /* ends with NULL */
    const char *unit;
    const char *help;
} Field;

/* Where a row was read. It is the first member of every row struct. */
typedef struct {
    const char *file;
    int line;
} Origin;

/* Both lists, of which either may be NULL, as one array of const Field *. */
GPtrArray *fields_join(const Field *fields, const Field *shared_fields);

/* The index of the field with this name, or -1. */
int fields_find(const GPtrArray *fields, const char *name);

/* What to add to a complaint about an unknown name. The caller frees it. */
char *fields_hint(const GPtrArray *fields, const char *typed);

/* Stores what a blank stands for, over whatever the member held. */
void field_preset(const Field *field, void *target);

/* Replaces the member with the value of a text that is not blank. On a fault it stays as it was. */
bool field_parse(const Field *field, void *target, const char *text, DecimalMark mark,
                 Origin origin, Faults *faults);

/* The member as a text that reads back exactly; NULL where a blank would. The caller frees it. */
char *field_format(const Field *field, const void *target);

/* Frees the member if it is a text. */
void field_clear(const Field *field, void *target);

/* "0 or more", or NULL for RANGE_ANY. */
const char *field_range_text(FieldRange range);

/* Whether a cell says "inf", "unlimited" or the like. */
bool field_is_unlimited(const char *text);
