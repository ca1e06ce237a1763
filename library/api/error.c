#include "library/api/error.h"

#include "common/wire/failure.h"
#include "library/solve/monitor.h"

struct CoplanFaults {
    Faults *faults;
    GArray *entries; /* FaultEntry */
    char *text;
};

struct CoplanError {
    CoplanErrorCode code;
    char *message;
    CoplanFaults *faults;
};

CoplanFaults *api_faults_new(Faults *faults)
{
    CoplanFaults *list = g_new(CoplanFaults, 1);
    *list = (CoplanFaults){faults, faults_entries(faults), faults_text(faults)};
    return list;
}

void coplan_faults_destroy(CoplanFaults *faults)
{
    if (!faults)
        return;
    g_array_unref(faults->entries);
    faults_destroy(faults->faults);
    g_free(faults->text);
    g_free(faults);
}

size_t coplan_faults_count(const CoplanFaults *faults)
{
    return faults->entries->len;
}

bool coplan_faults_have_error(const CoplanFaults *faults)
{
    return faults_count(faults->faults) > 0;
}

static FaultEntry entry_at(const CoplanFaults *faults, size_t index)
{
    return index < faults->entries->len ? g_array_index(faults->entries, FaultEntry, index)
                                        : (FaultEntry){0};
}

const char *coplan_faults_file(const CoplanFaults *faults, size_t index)
{
    return entry_at(faults, index).file;
}

int coplan_faults_line(const CoplanFaults *faults, size_t index)
{
    return entry_at(faults, index).line;
}

const char *coplan_faults_cause(const CoplanFaults *faults, size_t index)
{
    return entry_at(faults, index).cause;
}

bool coplan_faults_is_warning(const CoplanFaults *faults, size_t index)
{
    return entry_at(faults, index).warning;
}

const char *coplan_faults_text(const CoplanFaults *faults)
{
    return faults->text;
}

/* Takes `message` and `faults` over. */
static bool set_error(CoplanError **target, CoplanErrorCode code, char *message, Faults *faults)
{
    CoplanError *error = g_new(CoplanError, 1);
    *error = (CoplanError){code, message, api_faults_new(faults)};
    if (target)
        *target = error;
    else
        coplan_error_destroy(error);
    return false;
}

bool api_refuse(CoplanError **error, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    char *message = g_strdup_vprintf(format, values);
    va_end(values);
    return set_error(error, COPLAN_ERROR_BAD_INPUT, message, faults_new());
}

bool api_fail(CoplanError **error, const GError *cause)
{
    CoplanErrorCode code = monitor_is_abort(cause)                   ? COPLAN_ERROR_ABORTED
                           : failure_status(cause) == EXIT_BAD_INPUT ? COPLAN_ERROR_BAD_INPUT
                                                                     : COPLAN_ERROR_FAILED;
    return set_error(error, code, g_strdup(cause->message), faults_new());
}

bool api_fail_with_faults(CoplanError **error, Faults *faults)
{
    return set_error(error, COPLAN_ERROR_BAD_INPUT, g_strchomp(faults_text(faults)), faults);
}

void coplan_error_destroy(CoplanError *error)
{
    if (!error)
        return;
    coplan_faults_destroy(error->faults);
    g_free(error->message);
    g_free(error);
}

CoplanErrorCode coplan_error_code(const CoplanError *error)
{
    return error->code;
}

const char *coplan_error_message(const CoplanError *error)
{
    return error->message;
}

const CoplanFaults *coplan_error_faults(const CoplanError *error)
{
    return error->faults;
}
