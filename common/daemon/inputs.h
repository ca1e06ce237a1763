/* The inputs that a party's part in a study depends on: a JSON object of hashes, by name. */
#pragma once

#include "common/daemon/config.h"
#include "common/wire/bytes.h"

/* The study, both registers, the keys, the --set options and, for an operator, its tables. */
json_t *inputs_new(const Config *config, const Study *study, const Keyring *keys,
                   Overrides overrides);

void inputs_add(json_t *inputs, const char *name, const void *data, size_t size);

/* "buses.csv, gas.pub (new)"; NULL if nothing has changed. The caller frees it. */
char *inputs_changes(const json_t *before, const json_t *now);
