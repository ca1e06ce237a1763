/* A small public study, and three parties' keys. */
#pragma once

#include "common/wire/keys.h"
#include "tests/support/support.h"

/* One period and one day. `links` is YAML; `gas_rates` lists the gas operator's outage rates, such
 * as "0.01 0.02", in rising order. */
const Study *sample_study(const char *links, const char *gas_rates);

void sample_keys(Keyring keys[PARTY_COUNT]);
