#include "cli/command.h"
#include "cli/run/solving.h"
#include "cli/run/sweep_pool.h"

static const char *const METHODS[] = {"simulate", "central", NULL};

typedef struct {
    char **varied;
    char *file;
    char *method;
    char *disclosure;
    int jobs;
} SweepFlags;

static void sweep_flags_clear(SweepFlags *flags)
{
    g_strfreev(flags->varied);
    g_free(flags->file);
    g_free(flags->method);
    g_free(flags->disclosure);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SweepFlags, sweep_flags_clear)

static const char *complaint_about(const SweepFlags *flags)
{

    if (!flags->varied && !flags->file)
        return "--vary KEY=V1,V2 or --variants FILE is missing";
    if (flags->disclosure && g_strcmp0(flags->method, "central") == 0)
        return "--disclosure has no meaning with --method central";
    return flags->jobs < 0 ? "--jobs must be 0 or more" : NULL;
}

/* Reads the case under every variant before any is run, and prints each fault once. */
static bool all_are_valid(const Sweep *sweep)
{
    g_autoptr(GHashTable) printed = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    bool valid = true;
    for (guint i = 0; i < sweep->variants->len; i++) {
        g_auto(GStrv) overrides = variant_overrides(sweep->variants->pdata[i], sweep->overrides);
        g_autoptr(Faults) faults = faults_new();
        g_autoptr(Case) whole = case_read(sweep->case_folder, (Overrides)overrides, faults);
        g_autofree char *text = faults_text(faults);
        g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
        for (char **line = lines; *line; line++)
            if (**line && g_hash_table_add(printed, g_strdup(*line)))
                fprintf(stderr, "%s\n", *line);
        valid &= whole != NULL;
    }
    return valid;
}

static ExitStatus run_and_write(const Usage *usage, const Sweep *sweep, bool quiet)
{
    g_autoptr(GError) error = NULL;
    if (!solve_prepare_out(sweep->solve.out, &error))
        return options_fail(usage, error);
    g_autofree char *manner = g_strdup_printf("%s %s %.17g %.17g", sweep->method,
                                              sweep->disclosure ? sweep->disclosure : "strict",
                                              sweep->solve.gap, sweep->solve.time_limit);
    variants_name_folders(sweep->variants, sweep->case_folder, sweep->overrides, manner);
    ExitStatus status = sweep_run(sweep, quiet);
    bool limited = false;
    g_autofree char *table = sweep_write(sweep, &limited, &error);
    if (!table)
        return options_fail(usage, error);
    if (!quiet)
        (void)fputs(table, stdout);
    return status == EXIT_DONE && limited ? EXIT_LIMIT : status;
}

ExitStatus command_sweep(int argc, char **argv)
{
    g_auto(Solving) solving = solving_new();
    solving.gap = NAN;
    g_auto(SweepFlags) flags = {0};
    GOptionEntry options[] = {
        {"vary", 0, 0, G_OPTION_ARG_STRING_ARRAY, (void *)&flags.varied,
         "Run each of these values; several give every combination", "KEY=V1,V2"},
        {"variants", 0, 0, G_OPTION_ARG_FILENAME, (void *)&flags.file,
         "Run the rows of a table with the columns id and settings", "FILE"},
        {"method", 0, 0, G_OPTION_ARG_STRING, (void *)&flags.method,
         "simulate (default) or central", "COMMAND"},
        {"disclosure", 0, 0, G_OPTION_ARG_STRING, (void *)&flags.disclosure,
         "strict (default) or joint-cost", "MODE"},
        {"jobs", 0, 0, G_OPTION_ARG_INT, &flags.jobs,
         "Run this many variants at once (default: one for each core)", "N"},
        SOLVING_OPTIONS(solving),
        G_OPTION_ENTRY_NULL,
    };
    for (GOptionEntry *entry = options; entry->long_name; entry++)
        if (entry->arg_data == &solving.gap)
            entry->description = "The gap of each run (default: that of the method)";
    const Usage usage = {
        .program = "coplan sweep",
        .operands = "CASE",
        .summary =
            "Runs variants of a case, and writes one table and the frontier of cost against\n"
            "risk. The same command again carries on where it stopped.",
        .options = options,
        .required = "out",
        .takes_overrides = true,
    };
    g_auto(Arguments) arguments = {0};
    if (!solving_parse(&usage, argc, argv, &solving, &arguments))
        return arguments.status;
    int method = options_choice(&usage, "method", flags.method, METHODS);
    if (method < 0 || options_choice(&usage, "disclosure", flags.disclosure, disclosure_names) < 0)
        return EXIT_BAD_INPUT;
    if (complaint_about(&flags))
        return options_refuse(&usage, "%s", complaint_about(&flags));
    g_autoptr(Faults) faults = faults_new();
    g_autoptr(GPtrArray) variants = variants_list(flags.file, flags.varied, faults);
    Sweep sweep = {arguments.operands[0],
                   arguments.overrides,
                   solving_options(&solving),
                   METHODS[method],
                   flags.disclosure,
                   flags.jobs,
                   variants};
    if (faults_report(faults) || !all_are_valid(&sweep))
        return EXIT_BAD_INPUT;
    return run_and_write(&usage, &sweep, solving.quiet);
}
