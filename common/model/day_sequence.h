/* The order in which the representative days come round in a year, for stores that outlast a day.
 */
#pragma once

#include "common/input/table.h"
#include "common/model/operator.h"

/* One representative day, so many times in a row. A day's runs add up to its `count`. */
typedef struct {
    int day;
    double length;
} DayRun;

extern const TableSpec day_sequence_table;

/* Sets the operator's sequence, if its folder has one. */
void day_sequence_read(Operator *owner, const char *folder, Faults *faults);

/* The year's DayRun: the operator's sequence, or else each day once, in the study's order. An event
 * follows the last run of its day. */
GArray *day_sequence_runs(const Operator *owner);

/* Writes the operator's year with each day replaced by the one that `stands_for` it. */
bool day_sequence_write(const Operator *owner, const int *stands_for, const char *folder,
                        GError **error);
