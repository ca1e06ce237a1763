#include "common/study/register.h"
#include "cli/command.h"
#include "common/daemon/config.h"
#include "common/input/options.h"
#include "common/model/operator_folder.h"
#include "library/case/operator_formats.h"

static GArray *read_outages(const Config *config, Overrides overrides, Faults *faults)
{
    overrides_check(overrides, (const char *[]){"study", role_name(config->role), NULL}, faults);
    if (!g_file_test(config->data, G_FILE_TEST_IS_DIR)) {
        faults_add(faults, config->file, 0, "data: there is no folder %s", config->data);
        return NULL;
    }
    g_autoptr(Study) study = study_read_leniently(config->study, overrides, faults);
    const OperatorFormat *format = &operator_formats[config->role];
    Operator *owner =
        operator_folder_read(format->read, format->tables, study, config->data, overrides, faults);
    GArray *outages = owner ? operator_outages(owner) : NULL;
    operator_destroy(owner);
    return outages;
}

static ExitStatus publish(const Usage *usage, const Config *config, const GArray *outages)
{
    g_autofree char *file = register_path(config->study, config->role);
    g_autoptr(Faults) ignored = faults_new();
    g_autoptr(GArray) published = register_read(config->study, config->role, ignored);
    if (published && register_matches(published, outages)) {
        printf("%s is up to date.\n", file);
        return EXIT_DONE;
    }
    g_autoptr(GError) error = NULL;
    if (!register_write(config->study, config->role, outages, &error))
        return options_fail(usage, error);
    printf("Wrote %s: %u outage%s under random labels. The other two parties put it beside their "
           "study.yaml.\n",
           file, outages->len, outages->len == 1 ? "" : "s");
    return EXIT_DONE;
}

ExitStatus command_register(int argc, char **argv)
{
    g_autofree char *file = NULL;
    const GOptionEntry options[] = {
        {"config", 0, 0, G_OPTION_ARG_FILENAME, (void *)&file, "The operator's config", "FILE"},
        G_OPTION_ENTRY_NULL,
    };
    const Usage usage = {
        .program = "coplan register",
        .summary =
            "Writes an operator's outage register beside the study: a random label, the rate\n"
            "and the repair hours of each outage. It names no asset.",
        .options = options,
        .required = "config",
        .takes_overrides = true,
    };
    g_auto(Arguments) arguments = {0};
    if (!options_parse(&usage, argc, argv, &arguments))
        return arguments.status;
    g_autoptr(Faults) faults = faults_new();
    g_autoptr(Config) config = config_read(file, faults);
    if (config && config->role == ROLE_COORDINATOR)
        return options_refuse(&usage, "only an operator has a register");
    g_autoptr(GArray) outages = config ? read_outages(config, arguments.overrides, faults) : NULL;
    if (faults_report(faults) || !outages)
        return EXIT_BAD_INPUT;
    return publish(&usage, config, outages);
}
