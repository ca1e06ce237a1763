/* The command line of a command or a daemon: its own options, --set, --help and --version. */
#pragma once

#include "common/exit_status.h"
#include "common/input/settings.h"

typedef struct {
    const char *program;         /* "coplan check" */
    const char *operands;        /* "CASE": one word for each, "[WORD]" if optional; or NULL */
    const char *summary;         /* what it does, in a sentence or two */
    const GOptionEntry *options; /* ends with G_OPTION_ENTRY_NULL; or NULL */
    const char *required;        /* "out plan": options with a text that must be given; or NULL */
    bool takes_overrides;        /* offers --set */
} Usage;

typedef struct {
    char **operands;     /* ends with NULL */
    Overrides overrides; /* what --set gave */
    ExitStatus status;   /* what to exit with if options_parse returned false */
} Arguments;

/* Parses argv, whose first entry is skipped. Returns false once it has printed the help, the
 * version or what is wrong. The caller frees the texts that its own options received.
 *
 *     g_auto(Arguments) arguments = {0};
 *     if (!options_parse(&usage, argc, argv, &arguments))
 *         return arguments.status;
 */
bool options_parse(const Usage *usage, int argc, char **argv, Arguments *arguments);
void arguments_clear(Arguments *arguments);

/* Prints a complaint about the command line and where to find help. Returns EXIT_BAD_INPUT. */
ExitStatus options_refuse(const Usage *usage, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Prints an error after the program's name. Returns EXIT_RUN_FAILED. */
ExitStatus options_fail(const Usage *usage, const GError *error);

/* The place of what was given to --`option` among `choices`, which end with NULL; 0 if `given` is
 * NULL. -1 once it has printed that it is none of them. */
int options_choice(const Usage *usage, const char *option, const char *given,
                   const char *const *choices);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Arguments, arguments_clear)
