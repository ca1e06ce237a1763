#include "common/daemon/config.h"

#include "common/input/atomic_file.h"

#include <math.h>

#define AT(member) offsetof(Config, member)
#define FOLDER_SCHEME "folder:"

const char *const disclosure_names[] = {"strict", "joint-cost", NULL};
const char *const negotiation_method_names[] = {"search", "admm", NULL};
const char *const signing_names[] = {"yes", "ask", "unless-worse-off", "no", NULL};
static const char *const role_names[] = {"electricity", "gas", "coordinator", NULL};
static const double shortest_heartbeat = 0.01;
static const double longest_heartbeat = 3600;
enum { MOST_THREADS = 1024, HIGHEST_PORT = 65535 };

static const Field common_fields[] = {
    {"format", FIELD_INTEGER, AT(format), .fallback = "1", .help = "The version of this file."},
    {"role", FIELD_CHOICE, AT(role), .required = true, .choices = role_names,
     .help = "Whose daemon reads this file."},
    {"study", FIELD_TEXT, AT(study), .fallback = "study.yaml",
     .help = "The public study. Both outage registers lie beside it."},
    {"out", FIELD_TEXT, AT(out), .fallback = "results",
     .help = "Where results, transcript and checkpoint go. Each study needs its own folder."},
    {"address", FIELD_TEXT, AT(address), .fallback = "tcp://127.0.0.1:7465",
     .help = "Where the coordinator listens and the operators dial; or folder:PATH for files."},
    {"secret_key", FIELD_TEXT, AT(secret_key), .help = "This party's secret key."},
    {"electricity_key", FIELD_TEXT, AT(public_keys[ROLE_ELECTRICITY]),
     .fallback = "electricity.pub", .help = "The electricity operator's public key."},
    {"gas_key", FIELD_TEXT, AT(public_keys[ROLE_GAS]), .fallback = "gas.pub",
     .help = "The gas operator's public key."},
    {"coordinator_key", FIELD_TEXT, AT(public_keys[ROLE_COORDINATOR]),
     .fallback = "coordinator.pub", .help = "The coordinator's public key."},
    {"method", FIELD_CHOICE, AT(method), .fallback = "search", .choices = negotiation_method_names,
     .help = "search, or admm: only quantities and multipliers are sent. An operator can insist."},
    {"disclosure", FIELD_CHOICE, AT(disclosure), .fallback = "strict", .choices = disclosure_names,
     .help = "strict, or joint-cost: the coordinator asks for it, and each operator consents."},
    {"compare", FIELD_FLAG, AT(compare), .fallback = "no",
     .help = "Also play out going alone, if all three configs say so. Each gain stays private."},
    {"max_rounds", FIELD_INTEGER, AT(max_rounds), .fallback = "0", .range = RANGE_NON_NEGATIVE,
     .help = "The study settles on its best plan after this many rounds. 0: no limit."},
    {"heartbeat", FIELD_NUMBER, AT(heartbeat), .fallback = "2", .range = RANGE_POSITIVE,
     .unit = "seconds", .help = "Seconds between signs of life."},
    {"log_level", FIELD_CHOICE, AT(log_level), .fallback = "info", .choices = log_level_names,
     .help = "error, warning, info or debug."},
    {0},
};

static const Field operator_keys[] = {
    {"data", FIELD_TEXT, AT(data), .fallback = "data", .help = "The folder of private tables."},
    {"side_payment", FIELD_FLAG, AT(side_payment), .fallback = "no",
     .help =
         "With compare: consent to a payment that leaves both better off. It reveals the gains."},
    {"publish", FIELD_CHOICE, AT(publish), .fallback = "nothing", .choices = extent_names,
     .help = "What the ministry gets once all have signed: nothing, totals or plan."},
    {"sign", FIELD_CHOICE, AT(sign), .fallback = "yes", .choices = signing_names,
     .help = "yes, no, unless-worse-off, or ask: the signature and the publication need approval."},
    {"threads", FIELD_INTEGER, AT(threads), .fallback = "0", .range = RANGE_NON_NEGATIVE,
     .help = "Threads that solve slots. 0: one for each core."},
    {"approve", FIELD_FLAG, AT(approve), .fallback = "no",
     .help = "Hold each outgoing answer until 'coplan approve' releases it."},
    {"unasked_exchanges", FIELD_INTEGER, AT(rules.exchanges), .range = RANGE_POSITIVE,
     .help = "With approve: up to this exchange, answers within the ranges below leave unasked."},
    {"unasked_price_min", FIELD_NUMBER, AT(rules.price[0]),
     .help = "The least such price, on top of the tariff."},
    {"unasked_price_max", FIELD_NUMBER, AT(rules.price[1]), .help = "The highest such price."},
    {"unasked_quantity_min", FIELD_NUMBER, AT(rules.quantity[0]),
     .help = "The least such quantity, in gas units an hour."},
    {"unasked_quantity_max", FIELD_NUMBER, AT(rules.quantity[1]),
     .help = "The largest such quantity."},
    {"proxy", FIELD_TEXT, AT(proxy), .help = "Dial through this proxy: socks5://HOST:PORT."},
    {0},
};

