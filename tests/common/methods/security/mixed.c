/* Generated cases with criteria on both operators, against the cbc program on every case. */
#include "tests/support/claims.h"

#include <criterion/parameterized.h>

enum { QUICK_CASES = 4, LONG_CASES = 40, FIRST_SEED = 7 };

static const char *const criteria[] = {
    "security_outages=1 security_shortfall=0.2",
    "demand_rise=0.5 demand_fall=0.3 demand_budget=2 security_shortfall=0.05",
    "security_outages=2 security_scope=network security_shortfall=0.4",
    "security_outages=1 security_scope=rated demand_rise=0.3 security_shortfall=0.1",
};

static void free_seeds(struct criterion_test_params *seeds)
{
    cr_free(seeds->params);
}

ParameterizedTestParameters(security, every_solver_finds_the_secure_optimum)
{
    int count = test_long_run() ? LONG_CASES : QUICK_CASES;
    int *seeds = cr_calloc((size_t)count, sizeof *seeds);
    for (int i = 0; i < count; i++)
        seeds[i] = FIRST_SEED + i;
    return cr_make_param_array(int, seeds, (size_t)count, free_seeds);
}

static const char *settings(const char *role, int choice)
{
    g_auto(GStrv) keys = g_strsplit(criteria[choice % (int)G_N_ELEMENTS(criteria)], " ", -1);
    const char *text = "";
    for (char **key = keys; *key; key++)
        text = test_text("%s --set %s.%s", text, role, *key);
    return text;
}

static const char *generated(int seed, const char **command)
{
    const char *folder = test_folder();
    *command = test_text("generate --mix --size tiny --periods 2 --scenarios 1 --days 1 "
                         "--second-fuel blend --seed %d%s",
                         seed, seed % 2 ? "" : " --timing");
    assert_exit(test_coplan("%s --out %s", *command, test_quoted(folder)), 0);
    return folder;
}

static void assert_infeasible(const char *command, const Known *known)
{
    assert_exit(test_coplan("%s %s --out %s %s", command, test_quoted(known->folder),
                            test_quoted(test_folder()), known->options),
                3);
}

ParameterizedTest(const int *seed, security, every_solver_finds_the_secure_optimum,
                  .timeout = TEST_SECONDS)
{
    Known known = {.precision = 1e-6};
    known.folder = generated(*seed, &known.label);
    known.options =
        test_text("%s%s", settings("electricity", *seed), settings("gas", *seed + *seed / 4));
    known.optimum = test_cbc_optimum(known.folder, known.options);
    if (isinf(known.optimum)) {
        assert_infeasible("central", &known);
        assert_infeasible("simulate", &known);
        return;
    }
    /* The quick seeds are ones at which security costs something. */
    if (*seed < FIRST_SEED + QUICK_CASES)
        cr_assert_gt(known.optimum, test_cbc_optimum(known.folder, "") * (1 + 2e-3), "%s",
                     known.label);
    assert_central_solves(&known);
    assert_simulate_solves(&known, *seed % 2 ? "strict" : "joint-cost", 1e-3);
}

/* No gas network stands the loss of all its pipes and supplies. */
Test(security, a_negotiation_without_a_secure_plan_names_no_asset, .timeout = TEST_SECONDS)
{
    const char *command = NULL;
    const char *folder = generated(1, &command);
    const char *out = test_folder();
    TestRun run = test_coplan("simulate %s --out %s --set gas.security_outages=9",
                              test_quoted(folder), test_quoted(out));
    assert_exit(run, 3);
    for (const char *const *party = (const char *const[]){"coordinator", "electricity", NULL};
         *party; party++) {
        TestRun found = RUN("grep", "-rlE", "security|\\(pipes\\)", test_path(out, *party));
        cr_assert_eq(found.status, 1, "%s%s", found.out, found.err);
    }
}
