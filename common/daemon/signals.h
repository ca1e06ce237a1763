/* SIGINT and SIGTERM, turned into state that a loop can poll for. */
#pragma once

#include <stdbool.h>

/* Signals within this of each other count as one: a terminal and a parent such as timeout(1) may
 * both deliver the same Ctrl-C. */
enum { SAME_INTERRUPT_US = 200000 };

/* Also ignores SIGPIPE and SIGXFSZ, so that such a write fails like any other. */
void signals_catch(void);

/* Gives SIGINT and SIGTERM their usual effect again. */
void signals_release(void);

/* A descriptor that is readable from a signal or signals_wake until signals_settle. */
int signals_descriptor(void);
void signals_wake(void);
void signals_settle(void);

/* How many SIGINTs have come. */
int signals_interrupts(void);
bool signals_terminated(void);
