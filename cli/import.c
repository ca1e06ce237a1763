/* coplan import: turns the field's own files into a case. */
#include "cli/command.h"
#include "common/input/options.h"
#include "library/import/gaspowermodels.h"
#include "library/import/matgas/matgas.h"
#include "library/import/psse/psse.h"
#include "library/import/publish.h"
#include "library/import/pypsa/pypsa.h"

typedef struct {
    char **files;
    MatpowerOptions power;
    bool accepts_loss;
    Draft *draft;
    Faults *faults;
} Job;

/* Each converter returns with its .m files in `read`, as the draft names their paths. */
typedef struct {
    const char *name;
    const char *operands;
    guint file_count;
    bool has_matpower;
    void (*convert)(const Job *job, MFile *read[2]);
} Format;

static void from_matpower(const Job *job, MFile *read[2])
{
    read[0] = mfile_read(job->files[0], job->faults);
    if (read[0])
        g_ptr_array_unref(matpower_convert(read[0], job->power, job->draft, job->faults));
}

static void from_matgas(const Job *job, MFile *read[2])
{
    read[0] = mfile_read(job->files[0], job->faults);
    if (read[0])
        matgas_convert(read[0], NULL, 0, job->draft, job->faults);
}

static void from_gaspowermodels(const Job *job, MFile *read[2])
{
    read[0] = mfile_read(job->files[0], job->faults);
    read[1] = mfile_read(job->files[1], job->faults);
    if (read[0] && read[1])
        gaspowermodels_convert(read[0], read[1], job->files[2], job->power, job->draft,
                               job->faults);
}

static void from_pypsa(const Job *job, G_GNUC_UNUSED MFile *read[2])
{
    pypsa_convert(job->files[0], job->draft, job->faults);
}

static void from_psse(const Job *job, G_GNUC_UNUSED MFile *read[2])
{
    psse_convert(job->files[0], job->draft, job->faults);
}

static const Format formats[] = {
    {"matpower", "FILE", 1, true, from_matpower},
    {"pypsa", "FOLDER", 1, false, from_pypsa},
    {"psse", "FILE", 1, false, from_psse},
    {"matgas", "FILE", 1, false, from_matgas},
    {"gaspowermodels", "POWER GAS LINKS", 3, true, from_gaspowermodels},
};

static const Format *format_named(const char *name)
{
    for (size_t i = 0; i < G_N_ELEMENTS(formats); i++)
        if (strcmp(formats[i].name, name) == 0)
            return &formats[i];
    return NULL;
}

static ExitStatus publish(const Usage *usage, const Job *job, const char *out)
{
    g_autoptr(GError) error = NULL;
    if (!job->accepts_loss)
        draft_refuse_losses(job->draft, job->faults);
    if (faults_count(job->faults) == 0)
        draft_publish(job->draft, out, job->faults, &error);
    if (faults_report(job->faults))
        return EXIT_BAD_INPUT;
    if (error)
        return options_fail(usage, error);
    g_autofree char *remarks = draft_remarks(job->draft);
    printf("Wrote the case to %s.\n%s", out, remarks);
    return EXIT_DONE;
}

static ExitStatus run(const Usage *usage, const Format *format, char **files, MatpowerOptions power,
                      bool accepts_loss, const char *out)
{
    g_autoptr(Draft) draft = import_draft_new();
    g_autoptr(Faults) faults = faults_new();
    g_autofree char *name = g_path_get_basename(files[0]);
    char *ending = strrchr(name, '.');
    if (ending && (g_str_equal(ending, ".m") || g_ascii_strcasecmp(ending, ".raw") == 0))
        *ending = '\0';
    draft_key(draft, "study", "name", "%s", name);

    Job job = {files, power, accepts_loss, draft, faults};
    MFile *read[2] = {0};
    format->convert(&job, read);
    ExitStatus status = publish(usage, &job, out);
    mfile_destroy(read[0]);
    mfile_destroy(read[1]);
    return status;
}

ExitStatus command_import(int argc, char **argv)
{
    g_autofree char *out = NULL;
    g_autofree char *susceptance = NULL;
    gboolean expansion_only = FALSE;
    gboolean accept_loss = FALSE;
    const GOptionEntry options[] = {
        {"out", 0, 0, G_OPTION_ARG_FILENAME, &out, "Write the case to this folder", "CASE"},
        {"susceptance", 0, 0, G_OPTION_ARG_STRING, &susceptance,
         "matpower (default): 1/(x*tap); series: x/(r^2+x^2), as in PGLib's baseline", "MODEL"},
        {"expansion-only", 0, 0, G_OPTION_ARG_NONE, &expansion_only,
         "Leave out generation costs, so that only construction costs count", NULL},
        {"accept-loss", 0, 0, G_OPTION_ARG_NONE, &accept_loss,
         "Import even if something that can change the answer is left out", NULL},
        G_OPTION_ENTRY_NULL,
    };
    const Usage usage = {
        .program = "coplan import",
        .operands = "FORMAT FILE [GAS] [LINKS]",
        .summary = "Turns 'pypsa FOLDER', 'psse FILE', 'matpower FILE', 'matgas FILE' or\n"
                   "'gaspowermodels POWER GAS LINKS' into a case, and lists what it leaves out.",
        .options = options,
        .required = "out",
    };
    g_auto(Arguments) arguments = {0};
    if (!options_parse(&usage, argc, argv, &arguments))
        return arguments.status;

    const Format *format = format_named(arguments.operands[0]);
    char **files = arguments.operands + 1;
    bool series = g_strcmp0(susceptance, "series") == 0;
    if (!format)
        return options_refuse(
            &usage, "unknown format '%s'; expected pypsa, psse, matpower, matgas or gaspowermodels",
            arguments.operands[0]);
    if (g_strv_length(files) != format->file_count)
        return options_refuse(&usage, "expected %s %s", format->name, format->operands);
    if (susceptance && !series && strcmp(susceptance, "matpower") != 0)
        return options_refuse(&usage, "--susceptance is matpower or series, not '%s'", susceptance);
    if (!format->has_matpower && (susceptance || expansion_only))
        return options_refuse(&usage, "--susceptance and --expansion-only are for MATPOWER files");
    MatpowerOptions power = {series ? SUSCEPTANCE_SERIES : SUSCEPTANCE_MATPOWER, expansion_only};
    return run(&usage, format, files, power, accept_loss, out);
}
