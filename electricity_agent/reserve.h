/* Reserve margins: the firm capacity that the system, or a region, holds beyond its peak demand. */
#pragma once

#include "electricity_agent/system.h"

typedef struct {
    Origin origin;
    char *region; /* NULL: the whole system */
    double margin;
} Reserve;

extern const TableSpec reserve_table;
extern const AssetKind reserve_kind;

/* Notes the firm MW of each of an asset's units. Call it after operator_add_asset, which applies
 * any withholding. */
void reserve_credit(PowerSystem *system, const Asset *asset, double firm);
