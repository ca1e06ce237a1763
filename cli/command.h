/* The commands of `coplan`. */
#pragma once

#include "common/exit_status.h"

/* argv[0] is the command's name. */
typedef ExitStatus Command(int argc, char **argv);

Command command_simulate;
Command command_central;
Command command_check;
Command command_compare;
Command command_sample;
Command command_value;
Command command_year;
Command command_days;
Command command_evaluate;
Command command_export;
Command command_init;
Command command_reference;
Command command_generate;
Command command_import;
Command command_keygen;
Command command_configure;
Command command_register;
Command command_status;
Command command_approve;
Command command_audit;
Command command_sweep;
