/* Power-to-gas plants, whose output counts as negative offtake at a link. */
#pragma once

#include "electricity_agent/system.h"

extern const TableSpec power_to_gas_table;
extern const AssetKind power_to_gas_kind;
