#include "tests/electricity_agent/power_case.h"
#include "tests/gas_agent/gas_case.h"

/* Returns the folder of the results. */
static const char *assert_cause(const char *command, const char *folder, const char *cause)
{
    const char *out = test_folder();
    TestRun run = test_coplan("%s %s --out %s", command, test_quoted(folder), test_quoted(out));
    assert_contains(assert_exit(run, 3).err, cause);
    assert_contains(test_string(test_result(out), "infeasible_cause"), cause);
    assert_contains(test_read(out, "report.html"), "At best");
    return out;
}

Test(infeasibility, names_a_balance_with_its_amount_and_the_limits_behind_it)
{
    assert_cause(
        "central",
        power_case((PowerCase){
            .generators = "id,bus,capacity,candidate,capex\nold,A,50,,\nnew,A,20,yes,1\n"}),
        "bus 'A' is short of 30 MW in block all. Limits that bind: max_units of 'new', "
        "the output of 'old' at 50.");
    assert_cause("central",
                 power_case((PowerCase){
                     .generators = "id,bus,capacity,min_output,must_run\nold,A,200,130,yes\n"}),
                 "bus 'A' has 30 MW too much");
    assert_cause("central",
                 gas_case((GasCase){.settings = "flow: weymouth\n",
                                    .pipes = "id,from,to,weymouth\np,A,B,2\n"}),
                 "gas node 'B' is short of 20");
}

Test(infeasibility, names_a_rule_that_no_balance_can_mend)
{
    assert_cause("central",
                 power_case((PowerCase){.settings = "reserve_margin: 0.5\ncurtailment_cost: 99\n",
                                        .generators = "id,bus,capacity\nold,A,110\n"}),
                 "reserve_margin is missed by 40 MW");
}

/* Either day alone keeps within 3,600 t; both together emit 4,800. */
Test(infeasibility, names_a_limit_that_joins_the_days)
{
    assert_cause("central",
                 power_case((PowerCase){
                     .study = "periods: [{id: p}]\ndays: [{id: a, count: 1}, {id: b, count: 1}]\n",
                     .settings = "emission_cap: 3600\n",
                     .profile = "day,block,hours\na,all,24\nb,all,24\n",
                     .generators = "id,bus,capacity,emission_rate\nold,A,200,1\n"}),
                 "Limits that bind: emission_cap");
}

Test(infeasibility, a_daemon_names_a_cause_only_if_it_is_its_own)
{
    PowerCase files = {.generators = "id,bus,capacity,link,heat_rate\nold,A,70,L,2\n",
                       .gas = "500,1"};
    const char *out = assert_cause("simulate", power_case(files), "bus 'A' is short of 30 MW");
    assert_contains(test_string(test_result(test_path(out, "electricity")), "infeasible_cause"),
                    "bus 'A' is short of 30 MW");
    cr_assert(json_is_null(test_member(test_result(test_path(out, "gas")), "infeasible_cause")));

    files.generators = "id,bus,capacity,link,heat_rate\nold,A,200,L,2\n";
    files.gas = "150,1";
    const char *const commands[] = {"simulate", "central"};
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
        out = assert_cause(commands[i], power_case(files), "bus 'A' is short of 25 MW");
        cr_assert_null(strstr(test_read(out, "gas/result.json"), "bus"));
    }
}
