/* The Weymouth law, f·|f| = K²·Δ(p²), and its relaxation, f² ≤ K²·Δ(p²). */
#pragma once

#include "gas_agent/arc.h"

/* K in the case's units, for a bore in metres and a resistance of friction × length / diameter. */
double pipe_law_constant(const Gas *gas, double diameter, double resistance, Origin origin,
                         Faults *faults);

/* Adds a pipe under `transport`. Under a pressure law it does nothing: see below. */
void pipe_law_add_alone(SteadyState *steady, const Asset *asset);

/* Adds all the pipes of a corridor, which share one drop in pressure and one direction. */
void pipe_law_add_corridor(SteadyState *steady, const Corridor *corridor);
