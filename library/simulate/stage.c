#include "library/simulate/stage.h"

#include "common/daemon/checkpoint.h"
#include "common/daemon/config.h"
#include "common/daemon/handover.h"
#include "common/daemon/snapshot_file.h"
#include "common/daemon/status_file.h"
#include "common/input/atomic_file.h"
#include "common/report/batch.h"
#include "common/report/results.h"
#include "common/study/register.h"
#include "common/version.h"
#include "common/wire/certificate.h"
#include "common/wire/failure.h"
#include "library/simulate/daemon_find.h"

#include <sodium.h>

#define WARM_START_FILE "warm-start.json"

static bool publish(const SimulateOptions *options, const Study *study, GError **error)
{
    g_autofree char *file = g_build_filename(options->solve.out, "public", "study.yaml", NULL);
    if (!atomic_file_copy(study->file, file, error))
        return false;
    for (Role role = 0; role < ROLE_COORDINATOR; role++) {
        g_autoptr(GArray) entries = register_copy(study->registers[role]);
        if (!register_write(file, role, entries, error))
            return false;
    }
    return true;
}

static bool provide_keys(const SimulateOptions *options, Role role, GError **error)
{
    g_autofree char *secret =
        g_strdup_printf("%s/%s/%s.key", options->solve.out, role_name(role), role_name(role));
    g_autofree char *public =
        g_strdup_printf("%s/public/%s.pub", options->solve.out, role_name(role));
    if (options->resume && g_file_test(secret, G_FILE_TEST_EXISTS) &&
        g_file_test(public, G_FILE_TEST_EXISTS))
        return true;
    SecretKey key;
    key_generate(&key);
    bool written = key_write(&key, secret, public, error);
    sodium_memzero(&key, sizeof key);
    return written;
}

static void clear_folder(const SimulateOptions *options, Role role)
{
    static const char *const names[] = {
        TRANSCRIPT_FILE,    CHECKPOINT_FILE, CERTIFICATE_FILE, EARLIER_CERTIFICATE_FILE,
        DAEMON_STATUS_FILE, WARM_START_FILE, SNAPSHOT_FILE,    "daemon.log"};
    g_autofree char *folder = g_build_filename(options->solve.out, role_name(role), NULL);
    batch_clear(folder);
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *file = g_build_filename(folder, names[i], NULL);
        (void)remove(file);
    }
}

/* From a simulation's folder, a party's folder or the file itself. */
static GBytes *read_warm_start(const char *place, const Study *study, GError **error)
{
    g_autofree char *coordinator = g_build_filename(place, "coordinator", NULL);
    g_autofree char *nested = certificate_path(coordinator);
    g_autofree char *direct = certificate_path(place);
    const char *file = g_file_test(place, G_FILE_TEST_IS_REGULAR) ? place
                       : g_file_test(nested, G_FILE_TEST_EXISTS)  ? nested
                                                                  : direct;
    size_t count = (size_t)study_entry_count(study);
    g_autofree double *start = g_new(double, 2 * count);
    char *data = NULL;
    gsize size = 0;
    return certificate_transfer(file, study, start, start + count, error) &&
                   g_file_get_contents(file, &data, &size, error)
               ? g_bytes_new_take(data, size)
               : NULL;
}

bool stage_prepare(const SimulateOptions *options, const Study *study, GError **error)
{
    /* It may lie in the folder that is about to be cleared. */
    g_autoptr(GBytes) warm =
        options->warm_start ? read_warm_start(options->warm_start, study, error) : NULL;
    if (options->warm_start && !warm)
        return false;
    if (!options->resume)
        batch_clear(options->solve.out);
    for (Role role = 0; role <= ROLE_COORDINATOR; role++) {
        if (!options->resume)
            clear_folder(options, role);
        if (!provide_keys(options, role, error))
            return false;
    }
    g_autofree char *file =
        g_build_filename(options->solve.out, "coordinator", WARM_START_FILE, NULL);
    return publish(options, study, error) &&
           (!warm || atomic_file_write(file, g_bytes_get_data(warm, NULL), g_bytes_get_size(warm),
                                       FILE_SHARED, error));
}

