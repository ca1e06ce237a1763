#include "tests/common/daemon/deployment.h"

#include <glib/gstdio.h>
#include <pty.h>
#include <signal.h>

/* A copy of coplan beside scripts that stand in for the daemons. Each notes its process id, and
 * that of gas waits at a gate, so that a test can act while the run is surely under way. */
static const char *start_gated(Process *process, const char *out)
{
    const char *bin = test_folder();
    assert_exit(RUN("cp", test_program("coplan"), bin), 0);
    EACH_PARTY (role) {
        const char *name = test_text("coplan-%s", role_name(role));
        const char *gate = "until [ -e \"$0.gate\" ]; do sleep 0.05; done\n";
        const char *script =
            test_text("#!/bin/sh\necho $$ >\"$0.pid\"\n%sexec %s \"$@\"\n",
                      role == ROLE_GAS ? gate : "", test_quoted(test_program(name)));
        cr_assert(g_chmod(test_write(bin, name, script), 0700) == 0);
    }
    process->log = test_path(bin, "log");
    process_start(process,
                  (const char *[]){test_path(bin, "coplan"), "simulate", planted_case(), "--out",
                                   out, "--threads", "1", "--settle-time", "1e6", NULL},
                  0);
    EACH_PARTY (role) {
        const char *file = test_text("%s/coplan-%s.pid", bin, role_name(role));
        WAIT_UNTIL(file_has(file, "\n"));
    }
    return bin;
}

static pid_t pid_of(const char *bin, Role role)
{
    return (pid_t)g_ascii_strtoll(test_read(bin, test_text("coplan-%s.pid", role_name(role))), NULL,
                                  10);
}

static bool is_gone(pid_t pid)
{
    g_autofree char *file = g_strdup_printf("/proc/%d/status", pid);
    return !file_has(file, "State:") || file_has(file, "(zombie)");
}

static TestRun run_simulate(const char *out, const char *options)
{
    return test_coplan("simulate %s --out %s --threads 1 %s", test_quoted(planted_case()),
                       test_quoted(out), options);
}

Test(simulate, names_a_daemon_that_dies_and_leaves_no_process)
{
    Process process = {0};
    const char *out = test_folder();
    const char *bin = start_gated(&process, out);
    kill(pid_of(bin, ROLE_ELECTRICITY), SIGKILL);
    process_expect(&process, 1);
    assert_contains(process_log(&process), "coplan-electricity died of signal 9");
    EACH_PARTY (role)
        cr_assert(is_gone(pid_of(bin, role)));
}

Test(simulate, takes_its_daemons_along_when_it_is_killed)
{
    Process process = {0};
    const char *bin = start_gated(&process, test_folder());
    process_end(&process, SIGKILL);
    EACH_PARTY (role) {
        pid_t pid = pid_of(bin, role);
        WAIT_UNTIL(is_gone(pid));
    }
}

Test(simulate, ctrl_c_settles_and_resume_goes_on_to_the_undisturbed_plan)
{
    Process process = {0};
    const char *out = test_folder();
    const char *bin = start_gated(&process, out);
    kill(process.pid, SIGINT);
    WAIT_UNTIL(file_has(process.log, "Settling on the best plan"));
    test_write(bin, "coplan-gas.gate", "");
    process_expect(&process, 4);
    cr_assert_str_eq(test_string(test_result(out), "status"), "limit");
    cr_assert(test_objective(out) >= test_objective(undisturbed()) * (1 - 1e-4));

    TestRun changed = assert_exit(run_simulate(out, "--resume --set gas.risk_weight=0"), 2);
    assert_contains(changed.err, "inputs have changed: --set gas.risk_weight (new)");
    TestRun resumed = assert_exit(run_simulate(out, "--resume"), 0);
    assert_contains(resumed.out, "round   1  opening");
    cr_assert(!strchr(resumed.out, '\r'));
    assert_simulation_undisturbed(out);
}

Test(simulate, limits_end_with_a_plan_and_exit_4)
{
    const char *out = test_folder();
    TestRun run = assert_exit(run_simulate(out, "--max-rounds 2 --quiet"), 4);
    cr_assert_str_empty(run.out);
    cr_assert_leq(test_number(test_result(out), "rounds"), 2);
    assert_exit(run_simulate(out, "--time-limit 0.000001 --settle-time 1e6"), 4);
    cr_assert_leq(test_number(test_result(out), "rounds"), 2);
    cr_assert(test_objective(out) > 0 && test_exists(out, "plan.csv"));
}

