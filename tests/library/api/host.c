/* What the library does to the program that it runs in: nothing. */
#include "tests/library/api/api.h"

#include <fcntl.h>
#include <locale.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

static void on_signal(G_GNUC_UNUSED int number)
{
}

static int open_descriptors(void)
{
    g_autoptr(GDir) folder = g_dir_open("/proc/self/fd", 0, NULL);
    int count = 0;
    while (g_dir_read_name(folder))
        count++;
    return count;
}

static const char *state_of_process(void)
{
    g_autofree char *folder = g_get_current_dir();
    g_autoptr(GString) state = g_string_new(folder);
    g_string_append_printf(state, " %s %.1f", setlocale(LC_ALL, NULL), 0.5);
    sigset_t blocked;
    pthread_sigmask(SIG_SETMASK, NULL, &blocked);
    for (int number = 1; number <= SIGSYS; number++) {
        struct sigaction action = {0};
        sigaction(number, NULL, &action);
        g_string_append_printf(state, " %d:%zx:%d", number, (size_t)action.sa_handler,
                               sigismember(&blocked, number));
    }
    return test_text("%s", state->str);
}

static CoplanReply note_state(G_GNUC_UNUSED const CoplanProgress *progress, void *expected)
{
    cr_assert_str_eq(state_of_process(), expected);
    return COPLAN_CONTINUE;
}

/* Everything that coplan.h can do. Returns the texts that hold numbers. The case has enough buses
 * without coordinates for Graphviz to place them. */
static const char *use_library(const char *state)
{
    CoplanCase *input = open_case(test_project("configs/synthetic-1"));
    coplan_case_set(input, "electricity.buses.demand*=0.99");
    coplan_case_set(input, "electricity.markup=0.1");
    CoplanFaults *faults = KEEP(coplan_case_check(input), faults);
    cr_assert(!coplan_faults_have_error(faults), "%s", coplan_faults_text(faults));
    const char *summary = test_text("%s", coplan_case_summary(input));
    double demand = coplan_table_numbers(case_table(input, "electricity.buses"), "demand")[1];
    const CoplanResult *central = run_central(input, NULL);
    const char *out = test_folder();
    cr_assert(coplan_result_write(central, out, NULL));
    cr_assert(KEEP(coplan_evaluate(input, test_path(out, "plan.csv"), NULL, NULL), result));
    CoplanOptions *options = simulate_options();
    coplan_options_set_progress(options, note_state, (void *)state);
    cr_assert(coplan_options_set_number(options, "gap", 0.0005, NULL));
    const CoplanResult *agreed = run_simulate(open_starter(), options);
    coplan_case_set(input, "gas.confidence=1.5");
    cr_assert_null(coplan_simulate(input, options, NULL));
    return test_text("%s%lld %lld %s%s%s", summary, llround(1000 * demand),
                     llround(coplan_result_objective(agreed) / 1e6), test_read(out, "result.json"),
                     test_read(out, "report.html"), test_read(out, "gas/prices.csv"));
}

static void use_decimal_commas(void)
{
    const char *folder = test_folder();
    assert_exit(
        RUN("/usr/bin/localedef", "-i", "de_DE", "-f", "ISO-8859-1", test_path(folder, "de_DE")),
        0);
    g_setenv("LOCPATH", folder, TRUE);
    cr_assert_not_null(setlocale(LC_NUMERIC, "de_DE"));
    g_unsetenv("LOCPATH");
    cr_assert_str_eq(test_text("%.1f", 0.5), "0,5");
}

Test(api_host, runs_repeat_and_leave_the_process_as_it_was, .timeout = TEST_SECONDS)
{
    const char *folder = test_folder();
    int output = open(test_write(folder, "output", ""), O_WRONLY | O_CLOEXEC);
    int saved = dup(STDERR_FILENO);
    cr_assert(dup2(output, STDOUT_FILENO) >= 0 && dup2(output, STDERR_FILENO) >= 0);
    const int handled[] = {SIGINT, SIGTERM, SIGCHLD, SIGPIPE};
    for (size_t i = 0; i < G_N_ELEMENTS(handled); i++)
        sigaction(handled[i], &(struct sigaction){.sa_handler = on_signal}, NULL);
    const char *state = state_of_process();
    const char *first = use_library(state);
    cr_assert_str_eq(state_of_process(), state);

    use_decimal_commas();
    state = state_of_process();
    int descriptors = open_descriptors();
    cr_assert(g_str_equal(use_library(state), first));
    cr_assert_str_eq(state_of_process(), state);
    cr_assert_eq(open_descriptors(), descriptors);
    cr_assert_eq(waitpid(-1, NULL, WNOHANG), -1);
    cr_assert(fflush(NULL) == 0 && dup2(saved, STDERR_FILENO) >= 0);
    cr_assert_str_empty(test_read(folder, "output"));
}

Test(api_host, a_program_that_ignores_its_children_is_told)
{
    (void)signal(SIGCHLD, SIG_IGN);
    CoplanError *error = NULL;
    assert_refused(coplan_simulate(open_starter(), simulate_options(), &error), &error,
                   COPLAN_ERROR_FAILED, "ignores SIGCHLD");
    cr_assert_eq(
        coplan_result_status(run_central(open_case(test_project("configs/synthetic-1")), NULL)),
        COPLAN_OPTIMAL);
    (void)signal(SIGCHLD, SIG_DFL);
}

typedef struct {
    CoplanResult *(*run)(const CoplanCase *, const CoplanOptions *, CoplanError **);
    CoplanCase *input;
    CoplanOptions *options;
} Job;

static void *run_job(void *data)
{
    const Job *job = data;
    return job->run(job->input, job->options, NULL);
}

Test(api_host, threads_run_at_once, .timeout = TEST_SECONDS)
{
    Job jobs[] = {{coplan_central, open_starter(), NULL},
                  {coplan_central, open_starter(), NULL},
                  {coplan_simulate, open_starter(), simulate_options()},
                  {coplan_simulate, open_starter(), simulate_options()}};
    GThread *threads[G_N_ELEMENTS(jobs)];
    for (size_t i = 0; i < G_N_ELEMENTS(jobs); i++)
        threads[i] = g_thread_new(NULL, run_job, &jobs[i]);
    double optimum = test_cbc_optimum(test_project("configs/starter"), "");
    for (size_t i = 0; i < G_N_ELEMENTS(jobs); i++) {
        const CoplanResult *result = KEEP(g_thread_join(threads[i]), result);
        cr_assert_not_null(result);
        assert_near(coplan_result_objective(result), optimum, jobs[i].options ? 1e-3 : 1e-6);
    }
}
