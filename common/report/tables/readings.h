/* An operator's readings as tables: dispatch.csv, flows.csv and so on. */
#pragma once

#include "common/model/result.h"
#include "common/report/batch.h"

/* Adds a table for each sheet that the readings name, and slots.csv. */
bool readings_add(const OperatorResult *result, Batch *batch, GError **error);

/* A slot's expected hours, not discounted. */
double slot_hours(const Study *study, int slot);
