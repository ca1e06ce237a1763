#include "cli/sides.h"

#include "electricity_agent/electricity.h"
#include "gas_agent/gas.h"

const Side sides[OPERATOR_COUNT] = {
    [ROLE_ELECTRICITY] = {electricity_read, electricity_fields, electricity_tables},
    [ROLE_GAS] = {gas_read, gas_fields, gas_tables},
};
