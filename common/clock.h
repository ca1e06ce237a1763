/* Time on the monotonic clock. */
#pragma once

#include <glib.h>

/* `moment` is a result of g_get_monotonic_time. */
static inline double seconds_since(gint64 moment)
{
    return (double)(g_get_monotonic_time() - moment) / G_USEC_PER_SEC;
}
