#include "common/wire/failure.h"

#include <errno.h>

static GQuark domain(void)
{
    return g_quark_from_static_string("coplan-failure");
}

bool failure_set(GError **error, ExitStatus status, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    g_propagate_error(error, g_error_new_valist(domain(), (int)status, format, values));
    va_end(values);
    return false;
}

bool failure_errno(GError **error, ExitStatus status, const char *path, const char *verb)
{
    return failure_set(error, status, "%s: cannot %s: %s", path, verb, g_strerror(errno));
}

ExitStatus failure_status(const GError *error)
{
    return error && error->domain == domain() ? (ExitStatus)error->code : EXIT_RUN_FAILED;
}
