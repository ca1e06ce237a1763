/* Studies whose messages travel as files. */
#include "common/wire/envelope.h"
#include "tests/common/daemon/deployment.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/mman.h>
#include <unistd.h>

/* Each party has the folder `post` in its home, unless they share one. */
static Deployment *deployment_by_folder(const char *shared)
{
    Deployment *deployment = deployment_new(planted_case());
    EACH_PARTY (role)
        member_set_address(&deployment->members[role],
                           test_text("folder:%s", shared ? shared : "post"));
    return deployment;
}

Test(folders, an_envelope_opens_only_whole_and_for_its_two_parties)
{
    Member *members = deployment_new(planted_case())->members;
    g_auto(Envelope) sent = {ROLE_GAS, ROLE_COORDINATOR, .number = 7, .seen = 5};
    sent.messages[ENCLOSED_EXCHANGE] = g_bytes_new_static("plain words", 11);
    g_autoptr(GBytes) file = envelope_seal(&sent, &members[ROLE_GAS].keys);
    g_auto(Envelope) taken = {0};
    cr_assert(!envelope_open(file, &members[ROLE_ELECTRICITY].keys, &taken));
    const Keyring *keys = &members[ROLE_COORDINATOR].keys;
    cr_assert(envelope_open(file, keys, &taken));
    cr_assert(taken.sender == ROLE_GAS && taken.number == 7 && taken.seen == 5);
    cr_assert(g_bytes_equal(taken.messages[ENCLOSED_EXCHANGE], sent.messages[ENCLOSED_EXCHANGE]));
    gsize size = 0;
    const char *data = g_bytes_get_data(file, &size);
    for (gsize i = 0; i < size; i++) {
        cr_assert(strncmp(data + i, "plain words", MIN(size - i, 11)) != 0 || size - i < 11);
        char *copy = g_memdup2(data, size);
        copy[i] ^= 1;
        g_autoptr(GBytes) altered = g_bytes_new_take(copy, size);
        g_autoptr(GBytes) part = g_bytes_new_from_bytes(file, 0, i);
        cr_assert(!envelope_open(altered, keys, &taken) && !envelope_open(part, keys, &taken));
    }
}

Test(folders, a_shared_folder_serves_one_study_after_another)
{
    Deployment *deployment = deployment_by_folder(test_folder());
    Member *members = deployment->members;
    for (Role role = 0; role < ROLE_COORDINATOR; role++)
        assert_exit(RUN(test_program(test_text("coplan-%s", role_name(role))), "--no-wait",
                        "--set=study.discount_rate=0.06", "--config",
                        member_write_config(&members[role])),
                    0);
    member_start(&members[ROLE_COORDINATOR], NULL, 0);
    WAIT_UNTIL(file_has(members[ROLE_COORDINATOR].process.log, "gas holds a different study"));
    for (Role role = 0; role < ROLE_COORDINATOR; role++) {
        assert_exit(RUN("rm", "-r", members[role].out), 0);
        member_start(&members[role], NULL, 0);
    }
    deployment_expect(deployment, 0);
    assert_deployment_undisturbed(deployment);
    for (Role role = 0; role < ROLE_COORDINATOR; role++)
        cr_assert(!file_has(members[role].process.log, "refused"));
}

Test(folders, one_operator_dials_while_the_other_uses_files_and_a_refusal_counts_once)
{
    Deployment *deployment = deployment_new(planted_case());
    Member *members = deployment->members;
    Member *gas = &members[ROLE_GAS];
    Member *coordinator = &members[ROLE_COORDINATOR];
    coordinator->config->folder = g_strdup(test_folder());
    member_set_address(gas, test_text("folder:%s", coordinator->config->folder));
    coordinator->config->disclosure = DISCLOSURE_JOINT_COST;
    member_start(coordinator, NULL, 0);
    member_start(gas, NULL, 0);
    process_expect(&coordinator->process, 2);
    process_expect(&gas->process, 2);
    EACH_PARTY (role)
        members[role].config->disclosure = DISCLOSURE_JOINT_COST;
    deployment_start(deployment);
    deployment_expect(deployment, 0);
    assert_signed(test_program("coplan"),
                  (const char *[]){members[0].out, members[1].out, members[2].out});
}

