/* The work of compression: a compressor's power, and the fuel that grows with its lift. */
#pragma once

#include "gas_agent/setting.h"

/* One copy of a compressor, working in one direction. */
typedef struct {
    SteadyState *steady;
    const Compressor *compressor;
    int inlet;
    int outlet;
    Var flow;
    double most; /* of that flow */
    Var active;  /* NO_VAR if it always is */
    const char *name;
} Compression;

/* The most that its lift can add to a compressor's fuel share, in either direction. */
double compression_most_share(const Gas *gas, const Compressor *compressor);

void compression_limit_power(const Compression *work);

/* The fuel that its lift takes; NO_VAR if it can neither lift nor carry anything. */
Term compression_add_fuel(const Compression *work);