static void replace(char **target, char *value)
{
    g_free(*target);
    *target = value;
}

static Config *make_config(const SimulateOptions *options, Role role, const char *address)
{
    Config *config = config_new(role);
    replace(&config->study, g_strdup("../public/study.yaml"));
    replace(&config->out, g_strdup("."));
    replace(&config->address, g_strdup(address));
    for (Role party = 0; party <= ROLE_COORDINATOR; party++)
        replace(&config->public_keys[party], g_strdup_printf("../public/%s.pub", role_name(party)));
    config->method = options->admm ? NEGOTIATION_ADMM : NEGOTIATION_SEARCH;
    config->disclosure = options->joint_cost ? DISCLOSURE_JOINT_COST : DISCLOSURE_STRICT;
    config->compare = options->compare;
    if (role != ROLE_COORDINATOR) {
        config->side_payment = options->side_payment;
        config->publish = options->publish;
        g_autofree char *here = g_get_current_dir();
        bool absolute = g_path_is_absolute(options->case_folder);
        replace(&config->data, g_build_filename(absolute ? "/" : here, options->case_folder,
                                                role_name(role), NULL));
        config->threads = options->solve.threads;
        return config;
    }
    config->gap = options->solve.gap;
    config->time_limit = options->solve.time_limit;
    config->settle_time = options->solve.settle_time;
    config->max_rounds = options->max_rounds;
    g_autofree char *warm =
        g_build_filename(options->solve.out, "coordinator", WARM_START_FILE, NULL);
    config->warm_start = g_file_test(warm, G_FILE_TEST_EXISTS) ? g_strdup(WARM_START_FILE) : NULL;
    return config;
}

/* Whether a party's results are gone, and this release cannot retrace its transcript. */
static bool results_are_lost(const SimulateOptions *options, const Study *study, Role role)
{
    g_autofree char *folder = g_build_filename(options->solve.out, role_name(role), NULL);
    g_autofree char *file = g_build_filename(folder, TRANSCRIPT_FILE, NULL);
    g_autoptr(Transcript) transcript =
        results_are_negotiated(folder) ? NULL : transcript_open(file, false, NULL);
    g_auto(Handover) handover = {0};
    return transcript && handover_read(transcript, study, &handover, NULL) &&
           handover.search != SEARCH_REVISION;
}

char *stage_run_to_reopen(const SimulateOptions *options, const Study *study)
{
    g_autofree char *folder = g_build_filename(options->solve.out, "coordinator", NULL);
    g_autofree char *file = certificate_path(folder);
    g_autoptr(Certificate) earlier = options->resume ? certificate_read(file, NULL) : NULL;
    bool reopen = earlier && earlier->status == STATUS_LIMIT;
    for (Role role = 0; earlier && !reopen && role <= ROLE_COORDINATOR; role++)
        reopen = results_are_lost(options, study, role);
    return reopen ? bytes_to_hex(earlier->run, RUN_BYTES) : NULL;
}

char **stage_command(const SimulateOptions *options, Role role, const char *address, GError **error)
{
    g_autofree char *file =
        g_build_filename(options->solve.out, role_name(role), "config.yaml", NULL);
    g_autoptr(Config) config = make_config(options, role, address);
    g_autofree char *program = daemon_find(role, options->daemons, error);
    if (!program || !config_write(config, file, error))
        return NULL;
    g_autoptr(GStrvBuilder) command = g_strv_builder_new();
    g_strv_builder_add_many(command, program, "--config", file, NULL);
    for (Overrides text = options->overrides; text && *text; text++) {
        const char *value = NULL;
        g_autofree char *public = override_key(*text, "study", &value);
        g_autofree char *own = override_key(*text, role_name(role), &value);
        if (public || own)
            g_strv_builder_add_many(command, "--set", *text, NULL);
    }
    if (options->reopen)
        g_strv_builder_add_many(command, "--reopen", options->reopen, NULL);
    if (options->salvage)
        g_strv_builder_add(command, "--salvage");
    if (role == ROLE_COORDINATOR)
        g_strv_builder_add(command, "--progress");
    return g_strv_builder_end(command);
}