Test(simulate, an_infeasible_study_exits_3_and_names_a_slot)
{
    const char *folder = test_copy(planted_case());
    test_write(folder, "gas/operator.yaml", "risk_weight: 0\n");
    test_write(folder, "gas/profile.csv", "day,factor\ncold,1\nmild,9\n");
    TestRun run = assert_exit(COPLAN("simulate", folder, "--out", test_folder()), 3);
    assert_contains(run.err, "day mild");
}

Test(simulate, a_revised_study_starts_from_the_last_agreement)
{
    const char *folder = test_copy(planted_case());
    const char *pipes = test_read(folder, "gas/pipes.csv");
    test_write(folder, "gas/pipes.csv",
               test_text("%sZqLoop,ZqWellhead,ZqHarbour,50,,,0.01\n", pipes));
    const char *warm =
        test_solve("simulate", folder, test_text("--warm-start %s", test_quoted(undisturbed())));
    cr_assert(!strstr(test_read(warm, "coordinator/rounds.csv"), "opening"));
    assert_near(test_objective(warm), test_objective(test_solve("central", folder, "")), 1e-3);
    assert_exit(COPLAN("simulate", folder, "--out", warm, "--warm-start", folder), 2);
    cr_assert(test_exists(warm, "result.json"));
}

Test(simulate, shows_one_live_line_on_a_terminal)
{
    int screen = -1;
    int terminal = -1;
    if (openpty(&screen, &terminal, NULL, NULL, NULL) != 0)
        cr_skip_test("there are no pseudo-terminals here");
    const char *argv[] = {test_program("coplan"),
                          "simulate",
                          planted_case(),
                          "--out",
                          test_folder(),
                          "--max-rounds",
                          "3",
                          NULL};
    g_setenv("TERM", "xterm", TRUE);
    cr_assert(g_spawn_async_with_fds(NULL, (char **)argv, NULL, G_SPAWN_DO_NOT_REAP_CHILD, NULL,
                                     NULL, NULL, -1, terminal, terminal, NULL));
    close(terminal);
    g_autoptr(GString) shown = g_string_new("");
    char buffer[256];
    for (ssize_t size; (size = read(screen, buffer, sizeof buffer)) > 0;)
        g_string_append_len(shown, buffer, size);
    cr_assert(g_regex_match_simple("\rround   1 [^\n]*residuals[^\n]* s[^\n]*\rround   2 ",
                                   shown->str, 0, 0),
              "%s", shown->str);
}

Test(simulate, salvage_restores_the_lost_half_of_a_finished_transcript)
{
    const char *out = test_solve("simulate", planted_case(), "--threads 1");
    const char *file = test_path(out, "gas/transcript.bin");
    GStatBuf status;
    cr_assert(g_stat(file, &status) == 0 && truncate(file, status.st_size / 2) == 0);
    assert_contains(assert_exit(run_simulate(out, "--resume"), 2).err, "transcript.bin: damaged");
    assert_exit(run_simulate(out, "--salvage"), 0);
    assert_simulation_undisturbed(out);
}

Test(simulate, resume_restores_what_another_command_replaced)
{
    const char *out = test_path(test_folder(), "copy");
    assert_exit(RUN("cp", "-a", undisturbed(), out), 0);
    const char *nothing = test_write(test_folder(), "plan.csv", "table,id,period,units\n");
    assert_exit(COPLAN("evaluate", planted_case(), "--plan", nothing, "--out", out), 0);
    EACH_PARTY (role) {
        const char *folder = test_path(out, role_name(role));
        cr_assert(!test_exists(folder, "agreement.json"));
        cr_assert(test_exists(folder, "agreement-earlier.json") &&
                  test_exists(folder, "checkpoint.json"));
    }
    assert_exit(RUN("cmp", test_path(undisturbed(), "gas/transcript.bin"),
                    test_path(out, "gas/transcript.bin")),
                0);
    assert_exit(run_simulate(out, "--resume"), 0);
    assert_simulation_undisturbed(out);
    cr_assert(json_equal(test_result(out), test_result(undisturbed())));
    cr_assert_str_eq(test_read(out, "gas/agreement.json"),
                     test_read(undisturbed(), "gas/agreement.json"));
}

Test(simulate, resume_goes_on_from_a_limit_after_another_command)
{
    const char *out = test_folder();
    assert_exit(run_simulate(out, "--max-rounds 3"), 4);
    assert_exit(COPLAN("central", planted_case(), "--out", out), 0);
    assert_exit(run_simulate(out, "--resume"), 0);
    assert_simulation_undisturbed(out);
}

Test(simulate, keeps_other_commands_out_of_its_folder)
{
    Process process = {0};
    const char *out = test_folder();
    start_gated(&process, out);
    assert_contains(assert_exit(COPLAN("central", planted_case(), "--out", out), 1).err,
                    "another run is using this folder");
    process_end(&process, SIGTERM);
}
