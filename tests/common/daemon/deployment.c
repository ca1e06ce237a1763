#include "tests/common/daemon/deployment.h"

#include "common/study/register.h"

#include <netinet/in.h>
#include <signal.h>

const char *planted_case(void)
{
    return test_project("tests/common/daemon/case");
}

/* A bound socket that does not listen keeps the port, yet lets a daemon listen on it. */
const char *reserved_address(void)
{
    int holder = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    socklen_t size = sizeof address;
    cr_assert(bind(holder, (struct sockaddr *)&address, size) == 0);
    cr_assert(getsockname(holder, (struct sockaddr *)&address, &size) == 0);
    cr_assert(setsockopt(holder, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) == 0);
    return test_text("tcp://127.0.0.1:%d", ntohs(address.sin_port));
}

void member_set_address(Member *member, const char *address)
{
    g_free(member->config->address);
    member->config->address = g_strdup(address);
}

const char *member_write_config(const Member *member)
{
    cr_assert(config_write(member->config, member->config_file, NULL));
    return member->config_file;
}

static void furnish(Deployment *deployment, Role role, const char *case_folder, const char *address)
{
    Member *member = &deployment->members[role];
    member->home = test_folder();
    member->out = test_path(member->home, "results");
    member->config_file = test_path(member->home, "config.yaml");
    member->process.log = test_path(member->home, "log");
    Config *config = member->config = test_keep(config_new(role), (GDestroyNotify)config_destroy);
    member_set_address(member, address);
    config->threads = 1;
    const char *study =
        test_write(member->home, "study.yaml", test_read(case_folder, "study.yaml"));
    for (Role owner = 0; owner < ROLE_COORDINATOR; owner++) {
        g_autoptr(GArray) outages = operator_outages(deployment->whole->operators[owner]);
        cr_assert(register_write(study, owner, outages, NULL));
    }
    if (role != ROLE_COORDINATOR) {
        g_free(config->data);
        config->data = g_strdup(test_copy(test_path(case_folder, role_name(role))));
    }
    key_generate(&member->keys.own);
}

Deployment *deployment_new(const char *case_folder)
{
    Deployment *deployment = test_keep(g_new0(Deployment, 1), g_free);
    g_autoptr(Faults) faults = faults_new();
    Case *whole = case_read(case_folder, NULL, faults);
    cr_assert(whole);
    deployment->whole = test_keep(whole, (GDestroyNotify)case_destroy);
    const char *address = reserved_address();
    EACH_PARTY (role)
        furnish(deployment, role, case_folder, address);
    EACH_PARTY (role) {
        Member *member = &deployment->members[role];
        const char *name = test_text("%s.pub", role_name(role));
        cr_assert(key_write(&member->keys.own, test_path(member->home, member->config->secret_key),
                            test_path(member->home, name), NULL));
        EACH_PARTY (other) {
            deployment->members[other].keys.parties[role] = member->keys.own.public;
            test_write(deployment->members[other].home, name, test_read(member->home, name));
        }
    }
    return deployment;
}

const char *first_release_program(const char *name)
{
    if (!test_exists(test_project("build"), "first-release/built"))
        cr_skip_test("the first release is not in this checkout's history");
    return test_project(test_text("build/first-release/build/bin/%s", name));
}

void member_start(Member *member, const char *flag, rlim_t file_limit)
{
    member_write_config(member);
    const char *name = test_text("coplan-%s", role_name(member->config->role));
    const char *program = member->first_release ? first_release_program(name) : test_program(name);
    if (member->first_release)
        assert_exit(RUN("sed", "-i", "-E",
                        "/^(settle_time|method|compare|side_payment|publish|sign):/d",
                        member->config_file),
                    0);
    process_start(&member->process,
                  (const char *[]){program, "--config", member->config_file, flag, NULL},
                  file_limit);
}

void deployment_start(Deployment *deployment)
{
    EACH_PARTY (role)
        member_start(&deployment->members[role], NULL, 0);
}

void deployment_expect(Deployment *deployment, int status)
{
    process_expect(&deployment->members[ROLE_COORDINATOR].process, status);
    EACH_PARTY (role)
        process_expect(&deployment->members[role].process, status);
}

void assert_signed(const char *coplan, const char *const folders[PARTY_COUNT])
{
    TestRun audit =
        assert_exit(RUN(coplan, "audit", "--summary", folders[0], folders[1], folders[2]), 0);
    cr_assert(!strstr(audit.out, "the run is unfinished"), "%s", audit.out);
}

const char *undisturbed(void)
{
    static const char *out;
    if (!out)
        out = test_solve("simulate", planted_case(), "--threads 1");
    return out;
}

void assert_undisturbed(const char *const folders[PARTY_COUNT])
{
    EACH_PARTY (role) {
        const char *expected = test_path(undisturbed(), role_name(role));
        const char *table = role == ROLE_COORDINATOR ? "rounds.csv" : "plan.csv";
        cr_assert_str_eq(test_read(folders[role], table), test_read(expected, table));
        const char *cost = test_text("%s.objective", role_name(role));
        if (role != ROLE_COORDINATOR)
            cr_assert(test_number(test_result(folders[role]), cost) ==
                      test_number(test_result(expected), cost));
        json_t *agreed = json_loads(test_read(folders[role], "agreement.json"), 0, NULL);
        json_t *wanted = json_loads(test_read(expected, "agreement.json"), 0, NULL);
        cr_assert(json_equal(test_member(agreed, "slots"), test_member(wanted, "slots")));
        json_decref(agreed);
        json_decref(wanted);
    }
    assert_signed(test_program("coplan"), folders);
}

void assert_deployment_undisturbed(const Deployment *deployment)
{
    const Member *members = deployment->members;
    assert_undisturbed((const char *[]){members[0].out, members[1].out, members[2].out});
}

void assert_simulation_undisturbed(const char *out)
{
    assert_undisturbed((const char *[]){test_path(out, "electricity"), test_path(out, "gas"),
                                        test_path(out, "coordinator")});
    cr_assert_str_eq(test_read(out, "plan.csv"), test_read(undisturbed(), "plan.csv"));
}

void assert_deployment_reached_plan(const Deployment *deployment)
{
    const Member *members = deployment->members;
    double cost = 0;
    for (Role role = 0; role < ROLE_COORDINATOR; role++) {
        cr_assert_str_eq(test_read(members[role].out, "plan.csv"),
                         test_read(test_path(undisturbed(), role_name(role)), "plan.csv"));
        cost +=
            test_number(test_result(members[role].out), test_text("%s.objective", role_name(role)));
    }
    assert_near(cost, test_objective(undisturbed()), 1e-6);
    assert_signed(test_program("coplan"),
                  (const char *[]){members[0].out, members[1].out, members[2].out});
}
