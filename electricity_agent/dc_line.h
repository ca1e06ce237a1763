/* DC lines: links between buses whose flow the operator chooses, whatever the angles. */
#pragma once

#include "electricity_agent/system.h"

/* Each amount is in MW for one unit, where the power is sent. */
typedef struct {
    Asset asset;
    char *from_id;
    char *to_id;
    bool in_service;
    double reverse_capacity;
    double minimum;
    double loss_share;
    double reverse_loss_share;
    double no_load_loss;
    double variable_cost;
} DcLine;

extern const TableSpec dc_line_table;
extern const AssetKind dc_line_kind;
