/* From nothing to a finished study with the commands of the deployment guide. */
#include "tests/common/daemon/deployment.h"

#include <glib/gstdio.h>
#include <signal.h>

static void hand_over(const char *const homes[PARTY_COUNT], Role from, const char *name)
{
    EACH_PARTY (to)
        if (to != from)
            test_write(homes[to], name, test_read(homes[from], name));
}

Test(setup, three_administrators_reach_the_plan_of_simulate)
{
    const char *address = reserved_address();
    const char *homes[PARTY_COUNT] = {test_folder(), test_folder(), test_folder()};
    const char *results[PARTY_COUNT];
    Process daemons[PARTY_COUNT] = {0};
    EACH_PARTY (role) {
        const char *name = role_name(role);
        cr_assert(g_chdir(homes[role]) == 0);
        test_write(homes[role], "study.yaml", test_read(planted_case(), "study.yaml"));
        assert_exit(COPLAN("keygen", name), 0);
        assert_exit(COPLAN("configure", name, "--address", address), 0);
        hand_over(homes, role, test_text("%s.pub", name));
        if (role == ROLE_COORDINATOR)
            continue;
        assert_exit(RUN("cp", "-r", test_path(planted_case(), name), "data"), 0);
        assert_exit(COPLAN("register", "--config", test_text("%s.yaml", name)), 0);
        hand_over(homes, role, test_text("outages-%s.csv", name));
        cr_assert(!strstr(test_read(".", test_text("outages-%s.csv", name)), "Zq"));
    }
    EACH_PARTY (role) {
        const char *name = role_name(role);
        daemons[role].log = test_path(homes[role], "log");
        results[role] = test_path(homes[role], "results");
        process_start(&daemons[role],
                      (const char *[]){test_program(test_text("coplan-%s", name)), "--config",
                                       test_text("%s/%s.yaml", homes[role], name), NULL},
                      0);
        WAIT_UNTIL(test_exists(results[role], "status.json"));
        if (role == ROLE_ELECTRICITY)
            WAIT_UNTIL(file_has(test_path(results[role], "status.json"), "(not connected)"));
    }
    EACH_PARTY (role)
        process_expect(&daemons[role], 0);
    assert_undisturbed(results);
    TestRun status = assert_exit(COPLAN("status", "--config", "coordinator.yaml"), 0);
    assert_contains(status.out, "residuals: primal");
    assert_contains(status.out, "ended: agreed and signed");
    assert_contains(assert_exit(COPLAN("keygen", "coordinator"), 2).err, "never overwritten");
}

Test(setup, a_daemon_lists_all_that_is_wrong_and_exits_2)
{
    Member *gas = &deployment_new(planted_case())->members[ROLE_GAS];
    cr_assert(g_chmod(test_path(gas->home, "gas.key"), 0640) == 0);
    cr_assert(g_remove(test_path(gas->home, "coordinator.pub")) == 0);
    test_write(gas->home, "outages-gas.csv", "label,outage_rate\nx,0.5\n");
    cr_assert(g_remove(test_path(gas->home, "outages-electricity.csv")) == 0);
    member_start(gas, NULL, 0);
    process_expect(&gas->process, 2);
    const char *log = process_log(&gas->process);
    cr_assert(g_regex_match_simple("Z warning: .*outages-electricity.csv", log, 0, 0), "%s", log);
    assert_contains(log, "others have access to this secret key");
    assert_contains(log, "coordinator.pub: cannot read");
    assert_contains(log, "run 'coplan register'");
    cr_assert(!test_exists(gas->home, "results"));
    assert_contains(
        assert_exit(RUN(test_program("coplan-coordinator"), "--config", gas->config_file), 2).err,
        "this is a config for coplan-gas");
}

Test(setup, a_config_names_its_faults)
{
    const char *file = test_write(test_folder(), "gas.yaml",
                                  "role: gas\naddress: ipc://x\nhartbeat: 1\nwarm_start: a\n");
    g_autoptr(Faults) faults = faults_new();
    cr_assert(!config_read(file, faults));
    g_autofree char *text = faults_text(faults);
    assert_contains(text, "gas.yaml:3");
    assert_contains(text, "heartbeat");
    assert_contains(text, "warm_start");
    assert_contains(text, "is not tcp://HOST:PORT");
}

Test(setup, the_example_configs_are_what_configure_writes_and_stay_on_loopback)
{
    EACH_PARTY (role) {
        const char *name = test_text("%s.yaml", role_name(role));
        const char *folder = test_folder();
        g_autoptr(Config) config = config_new(role);
        cr_assert(g_str_has_prefix(config->address, "tcp://127.0.0.1:"));
        g_free(config->out);
        config->out = g_strdup_printf("/var/lib/coplan-%s/study-1", role_name(role));
        g_free(config->secret_key);
        config->secret_key =
            g_strdup_printf("/var/lib/coplan-%s/%s.key", role_name(role), role_name(role));
        cr_assert(config_write(config, test_path(folder, name), NULL));
        cr_assert_str_eq(test_read(test_project("configs/deployment"), name),
                         test_read(folder, name));
    }
}
