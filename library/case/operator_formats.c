#include "library/case/operator_formats.h"

#include "electricity_agent/electricity.h"
#include "gas_agent/gas.h"

const OperatorFormat operator_formats[OPERATOR_COUNT] = {
    [ROLE_ELECTRICITY] = {electricity_read, electricity_fields, electricity_tables},
    [ROLE_GAS] = {gas_read, gas_fields, gas_tables},
};
