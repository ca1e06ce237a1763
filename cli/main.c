#include "cli/command.h"
#include "common/input/names.h"
#include "common/out_of_memory.h"
#include "common/version.h"

#include <errno.h>
#include <stdio.h>

typedef struct {
    const char *name;
    Command *run;
    const char *summary;
} Entry;

/* To add a command, add its line here and its declaration to command.h. */
static const Entry commands[] = {
    {"init", command_init, "write a small commented case, or another example"},
    {"check", command_check, "validate a case or one operator's folder, and say what it holds"},
    {"simulate", command_simulate, "let the three daemons negotiate a plan on this machine"},
    {"central", command_central, "find the best plan with all data in one place"},
    {"evaluate", command_evaluate, "cost a given plan"},
    {"compare", command_compare, "set going alone, the agreement and the optimum side by side"},
    {"sweep", command_sweep, "run variants of a case, and draw cost against risk"},
    {"sample", command_sample, "check a plan under sampled outages and demand"},
    {"value", command_value, "say what planning for scenarios, and foresight, are worth"},
    {"export", command_export, "write the joint problem as an MPS file"},
    {"reference", command_reference, "print every key, column and limit of a case"},
    {"generate", command_generate, "write a seeded random case for tests and benchmarks"},
    {"import", command_import, "turn PyPSA, PSS/E, MATPOWER or matgas files into a case"},
    {"year", command_year, "give a case a day for each date of hourly or daily series"},
    {"days", command_days, "choose representative days, in private too, and check a plan on all"},
    {"keygen", command_keygen, "make a party's key pair"},
    {"configure", command_configure, "write a daemon's config"},
    {"register", command_register, "publish an operator's anonymous outage register"},
    {"status", command_status, "show how far a daemon is, and whom it waits for"},
    {"approve", command_approve, "show an operator's next message, and let it go"},
    {"audit", command_audit, "verify transcripts, and print all that left an organisation"},
};

static void print_help(FILE *stream)
{
    (void)fputs("Usage: coplan COMMAND [ARGUMENT...]\n\n"
                "Plans electricity and gas investment together, while each operator keeps its "
                "data.\n\nCommands:\n",
                stream);
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++)
        (void)fprintf(stream, "  %-10s %s\n", commands[i].name, commands[i].summary);
    (void)fputs("\n'coplan COMMAND --help' lists a command's options; 'coplan --version' gives the "
                "version.\n",
                stream);
}

static ExitStatus run(int argc, char **argv)
{
    g_autoptr(GPtrArray) known = g_ptr_array_new();
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
        if (g_str_equal(argv[0], commands[i].name))
            return commands[i].run(argc, argv);
        g_ptr_array_add(known, (char *)commands[i].name);
    }
    g_autofree char *hint = names_hint(argv[0], known);
    (void)fprintf(stderr, "coplan: unknown command '%s'%s\nSee 'coplan --help'.\n", argv[0], hint);
    return EXIT_BAD_INPUT;
}

static ExitStatus dispatch(int argc, char **argv)
{
    if (argc < 2) {
        print_help(stderr);
        return EXIT_BAD_INPUT;
    }
    if (g_str_equal(argv[1], "--version")) {
        puts("coplan " COPLAN_VERSION);
        return EXIT_DONE;
    }
    if (g_str_equal(argv[1], "help") && argc > 2)
        return run(2, (char *[]){argv[2], "--help", NULL});
    if (g_strv_contains((const char *const[]){"help", "--help", "-h", NULL}, argv[1])) {
        print_help(stdout);
        return EXIT_DONE;
    }
    return run(argc - 1, argv + 1);
}

int main(int argc, char **argv)
{
    ExitStatus status = dispatch(argc, argv);
    if (fflush(stdout) != 0 && status == EXIT_DONE) {
        (void)fprintf(stderr, "coplan: cannot write the output: %s\n", g_strerror(errno));
        return EXIT_RUN_FAILED;
    }
    return (int)status;
}
