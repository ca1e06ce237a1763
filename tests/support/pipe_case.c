#include "tests/support/pipe_case.h"

#include "tests/support/support.h"

/* NOLINTBEGIN(bugprone-suspicious-missing-comma): long files are split over lines. */
/* clang-format off */
const char *test_pipe_case(void)
{
    return TEST_CASE(
        "study.yaml", "format: 1\nname: Pipe\ngas_unit: GJ\nperiods: [{id: p}]\n"
                      "days: [{id: d, count: 1}]\nlinks: [{id: L, tariff: 10}]\n",
        "electricity/operator.yaml", "curtailment_cost: 1000\n",
        "electricity/buses.csv", "id,demand\ntown,100\n",
        "electricity/lines.csv", "id,from,to,reactance\n",
        "electricity/generators.csv", "id,bus,capacity,variable_cost,link,heat_rate,candidate,capex\n"
                                      "oil,town,100,100,,,,\nplant,town,100,0,L,1,yes,24000\n",
        "electricity/profile.csv", "day,block,hours,factor\nd,all,24,1\n",
        "gas/operator.yaml", "curtailment_cost: 500\n",
        "gas/nodes.csv", "id,demand,links\nfield,0,\ngate,0,L\n",
        "gas/pipes.csv", "id,from,to,capacity,candidate,capex\n"
                         "old,field,gate,40,,\nnew,field,gate,60,yes,200000\n",
        "gas/supplies.csv", "id,node,price\nwell,field,10\n",
        "gas/profile.csv", "day,factor\nd,1\n");
}

const char *test_odd_case(void)
{
    return TEST_CASE(
        "study.yaml", "format: 1\nname: '</title>" ODD_TOWN "'\ngas_unit: <b>\n"
                      "periods: [{id: '" ODD_PERIOD "'}, {id: later}]\ndays: [{id: '+d', count: 1}]\n"
                      "links: [{id: " ODD_LINK ", tariff: 10}]\n",
        "electricity/operator.yaml", "curtailment_cost: 1000\nrisk_weight: 1\n",
        "electricity/buses.csv", "id,demand\n" ODD_TOWN ",100\n",
        "electricity/lines.csv", "id,from,to,reactance\n",
        "electricity/generators.csv",
        "id,bus,capacity,variable_cost,link,heat_rate,second_fuel_cost,candidate,capex\n"
        ODD_PLANT "," ODD_TOWN ",90,0," ODD_LINK ",1,200,yes,24000\n",
        "electricity/profile.csv", "day,block,hours,factor\n+d,-b,24,1\n",
        "gas/operator.yaml", "curtailment_cost: 500\n",
        "gas/nodes.csv", "id,demand,links\nfield,0,\nمشهد,0," ODD_LINK "\n",
        "gas/pipes.csv", "id,from,to,capacity,candidate,capex,outage_rate\n"
                         "</text></svg>,field,مشهد,40,,,0.02\n"
                         "\"a \"\"b\"\", c; 'd' & مشهد\",field,مشهد,60,yes,2000,\n",
        "gas/supplies.csv", "id,node,price\nwell,field,10\n",
        "gas/profile.csv", "day,factor\n+d,1\n");
}
/* clang-format on */
/* NOLINTEND(bugprone-suspicious-missing-comma) */
