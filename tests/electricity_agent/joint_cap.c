/* One cap on both operators, over a year of 24 hours. In an hour, a gas plant serves 100 MW and
 * gas's customers burn 100 units, all at 10, and each side emits 50 t. Electricity can avoid a
 * tonne for 40 with up to 40 MW of clean power, and gas for 60 with biomethane. */
#include "tests/electricity_agent/power_case.h"
#include "tests/support/claims.h"

static const char *capped(const char *study)
{
    const char *folder = power_case(
        (PowerCase){.study = test_text("days: [{id: d, count: 1}]\n%s\n", study),
                    .generators = "id,bus,capacity,variable_cost,link,heat_rate,emission_rate\n"
                                  "gas,A,100,0,L,1,0.5\nclean,A,40,30,,,\n",
                    .gas = ""});
    test_write(folder, "gas/operator.yaml", "emission_rate: 0.5\n");
    test_write(folder, "gas/nodes.csv", "id,demand,links\nN,100,L\n");
    test_write(folder, "gas/supplies.csv",
               "id,node,capacity,price,emission_rate\nwell,N,500,10,\nbio,N,500,40,-0.5\n");
    return folder;
}

#define ONE_YEAR "periods: [{id: p}]\n"

Test(joint_cap, the_cheaper_side_cuts_first)
{
    assert_all_solve(capped(ONE_YEAR "emission_cap: 9999"), 24 * 2000);
    json_t *result =
        test_result(assert_all_solve(capped(ONE_YEAR "emission_cap: 2160"), 24 * (2000 + 10 * 40)));
    assert_near(test_number(result, "emission_cap.0.price"), 40, 1e-3);
    assert_near(test_number(result, "emission_cap.0.gas_part"), 24 * 50, 1e-3);
    cr_assert_eq(json_array_size(test_member(result, "links")), 1);
}

Test(joint_cap, each_period_has_its_cap_and_price)
{
    const char *folder =
        capped("emission_cap: 2160\nperiods: [{id: p1}, {id: p2, emission_cap: 1200}]");
    double optimum = 24 * (2400 + 2000 + 20 * 40 + 30 * 60);
    const char *out = assert_all_solve(folder, optimum);
    assert_contains(test_read(out, "report.html"),
                    "<td><bdi>p2</bdi></td><td class=\"n\">1,200</td><td class=\"n\">480</td>"
                    "<td class=\"n\">720</td><td class=\"n\">60</td>");
    json_t *result = test_result(out);
    assert_near(test_number(result, "emission_cap.1.price"), 60, 1e-3);
    assert_near(test_number(result, "emission_cap.1.gas_part"), 24 * 20, 1e-3);
    assert_near(test_objective(test_solve("simulate --method admm", folder, "")), optimum, 1e-3);
}

/* The plant's last 30 t an hour can only be offset by credits beyond gas's own emissions. */
Test(joint_cap, credits_count_below_zero_up_to_their_limit)
{
    assert_all_solve(capped(ONE_YEAR "emission_cap: 0\nemission_credit_limit: 40"),
                     24 * (2000 + 20 * 40 + 80 * 60));
    const char *folder = capped(ONE_YEAR "emission_cap: 0\nemission_credit_limit: 20");
    assert_exit(COPLAN("central", folder, "--out", test_folder()), 3);
    assert_exit(COPLAN("simulate", folder, "--out", test_folder()), 3);
}

Test(joint_cap, what_has_no_meaning_under_it_is_refused)
{
    TestRun run = COPLAN("compare", capped(ONE_YEAR "emission_cap: 2160"), "--out", test_folder());
    assert_contains(assert_exit(run, 2).err, "no operator can go alone");
    run = COPLAN("check", capped("periods: [{id: p1}, {id: p2, emission_cap: 1}]"));
    assert_contains(assert_exit(run, 2).err,
                    "study.yaml:2: period 'p1' needs a finite emission_cap");
}
