/* The inputs that a party's part in a study depends on: a JSON object of hashes, by name. */
#pragma once

#include "common/daemon/config.h"
#include "common/wire/bytes.h"

#define INPUT_WARM_START "warm_start"

/* The study, both registers, the keys and the --set options. */
json_t *inputs_new(const Config *config, const Study *study, const Keyring *keys,
                   Overrides overrides);

/* An operator's tables and operator.yaml. */
void inputs_add_tables(json_t *inputs, const Config *config, const TableSpec *const *tables);

void inputs_add(json_t *inputs, const char *name, const void *data, size_t size);

/* "buses.csv, gas.pub (new)"; NULL if nothing has changed. The caller frees it. */
char *inputs_changes(const json_t *before, const json_t *now);
