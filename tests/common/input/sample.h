/* A small table and its settings, for the tests of the readers. */
#pragma once

#include "common/input/settings.h"
#include "tests/support/support.h"

typedef struct {
    Origin origin;
    char *id;
    double capacity;
    double rate;
    double cost;
    int units;
    bool firm;
    int fuel;
} Plant;

extern const TableSpec plant_table;

typedef struct {
    const Plant *rows;
    int count;
    int errors;
    const char *faults;
} Plants;

/* Reads the table from a folder, or from a new plants.csv with these bytes. */
Plants plants_in(const char *folder);
Plants plants_of_bytes(const char *bytes, size_t size);
Plants plants_of(const char *text);

/* Fails unless the rows are "Süd", 1500.5 MW, 5%, firm, and "b", unlimited, without any fault. */
void assert_usual_plants(Plants plants, const char *variant);

/* A copy of the starter case with `old` replaced by `new` in one file. */
const char *starter_with(const char *file, const char *old, const char *new);
void replace_in(const char *folder, const char *file, const char *old, const char *new);
