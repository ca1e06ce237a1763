#include "common/daemon/agent_main.h"
#include "common/out_of_memory.h"
#include "gas_agent/gas.h"

int main(int argc, char **argv)
{
    return (int)agent_main(ROLE_GAS, gas_read, gas_tables, argc, argv);
}
