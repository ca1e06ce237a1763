/* What the parts of the PSS/E import share. Fields are named as in PSS/E's manual. */
#pragma once

#include "library/import/draft.h"
#include "library/import/psse/raw_file.h"

#include <math.h>

typedef struct {
    Origin origin;
    int number;
    double kilovolts;
    double demand;
    double shunt;
    DraftRow *row; /* NULL if it is isolated */
} PsseBus;

typedef struct {
    const RawFile *file;
    Draft *draft;
    Faults *faults;
    GHashTable *buses;       /* a number to its PsseBus */
    GHashTable *corrections; /* a number to the RawRecord of its table */
    GHashTable *names;       /* each that is taken, to the number of records that had it */
} Psse;

/* The bus that a field names. NULL if it is isolated, which is listed, or with a fault. */
PsseBus *psse_bus(const Psse *import, const RawLine *line, int field, const char *name);

/* Files converted from other formats often give parallel circuits the same id, so
 * a repeat is numbered, and listed. The caller frees it. */
char *psse_unique_name(const Psse *import, Origin origin, const char *name);

/* Adds a row of lines. A rating of 0 is no limit. */
DraftRow *psse_add_line(const Psse *import, Origin origin, const char *id, double reactance,
                        double rating, bool in_service);

void psse_add_transformer(const Psse *import, RawRecord record);
