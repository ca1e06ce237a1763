/* What all three daemons have: a config, keys, the public study, and a folder that lets them carry
 * on after a restart. */
#pragma once

#include "common/daemon/config.h"
#include "common/daemon/handover.h"
#include "common/daemon/status_file.h"
#include "common/input/options.h"
#include "common/wire/failure.h"
#include "common/wire/message.h"
#include "common/wire/transcript.h"

/* A peer that has missed this many heartbeats counts as gone. */
enum { PATIENCE = 30 };

#define DAEMON_WAITS_FOR_FILE "waits for a file from %s; start it again once that has come"

typedef struct {
    Role role;
    Arguments arguments;
    gboolean salvage;
    gboolean no_wait;
    gboolean progress;
    char *reopen; /* a run, in hexadecimal */

    Config *config;
    Keyring keys;
    Study *study;
    GArray *registers[OPERATOR_COUNT]; /* as published; NULL if absent */
    json_t *inputs;

    int lock;
    Transcript *transcript;
    uint8_t run[RUN_BYTES];
    bool has_run;
    bool has_results; /* it opened a run that has its outcome, and whose results are still there */
    char *release;    /* the checkpoint's, until this process gets on with the run; else NULL */
    Handover handover;
    bool outdated; /* another release's search made exchanges that this run still depends on */
    bool reopened; /* `reopen` names the recorded run */
    bool planless; /* the outcome holds no agreement */
    DaemonStatus status;
    bool status_changed;
    gint64 status_due;
    int checkpointed; /* records */
    gint64 checkpoint_due;
} Daemon;

/* Parses a daemon's command line. If it returns false, exit with daemon->arguments.status. */
bool daemon_parse(Daemon *daemon, Role role, int argc, char **argv);

/* Reads the config, the keys, the study and the registers. The study may be there despite faults.
 */
void daemon_read(Daemon *daemon, Faults *faults);

/* Logs the faults. Returns whether any is an error. */
bool daemon_report(const Faults *faults);

/* Takes the folder over, and checks what it holds against daemon->inputs. */
bool daemon_open(Daemon *daemon, GError **error);

/* Whether the run has got past its invitations. Until then no input has shaped a message. */
bool daemon_has_begun(const Daemon *daemon);

/* Keeps a copy of the transcript, and starts one that holds only `handover`. */
bool daemon_start_afresh(Daemon *daemon, const Handover *handover, GError **error);

/* Records that this release's search makes the exchanges from here on. */
bool daemon_take_over(Daemon *daemon, const Handover *handover, GError **error);

/* Logs how the run ended, makes the last checkpoint and returns the exit status. */
ExitStatus daemon_close(Daemon *daemon, ExitStatus status, const GError *error);
void daemon_clear(Daemon *daemon);

/* Appends to the transcript. What a replay could not make again must be `durable`. */
bool daemon_record(Daemon *daemon, RecordKind kind, Role role, GBytes *bytes, bool durable,
                   GError **error);

/* A recorded request or answer, checked again. NULL on a failure. */
Message *daemon_recall(const Daemon *daemon, RecordKind kind, Role role, uint32_t sequence,
                       GError **error);

/* The last release that got on with the run. A try that fails does not count. */
const char *daemon_release(const Daemon *daemon);

/* The revision that the recorded `start` fixed; the first one if there is none. */
int daemon_revision(const Daemon *daemon);

/* The sequence number of the recorded request that holds the outcome, or 0. */
uint32_t daemon_outcome_sequence(const Daemon *daemon, Role role);

/* Writes the status and the checkpoint when they are due, and shortens `*timeout_ms` to when they
 * next are. Fails with EXIT_DONE after SIGTERM. */
bool daemon_upkeep(Daemon *daemon, int *timeout_ms, GError **error);

void daemon_set_progress(Daemon *daemon, int round, const Wire__Progress *progress);
void daemon_set_waiting(Daemon *daemon, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* The time between heartbeats, in microseconds. */
gint64 daemon_heartbeat(const Daemon *daemon);

/* The microseconds that a message of this size may take on a slow link. */
gint64 daemon_transit(size_t size);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Daemon, daemon_clear)
