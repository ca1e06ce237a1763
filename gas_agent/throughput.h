/* A finite stand-in for "unlimited". */
#pragma once

#include "gas_agent/network.h"

/* The most gas that can enter the network in any slot. */
double throughput_of(const Gas *gas);
