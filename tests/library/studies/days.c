/* `year` and `days`. */
#include "tests/support/pipe_case.h"
#include "tests/support/support.h"

enum { LEAP_DAYS = 366, SPRING = 90, AUTUMN = 300, PEAK = 200, COLDEST = 20 };

static const char *date_of(int day, const char *format)
{
    g_autoptr(GDateTime) start = g_date_time_new_utc(2024, 1, 1, 0, 0, 0);
    g_autoptr(GDateTime) date = g_date_time_add_days(start, day);
    return test_keep(g_date_time_format(date, format), g_free);
}

static double load_at(int day, int hour)
{
    return day == PEAK && hour == 18 ? 1.5 : 0.5 + 0.01 * hour + 0.002 * (day * 37 % 100);
}

/* 2024 in local time: 31 March has no 02:00, and 27 October has two. */
static const char *hourly_file(void)
{
    g_autoptr(GString) text = g_string_new("time,demand\n");
    for (int day = 0; day < LEAP_DAYS; day++) {
        const char *date = date_of(day, "%F");
        for (int hour = 0; hour < 24; hour++) {
            if (day != SPRING || hour != 2)
                g_string_append_printf(text, "%sT%02d:00:00+01:00,%g\n", date, hour,
                                       load_at(day, hour));
            if (day == AUTUMN && hour == 2)
                g_string_append_printf(text, "%sT02:00:00+02:00,%g\n", date,
                                       load_at(day, hour) + 0.2);
        }
    }
    return test_write(test_folder(), "hourly.csv", text->str);
}

static const char *daily_file(void)
{
    g_autoptr(GString) text = g_string_new("Datum;demand\n");
    for (int day = 0; day < LEAP_DAYS; day++)
        g_string_append_printf(text, "%s;%d,%d\n", date_of(day, "%d.%m.%Y"), day == COLDEST ? 3 : 1,
                               day % 7);
    return test_write(test_folder(), "daily.csv", text->str);
}

static const char *new_folder(void)
{
    return test_path(test_folder(), "out");
}

static const char *year_case(void)
{
    const char *folder = test_pipe_case();
    test_write(folder, "gas/nodes.csv", "id,demand,links\nfield,0,\ngate,10,L\n");
    const char *out = new_folder();
    TestRun run =
        COPLAN("year", folder, "--electricity", hourly_file(), "--gas", daily_file(), "--out", out);
    assert_contains(assert_exit(run, 0).err, "2024-03-31 02:00 is taken as a change of the clock");
    assert_contains(run.err, "2024-10-27 02:00 is taken as a change of the clock");
    return out;
}

static const char *reduced(const char *folder, const char *options)
{
    const char *out = new_folder();
    assert_exit(test_coplan("days %s --out %s %s", test_quoted(folder), test_quoted(out), options),
                0);
    return out;
}

Test(days, a_year_is_read_with_its_leap_day_and_clock_changes)
{
    const char *year = year_case();
    assert_contains(assert_exit(COPLAN("check", year), 0).out, "366 days");
    const char *profile = test_read(year, "electricity/profile.csv");
    assert_contains(profile, test_text("2024-02-29,h05,1,%g\n", load_at(59, 5)));
    const int days[] = {SPRING, AUTUMN};
    for (int i = 0; i < 2; i++) {
        const char *start = test_text("%s,h02,1,", date_of(days[i], "%F"));
        assert_contains(profile, start);
        assert_near(g_ascii_strtod(strstr(profile, start) + strlen(start), NULL),
                    load_at(days[i], 2) + 0.1 * i, 1e-9);
    }
    assert_contains(test_read(year, "gas/profile.csv"), "2024-01-21,3.6\n");
}

static TestRun read_power(const char *series, const char *out, const char *option)
{
    const char *folder = TEST_CASE(
        "study.yaml", "periods: [{id: p}]\n", "electricity/operator.yaml",
        "curtailment_cost: 100\n", "electricity/buses.csv", "id,demand\ntown,10\n",
        "electricity/generators.csv", "id,bus,capacity,availability\nmill,town,20,wind\n");
    return COPLAN("year", folder, "--electricity", test_write(test_folder(), "in.csv", series),
                  "--out", out, option);
}

Test(days, half_hours_that_are_stamped_at_their_ends_are_averaged)
{
    g_autoptr(GString) text = g_string_new("Exported on Monday\nend,wind\n");
    for (int step = 1; step <= 48; step++)
        g_string_append_printf(text, "1/13/2023 %d:%02d,%d\n", step / 2, step % 2 * 30,
                               step < 48 ? step : 153);
    const char *out = new_folder();
    assert_contains(assert_exit(read_power(text->str, out, "--per-peak"), 0).err,
                    "the ends of their steps");
    assert_contains(test_read(out, "electricity/series.csv"), "wind,2023-01-13,h00,0.015\n");
}

Test(days, a_year_that_a_spreadsheet_has_shortened_is_read)
{
    const char *out = new_folder();
    assert_exit(read_power("t,wind\n2/29/24,0.5\n3/1/24,0.25\n", out, NULL), 0);
    assert_contains(test_read(out, "study.yaml"), "2024-02-29");
    assert_contains(assert_exit(read_power("t,wind\n24-02-28,1\n", new_folder(), NULL), 2).err,
                    "timestamp");
}

