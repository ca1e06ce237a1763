/* Flows without the DC law, and what flows cost. Bus C wants 90 MW, from gas at 10 at A or oil at
 * 50 at C. A direct line of 30 MW takes two thirds of what A sends; the rest goes by way of B. */
#include "tests/electricity_agent/power_case.h"
#include "tests/support/claims.h"

static const char *triangle(const char *flow, const char *columns, const char *by_b,
                            const char *more)
{
    return power_case((PowerCase){
        .settings = test_text("flow: %s\n", flow),
        .buses = "id,demand\nA,0\nB,0\nC,90\n",
        .lines = test_text(
            "id,from,to,reactance,capacity,%s\nAC,A,C,1,30\nAB,A,B,1,\nCB,C,B,1,40,%s\n%s", columns,
            by_b, more),
        .generators =
            "id,bus,capacity,variable_cost,link,heat_rate\ngas,A,100,0,L,1\noil,C,100,50,,\n",
        .gas = "1000,10"});
}

Test(power_transport, takes_every_path_to_its_rating)
{
    assert_all_solve(triangle("dc", "candidate", "", ""), 24 * (45 * 10 + 45 * 50));
    assert_all_solve(triangle("transport", "candidate", "", ""), 24 * (70 * 10 + 20 * 50));
}

/* A MW more saves 960. */
Test(power_transport, sizes_its_lines)
{
    assert_all_solve(
        triangle("transport", "candidate,max_units,capex", "", "new,A,C,1,1,sized,99,900\n"),
        24 * 90 * 10 + 20 * 900);
}

/* With a chance of 0.2 only the direct line is left. */
Test(power_transport, loses_a_line_that_is_out)
{
    assert_all_solve(triangle("transport", "outage_rate", "0.2", ""),
                     24 * (0.8 * 1700 + 0.2 * (30 * 10 + 60 * 50)));
}

/* Power goes against CB's direction. At 45 that way is dearer than oil, but the DC law gives it
 * a third of the flow. */
Test(power_transport, a_flow_costs_by_its_direction)
{
    const char *columns = "variable_cost,reverse_cost";
    assert_all_solve(triangle("transport", columns, "3,", ""), 24 * (1700 + 40 * 3));
    assert_all_solve(triangle("transport", columns, "3,45", ""), 24 * (30 * 10 + 60 * 50));
    assert_all_solve(triangle("dc", columns, "3,45", ""), 24 * (2700 + 15 * 45));
}