static const Field coordinator_keys[] = {
    {"gap", FIELD_NUMBER, AT(gap), .fallback = "0.0001", .range = RANGE_BELOW_ONE,
     .help = "The search passes over plans that cannot gain this fraction of the cost."},
    {"time_limit", FIELD_NUMBER, AT(time_limit), .fallback = "0", .range = RANGE_NON_NEGATIVE,
     .unit = "seconds",
     .help = "The study settles this many seconds after the daemon starts. 0: no limit."},
    {"settle_time", FIELD_NUMBER, AT(settle_time), .fallback = G_STRINGIFY(SETTLE_SECONDS),
     .range = RANGE_NON_NEGATIVE, .unit = "seconds",
     .help = "After the time limit or Ctrl-C, the operators get this long to settle on a plan."},
    {"warm_start", FIELD_TEXT, AT(warm_start),
     .help = "The agreement.json of an earlier study, to start from."},
    {"folder", FIELD_TEXT, AT(folder),
     .help = "Beside a TCP address: also exchange files here, with an operator that cannot dial."},
    {0},
};

static const Field *own_fields(Role role)
{
    return role == ROLE_COORDINATOR ? coordinator_keys : operator_keys;
}

static void default_secret_key(Config *config)
{
    if (!config->secret_key)
        config->secret_key = g_strconcat(role_name(config->role), ".key", NULL);
}

Config *config_new(Role role)
{
    Config *config = g_new0(Config, 1);
    g_autoptr(GPtrArray) fields = fields_join(common_fields, own_fields(role));
    for (guint i = 0; i < fields->len; i++)
        field_preset(fields->pdata[i], config);
    config->role = role;
    default_secret_key(config);
    return config;
}

void config_destroy(Config *config)
{
    if (!config)
        return;
    const Field *const lists[] = {common_fields, operator_keys, coordinator_keys};
    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++)
        for (const Field *field = lists[i]; field->name; field++)
            field_clear(field, config);
    g_free(config->file);
    g_free(config);
}

static bool is_endpoint(const char *address, const char *scheme)
{
    return g_str_has_prefix(address, scheme) &&
           g_regex_match_simple("^([-\\w.]+|\\*|\\[[0-9a-fA-F:.]+\\]):(\\d{1,5}|\\*)$",
                                address + strlen(scheme), G_REGEX_RAW | G_REGEX_DOLLAR_ENDONLY,
                                0) &&
           g_ascii_strtoull(strrchr(address, ':') + 1, NULL, 10) <= HIGHEST_PORT;
}

bool config_is_address(const char *address)
{
    return is_endpoint(address, "tcp://") ||
           (g_str_has_prefix(address, FOLDER_SCHEME) && address[strlen(FOLDER_SCHEME)]);
}

bool config_has_socket(const Config *config)
{
    return !g_str_has_prefix(config->address, FOLDER_SCHEME);
}

static void check_addresses(const Config *config, Faults *faults)
{
    const char *file = config->file;
    if (!config_is_address(config->address))
        faults_add(faults, file, 0, "address '%s' is not " ADDRESS_FORMS, config->address);
    else if (!config_has_socket(config) && (config->proxy || config->folder))
        faults_add(faults, file, 0, "%s goes only with an address of TCP",
                   config->proxy ? "proxy" : "folder");
    else if (config_has_socket(config) && config->role != ROLE_COORDINATOR &&
             strchr(config->address, '*'))
        faults_add(faults, file, 0, "address must name the coordinator's host and port");
    if (config->proxy && (!is_endpoint(config->proxy, "socks5://") || strchr(config->proxy, '*')))
        faults_add(faults, file, 0, "proxy is not socks5://HOST:PORT");
}

static void check_rules(const Config *config, Faults *faults)
{
    const StandingRules *rules = &config->rules;
    bool ranges = !isnan(
        fmax(fmax(rules->price[0], rules->price[1]), fmax(rules->quantity[0], rules->quantity[1])));
    if (ranges && rules->exchanges == 0)
        faults_add(faults, config->file, 0, "a range of unasked answers needs unasked_exchanges");
    if (rules->exchanges > 0 && !config->approve)
        faults_add(
            faults, config->file, 0,
            "unasked_exchanges needs 'approve: yes'; without it every answer leaves unasked");
    bool crossed = rules->price[0] > rules->price[1];
    if (crossed || rules->quantity[0] > rules->quantity[1])
        faults_add(faults, config->file, 0, "unasked_%s_min is above its maximum",
                   crossed ? "price" : "quantity");
}

