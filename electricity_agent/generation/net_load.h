/* The interval of net load. In each block, running units hold room to rise and to fall, which
 * together covers it. Ramps are then taken from one end of the interval to the other. */
#pragma once

#include "electricity_agent/generation/plant.h"

static inline bool net_load_has_interval(const PowerSystem *system)
{
    return system->demand_interval > 0 || system->availability_interval > 0;
}

/* Starts a block's rows, once its demand is in it and before any asset is. */
void net_load_open(const Dispatch *dispatch, Block *block);

/* Adds the room that a plant holds in its block, once its output is there. */
void net_load_add_room(const Plant *plant);
