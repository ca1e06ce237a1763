#include "library/studies/days/year.h"
#include "cli/command.h"
#include "common/input/options.h"
#include "library/case/case.h"
#include "library/solve/solve.h"

/* What was written must be a case. A single operator's folder is checked alone. */
static void check_written(const YearSource *source, const char *out, Faults *faults)
{
    Role role = source->folders[ROLE_GAS] ? ROLE_GAS : ROLE_ELECTRICITY;
    g_autofree char *folder = g_build_filename(out, role_name(role), NULL);
    case_destroy(source->folders[ROLE_ELECTRICITY] && source->folders[ROLE_GAS]
                     ? case_read(out, NULL, faults)
                     : case_read_alone(folder, role, NULL, NULL, faults));
}

static ExitStatus write_year(const Usage *usage, const char *folder, char *const *files,
                             bool per_peak, const char *out)
{
    g_autoptr(Faults) faults = faults_new();
    g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) read = g_ptr_array_new_with_free_func((GDestroyNotify)time_series_destroy);
    g_autofree char *study_file = g_build_filename(folder, "study.yaml", NULL);
    YearSource source = {.study_file = study_file};
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        char *path = g_build_filename(folder, role_name(role), NULL);
        g_ptr_array_add(paths, path);
        if (g_file_test(path, G_FILE_TEST_IS_DIR) != (files[role] != NULL))
            return options_refuse(usage, "--%s must be given if %s is there, and only then",
                                  role_name(role), path);
        source.folders[role] = files[role] ? path : NULL;
        source.series[role] = files[role] ? time_series_read(files[role], faults) : NULL;
        g_ptr_array_add(read, source.series[role]);
        if (source.series[role] && per_peak)
            time_series_per_peak(source.series[role]);
    }
    g_autoptr(GError) error = NULL;
    if (faults_count(faults) == 0 && !year_write(&source, out, faults, &error))
        return options_fail(usage, error);
    if (faults_count(faults) == 0)
        check_written(&source, out, faults);
    if (faults_report(faults))
        return EXIT_BAD_INPUT;
    printf("Wrote %s, with a day for each date. 'coplan days' chooses a few to plan on.\n", out);
    return EXIT_DONE;
}

ExitStatus command_year(int argc, char **argv)
{
    g_autofree char *power = NULL;
    g_autofree char *gas = NULL;
    g_autofree char *out = NULL;
    gboolean per_peak = FALSE;
    const GOptionEntry options[] = {
        {"electricity", 0, 0, G_OPTION_ARG_FILENAME, (void *)&power,
         "Columns for demand and each series", "FILE"},
        {"gas", 0, 0, G_OPTION_ARG_FILENAME, (void *)&gas, "Columns for demand and single nodes",
         "FILE"},
        {"per-peak", 0, 0, G_OPTION_ARG_NONE, &per_peak, "Divide each column by its highest value",
         NULL},
        {"out", 0, 0, G_OPTION_ARG_FILENAME, (void *)&out, "The folder for the new case", "DIR"},
        G_OPTION_ENTRY_NULL,
    };
    const Usage usage = {
        .program = "coplan year",
        .operands = "CASE",
        .summary = "Copies a case, with its days and profiles taken from hourly or daily series:\n"
                   "files with a timestamp and a column of factors for each series.",
        .options = options,
        .required = "out",
    };
    g_auto(Arguments) arguments = {0};
    if (!options_parse(&usage, argc, argv, &arguments))
        return arguments.status;
    if (!power && !gas)
        return options_refuse(&usage, "give --electricity, --gas or both");
    if (solve_out_holds_a_case(out))
        return options_refuse(&usage, "%s holds a case already; choose a new folder", out);
    return write_year(&usage, arguments.operands[0], (char *[]){power, gas}, per_peak, out);
}
