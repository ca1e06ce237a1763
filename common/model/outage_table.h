/* A capacity outage probability table: the distribution of the capacity that is out, by convolution
 * over units that fail independently. It ranks all combinations of outages, from 0 for the most
 * capacity out to 1 for none, and each takes up as much of that range as it is likely. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct OutageTable OutageTable;

typedef struct {
    double rate; /* 0: it never fails */
    double size; /* finite. It orders the combinations, and changes no probability */
} FailingUnit;

OutageTable *outage_table_new(const FailingUnit *units, int count);
void outage_table_destroy(OutageTable *table);

/* One of the units, with its size in the table's own steps. */
FailingUnit outage_table_unit(const OutageTable *table, int index);

/* The middle of the ranks at which as much capacity is out as that of these units. */
double outage_table_rank(const OutageTable *table, const bool *out);

/* The chance that any unit is out: the rank from which none is. */
double outage_table_chance(const OutageTable *table);

/* The chance that more is out than the largest unit. */
double outage_table_beyond_largest(const OutageTable *table);

/* For each unit, whether it is out at a rank. The caller frees them. */
bool *outage_table_draw(const OutageTable *table, double rank);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(OutageTable, outage_table_destroy)
