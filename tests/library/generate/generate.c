#include "library/case/case.h"
#include "tests/support/support.h"

static const char *generate(const char *options)
{
    const char *folder = test_folder();
    assert_exit(test_coplan("generate %s --out %s", options, test_quoted(folder)), 0);
    return folder;
}

static void destroy_case(void *whole)
{
    case_destroy(whole);
}

static const Case *read_generated(const char *options)
{
    g_autoptr(Faults) faults = faults_new();
    Case *whole = case_read(generate(options), (Overrides){0}, faults);
    const char *complaints = test_keep(faults_text(faults), g_free);
    cr_assert(whole && !*complaints, "generate %s:\n%s", options, complaints);
    return test_keep(whole, destroy_case);
}

static int candidate_count(const Operator *owner)
{
    int count = 0;
    for (guint i = 0; i < owner->assets->len; i++)
        count += ((const Asset *)owner->assets->pdata[i])->candidate != CANDIDATE_NO;
    return count;
}

Test(generate, a_seed_gives_one_case)
{
    const char *first = generate("--seed 7 --mix");
    assert_exit(RUN("diff", "-r", first, generate("--seed 7 --mix")), 0);
    cr_assert_str_neq(test_read(first, "gas/pipes.csv"),
                      test_read(generate("--seed 8 --mix"), "gas/pipes.csv"));
}

Test(generate, more_days_leave_the_networks_as_they_were)
{
    const char *few = generate("--days 2");
    const char *many = generate("--days 20");
    cr_assert_str_eq(test_read(few, "gas/pipes.csv"), test_read(many, "gas/pipes.csv"));
    cr_assert_str_eq(test_read(few, "electricity/generators.csv"),
                     test_read(many, "electricity/generators.csv"));
    cr_assert_eq(read_generated("--days 20")->study->slot_count,
                 10 * read_generated("--days 2")->study->slot_count);
}

Test(generate, large_has_the_size_of_zhaos_study)
{
    const Case *whole = read_generated("--size large");
    const Operator *electricity = whole->operators[ROLE_ELECTRICITY];
    const Operator *gas = whole->operators[ROLE_GAS];
    cr_assert_eq(electricity->sites->len, 118);
    cr_assert_eq(gas->sites->len, 14);
    cr_assert_eq(whole->study->path_count, 9);
    cr_assert_eq(whole->study->day_count, 10);
    cr_assert_geq(candidate_count(electricity) + candidate_count(gas), 50);
}

Test(generate, options_reach_the_case)
{
    const Case *whole = read_generated("--buses 5 --nodes 4 --links 7 --periods 3 --scenarios 4 "
                                       "--outages 2 --investment staged --must-serve gas");
    cr_assert_eq(whole->operators[ROLE_ELECTRICITY]->sites->len, 5);
    cr_assert_eq(whole->operators[ROLE_GAS]->sites->len, 4);
    cr_assert_eq(whole->study->link_count, 7);
    cr_assert_eq(whole->study->path_count, 4);
    cr_assert_eq(whole->study->paths[3].period_count, 3);
    cr_assert_eq(whole->study->state_count, 5);
    cr_assert(whole->study->staged);
    cr_assert(isnan(whole->operators[ROLE_GAS]->curtailment_cost));
    cr_assert(!isnan(whole->operators[ROLE_ELECTRICITY]->curtailment_cost));

    const char *folder = generate("--flow weymouth --second-fuel daily --sized --mix");
    assert_contains(test_read(folder, "gas/operator.yaml"), "flow: weymouth");
    assert_contains(test_read(folder, "electricity/operator.yaml"), "second_fuel: daily");
    assert_contains(test_read(folder, "electricity/generators.csv"), ",sized,");
}

Test(generate, cases_read_without_a_warning)
{
    for (int seed = 1; seed <= 12; seed++)
        read_generated(test_text("--mix --seed %d --size %s", seed, seed % 2 ? "tiny" : "small"));
    read_generated("--buses 2 --nodes 2 --links 1 --periods 1 --days 1 --blocks 24 --outages 500");
}

Test(generate, bad_options_are_all_named)
{
    const char *folder = test_folder();
    TestRun run =
        assert_exit(COPLAN("generate", "--buses", "-1", "--flow", "x", "--out", folder), 2);
    assert_contains(run.err, "--buses is -1");
    assert_contains(run.err, "transport, relaxed, weymouth");
    cr_assert(!test_exists(folder, "study.yaml"));
}

Test(generate, a_folder_in_use_is_left_alone)
{
    const char *folder = TEST_CASE("study.yaml", "mine");
    assert_contains(assert_exit(COPLAN("generate", "--out", folder), 2).err, "not an empty folder");
    cr_assert_str_eq(test_read(folder, "study.yaml"), "mine");
}
