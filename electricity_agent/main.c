#include "common/daemon/agent_main.h"
#include "common/out_of_memory.h"
#include "electricity_agent/electricity.h"

int main(int argc, char **argv)
{
    return (int)agent_main(ROLE_ELECTRICITY, electricity_read, electricity_tables, argc, argv);
}
