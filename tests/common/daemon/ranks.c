/* Both operators' daemons under mpirun, on local ranks. */
#include "tests/common/daemon/relay.h"

#include <signal.h>

#define NO_FUSED_MULTIPLY_ADD "export GLIBC_TUNABLES=glibc.cpu.hwcaps=-FMA,-FMA4,-AVX2"

/* `last` is a shell command that the last rank runs before it starts. */
static void start_ranks(Member *member, const char *count, const char *last)
{
    cr_assert(config_write(member->config, member->config_file, NULL));
    const char *program =
        test_program(test_text("../mpi/coplan-%s", role_name(member->config->role)));
    /* Open MPI keeps some memory to the end, and must stay on this machine. */
    process_start(
        &member->process,
        (const char *[]){
            "env",
            "ASAN_OPTIONS=detect_leaks=0",
            test_text("TMPDIR=%s", member->home),
            "mpirun",
            "--allow-run-as-root",
            "--oversubscribe",
            "--bind-to",
            "none",
            "--mca",
            "plm",
            "isolated",
            "--mca",
            "pml",
            "ob1",
            "--mca",
            "btl",
            "self,vader",
            "--mca",
            "oob_tcp_if_include",
            "lo",
            "--mca",
            "mpi_yield_when_idle",
            "1",
            "-n",
            count,
            "sh",
            "-c",
            test_text("if [ $((OMPI_COMM_WORLD_RANK + 1)) = %s ]; then %s; fi; exec \"$0\" \"$@\"",
                      count, last),
            program,
            "--config",
            member->config_file,
            NULL},
        0);
}

Test(ranks, agents_on_several_ranks_give_the_answers_of_one)
{
    Deployment *deployment = deployment_new(planted_case());
    member_start(&deployment->members[ROLE_COORDINATOR], NULL, 0);
    start_ranks(&deployment->members[ROLE_ELECTRICITY], "3", NO_FUSED_MULTIPLY_ADD);
    start_ranks(&deployment->members[ROLE_GAS], "2", NO_FUSED_MULTIPLY_ADD);
    deployment_expect(deployment, 0);
    assert_contains(process_log(&deployment->members[ROLE_ELECTRICITY].process), "on 3 MPI ranks");
    assert_deployment_undisturbed(deployment);
}

Test(ranks, one_that_computes_other_numbers_ends_the_daemon_with_the_cause)
{
    const char *folder = test_folder();
    const char *source =
        test_write(folder, "inexact.c",
                   "#include <math.h>\nlong double powl(long double x, long double "
                   "y) { return pow(x, y) * (1 + 1e-15); }\n");
    const char *library = test_path(folder, "inexact.so");
    assert_exit(RUN("cc", "-shared", "-fPIC", source, "-lm", "-o", library), 0);
    Deployment *deployment = deployment_new(planted_case());
    Member *power = &deployment->members[ROLE_ELECTRICITY];
    member_start(&deployment->members[ROLE_COORDINATOR], NULL, 0);
    member_start(&deployment->members[ROLE_GAS], NULL, 0);
    start_ranks(
        power, "2",
        test_text("export LD_PRELOAD=%s ASAN_OPTIONS=detect_leaks=0:verify_asan_link_order=0",
                  test_quoted(library)));
    WAIT_UNTIL(strstr(process_log(&power->process), "ranks no longer compute the same numbers"));
    process_end(&deployment->members[ROLE_GAS].process, SIGKILL);
    process_end(&deployment->members[ROLE_COORDINATOR].process, SIGKILL);
}

static bool is_electricity_in_round_two(const Passage *passage)
{
    return passage->role == ROLE_ELECTRICITY && passage->message->round >= 2;
}

Test(ranks, all_ranks_abandon_a_request_together)
{
    Deployment *deployment = deployment_new(planted_case());
    Member *coordinator = &deployment->members[ROLE_COORDINATOR];
    coordinator->config->settle_time = 0;
    g_autoptr(Relay) relay = relay_new(deployment);
    member_start(coordinator, NULL, 0);
    start_ranks(&deployment->members[ROLE_ELECTRICITY], "3", "true");
    member_start(&deployment->members[ROLE_GAS], NULL, 0);
    g_auto(Passage) held = {0};
    relay_until(relay, is_electricity_in_round_two, &held);
    kill(coordinator->process.pid, SIGINT);
    relay_until_abandon(relay);
    relay_finish(relay, 4);
    assert_contains(process_log(&coordinator->process), "electricity has abandoned");
}

Test(ranks, all_ranks_go_on_from_the_snapshot_of_one_process)
{
    Deployment *deployment = deployment_new(planted_case());
    Member *electricity = &deployment->members[ROLE_ELECTRICITY];
    g_autoptr(Relay) relay = relay_new(deployment);
    deployment_start(deployment);
    g_auto(Passage) held = {0};
    relay_until(relay, is_electricity_in_round_two, &held);
    process_end(&electricity->process, SIGKILL);
    start_ranks(electricity, "2", "true");
    relay_finish(relay, 0);
    assert_contains(process_log(&electricity->process), "going on from the snapshot");
    assert_deployment_reached_plan(deployment);
}
