/* The electricity operator's data, as the files of this folder share it. */
#pragma once

#include "common/planner/operator.h"

typedef enum { SECOND_FUEL_BLEND, SECOND_FUEL_DAILY, SECOND_FUEL_OFF } SecondFuel;

typedef struct {
    Operator base;
    SecondFuel second_fuel;
    double base_mva;
    Table *buses;   /* Bus */
    Table *profile; /* LoadBlock */
    double *growth; /* for each period */
    void **assets;  /* for each asset kind, what its `read` returned */
} PowerSystem;

typedef struct Dispatch Dispatch;

/* A kind of asset: its tables and its part in a slot. */
typedef struct {
    /* Reads and checks the kind's tables and lists its assets with the operator. */
    void *(*read)(PowerSystem *system, const char *folder, Faults *faults);
    void (*add)(const void *assets, Dispatch *dispatch);
    void (*destroy)(void *assets);
} AssetKind;