Test(days, decimal_commas_between_commas_are_not_thousands)
{
    const char *out = new_folder();
    TestRun run = read_power("t,Demand,wind\n2023-01-01,\"1,025\",\"0,5\"\n", out, NULL);
    cr_assert_null(strstr(assert_exit(run, 0).err, "no column"));
    assert_contains(test_read(out, "electricity/profile.csv"), ",1.025\n");
}

Test(days, a_file_without_demand_gets_a_warning)
{
    TestRun run = read_power("t,load,wind\n2023-01-01,1,1\n", new_folder(), NULL);
    assert_contains(assert_exit(run, 0).err, "no column is headed 'demand'");
}

Test(days, faulty_series_are_refused_with_their_line)
{
    const char *const cases[][2] = {
        {"t,wind\n2023-01-01,1\n2023-01-02,1\n2023-01-04,1\n", ":3: a gap starts at 2023-01-03"},
        {"t,wind\n2023-01-01,1\n2023-01-01,1\n", ":3: 2023-01-01 has 2 rows, not 1"},
        {"t,wind\n2023-02-28,1\n2023-02-29,1\n", ":3: '2023-02-29' is no timestamp"},
        {"t,wind\n01/02/2023,1\n", "cannot be told apart"},
        {"t,wind\n2023-01-01,n/a\n", ":2: wind: 'n/a' is not"},
        {"t,wind\n2023-01-01,1,5\n", ":2: '5' stands in a column without a name"},
        {"t,wind\n2023-01-01 00:00,1\n2023-01-01 01:00,1\n", "a gap starts at 2023-01-01 02:00"},
        {"t,wind\n2023-01-01,\"1,025\"\n", ":2: wind: '1,025' is not plainly"},
        {"2023-01-01,1\n", "needs a header"},
        {"t,sun\n2023-01-01,1\n", "'wind'"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_contains(assert_exit(read_power(cases[i][0], new_folder(), NULL), 2).err,
                        cases[i][1]);
}

Test(days, few_days_keep_the_extremes_and_the_years_cost)
{
    const char *year = year_case();
    const char *few = reduced(year, "--count 16");
    const char *study = test_read(few, "study.yaml");
    assert_contains(study, test_text("\"%s\", count: 1}", date_of(PEAK, "%F")));
    assert_contains(study, test_text("\"%s\", count: 1}", date_of(COLDEST, "%F")));
    assert_contains(assert_exit(COPLAN("check", few), 0).out, "16 days");
    assert_near(test_objective(test_solve("central", few, "")),
                test_objective(test_solve("central", year, "")), 0.005);
}

Test(days, the_steps_in_private_give_the_same_case)
{
    const char *year = year_case();
    const char *gas = test_path(year, "gas");
    const char *classes = test_path(reduced(gas, "--count 16"), "day_classes.csv");
    const char *power = reduced(test_path(year, "electricity"),
                                test_text("--count 16 --classes %s", test_quoted(classes)));
    const char *followed =
        reduced(gas, test_text("--chosen %s", test_quoted(test_path(power, "study.yaml"))));
    const char *whole = reduced(year, "--count 16");
    cr_assert_not(test_exists(power, "gas") || test_exists(followed, "electricity"));
    cr_assert_str_eq(test_read(power, "study.yaml"), test_read(whole, "study.yaml"));
    cr_assert_str_eq(test_read(followed, "study.yaml"), test_read(whole, "study.yaml"));
    cr_assert_str_eq(test_read(power, "electricity/profile.csv"),
                     test_read(whole, "electricity/profile.csv"));
    cr_assert_str_eq(test_read(followed, "gas/profile.csv"), test_read(whole, "gas/profile.csv"));
}

/* Day b is extreme in nothing, but the island then needs 2 MW more than its plant gives. */
Test(days, a_day_that_hurts_a_plan_is_kept)
{
    const char *folder =
        TEST_CASE("study.yaml",
                  ("periods: [{id: p}]\ndays: [{id: a, count: 1}, {id: b, count: 1}, "
                   "{id: c, count: 1}, {id: d, count: 1}]\n"),
                  "electricity/operator.yaml", "curtailment_cost: 100\n", "electricity/buses.csv",
                  "id,demand,demand_series\ntown,1000,\nisland,10,own\n", "electricity/lines.csv",
                  "id,from,to,reactance\n", "electricity/generators.csv",
                  "id,bus,capacity\nbig,town,2000\nsmall,island,10\n", "electricity/profile.csv",
                  "day,block,hours,factor\na,x,24,0.5\nb,x,24,0.7\nc,x,24,0.6\nd,x,24,1\n",
                  "electricity/series.csv", "series,day,factor\nown,,1\nown,b,1.2\n");
    cr_assert_null(strstr(test_read(reduced(folder, "--count 2"), "study.yaml"), "\"b\""));
    const char *plan = test_write(test_folder(), "plan.csv", "table,id,period,units\n");
    const char *out = new_folder();
    TestRun run =
        assert_exit(COPLAN("days", folder, "--count", "3", "--plan", plan, "--out", out), 0);
    assert_contains(run.out, "objective is 4800; electricity leaves 48 MWh unserved");
    assert_contains(run.out, "are kept: b.");
    assert_contains(test_read(out, "study.yaml"), "\"b\", count: 1}");
    run = COPLAN("days", folder, "--count", "2", "--keep", "a,b", "--out", new_folder());
    assert_contains(assert_exit(run, 2).err, "need a --count of 3 or more");
}
