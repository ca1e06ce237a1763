/* Book values and the pace of building. A year is one day with 100 MW of demand. Gas at 10 serves
 * it for 24,000 a year, and each new unit of 25 MW saves 6,000 of that. */
#include "tests/electricity_agent/power_case.h"
#include "tests/support/claims.h"

static PowerCase with_new_units(const char *study, const char *columns, const char *cells)
{
    return (PowerCase){.study = test_text("days: [{id: d, count: 1}]\n%s\n", study),
                       .generators =
                           test_text("id,bus,capacity,link,heat_rate,candidate,max_units,capex,%s\n"
                                     "old,A,100,L,1\nnew,A,25,,,%s\n",
                                     columns, cells),
                       .gas = "1000,10"};
}

/* Two years save 12,000 a unit, less than its 20,000. But it is then worth 2,000 + 18,000 · 3/5. */
Test(building, book_value_makes_a_long_lived_unit_pay)
{
    const char *study = "periods: [{id: p, years: 2}]";
    const char *columns = "salvage,depreciation_years";
    assert_all_solve(power_case(with_new_units(study, columns, "yes,4,20000,2000,")), 48000);
    assert_all_solve(power_case(with_new_units(study, columns, "yes,4,20000,2000,5")),
                     4 * (20000 - 12800));
}

/* At 25%, the years count 0.8 and 0.64. Two units from the start cost 8,000 − 4,000 · 0.64 each,
 * and two a year later 8,000 · 0.8 − 6,000 · 0.64. Gas serves half of the first year. */
Test(building, a_later_unit_keeps_more_of_its_value)
{
    const char *study = "discount_rate: 0.25\ninvestment: staged\nperiods: [{id: p1}, {id: p2}]";
    assert_all_solve(
        power_case(with_new_units(study, "depreciation_years,max_units_a_year", "yes,4,8000,4,2")),
        2 * 5440 + 2 * 2560 + 12000 * 0.8);
}

/* Periods of two years order 1.5 sized units each, or one whole one. */
Test(building, a_period_orders_its_years_worth)
{
    const char *study = "investment: staged\nperiods: [{id: p1, years: 2}, {id: p2, years: 2}]";
    const char *column = "max_units_a_year";
    assert_all_solve(power_case(with_new_units(study, column, "sized,4,1000,0.75")),
                     3000 + 2 * 6000 * (2.5 + 1));
    const char *folder = power_case(with_new_units(study, column, "yes,4,1000,0.75"));
    assert_all_solve(folder, 2000 + 2 * 6000 * (3 + 2));
    const char *plan =
        test_write(test_folder(), "plan.csv", "table,id,period,units\ngenerators,new,p2,2\n");
    assert_contains(
        assert_exit(COPLAN("evaluate", folder, "--plan", plan, "--out", test_folder()), 2).err,
        "orders more than 1.5 units of 'new' in period 'p2'");
}

Test(building, an_annuity_leaves_no_book_value)
{
    assert_contains(power_faults(with_new_units("periods: [{id: p}]", "life,depreciation_years",
                                                "yes,4,1,9,9")),
                    "generators.csv:3: give life or depreciation_years, not both");
}