/* Writes through a mapping that is already dirty change neither the size nor the times. */
Test(folders, a_file_that_is_completed_in_place_is_read)
{
    Member *members = deployment_by_folder(NULL)->members;
    Member *coordinator = &members[ROLE_COORDINATOR];
    member_start(&members[ROLE_GAS], "--no-wait", 0);
    process_expect(&members[ROLE_GAS].process, 0);
    const char *file = test_write(coordinator->home, "post/to-coordinator/copy", "");
    assert_exit(
        RUN("cp", test_path(members[ROLE_GAS].out, "envelopes/gas-to-coordinator.coplan"), file),
        0);
    int descriptor = open(file, O_RDWR | O_CLOEXEC);
    char *start = mmap(NULL, 1, PROT_READ | PROT_WRITE, MAP_SHARED, descriptor, 0);
    cr_assert(start != MAP_FAILED);
    *start ^= 1;
    coordinator->config->heartbeat = 0.05;
    member_start(coordinator, NULL, 0);
    WAIT_UNTIL(file_has(coordinator->process.log, "it is incomplete"));
    *start ^= 1;
    WAIT_UNTIL(file_has(coordinator->process.log, "gas takes part by files"));
    munmap(start, 1);
    close(descriptor);
    cr_assert_eq(process_end(&coordinator->process, SIGTERM), 0);
}

/* Moves files between the parties' folders, and is careless about it. */
typedef struct {
    Deployment *deployment;
    GRand *random;
    GPtrArray *carried[PARTY_COUNT]; /* all that it has picked up for each party */
    guint delivered[PARTY_COUNT];
    int names;
} Courier;

static Courier courier_new(guint32 seed)
{
    Courier courier = {deployment_by_folder(NULL),
                       .random =
                           test_keep(g_rand_new_with_seed(seed), (GDestroyNotify)g_rand_free)};
    EACH_PARTY (role)
        courier.carried[role] =
            test_keep(g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref),
                      (GDestroyNotify)g_ptr_array_unref);
    return courier;
}

static bool chance(Courier *courier, double probability)
{
    return g_rand_double(courier->random) < probability;
}

static char *tray(const Courier *courier, Role holder, Role receiver)
{
    return g_strdup_printf("%s/post/to-%s", courier->deployment->members[holder].home,
                           role_name(receiver));
}

static void pick_up(Courier *courier, Role sender, Role receiver)
{
    g_autofree char *folder = tray(courier, sender, receiver);
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    for (const char *name; entries && (name = g_dir_read_name(entries));) {
        g_autofree char *file = g_build_filename(folder, name, NULL);
        char *data = NULL;
        gsize size = 0;
        if (name[0] != '.' && g_file_get_contents(file, &data, &size, NULL)) {
            g_ptr_array_add(courier->carried[receiver], g_bytes_new_take(data, size));
            (void)remove(file);
        }
    }
}

/* Under a new name, written in place as a plain copy would be. */
static void put_down(Courier *courier, Role receiver, const char *data, gsize size)
{
    g_autofree char *folder = tray(courier, receiver, receiver);
    g_autofree char *file = g_strdup_printf("%s/copy %d", folder, ++courier->names);
    cr_assert(g_mkdir_with_parents(folder, 0777) == 0);
    cr_assert(
        g_file_set_contents_full(file, data, (gssize)size, G_FILE_SET_CONTENTS_NONE, 0666, NULL));
}

static void deliver(Courier *courier, Role receiver)
{
    GPtrArray *files = courier->carried[receiver];
    gsize size = 0;
    const char *data = g_bytes_get_data(files->pdata[courier->delivered[receiver]], &size);
    int place = g_rand_int_range(courier->random, 0, (int)size);
    int fate = g_rand_int_range(courier->random, 0, 10);
    if (fate == 0) {
        put_down(courier, receiver, data, (gsize)place);
    } else if (fate == 1) {
        g_autofree char *altered = g_memdup2(data, size);
        altered[place] ^= 1;
        put_down(courier, receiver, altered, size);
    } else if (fate < 5) {
        /* Any file at all: an old one again, or one that overtakes another. */
        data = g_bytes_get_data(files->pdata[(guint)place % files->len], &size);
        put_down(courier, receiver, data, size);
    } else {
        put_down(courier, receiver, data, size);
        courier->delivered[receiver]++;
    }
}

