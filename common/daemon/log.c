#include "common/daemon/log.h"

#include <stdio.h>
#include <syslog.h>
#include <time.h>
#include <unistd.h>

enum { COMPLAINTS_A_MINUTE = 200 };

const char *const log_level_names[] = {"error", "warning", "info", "debug", NULL};

static LogLevel threshold = LEVEL_INFO;

void log_set_level(LogLevel level)
{
    threshold = level;
}

static void emit(LogLevel level, const char *text)
{
    static const int priorities[] = {LOG_ERR, LOG_WARNING, LOG_INFO, LOG_DEBUG};
    char stamp[sizeof "2000-01-01T00:00:00Z"];
    struct tm parts;
    time_t now = time(NULL);
    (void)strftime(stamp, sizeof stamp, "%FT%TZ", gmtime_r(&now, &parts));
    gboolean journal = g_getenv("JOURNAL_STREAM") && g_log_writer_is_journald(STDERR_FILENO);
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (char **line = lines; *line; line++) {
        if (!**line)
            continue;
        if (journal)
            (void)fprintf(stderr, "<%d>%s\n", priorities[level], *line);
        else
            (void)fprintf(stderr, "%s %s: %s\n", stamp, log_level_names[level], *line);
    }
}

void log_line(LogLevel level, const char *format, ...)
{
    if (level > threshold)
        return;
    va_list values;
    va_start(values, format);
    g_autofree char *text = g_strdup_vprintf(format, values);
    va_end(values);
    emit(level, text);
}

void log_sparingly(LogLevel level, const char *format, ...)
{
    static GHashTable *recent;
    static gint64 since;
    gint64 now = g_get_monotonic_time();
    if (!recent || now - since > G_TIME_SPAN_MINUTE) {
        g_clear_pointer(&recent, g_hash_table_unref);
        recent = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
        since = now;
    }
    if (g_hash_table_size(recent) >= COMPLAINTS_A_MINUTE)
        return;
    va_list values;
    va_start(values, format);
    g_autofree char *text = g_strdup_vprintf(format, values);
    va_end(values);
    if (!g_hash_table_add(recent, g_strdup(text)))
        return;
    log_line(level, "%s", text);
    if (g_hash_table_size(recent) == COMPLAINTS_A_MINUTE)
        log_line(LEVEL_WARNING, "further refusals are not logged for up to a minute");
}
