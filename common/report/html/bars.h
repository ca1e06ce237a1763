/* Bar charts, made of HTML so that their labels wrap on a narrow screen. */
#pragma once

#include "common/report/json.h"

/* Appends a bar to an array of them. `colour` counts from 0. */
void bars_append(json_t *bars, const char *label, double value, int colour);

/* Draws the first `most` bars on one scale; they may be negative. */
void bars_draw(GString *page, json_t *bars, size_t most, const char *caption);

/* Draws when each build of a result is ordered and when it serves. */
void bars_timeline(GString *page, const json_t *record);
