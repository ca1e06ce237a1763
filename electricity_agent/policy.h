/* Yearly targets for the whole system: a cap on emissions, and a least share of renewables. */
#pragma once

#include "electricity_agent/system.h"

/* Checks the keys, read from `settings`, and gives the targets their limit shares. */
void policy_prepare(PowerSystem *system, const char *settings, Faults *faults);

/* Starts a slot's rows for the targets. */
void policy_open(Dispatch *dispatch);
