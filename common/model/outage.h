/* Which of an operator's units are out in a slot, under either outage model. */
#pragma once

#include "common/model/operator.h"
#include "common/model/outage_table.h"

typedef struct {
    const Operator *owner;
    int state;
    bool *units; /* under `independent`: for each entry of the register; else NULL */
} Outage;

/* Stands for all of a row's units. */
enum { WHOLE_ROW = -1 };

/* Within a stratum, each day has a draw of its own. It depends on the case alone. */
Outage outage_of_slot(const Operator *owner, int slot);
Outage outage_copy(const Outage *outage);
void outage_clear(Outage *outage);

/* Whether one of the row's units is out, or with WHOLE_ROW all of them. */
bool outage_takes(const Outage *outage, const Asset *asset, int unit);

/* Whether any of them is. */
bool outage_touches(const Outage *outage, const Asset *asset);

/* "a b#2": the ids of what is out, with a unit's number if its row has several. The caller frees
 * it. */
char *outage_ids(const Outage *outage);

/* The OutageTables of the register's units: outside events, and then in each. `built` has, for each
 * asset, the most units that a plan has in service; NULL stands for a plan that is yet to be made.
 */
GPtrArray *outage_tables_of(const Operator *owner, const double *built);

/* The one of those that holds on a day. */
const OutageTable *outage_table_on(const GPtrArray *tables, const Study *study, int day);

/* Warns if the study's outage model is likely to mislead on this operator's data. `file` is where
 * the warning points. */
void outage_check_model(const Operator *owner, const char *file, Faults *faults);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Outage, outage_clear)
