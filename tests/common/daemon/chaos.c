/* Seeded runs on a network that loses, delays and repeats messages, with daemons that get killed.
 */
#include "tests/common/daemon/relay.h"

#include <signal.h>

enum { MOST_KILLS = 4, LONGEST_DELAY_US = 60000 };

typedef struct {
    Passage passage;
    gint64 due;
} Late;

typedef struct {
    GRand *random;
    Deployment *deployment;
    Relay *relay;
    GArray *late;
    gint64 kill_at; /* 0: no kill is due */
    Role victim;
    int kills;
    int faults;
} Chaos;

static bool chance(Chaos *chaos, double probability)
{
    return g_rand_double(chaos->random) < probability;
}

static void delay(Chaos *chaos, const Passage *passage)
{
    Late late = {{passage->role, passage->upward, g_bytes_ref(passage->bytes), NULL},
                 g_get_monotonic_time() + g_rand_int_range(chaos->random, 0, LONGEST_DELAY_US)};
    g_array_append_val(chaos->late, late);
}

static void disturb(Chaos *chaos, const Passage *passage)
{
    const Message *message = passage->message;
    /* The few messages that open and close a run are where a kill is most likely to do harm. */
    double kill_chance = message->heartbeat ? 0 : message->note ? 0.02 : 0.1;
    if (!chaos->kill_at && chaos->kills < MOST_KILLS && chance(chaos, kill_chance)) {
        chaos->kill_at = g_get_monotonic_time() + g_rand_int_range(chaos->random, 0, 3000);
        chaos->victim = chance(chaos, 0.4) ? ROLE_COORDINATOR : passage->role;
    }
    int fate = g_rand_int_range(chaos->random, 0, 100);
    chaos->faults += fate < 22;
    if (fate < 2)
        relay_cut(chaos->relay, passage->role, fate == 0);
    if (fate >= 6 && fate < 22)
        delay(chaos, passage);
    if (fate >= 12)
        relay_send(chaos->relay, passage->role, passage->upward, passage->bytes);
}

static void act(Chaos *chaos)
{
    gint64 now = g_get_monotonic_time();
    for (guint i = chaos->late->len; i-- > 0;) {
        Late *late = &g_array_index(chaos->late, Late, i);
        if (late->due > now)
            continue;
        relay_send(chaos->relay, late->passage.role, late->passage.upward, late->passage.bytes);
        g_array_remove_index(chaos->late, i);
    }
    if (!chaos->kill_at || chaos->kill_at > now)
        return;
    Member *member = &chaos->deployment->members[chaos->victim];
    process_end(&member->process, chance(chaos, 0.75) ? SIGKILL : SIGTERM);
    member_start(member, NULL, 0);
    chaos->kill_at = 0;
    chaos->kills++;
}

static bool all_running(Deployment *deployment)
{
    bool all = true;
    EACH_PARTY (role) {
        Process *process = &deployment->members[role].process;
        if (!process_is_running(process)) {
            process_expect(process, 0);
            all = false;
        }
    }
    return all;
}

static void run_chaos(guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    Deployment *deployment = deployment_new(planted_case());
    g_autoptr(Relay) relay = relay_new(deployment);
    g_autoptr(GArray) late = g_array_new(FALSE, FALSE, sizeof(Late));
    g_array_set_clear_func(late, (GDestroyNotify)passage_clear);
    Chaos chaos = {random, deployment, relay, late, .kills = 0};
    int first = g_rand_int_range(random, 0, PARTY_COUNT);
    for (int i = 0; i < PARTY_COUNT; i++)
        member_start(&deployment->members[(first + i) % PARTY_COUNT], NULL, 0);
    g_auto(Passage) passage = {0};
    while (all_running(deployment)) {
        if (relay_take(relay, &passage))
            disturb(&chaos, &passage);
        act(&chaos);
    }
    relay_finish(relay, 0);
    cr_assert(chaos.faults > 0);
    cr_log_info("seed %u: %d kills, %d disturbed messages", seed, chaos.kills, chaos.faults);
    assert_deployment_reached_plan(deployment);
    test_pause("the next seed");
}

Test(chaos, two_seeds_end_with_the_undisturbed_plan)
{
    run_chaos(1);
    run_chaos(2);
}

Test(chaos, a_hundred_seeds_end_with_the_undisturbed_plan)
{
    test_takes_long();
    for (guint32 seed = 1; seed <= 100; seed++)
        run_chaos(seed);
}
