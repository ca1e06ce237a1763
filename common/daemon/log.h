/* A daemon's log, on standard error. Under journald each line starts with its priority; elsewhere
 * with the time and the level. */
#pragma once

#include <glib.h>

typedef enum { LEVEL_ERROR, LEVEL_WARNING, LEVEL_INFO, LEVEL_DEBUG } LogLevel;

/* Ends with NULL. */
extern const char *const log_level_names[];

/* Lines of a later level are dropped. */
void log_set_level(LogLevel level);

void log_line(LogLevel level, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* For what a peer can cause at will: the same text is logged at most once a minute. */
void log_sparingly(LogLevel level, const char *format, ...) G_GNUC_PRINTF(2, 3);
#define log_complaint(...) log_sparingly(LEVEL_WARNING, __VA_ARGS__)
