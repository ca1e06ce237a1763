#include "common/daemon/approval.h"

#include "common/input/atomic_file.h"
#include "common/wire/describe.h"
#include "common/wire/preamble.h"

#define PENDING_FILE "pending.txt"
#define DECISION_FILE "decision.txt"
#define CODE_LABEL "Message "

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

bool approval_ask(const char *folder, GBytes *message, const Study *study, GError **error)
{
    g_autofree char *code = message_code(message);
    g_autoptr(GString) text = g_string_new(CODE_LABEL);
    g_string_append_printf(text, "%s waits to go to the coordinator.\nLinks, in order:", code);
    for (int link = 0; link < study->link_count; link++)
        g_string_append_printf(text, " %s", study->links[link].id);
    g_auto(GStrv) slots = preamble_slots(study);
    describe_message(g_string_append_c(text, '\n'), message, slots);
    return write_text(folder, PENDING_FILE, text->str, error);
}

Approval approval_check(const char *folder, GBytes *message)
{
    g_autofree char *decision = read_text(folder, DECISION_FILE);
    g_autofree char *code = decision ? message_code(message) : NULL;
    if (!decision || !g_str_has_prefix(decision, code))
        return APPROVAL_PENDING;
    return g_str_equal(decision + strlen(code), " yes\n") ? APPROVAL_GIVEN : APPROVAL_DENIED;
}

void approval_withdraw(const char *folder)
{
    g_autofree char *pending = g_build_filename(folder, PENDING_FILE, NULL);
    g_autofree char *decision = g_build_filename(folder, DECISION_FILE, NULL);
    (void)remove(pending);
    (void)remove(decision);
}

char *approval_pending(const char *folder, char **code)
{
    g_autofree char *text = read_text(folder, PENDING_FILE);
    if (!text || !g_str_has_prefix(text, CODE_LABEL))
        return NULL;
    *code = g_strndup(text + strlen(CODE_LABEL), 2 * (gsize)CODE_BYTES);
    return g_steal_pointer(&text);
}

bool approval_decide(const char *folder, const char *code, bool given, GError **error)
{
    g_autofree char *decision = g_strconcat(code, given ? " yes\n" : " no\n", NULL);
    return write_text(folder, DECISION_FILE, decision, error);
}
