#include "common/daemon/status_file.h"

#include "common/input/atomic_file.h"
#include "common/wire/bytes.h"
#include "common/wire/failure.h"
#include "common/wire/keys.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <unistd.h>

#define LOCK_FILE ".lock"

enum { LARGEST_FILE = 1 << 16, LOCK_TRIES = 40, LOCK_PAUSE_US = 50000 };

static json_t *text_json(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    return *text ? json_string(valid) : json_null();
}

void daemon_status_write(const char *folder, const DaemonStatus *status)
{
    g_autoptr(json_t) json = json_pack(
        "{si ss so si so? so? so so sI}", "format", 1, "role", role_name(status->role), "phase",
        text_json(status->phase), "round", status->round, "primal_residual",
        json_real(status->primal_residual), "dual_residual", json_real(status->dual_residual),
        "waiting_for", text_json(status->waiting_for), "ended", text_json(status->ended), "updated",
        (json_int_t)(g_get_real_time() / G_USEC_PER_SEC));
    /* Renamed into place, but not synced: it is written several times a second. */
    g_autofree char *draft = g_build_filename(folder, "." DAEMON_STATUS_FILE, NULL);
    g_autofree char *file = g_build_filename(folder, DAEMON_STATUS_FILE, NULL);
    if (json_dump_file(json, draft, JSON_INDENT(1)) != 0 || rename(draft, file) != 0)
        unlink(draft);
}

static void copy_text(char *target, size_t size, const json_t *json, const char *key)
{
    const char *text = json_string_value(json_object_get(json, key));
    g_strlcpy(target, text ? text : "", size);
}

static double number_at(const json_t *json, const char *key)
{
    const json_t *value = json_object_get(json, key);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

bool daemon_status_read(const char *folder, DaemonStatus *status, GError **error)
{
    g_autofree char *file = g_build_filename(folder, DAEMON_STATUS_FILE, NULL);
    g_autoptr(json_t) json = stored_json_read(file, LARGEST_FILE, error);
    if (!json)
        return false;
    if (!role_from_name(json_string_value(json_object_get(json, "role")), &status->role))
        return failure_set(error, EXIT_BAD_INPUT, "%s: damaged: it names no role", file);
    copy_text(status->phase, sizeof status->phase, json, "phase");
    copy_text(status->waiting_for, sizeof status->waiting_for, json, "waiting_for");
    copy_text(status->ended, sizeof status->ended, json, "ended");
    json_int_t round = json_integer_value(json_object_get(json, "round"));
    status->round = (int)CLAMP(round, 0, INT_MAX);
    status->primal_residual = number_at(json, "primal_residual");
    status->dual_residual = number_at(json, "dual_residual");
    status->updated = MAX(json_integer_value(json_object_get(json, "updated")), 0);
    return true;
}

int folder_lock(const char *folder, GError **error)
{
    g_autofree char *file = g_build_filename(folder, LOCK_FILE, NULL);
    int descriptor = g_mkdir_with_parents(folder, 0777) == 0
                         ? open(file, O_RDWR | O_CREAT | O_CLOEXEC, 0666)
                         : -1;
    if (descriptor < 0) {
        failure_errno(error, EXIT_RUN_FAILED, folder, "write");
        return -1;
    }
    atomic_file_clear_abandoned(folder);
    /* A process that has just been killed holds its lock for a moment longer. */
    for (int tries = 0; tries < LOCK_TRIES; tries++) {
        struct flock lock = {.l_type = F_WRLCK};
        if (fcntl(descriptor, F_OFD_SETLK, &lock) == 0 || (errno != EAGAIN && errno != EACCES))
            return descriptor;
        g_usleep(LOCK_PAUSE_US);
    }
    close(descriptor);
    failure_set(error, EXIT_RUN_FAILED, "%s: another run is using this folder", folder);
    return -1;
}

bool folder_is_locked(const char *folder)
{
    g_autofree char *file = g_build_filename(folder, LOCK_FILE, NULL);
    int descriptor = open(file, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return false;
    struct flock lock = {.l_type = F_WRLCK};
    bool locked = fcntl(descriptor, F_OFD_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
    close(descriptor);
    return locked;
}
