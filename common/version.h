/* The release. Packaging reads it from here. */
#pragma once

#define COPLAN_VERSION "0.2.0"

/* Raise it whenever a request or an answer would come out differently from the last release's. A
 * daemon replays only the exchanges that its own search made. */
enum { SEARCH_REVISION = 2 };
