/* Taking over a folder that may hold an earlier process's transcript. */
#include "common/daemon/daemon.h"

#include "common/daemon/checkpoint.h"
#include "common/daemon/inputs.h"
#include "common/report/results.h"
#include "common/version.h"
#include "common/wire/preamble.h"

#include <gio/gio.h>

#define NEW_STUDY                                                                                  \
    "each party sets a new 'out', and the coordinator sets 'warm_start' to this study's "          \
    "agreement.json"

static bool load(Daemon *daemon, GError **error)
{
    g_autofree char *file = g_build_filename(daemon->config->out, TRANSCRIPT_FILE, NULL);
    transcript_close(daemon->transcript);
    daemon->transcript = transcript_open(file, true, error);
    daemon->has_run = daemon->transcript && transcript_run(daemon->transcript, daemon->run);
    return daemon->transcript != NULL;
}

/* Copies the transcript to a name with its last hash in it, so that no state is ever lost. */
static bool keep_copy(const Daemon *daemon, const char *label, GError **error)
{
    int count = transcript_count(daemon->transcript);
    g_autofree char *hash =
        count > 0 ? bytes_to_hex(transcript_record(daemon->transcript, count - 1)->chain, 4)
                  : g_strdup("0");
    g_autofree char *name = g_strdup_printf("transcript-%s-%s.bin", label, hash);
    g_autoptr(GFile) from = g_file_new_for_path(transcript_file(daemon->transcript));
    g_autoptr(GFile) to = g_file_new_build_filename(daemon->config->out, name, NULL);
    log_line(LEVEL_INFO, "keeping the earlier transcript as %s", name);
    return g_file_copy(from, to, G_FILE_COPY_OVERWRITE, NULL, NULL, NULL, error);
}

bool daemon_take_over(Daemon *daemon, const Handover *handover, GError **error)
{
    g_autoptr(GBytes) bytes = handover_pack(handover, daemon->study);
    daemon->outdated = daemon->reopened = false;
    /* A power cut that takes the record takes all that follows it too. */
    return daemon_record(daemon, RECORD_DECISION, daemon->role, bytes, false, error) &&
           handover_read(daemon->transcript, daemon->study, &daemon->handover, error);
}

bool daemon_start_afresh(Daemon *daemon, const Handover *handover, GError **error)
{
    if (daemon->has_run && !keep_copy(daemon, "earlier", error))
        return false;
    if (!checkpoint_write(daemon->config->out, daemon->inputs, COPLAN_VERSION, NULL, error))
        return false;
    if (remove(transcript_file(daemon->transcript)) != 0)
        return failure_errno(error, EXIT_RUN_FAILED, transcript_file(daemon->transcript), "remove");
    if (!load(daemon, error))
        return false;
    daemon->checkpointed = 0;
    daemon->has_results = false;
    g_autoptr(GBytes) preamble = preamble_pack(daemon->role, daemon->study, &daemon->keys);
    return transcript_append(daemon->transcript, RECORD_HEADER, daemon->role, preamble, error) &&
           daemon_take_over(daemon, handover, error);
}

/* Reads the checkpoint, if there is or should be one, and checks the transcript against it. */
static bool check_integrity(Daemon *daemon, Checkpoint *checkpoint, GError **error)
{
    g_autofree char *file = g_build_filename(daemon->config->out, CHECKPOINT_FILE, NULL);
    if (transcript_count(daemon->transcript) == 0 && !g_file_test(file, G_FILE_TEST_EXISTS))
        return true;
    g_autoptr(GError) damage = NULL;
    if (checkpoint_read(daemon->config->out, checkpoint, &damage) &&
        checkpoint_covers(checkpoint, daemon->transcript, &damage))
        return true;
    if (!daemon->salvage)
        return failure_set(error, EXIT_BAD_INPUT,
                           "%s. Nothing was changed: restore the file, or add --salvage to carry "
                           "on from the %d intact records of the transcript",
                           damage->message, transcript_count(daemon->transcript));
    log_line(LEVEL_WARNING, "%s; salvaging %d records", damage->message,
             transcript_count(daemon->transcript));
    return !transcript_damage(daemon->transcript) || keep_copy(daemon, "damaged", error);
}

static bool check_owner(const Daemon *daemon, GError **error)
{
    g_auto(Preamble) preamble = {0};
    if (!preamble_read(daemon->transcript, &preamble, error))
        return false;
    if (preamble.role != daemon->role)
        return failure_set(error, EXIT_BAD_INPUT,
                           "%s: this folder is %s's; each party needs its own", daemon->config->out,
                           role_name(preamble.role));
    return true;
}

static bool is_reopened(const Daemon *daemon)
{
    g_autofree char *run = bytes_to_hex(daemon->run, RUN_BYTES);
    return daemon->has_run && g_strcmp0(run, daemon->reopen) == 0;
}

bool daemon_has_begun(const Daemon *daemon)
{
    return transcript_requests(daemon->transcript, ROLE_ELECTRICITY) > 1 ||
           transcript_requests(daemon->transcript, ROLE_GAS) > 1;
}

