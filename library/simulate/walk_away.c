#include "library/simulate/walk_away.h"

#include "common/report/record.h"
#include "common/report/results.h"
#include "common/wire/certificate.h"
#include "library/studies/compare/alone.h"

/* 0 stands for never. */
static int earlier(int round, int other)
{
    return round == 0 || other == 0 ? round + other : MIN(round, other);
}

int walk_away_round(const Case *whole)
{
    return earlier(whole->operators[ROLE_ELECTRICITY]->behaviour.walk_away_round,
                   whole->operators[ROLE_GAS]->behaviour.walk_away_round);
}

SimulateOptions walk_away_options(const SimulateOptions *options, int round)
{
    SimulateOptions limited = *options;
    limited.max_rounds = earlier(options->max_rounds, round);
    return limited;
}

/* The daemons close every run with a signed settlement, which an operator who left would not have
 * signed. */
static void void_agreement(const char *out)
{
    for (Role role = 0; role <= ROLE_COORDINATOR; role++) {
        g_autofree char *file = g_build_filename(out, role_name(role), CERTIFICATE_FILE, NULL);
        remove(file);
    }
    results_remove_all(out);
}

bool walk_away_conclude(const SimulateOptions *options, int round, ExitStatus *status,
                        GError **error)
{
    if (round == 0 || *status != EXIT_LIMIT || earlier(options->max_rounds, round) < round)
        return true;
    g_autoptr(json_t) record = record_read(options->solve.out, error);
    if (!record || member_number(record, "rounds") < round)
        return record != NULL;
    void_agreement(options->solve.out);
    g_autoptr(Faults) faults = faults_new();
    g_autoptr(Case) whole = case_read(options->case_folder, options->overrides, faults);
    if (!whole) {
        g_autofree char *text = faults_text(faults);
        g_set_error(error, G_FILE_ERROR, G_FILE_ERROR_INVAL, "the case has changed:\n%s", text);
        return false;
    }
    SolveOptions alone = options->solve;
    alone.gap = SOLVE_DEFAULT_GAP;
    alone.started = g_get_monotonic_time();
    CentralOptions search = solve_begin(&alone);
    Status ending = STATUS_LIMIT;
    bool written = alone_write(whole, &search, round, options->solve.out, &ending, error);
    *status = results_exit_status(ending);
    return written && monitor_goes_on(alone.monitor, error);
}
