#include "common/daemon/approval/approval.h"

#include "common/daemon/approval/explanation.h"
#include "common/input/atomic_file.h"
#include "common/report/words.h"
#include "common/wire/describe.h"
#include "common/wire/failure.h"
#include "common/wire/preamble.h"

#define PENDING_FILE "pending.txt"
#define DECISION_FILE "decision.txt"
#define CODE_LABEL "Message "
#define FULL_LABEL "\nThe message in full. Links, in order:"

enum { CODE_BYTES = 8 };

static char *message_code(GBytes *message)
{
    uint8_t hash[HASH_BYTES];
    bytes_hash(g_bytes_get_data(message, NULL), g_bytes_get_size(message), hash);
    return bytes_to_hex(hash, CODE_BYTES);
}

static char *read_text(const char *folder, const char *name)
{
    g_autofree char *file = g_build_filename(folder, name, NULL);
    char *text = NULL;
    return g_file_get_contents(file, &text, NULL, NULL) ? text : NULL;
}

static bool write_text(const char *folder, const char *name, const char *text, GError **error)
{
    g_autofree char *file = g_build_filename(folder, name, NULL);
    return atomic_file_write_text(file, text, error);
}

/* Ids are users' text, and must not steer a terminal. */
static char *printable_lines(const char *text)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (char **line = lines; *line; line++) {
        g_autofree char *raw = *line;
        *line = words_printable(raw);
    }
    return g_strjoinv("\n", lines);
}

bool approval_ask(const Daemon *daemon, GBytes *message, const char *reason, GError **error)
{
    const Study *study = daemon->study;
    g_autoptr(Message) answer = message_unpack(message);
    g_autoptr(Message) request =
        daemon_recall(daemon, RECORD_REQUEST, daemon->role, answer->sequence, error);
    g_autofree char *code = message_code(message);
    g_autoptr(GString) text = g_string_new(CODE_LABEL);
    g_string_append_printf(text, "%s, answer %u, waits to go to the coordinator.\n%s\n\n", code,
                           answer->sequence, reason);
    if (!request || !explain_exchange(text, daemon, request, answer, error))
        return false;
    g_string_append(text, FULL_LABEL);
    for (int link = 0; link < study->link_count; link++)
        g_string_append_printf(text, " %s", study->links[link].id);
    g_auto(GStrv) slots = preamble_slots(study);
    describe_message(g_string_append_c(text, '\n'), message, slots);
    g_autofree char *shown = printable_lines(text->str);
    return write_text(daemon->config->out, PENDING_FILE, shown, error);
}

Approval approval_check(const char *folder, GBytes *message, GError **error)
{
    g_autofree char *file = g_build_filename(folder, DECISION_FILE, NULL);
    g_autofree char *decision = NULL;
    g_autoptr(GError) problem = NULL;
    if (!g_file_get_contents(file, &decision, NULL, &problem)) {
        if (g_error_matches(problem, G_FILE_ERROR, G_FILE_ERROR_NOENT))
            return APPROVAL_PENDING;
        failure_set(error, EXIT_RUN_FAILED, "%s: cannot read the decision: %s", file,
                    problem->message);
        return APPROVAL_UNREADABLE;
    }
    if (*decision && !g_regex_match_simple("^[0-9a-f]+ (yes|no)\\s*$", decision, G_REGEX_RAW, 0)) {
        failure_set(error, EXIT_RUN_FAILED,
                    "%s: this is no decision; remove it, and decide with 'coplan approve'", file);
        return APPROVAL_UNREADABLE;
    }
    g_autofree char *code = message_code(message);
    if (!g_str_has_prefix(decision, code))
        return APPROVAL_PENDING;
    return g_str_has_prefix(decision + strlen(code), " yes") ? APPROVAL_GIVEN : APPROVAL_DENIED;
}

void approval_withdraw(const char *folder)
{
    g_autofree char *pending = g_build_filename(folder, PENDING_FILE, NULL);
    g_autofree char *decision = g_build_filename(folder, DECISION_FILE, NULL);
    (void)remove(pending);
    (void)remove(decision);
}

char *approval_pending(const char *folder, bool full, char **code)
{
    g_autofree char *text = read_text(folder, PENDING_FILE);
    if (!text || !g_str_has_prefix(text, CODE_LABEL))
        return NULL;
    *code = g_strndup(text + strlen(CODE_LABEL), 2 * (gsize)CODE_BYTES);
    char *rest = full ? NULL : g_strrstr(text, FULL_LABEL);
    if (rest)
        *rest = 0;
    return g_steal_pointer(&text);
}

bool approval_decide(const char *folder, const char *code, bool given, GError **error)
{
    g_autofree char *decision = g_strconcat(code, given ? " yes\n" : " no\n", NULL);
    return write_text(folder, DECISION_FILE, decision, error);
}
