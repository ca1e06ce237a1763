/* Batteries and pumped storage, which move energy between the blocks of a day. */
#pragma once

#include "electricity_agent/system.h"

extern const TableSpec power_storage_table;
extern const AssetKind power_storage_kind;
