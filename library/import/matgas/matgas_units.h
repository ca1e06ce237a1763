/* A matgas file's global data: the gas, and the units of its numbers. */
#pragma once

#include "library/import/draft.h"

/* What one of the file's units is worth in the case. */
typedef struct {
    double pressure; /* bar */
    double flow;     /* kg/s */
    double length;   /* km */
    double diameter; /* m */
    double power;    /* MW */
    double price;    /* per gas unit */
} MatgasUnits;

/* Also sets the keys of the gas operator and the study's gas unit. */
MatgasUnits matgas_units(MFile *file, Draft *draft, Faults *faults);
