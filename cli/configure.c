#include "cli/command.h"
#include "common/daemon/config.h"
#include "common/input/options.h"

/* Moves a text that the user gave into the config. */
static void take(char **target, char **given)
{
    if (!*given)
        return;
    g_free(*target);
    *target = g_steal_pointer(given);
}

static ExitStatus fill(const Usage *usage, Config *config, Config *given, const char *method,
                       const char *disclosure)
{
    bool coordinator = config->role == ROLE_COORDINATOR;
    if (coordinator ? given->data != NULL : given->warm_start != NULL)
        return options_refuse(usage, "--%s is not for %s", coordinator ? "data" : "warm-start",
                              role_name(config->role));
    if (given->address && !config_is_address(given->address))
        return options_refuse(usage, "--address must have the form " ADDRESS_FORMS);
    int mode = options_choice(usage, "disclosure", disclosure, disclosure_names);
    int chosen = mode < 0 ? -1 : options_choice(usage, "method", method, negotiation_method_names);
    if (chosen < 0)
        return EXIT_BAD_INPUT;
    if (chosen == NEGOTIATION_ADMM && mode == DISCLOSURE_JOINT_COST)
        return options_refuse(usage, ADMM_WITHOUT_JOINT_COST);
    config->method = (NegotiationMethod)chosen;
    config->disclosure = (Disclosure)mode;
    take(&config->address, &given->address);
    take(&config->study, &given->study);
    take(&config->data, &given->data);
    take(&config->out, &given->out);
    take(&config->warm_start, &given->warm_start);
    return EXIT_DONE;
}

typedef struct {
    gboolean compare;
    gboolean side_payment;
    char *publish;
    char *sign;
} DealFlags;

static void deal_flags_clear(DealFlags *flags)
{
    g_free(flags->publish);
    g_free(flags->sign);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(DealFlags, deal_flags_clear)

static ExitStatus fill_deal(const Usage *usage, Config *config, const DealFlags *flags)
{
    if (config->role == ROLE_COORDINATOR && (flags->side_payment || flags->publish || flags->sign))
        return options_refuse(usage, "--side-payment, --publish and --sign are for the operators; "
                                     "the coordinator needs only --compare");
    int extent = options_choice(usage, "publish", flags->publish, extent_names);
    int sign = extent < 0 ? -1 : options_choice(usage, "sign", flags->sign, signing_names);
    if (sign < 0)
        return EXIT_BAD_INPUT;
    config->publish = (Extent)extent;
    config->sign = (Signing)sign;
    config->side_payment = flags->side_payment;
    config->compare = flags->compare || flags->side_payment || sign == SIGN_UNLESS_WORSE_OFF;
    return EXIT_DONE;
}

ExitStatus command_configure(int argc, char **argv)
{
    g_autoptr(Config) given = g_new0(Config, 1);
    g_autofree char *method = NULL;
    g_autofree char *disclosure = NULL;
    g_auto(DealFlags) deal = {0};
    const GOptionEntry options[] = {
        {"config", 0, 0, G_OPTION_ARG_FILENAME, (void *)&given->file,
         "The file to write (default: ROLE.yaml)", "FILE"},
        {"address", 0, 0, G_OPTION_ARG_STRING, (void *)&given->address,
         "The coordinator's, or folder:PATH (default: tcp://127.0.0.1:7465)", "ADDRESS"},
        {"study", 0, 0, G_OPTION_ARG_FILENAME, (void *)&given->study,
         "The public study (default: study.yaml)", "FILE"},
        {"data", 0, 0, G_OPTION_ARG_FILENAME, (void *)&given->data,
         "An operator's tables (default: data)", "DIR"},
        {"out", 0, 0, G_OPTION_ARG_FILENAME, (void *)&given->out,
         "The daemon's results and state (default: results)", "DIR"},
        {"method", 0, 0, G_OPTION_ARG_STRING, (void *)&method,
         "search (default), or admm to send only quantities and multipliers", "METHOD"},
        {"disclosure", 0, 0, G_OPTION_ARG_STRING, (void *)&disclosure,
         "strict (default) or joint-cost", "MODE"},
        {"compare", 0, 0, G_OPTION_ARG_NONE, &deal.compare,
         "Also play out going alone, if all three do", NULL},
        {"side-payment", 0, 0, G_OPTION_ARG_NONE, &deal.side_payment,
         "For an operator: compare, and consent to a side payment", NULL},
        {"publish", 0, 0, G_OPTION_ARG_STRING, (void *)&deal.publish,
         "For an operator: nothing (default), totals or plan", "EXTENT"},
        {"sign", 0, 0, G_OPTION_ARG_STRING, (void *)&deal.sign,
         "For an operator: yes (default), ask, unless-worse-off or no", "WHEN"},
        {"warm-start", 0, 0, G_OPTION_ARG_FILENAME, (void *)&given->warm_start,
         "For the coordinator: an earlier agreement.json", "FILE"},
        G_OPTION_ENTRY_NULL,
    };
    const Usage usage = {
        .program = "coplan configure",
        .operands = "ROLE",
        .summary = "Writes a commented config for the daemon of electricity, gas or coordinator.\n"
                   "The paths in it are taken as relative to the config.",
        .options = options,
    };
    g_auto(Arguments) arguments = {0};
    if (!options_parse(&usage, argc, argv, &arguments))
        return arguments.status;
    Role role = ROLE_COORDINATOR;
    if (!role_from_name(arguments.operands[0], &role))
        return options_refuse(&usage, "ROLE must be electricity, gas or coordinator");
    g_autoptr(Config) config = config_new(role);
    config->file = g_strconcat(role_name(role), ".yaml", NULL);
    take(&config->file, &given->file);
    if (g_file_test(config->file, G_FILE_TEST_EXISTS))
        return options_refuse(&usage, "%s exists; edit it, or name another with --config",
                              config->file);
    ExitStatus status = fill(&usage, config, given, method, disclosure);
    if (status == EXIT_DONE)
        status = fill_deal(&usage, config, &deal);
    if (status != EXIT_DONE)
        return status;
    g_autoptr(GError) error = NULL;
    if (!config_write(config, config->file, &error))
        return options_fail(&usage, error);
    printf("Wrote %s. Start the daemon with\n  coplan-%s --config %s\n", config->file,
           role_name(role), config->file);
    return EXIT_DONE;
}
