#include "tests/electricity_agent/power_case.h"

/* Bus B draws 100 MW, and makes it at 50 unless A sends it at 10. */
static PowerCase joined_by(const char *dc_lines)
{
    return (PowerCase){.buses = "id,demand\nA,0\nB,100\n",
                       .generators = "id,bus,capacity,variable_cost\na,A,500,10\nb,B,500,50\n",
                       .tables = {"dc_lines.csv", dc_lines}};
}

/* Of the 80 MW sent, 76 arrive; the converter draws 2 more at B. */
Test(dc_line, loses_its_share_in_either_direction)
{
    const char *heading = "id,from,to,capacity,loss_share,no_load_loss,variable_cost\n";
    assert_optimum(joined_by(test_text("%sdc,A,B,80,5%%,2,1\n", heading)),
                   24 * (80 * 11 + 26 * 50));
    assert_optimum(joined_by(test_text("%sdc,B,A,80,5%%,2,1\n", heading)),
                   24 * (80 * 11 + 2 * 10 + 24 * 50));
    assert_optimum(joined_by("id,from,to,capacity,reverse_capacity\ndc,B,A,80,30\n"),
                   24 * (30 * 10 + 70 * 50));
}

/* B must send 20 MW to A, which a candidate AC line takes back with the 100 that B needs. */
Test(dc_line, ties_no_angles_and_may_have_a_minimum)
{
    PowerCase files = joined_by("id,from,to,capacity,minimum\ndc,B,A,80,20\n");
    files.lines = "id,from,to,reactance,candidate,capex\nac,A,B,0.1,yes,7\n";
    assert_optimum(files, 7 + 24 * 100 * 10);
}

/* Each unit of 40 MW saves 24 · (40 · 40 − 50) = 37,200; a third would save only 18,000. */
Test(dc_line, is_built_where_it_pays_and_loses_nothing_unbuilt)
{
    json_t *result =
        assert_optimum(joined_by("id,from,to,capacity,no_load_loss,candidate,max_units,capex\n"
                                 "dc,A,B,40,1,yes,3,30000\n"),
                       2 * 30000 + 24 * (80 * 10 + 22 * 50));
    cr_assert_str_eq(test_string(result, "electricity.builds.0.table"), "dc_lines");
}

Test(dc_line, carries_nothing_when_it_fails)
{
    assert_optimum(joined_by("id,from,to,capacity,outage_rate\ndc,A,B,100,0.1\n"),
                   24 * 100 * (0.9 * 10 + 0.1 * 50));
}

Test(dc_line, faults_have_their_lines)
{
    const char *faults =
        power_faults(joined_by("id,from,to,capacity,minimum,reverse_capacity,reverse_loss_share\n"
                               "a,A,A,1,,,\nb,A,B,1,2,,\nc,A,B,2,1,1,\nd,A,B,1,,,-0.1\n"));
    assert_contains(faults, "dc_lines.csv:2: from and to are the same bus");
    assert_contains(faults, "dc_lines.csv:3: minimum 2 is above capacity 1");
    assert_contains(faults, "dc_lines.csv:4: a line with a minimum flows one way");
    assert_contains(faults, "dc_lines.csv:5: reverse_loss_share -0.1");
}
