/* A drawing of one operator's network, with its builds and bottlenecks. */
#pragma once

#include "common/report/json.h"

/* `details` is an operator's part of a result's details. */
void network_map_draw(GString *page, const json_t *details, const char *title);
