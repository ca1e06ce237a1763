/* Proxies, host names, IPv6 and slow links. */
#include "tests/common/daemon/proxy.h"
#include "tests/common/daemon/relay.h"

#include <netinet/in.h>
#include <unistd.h>

Test(networks, an_operator_dials_through_a_socks5_proxy_that_resolves_the_name)
{
    Deployment *deployment = deployment_new(planted_case());
    Member *members = deployment->members;
    Member *gas = &members[ROLE_GAS];
    Proxy *proxy = proxy_new(gas->config->address, (ProxyTerms){.socks = true});
    member_set_address(gas, "tcp://ministry.invalid:7465");
    gas->config->proxy = g_strdup(proxy_endpoint(proxy));
    member_start(gas, NULL, 0);
    process_expect(&gas->process, 2);
    assert_contains(process_log(&gas->process), "proxy is not socks5://HOST:PORT");

    g_free(gas->config->proxy);
    gas->config->proxy = g_strconcat("socks5://", proxy_endpoint(proxy), NULL);
    member_start(gas, NULL, 0);
    WAIT_UNTIL(proxy_named_requests(proxy) > 0);
    member_start(&members[ROLE_COORDINATOR], NULL, 0);
    member_start(&members[ROLE_ELECTRICITY], NULL, 0);
    deployment_expect(deployment, 0);
    assert_deployment_undisturbed(deployment);
}

static void run_at(const char *coordinator, const char *electricity, const char *gas)
{
    Deployment *deployment = deployment_new(planted_case());
    const char *hosts[] = {electricity, gas, coordinator};
    EACH_PARTY (role) {
        Member *member = &deployment->members[role];
        member_set_address(
            member, test_text("tcp://%s%s", hosts[role], strrchr(member->config->address, ':')));
    }
    deployment_start(deployment);
    deployment_expect(deployment, 0);
}

Test(networks, the_coordinator_listens_on_a_host_name)
{
    run_at("localhost", "localhost", "127.0.0.1");
}

Test(networks, a_star_stands_for_both_families)
{
    int probe = socket(AF_INET6, SOCK_STREAM, 0);
    struct sockaddr_in6 address = {.sin6_family = AF_INET6, .sin6_addr = IN6ADDR_LOOPBACK_INIT};
    if (bind(probe, (struct sockaddr *)&address, sizeof address) != 0)
        cr_skip_test("this machine has no IPv6");
    close(probe);
    run_at("*", "[::1]", "127.0.0.1");
}

static bool is_note(const Passage *passage)
{
    return passage->message->note != NULL;
}

Test(networks, a_request_on_its_way_is_repeated_ever_less_often)
{
    Deployment *deployment = deployment_new(planted_case());
    g_autoptr(Relay) relay = relay_new(deployment);
    deployment_start(deployment);
    g_auto(Passage) passage = {0};
    relay_until(relay, is_note, &passage);
    Role asked = passage.role;
    int heartbeats = 0;
    int repeats = 0;
    while (repeats < 3) {
        if (!relay_take(relay, &passage))
            continue;
        heartbeats += passage.upward && passage.role == asked;
        if (is_note(&passage))
            repeats++;
        else
            relay_send(relay, passage.role, passage.upward, passage.bytes);
    }
    /* Without backing off, it would be one or two for each repeat. */
    cr_assert_geq(heartbeats, 7);
    relay_finish(relay, 0);
}

/* A quote has 6 vectors of 12,000 numbers, and takes 4.6 seconds at 1 Mbit/s. */
static const char *wide_case(void)
{
    g_autoptr(GString) study = g_string_new("format: 1\nperiods:\n- id: p\ndays:\n");
    g_autoptr(GString) links = g_string_new("id,demand,links\nn,0,");
    for (int day = 0; day < 120; day++)
        g_string_append_printf(study, "- {id: d%d, count: 3}\n", day);
    g_string_append(study, "links:\n");
    for (int link = 0; link < 100; link++) {
        g_string_append_printf(study, "- {id: k%d, tariff: 1}\n", link);
        g_string_append_printf(links, " k%d", link);
    }
    g_autoptr(GString) power = g_string_new("day,block,hours,factor\n");
    g_autoptr(GString) gas = g_string_new("day,factor\n");
    for (int day = 0; day < 120; day++) {
        g_string_append_printf(power, "d%d,b,24,1\n", day);
        g_string_append_printf(gas, "d%d,1\n", day);
    }
    return TEST_CASE("study.yaml", study->str, "gas/nodes.csv", links->str, "gas/supplies.csv",
                     "id,node,price\ns,n,2\n", "gas/profile.csv", gas->str, "gas/operator.yaml",
                     "flow: transport\n", "electricity/operator.yaml", "curtailment_cost: 500\n",
                     "electricity/profile.csv", power->str, "electricity/buses.csv",
                     "id,demand\nb,50\n", "electricity/generators.csv",
                     "id,bus,capacity,link,heat_rate\ng,b,100,k0,8\n");
}

static double bytes_carried(const char *folder, ProxyTerms terms)
{
    Deployment *deployment = deployment_new(folder);
    Proxy *proxy = proxy_new(deployment->members[ROLE_COORDINATOR].config->address, terms);
    for (Role role = 0; role < ROLE_COORDINATOR; role++)
        member_set_address(&deployment->members[role],
                           test_text("tcp://%s", proxy_endpoint(proxy)));
    deployment_start(deployment);
    deployment_expect(deployment, 0);
    return proxy_bytes(proxy);
}

Test(networks, a_slow_link_carries_little_more_than_a_fast_one)
{
    test_takes_long();
    const char *folder = wide_case();
    double fast = bytes_carried(folder, (ProxyTerms){0});
    double slow = bytes_carried(folder, (ProxyTerms){.bytes_a_second = 1e6 / 8, .delay = 0.2});
    cr_log_info("%.0f bytes on the fast link, and %.3f times that on the slow", fast, slow / fast);
    cr_assert_leq(slow, 1.2 * fast);
}
