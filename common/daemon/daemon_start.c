/* From a daemon's command line to its inputs. */
#include "common/daemon/daemon.h"

#include "common/daemon/inputs.h"
#include "common/study/register.h"

#include <math.h>
#include <stdlib.h>

bool daemon_parse(Daemon *daemon, Role role, int argc, char **argv)
{
    *daemon = (Daemon){.role = role, .lock = -1};
    daemon->status = (DaemonStatus){role, "start", .primal_residual = NAN, .dual_residual = NAN};
    daemon->config = g_new0(Config, 1);
    const GOptionEntry options[] = {
        {"config", 0, 0, G_OPTION_ARG_FILENAME, (void *)&daemon->config->file,
         "The config, as 'coplan configure' writes it", "FILE"},
        {"salvage", 0, 0, G_OPTION_ARG_NONE, &daemon->salvage,
         "Carry on from what is intact of a damaged checkpoint or transcript", NULL},
        {"no-wait", 0, 0, G_OPTION_ARG_NONE, &daemon->no_wait,
         "With 'address: folder:PATH': exit rather than wait for the next file", NULL},
        {"reopen", 0, G_OPTION_FLAG_HIDDEN, G_OPTION_ARG_STRING, (void *)&daemon->reopen,
         "Set this run aside, and negotiate the same study again", "RUN"},
        {"progress", 0, G_OPTION_FLAG_HIDDEN, G_OPTION_ARG_NONE, &daemon->progress,
         "Print the address and each round for 'coplan simulate'", NULL},
        G_OPTION_ENTRY_NULL,
    };
    g_autofree char *program = g_strconcat("coplan-", role_name(role), NULL);
    const Usage usage = {
        .program = program,
        .summary = role == ROLE_COORDINATOR
                       ? "Runs one study between the two operators' agents, and carries on where\n"
                         "it left off. Ctrl-C settles on the best plan so far."
                       : "Negotiates one study for this operator, and carries on where it left\n"
                         "off. Only offtake quantities and prices leave it.",
        .options = options,
        .required = "config",
        .takes_overrides = true,
    };
    return options_parse(&usage, argc, argv, &daemon->arguments);
}

static void check_folders(const Config *config, Faults *faults)
{
    if (!config->data)
        return;
    g_autofree char *data = realpath(config->data, NULL);
    g_autofree char *out = realpath(config->out, NULL);
    if (!data)
        faults_add(faults, config->file, 0, "data: there is no folder %s", config->data);
    else if (g_strcmp0(data, out) == 0)
        faults_add(faults, config->file, 0, "out and data must be different folders");
}

static void read_study(Daemon *daemon, Faults *faults)
{
    const char *file = daemon->config->study;
    Study *study = daemon->study = study_read_leniently(file, daemon->arguments.overrides, faults);
    if (!study)
        return;
    GArray **registers = daemon->registers;
    for (Role role = 0; role < ROLE_COORDINATOR; role++) {
        registers[role] = register_read(file, role, faults);
        g_autofree char *path = register_path(file, role);
        if (study->contingencies && !g_file_test(path, G_FILE_TEST_EXISTS))
            faults_warn(faults, path, 0, "absent, so %s is taken to have no outages",
                        role_name(role));
    }
    if (faults_count(faults) > 0)
        return;
    if (study->caps_emissions && daemon->config->compare)
        faults_add(faults, daemon->config->file, 0,
                   "compare: no operator can go alone under a joint emission_cap");
    if (study->link_count == 0)
        faults_add(faults, file, 0, "without links there is nothing to negotiate");
    else if (study_fits(study, registers[ROLE_ELECTRICITY], registers[ROLE_GAS], faults))
        study_set_states(study, registers[ROLE_ELECTRICITY], registers[ROLE_GAS]);
}

void daemon_read(Daemon *daemon, Faults *faults)
{
    Config *config = config_read(daemon->config->file, faults);
    if (!config)
        return;
    config_destroy(daemon->config);
    daemon->config = config;
    log_set_level(config->log_level);
    if (config->role != daemon->role) {
        faults_add(faults, config->file, 0, "this is a config for coplan-%s",
                   role_name(config->role));
        return;
    }
    const char *scopes[] = {"study", config->data ? role_name(daemon->role) : NULL, NULL};
    overrides_check(daemon->arguments.overrides, scopes, faults);
    check_folders(config, faults);
    if (daemon->no_wait && config_has_socket(config))
        faults_add(faults, config->file, 0, "--no-wait needs 'address: folder:PATH'");
    config_read_keys(config, &daemon->keys, faults);
    read_study(daemon, faults);
    if (faults_count(faults) == 0)
        daemon->inputs =
            inputs_new(config, daemon->study, &daemon->keys, daemon->arguments.overrides);
}

bool daemon_report(const Faults *faults)
{
    g_autofree char *warnings = faults_text_of(faults, FAULT_WARNINGS);
    g_autofree char *errors = faults_text_of(faults, FAULT_ERRORS);
    log_line(LEVEL_WARNING, "%s", warnings);
    log_line(LEVEL_ERROR, "%s", errors);
    return faults_count(faults) > 0;
}
