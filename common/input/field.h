/* A column or a key, declared as data: reading, checking, writing and the reference follow. */
#pragma once

#include "common/input/faults.h"
#include "common/input/number.h"
#include "common/input/units/units.h"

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
    const char *unit; /* in the words of unit_words.c; "any" for one that does not matter */
    const char *help;
    bool multiplies;    /* a factor, for which "+25%" would be 1.25 to some and 0.25 to others */
    double usual_least; /* a factor between 0 and this is more likely a rate: it gets a warning */
    bool rarely_blank;  /* a blank gets a warning if other rows have a number */
} Field;

/* Where a row was read. It is the first member of every row struct. */
typedef struct {
    const char *file;
    int line;
} Origin;

/* What gives a text its meaning, besides its field. */
typedef struct {
    Origin origin;
    DecimalMark mark;
    Notation *notation;
    Conversion heading;          /* by the unit in the column's heading */
    const Field *capacity_field; /* for a cost in money per MW; or NULL. It has been read. */
    bool in_heading;             /* where an unknown word may be a remark */
} CellContext;

/* Both lists, of which either may be NULL, as one array of const Field *. */
GPtrArray *fields_join(const Field *fields, const Field *shared_fields);

/* The index of the field with this name, or -1. */
int fields_find(const GPtrArray *fields, const char *name);

/* What to add to a complaint about an unknown name. The caller frees it. */
char *fields_hint(const GPtrArray *fields, const char *typed);

/* Stores what a blank stands for, over whatever the member held. */
void field_preset(const Field *field, void *target);

/* Replaces the member with the value of a text that is not blank. On a fault it stays as it was. */
bool field_parse(const Field *field, void *target, const char *text, const CellContext *context,
                 Faults *faults);

/* How a field's numbers convert from `unit`. If they do not, the fault calls the text `place`. */
bool field_convert(const Field *field, const char *unit, const char *place,
                   const CellContext *context, Conversion *conversion, Faults *faults);

/* Whether it holds a number, whole or not. `field` may be NULL. */
bool field_is_numeric(const Field *field);

/* The member of a field that is numeric. */
double field_number(const Field *field, const void *target);

/* Whether a text is empty, or stands for a blank as "-" and "n/a" do. `field` may be NULL. */
bool field_is_blank(const Field *field, const char *text);

/* The member as a text that reads back exactly; NULL where a blank would. The caller frees it. */
char *field_format(const Field *field, const void *target);

/* Frees the member if it is a text. */
void field_clear(const Field *field, void *target);

/* "0 or more", or NULL for RANGE_ANY. */
const char *field_range_text(FieldRange range);

/* Whether a cell says "inf", "unlimited" or the like. */
bool field_is_unlimited(const char *text);
