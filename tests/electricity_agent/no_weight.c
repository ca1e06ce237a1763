/* A scenario of no probability doubles the 100 MW of demand, and must be served. A pipe of 150
 * feeds the gas plant. The other 50 MW take a wider pipe at 30 each, or a standby plant. */
#include "tests/electricity_agent/power_case.h"
#include "tests/support/claims.h"

static const char *with_standby(double capex)
{
    const char *folder = power_case((PowerCase){
        .study = "periods: [{id: usual}, {id: never, parent: null, probability: 0}]\ndays: [{id: "
                 "d, count: 1}]\n",
        .generators =
            test_text("id,bus,capacity,variable_cost,link,heat_rate,candidate,max_units,capex\n"
                      "gas,A,300,0,L,1\nstandby,A,1,50,,,sized,300,%g\n",
                      capex),
        .tables = {"growth.csv", "period,factor\nusual,1\nnever,2\n"},
        .gas = ""});
    test_write(folder, "gas/nodes.csv", "id,links\nN,L\nfield,\n");
    test_write(folder, "gas/supplies.csv", "id,node,price\nwell,field,10\n");
    test_write(folder, "gas/pipes.csv",
               "id,from,to,capacity,candidate,max_units,capex\nold,field,N,150\nnew,field,N,1,"
               "sized,300,30\n");
    return folder;
}

Test(no_weight, the_cheaper_side_builds_for_it)
{
    assert_all_solve(with_standby(20), 24000 + 50 * 20);
    assert_all_solve(with_standby(40), 24000 + 50 * 30);
}
