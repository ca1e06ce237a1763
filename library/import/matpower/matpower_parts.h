/* What the files of the MATPOWER import share. */
#pragma once

#include "library/import/matpower/matpower.h"

enum { COST_MODEL, COST_STARTUP, COST_SHUTDOWN, COST_COUNT, COST_FIRST };
enum { PIECEWISE_LINEAR = 1, POLYNOMIAL = 2 };

typedef struct MatpowerBus {
    Origin origin;
    double number;
    double shunt;               /* MW */
    DraftRow *row;              /* NULL if it is isolated */
    struct MatpowerBus *joined; /* a bus of its island, nearer to the one that has NULL here */
} MatpowerBus;

typedef struct {
    MFile *file;
    MatpowerOptions options;
    Draft *draft;
    Faults *faults;
    GHashTable *buses; /* a bus's number (double *) to its MatpowerBus */
    double withdrawal; /* the most MW that all buses together draw */
    double injection;  /* the most that they give, generators aside */
} Matpower;

/* A table whose rows all have one length, of `least` values or more. NULL if the file has none, or
 * with a fault if it is not so. */
const MTable *matpower_table(const Matpower *import, const char *name, int least);

/* A number that must be finite. */
double matpower_number(const Matpower *import, const MRow *row, int column, const char *name);

/* The bus whose number is in a cell; NULL, with a fault, if there is none. */
MatpowerBus *matpower_bus(const Matpower *import, const MRow *row, int column, const char *name);

/* Sets a cell unless the value is 0, so that columns which no row needs do not appear. */
void matpower_set(DraftRow *row, const char *column, double value);

/* The bus that stands for all that the branches so far join to this one. */
MatpowerBus *matpower_island(MatpowerBus *bus);

void matpower_add_dc_lines(Matpower *import);
void matpower_add_branches(const Matpower *import);
GPtrArray *matpower_add_generators(const Matpower *import);
