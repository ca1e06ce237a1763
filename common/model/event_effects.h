/* What the study's events do to one operator: its private table `events`. */
#pragma once

#include "common/input/table.h"
#include "common/model/operator.h"

extern const TableSpec event_table;

/* On an asset. `availability` and `price` are factors; the former is 0 or 1 unless it produces. */
struct EventEffect {
    double availability;
    double outage_rate;
    double price;
};

/* Call once the operator has its sites and assets. `sites` and `producers` name the tables of its
 * buses or nodes, and of its generators or supplies. */
void event_effects_prepare(Operator *owner, const Table *table, const char *sites,
                           const char *producers, Faults *faults);

/* `event` may be NULL, which changes nothing. */
EventEffect event_effect(const Operator *owner, const Event *event, const Asset *asset);

/* The same on a day of the study. */
EventEffect event_effect_on(const Operator *owner, int day, const Asset *asset);

/* The factor on a site's demand on a day of the study. */
double event_demand(const Operator *owner, int day, int site);
