/* Runs a job on a thread of its own, while the caller's thread serves the progress callback. So the
 * callback is heard during a long step, and the job can have the C locale and no signals without
 * changing either for the program. */
#pragma once

#include "library/coplan.h"

#include <glib.h>

enum { MONITOR_TICK_MS = 200 };

/* An activity that no run of coplan.h has. It has no best answer so far, so it heeds no stop. */
#define MONITOR_SAMPLING ((CoplanActivity)100)

typedef struct Monitor Monitor;
typedef bool MonitoredJob(Monitor *monitor, void *data, GError **error);

/* Returns what the job does. `callback` may be NULL. */
bool monitor_run(MonitoredJob *job, void *data, CoplanCallback *callback, void *context,
                 GError **error);

/* Says where the job stands, for the ticks to come. From any of its threads. `gap` may be NAN. */
void monitor_stage(Monitor *monitor, const char *stage, double gap);

/* These three are for the job's own thread. They return once the callback has replied. */
void monitor_begin(Monitor *monitor, CoplanActivity activity, const char *stage);
void monitor_round(Monitor *monitor, int round, double primal, double dual, const char *text);
void monitor_tell(Monitor *monitor, CoplanEvent event, const char *text);

/* Since the callback asked for a stop: negative until then, and infinite after an abort. */
double monitor_seconds_since_stop(const Monitor *monitor);

/* False after an abort, with an error that monitor_is_abort knows. */
bool monitor_goes_on(const Monitor *monitor, GError **error);
bool monitor_is_abort(const GError *error);

/* An eventfd that is raised by the first stop and by the first abort. */
int monitor_descriptor(const Monitor *monitor);