/* Returns whether there was anything to carry. */
static bool make_round(Courier *courier)
{
    for (Role role = 0; role < ROLE_COORDINATOR; role++) {
        pick_up(courier, role, ROLE_COORDINATOR);
        pick_up(courier, ROLE_COORDINATOR, role);
    }
    int before = courier->names;
    EACH_PARTY (role)
        while (courier->delivered[role] < courier->carried[role]->len)
            deliver(courier, role);
    return courier->names > before;
}

static bool has_ended(Member *member)
{
    return file_has(test_path(member->out, "status.json"), "agreed and signed");
}

Test(folders, a_study_ends_although_every_party_exits_whenever_it_would_wait)
{
    Courier courier = courier_new(1);
    Member *members = courier.deployment->members;
    EACH_PARTY (role) {
        members[role].config->compare = true;
        members[role].config->side_payment = role != ROLE_COORDINATOR;
        members[role].config->publish = role == ROLE_GAS ? PUBLISH_PLAN : PUBLISH_NOTHING;
    }
    /* A party runs only when a file has come for it. */
    int seen[PARTY_COUNT] = {-1, -1, -1};
    do
        EACH_PARTY (role) {
            if (seen[role] == (int)courier.delivered[role])
                continue;
            seen[role] = (int)courier.delivered[role];
            member_start(&members[role], "--no-wait", 0);
            process_expect(&members[role].process, 0);
        }
    while (make_round(&courier) && !has_ended(&members[ROLE_COORDINATOR]));
    EACH_PARTY (role)
        cr_assert(has_ended(&members[role]), "%s", process_log(&members[role].process));
    assert_contains(process_log(&members[ROLE_GAS].process),
                    "waits for a file from the coordinator");
    assert_contains(process_log(&members[ROLE_COORDINATOR].process), "it is incomplete, altered");
    assert_deployment_reached_plan(courier.deployment);
    const char *calm = test_solve("simulate", planted_case(), "--threads 1 --side-payment");
    for (Role role = 0; role < ROLE_COORDINATOR; role++) {
        cr_assert(!file_has(members[role].process.log, "new run"));
        assert_near(
            test_number(test_result(members[role].out), "gain_after_payment"),
            test_number(test_result(test_path(calm, role_name(role))), "gain_after_payment"), 1e-6);
    }
    cr_assert(test_exists(members[ROLE_COORDINATOR].out, "plan.csv"));
}

static void run_chaos(guint32 seed)
{
    Courier courier = courier_new(seed);
    Member *members = courier.deployment->members;
    deployment_start(courier.deployment);
    for (int kills = 0, running = PARTY_COUNT; running > 0;) {
        bool carried = make_round(&courier);
        g_usleep((gulong)g_rand_int_range(courier.random, 0, 4000));
        Member *victim = &members[g_rand_int_range(courier.random, 0, PARTY_COUNT)];
        if (carried && kills < 4 && chance(&courier, 0.05) &&
            process_is_running(&victim->process)) {
            process_end(&victim->process, chance(&courier, 0.75) ? SIGKILL : SIGTERM);
            member_start(victim, NULL, 0);
            kills++;
        }
        test_pause(carried ? "the next file" : "a daemon writes a file");
        running = 0;
        EACH_PARTY (role)
            if (process_is_running(&members[role].process))
                running++;
            else
                process_expect(&members[role].process, 0);
    }
    assert_deployment_reached_plan(courier.deployment);
}

Test(folders, two_seeds_of_faults_end_with_the_undisturbed_plan)
{
    run_chaos(1);
    run_chaos(2);
}

Test(folders, a_hundred_seeds_of_faults_end_with_the_undisturbed_plan)
{
    test_takes_long();
    for (guint32 seed = 1; seed <= 100; seed++)
        run_chaos(seed);
}
