#include "cli/command.h"
#include "cli/run/parties.h"
#include "common/daemon/approval/approval.h"

static ExitStatus decide(const Usage *usage, const char *folder, const char *yes, const char *no,
                         bool full)
{
    g_autofree char *code = NULL;
    g_autofree char *text = approval_pending(folder, full, &code);
    const char *named = yes ? yes : no;
    if (!named) {
        if (text)
            printf("%s\nSend it with --yes %s, or leave the study with --no %s.\n", text, code,
                   code);
        else
            puts("No message waits for approval.");
        return EXIT_DONE;
    }
    if (!text || !g_str_equal(named, code))
        return options_refuse(usage, "message %s is not waiting", named);
    g_autoptr(GError) error = NULL;
    if (!approval_decide(folder, code, yes != NULL, &error))
        return options_fail(usage, error);
    printf("Message %s is %s.\n", code, yes ? "approved" : "held back");
    return EXIT_DONE;
}

ExitStatus command_approve(int argc, char **argv)
{
    g_autofree char *config = NULL;
    g_autofree char *yes = NULL;
    g_autofree char *no = NULL;
    gboolean full = FALSE;
    const GOptionEntry options[] = {
        PARTY_OPTION(config),
        {"full", 0, 0, G_OPTION_ARG_NONE, &full, "Also show every field and number", NULL},
        {"yes", 0, 0, G_OPTION_ARG_STRING, (void *)&yes, "Let this message go", "CODE"},
        {"no", 0, 0, G_OPTION_ARG_STRING, (void *)&no, "Hold it back, which halts the study",
         "CODE"},
        G_OPTION_ENTRY_NULL,
    };
    const Usage usage = {
        .program = "coplan approve",
        .operands = "[DIR]",
        .summary = "Shows the message that an operator's daemon holds under 'approve: yes' or\n"
                   "'sign: ask', and decides on it. DIR is its results folder.",
        .options = options,
    };
    g_auto(Arguments) arguments = {0};
    if (!options_parse(&usage, argc, argv, &arguments))
        return arguments.status;
    if (yes && no)
        return options_refuse(&usage, "--yes and --no exclude each other");
    g_auto(GStrv) folders = parties_find(&usage, config, arguments.operands);
    if (!folders)
        return EXIT_BAD_INPUT;
    if (folders[1] || !g_file_test(folders[0], G_FILE_TEST_IS_DIR))
        return options_refuse(&usage, "%s is not one operator's results folder",
                              config ? folders[0] : arguments.operands[0]);
    return decide(&usage, folders[0], yes, no, full);
}
