/* A matgas file while it is being converted. */
#pragma once

#include "library/import/matgas/matgas_table.h"
#include "library/import/matgas/matgas_units.h"

/* A junction in service. Its cells are written last, since other tables add to them. */
typedef struct {
    const char *id;
    DraftRow *row;
    double pressure_min; /* bar */
    double pressure_max;
    double demand; /* kg/s */
    GString *links;
} Junction;

typedef struct {
    MFile *file;
    Draft *draft;
    Faults *faults;
    MatgasUnits units;
    GHashTable *junctions; /* id → Junction *; NULL for one that is out of service */
    bool expands;          /* it has candidates, and so asks for the least cost of expansion */
    double net[2];         /* the least and the most that all exchanges together can put in */
    double turnover;       /* what they must put in or take out */
    const Junction *first_inlet;
} MatgasNetwork;

/* The junction that a cell names. NULL, with a fault or an omission, if none is in service. */
Junction *matgas_junction(MatgasNetwork *network, const MatgasRow *row, const char *column);

/* Converts everything that joins two junctions. */
void matgas_convert_arcs(MatgasNetwork *network);
