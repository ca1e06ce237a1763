/* The whole of coplan-electricity and coplan-gas but the reading of their tables. */
#pragma once

#include "common/exit_status.h"
#include "common/model/operator.h"

ExitStatus agent_main(Role role, OperatorReader *read, const TableSpec *const *tables, int argc,
                      char **argv);
