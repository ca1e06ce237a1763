/* The live line of a solve in this process. A thread draws it, as one step may take a long time. */
#pragma once

#include <stdbool.h>

typedef struct Ticker Ticker;

/* NULL if there is nothing to draw on; the other functions then do nothing. */
Ticker *ticker_start(bool quiet);

/* From any thread. `stage` is a string constant. */
void ticker_report(Ticker *ticker, const char *stage, double gap);

/* Takes the line away, and frees the ticker. */
void ticker_stop(Ticker *ticker);
