/* Units in headings. Nothing is converted, so a unit that plainly differs is refused. */
#pragma once

#include <stdbool.h>

/* Whether `typed`, such as "kW" or "M$", is known to be another unit than `declared`. */
bool units_conflict(const char *typed, const char *declared);
