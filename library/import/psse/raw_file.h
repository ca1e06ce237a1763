/* The records of a RAW file, by section, before their fields have a meaning. */
#pragma once

#include "common/input/field.h"

/* In the order of the file. */
typedef enum {
    RAW_BUS,
    RAW_LOAD,
    RAW_FIXED_SHUNT,
    RAW_GENERATOR,
    RAW_BRANCH,
    RAW_SWITCH, /* from version 34 on */
    RAW_TRANSFORMER,
    RAW_AREA,
    RAW_TWO_TERMINAL_DC,
    RAW_VSC_DC,
    RAW_CORRECTION,
    RAW_MULTI_TERMINAL_DC,
    RAW_MULTI_SECTION,
    RAW_ZONE,
    RAW_TRANSFER,
    RAW_OWNER,
    RAW_FACTS,
    RAW_SWITCHED_SHUNT,
    RAW_GNE,
    RAW_INDUCTION_MACHINE,
    RAW_SECTION_COUNT,
} RawSection;

typedef struct {
    Origin origin;
    Faults *faults;
    char **fields;
    int count;
} RawLine;

/* A record is one or more consecutive lines. */
typedef struct {
    const RawLine *lines;
    int count;
} RawRecord;

typedef struct {
    int version;
    double base_mva;
    GArray *lines;                       /* RawLine */
    GArray *sections[RAW_SECTION_COUNT]; /* RawRecord */
    Origin rest;                         /* of what follows those sections; or no file */
} RawFile;

/* NULL, with a fault, if it cannot be split into its sections. Its origins borrow `path`. */
RawFile *raw_file_read(const char *path, Faults *faults);
void raw_file_destroy(RawFile *file);

/* A blank or absent field gives `fallback`; with a fallback of NAN it is a fault. A fault gives 0.
 */
double raw_number(const RawLine *line, int field, const char *name, double fallback);

/* The same for a whole number from `low` to `high`. A fault gives `fallback`. */
int raw_code(const RawLine *line, int field, const char *name, int fallback, int low, int high);

const char *raw_text(const RawLine *line, int field, const char *fallback);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(RawFile, raw_file_destroy)