/* An operator's acceptance does not depend on its tables, and the coordinator may hold it. */
static bool acceptance_stands(const Daemon *daemon)
{
    if (daemon->role == ROLE_COORDINATOR ||
        transcript_answers(daemon->transcript, daemon->role) == 0)
        return false;
    g_autoptr(GBytes) preamble = preamble_pack(daemon->role, daemon->study, &daemon->keys);
    g_autoptr(Message) invitation = daemon_recall(daemon, RECORD_REQUEST, daemon->role, 1, NULL);
    return invitation && record_holds(transcript_record(daemon->transcript, 0), preamble);
}

static bool note_outcome(Daemon *daemon, GError **error)
{
    Role role = daemon->role == ROLE_COORDINATOR ? ROLE_ELECTRICITY : daemon->role;
    uint32_t sequence = daemon_outcome_sequence(daemon, role);
    if (sequence == 0 || daemon->reopened)
        return true;
    const char *out = daemon->config->out;
    daemon->has_results = results_are_negotiated(out);
    /* An operator has written its results for good once it has signed. */
    bool written = daemon->role == ROLE_COORDINATOR ||
                   sequence <= transcript_answers(daemon->transcript, role);
    if (daemon->outdated && written && !daemon->has_results)
        return failure_set(error, EXIT_BAD_INPUT,
                           "%s: this run's results are gone, and only the release that made it can "
                           "retrace it. Start that release. Or else " NEW_STUDY,
                           out);
    daemon->outdated &= !written;
    if (!daemon->has_results && !daemon->outdated)
        log_line(LEVEL_INFO, "this run's results are gone; writing them again");
    g_autoptr(Message) request = daemon_recall(daemon, RECORD_REQUEST, role, sequence, NULL);
    if (request && request->outcome->status == WIRE__OUTCOME__STATUS__LIMIT)
        log_line(LEVEL_WARNING,
                 "%s holds a study that has ended at a limit, and a new max_rounds or time_limit "
                 "does not reopen it. To go on, " NEW_STUDY,
                 out);
    return true;
}

/* Whether the transcript has any of a search's work: a request to, or an answer of, its notes. */
static bool has_searched(const Daemon *daemon)
{
    if (daemon->role != ROLE_COORDINATOR)
        return transcript_answers(daemon->transcript, daemon->role) > START_SEQUENCE;
    return transcript_requests(daemon->transcript, ROLE_ELECTRICITY) > START_SEQUENCE ||
           transcript_requests(daemon->transcript, ROLE_GAS) > START_SEQUENCE;
}

static bool carry_on(Daemon *daemon, GError **error)
{
    Handover *handover = &daemon->handover;
    if (!handover_read(daemon->transcript, daemon->study, handover, error))
        return false;
    bool foreign = handover->search != SEARCH_REVISION;
    daemon->outdated = foreign && has_searched(daemon);
    /* The coordinator cannot retrace an outdated run, so it will go on from where that stood. */
    daemon->reopened = is_reopened(daemon);
    if (daemon->reopened && !(daemon->outdated && daemon->role == ROLE_COORDINATOR))
        return daemon_start_afresh(daemon, handover->replaces ? handover : &(Handover){0}, error);
    uint32_t answers = transcript_answers(daemon->transcript, ROLE_ELECTRICITY) +
                       transcript_answers(daemon->transcript, ROLE_GAS);
    if (answers > 0)
        log_line(LEVEL_INFO, "carrying on after %u recorded exchanges", answers);
    if (foreign && !daemon->outdated)
        return daemon_take_over(daemon, handover, error);
    return note_outcome(daemon, error);
}

static bool restore(Daemon *daemon, GError **error)
{
    g_auto(Checkpoint) checkpoint = {0};
    if (!load(daemon, error) || !check_integrity(daemon, &checkpoint, error))
        return false;
    Transcript *transcript = daemon->transcript;
    daemon->release = g_steal_pointer(&checkpoint.release);
    if (transcript_count(transcript) == 0)
        return daemon_start_afresh(daemon, &(Handover){0}, error);
    if (!check_owner(daemon, error))
        return false;
    g_autofree char *changes =
        checkpoint.inputs ? inputs_changes(checkpoint.inputs, daemon->inputs) : NULL;
    if (changes && daemon_has_begun(daemon))
        return failure_set(error, EXIT_BAD_INPUT,
                           "%s holds a run whose inputs have changed: %s. Put them back, or start "
                           "a new study in another folder",
                           daemon->config->out, changes);
    if (changes)
        log_line(LEVEL_INFO, "the study had not begun, so it takes the changes in: %s", changes);
    if (changes && !acceptance_stands(daemon))
        return daemon_start_afresh(daemon, &(Handover){0}, error);
    if (transcript_damage(transcript))
        log_line(LEVEL_INFO, "dropping a half-written record at the end of the transcript");
    return transcript_trim(transcript, error) &&
           (!changes || checkpoint_write(daemon->config->out, daemon->inputs,
                                         daemon_release(daemon), transcript, error)) &&
           carry_on(daemon, error);
}

bool daemon_open(Daemon *daemon, GError **error)
{
    daemon->lock = folder_lock(daemon->config->out, error);
    if (daemon->lock >= 0 && restore(daemon, error))
        return true;
    /* No checkpoint may vouch for a transcript that was not accepted. */
    g_clear_pointer(&daemon->transcript, transcript_close);
    return false;
}
