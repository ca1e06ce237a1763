/* The release. Packaging reads it from here. */
#pragma once

#define COPLAN_VERSION "0.1.0"