static void check(const Config *config, Faults *faults)
{
    const char *file = config->file;
    if (config->format != 1)
        faults_add(faults, file, 0, "format is %d; this release reads format 1", config->format);
    check_addresses(config, faults);
    if (config->role != ROLE_COORDINATOR)
        check_rules(config, faults);
    if (config->heartbeat < shortest_heartbeat || config->heartbeat > longest_heartbeat)
        faults_add(faults, file, 0, "heartbeat must lie between %g and %g seconds",
                   shortest_heartbeat, longest_heartbeat);
    if (config->method == NEGOTIATION_ADMM && config->disclosure == DISCLOSURE_JOINT_COST)
        faults_add(faults, file, 0, ADMM_WITHOUT_JOINT_COST);
    if (!config->compare && (config->side_payment || config->sign == SIGN_UNLESS_WORSE_OFF))
        faults_add(faults, file, 0, "%s needs 'compare: yes'",
                   config->side_payment ? "'side_payment: yes'" : "'sign: unless-worse-off'");
    if (config->threads > MOST_THREADS)
        faults_add(faults, file, 0, "threads must be at most %d", MOST_THREADS);
}

static void resolve(char **path, const char *folder)
{
    if (!*path || g_path_is_absolute(*path) || g_str_equal(folder, "."))
        return;
    g_autofree char *relative = *path;
    *path = g_build_filename(folder, relative, NULL);
}

/* The role says which keys the file may have, so it is looked at first. */
static Role peek_role(const char *file)
{
    g_autoptr(Faults) ignored = faults_new();
    g_autoptr(Config) config = g_new0(Config, 1);
    settings_read(file, common_fields, NULL, config, "config", NULL, ignored);
    return config->role <= ROLE_COORDINATOR ? config->role : ROLE_ELECTRICITY;
}

Config *config_read(const char *file, Faults *faults)
{
    if (!g_file_test(file, G_FILE_TEST_IS_REGULAR)) {
        faults_add(faults, file, 0, "no such file; 'coplan configure' writes one");
        return NULL;
    }
    int before = faults_count(faults);
    g_autoptr(Config) config = g_new0(Config, 1);
    config->file = g_strdup(file);
    settings_read(file, common_fields, own_fields(peek_role(file)), config, "config", NULL, faults);
    check(config, faults);
    if (faults_count(faults) > before)
        return NULL;
    default_secret_key(config);
    if (!config_has_socket(config))
        config->folder = g_strdup(config->address + strlen(FOLDER_SCHEME));
    g_autofree char *folder = g_path_get_dirname(file);
    char **paths[] = {&config->study,      &config->data,       &config->out,
                      &config->secret_key, &config->warm_start, &config->folder};
    for (size_t i = 0; i < G_N_ELEMENTS(paths); i++)
        resolve(paths[i], folder);
    for (int role = 0; role < PARTY_COUNT; role++)
        resolve(&config->public_keys[role], folder);
    return g_steal_pointer(&config);
}

static void append_value(GString *text, const Field *field, const char *value)
{
    if (field->type != FIELD_TEXT) {
        g_string_append(text, value);
        return;
    }
    g_string_append_c(text, '"');
    for (; *value; value++)
        if (*value == '"' || *value == '\\' || g_ascii_iscntrl(*value))
            g_string_append_printf(text, "\\x%02x", (unsigned)*value);
        else
            g_string_append_c(text, *value);
    g_string_append_c(text, '"');
}

bool config_write(const Config *config, const char *file, GError **error)
{
    g_autoptr(GString) text = g_string_new("");
    g_string_append_printf(text, "# For coplan-%s --config. Paths are relative to this file.\n",
                           role_name(config->role));
    g_autoptr(GPtrArray) fields = fields_join(common_fields, own_fields(config->role));
    for (guint i = 0; i < fields->len; i++) {
        const Field *field = fields->pdata[i];
        g_autofree char *changed = field_format(field, config);
        const char *value = changed ? changed : field->fallback;
        g_string_append_printf(text, "\n# %s\n%s%s:", field->help, value ? "" : "# ", field->name);
        if (value)
            append_value(g_string_append_c(text, ' '), field, value);
        g_string_append_c(text, '\n');
    }
    return atomic_file_write_text(file, text->str, error);
}

static bool is_same_key(const PublicKey *a, const PublicKey *b)
{
    return memcmp(a->curve, b->curve, KEY_BYTES) == 0;
}

bool config_read_keys(const Config *config, Keyring *keys, Faults *faults)
{
    int before = faults_count(faults);
    for (int role = 0; role <= PARTY_COUNT; role++) {
        g_autoptr(GError) error = NULL;
        if (role == PARTY_COUNT
                ? !key_read_secret(config->secret_key, &keys->own, &error)
                : !key_read_public(config->public_keys[role], &keys->parties[role], &error))
            faults_add(faults, config->file, 0, "%s", error->message);
    }
    if (faults_count(faults) > before)
        return false;
    if (!is_same_key(&keys->own.public, &keys->parties[config->role]))
        faults_add(faults, config->file, 0, "%s and %s are not one key pair", config->secret_key,
                   config->public_keys[config->role]);
    for (Role role = 0; role <= ROLE_COORDINATOR; role++) {
        Role next = (role + 1) % PARTY_COUNT;
        if (is_same_key(&keys->parties[role], &keys->parties[next]))
            faults_add(faults, config->file, 0, "%s and %s have the same key; each needs its own",
                       role_name(role), role_name(next));
    }
    return faults_count(faults) == before;
}
