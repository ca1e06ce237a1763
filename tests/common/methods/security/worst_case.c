/* The search, which skips most cases, against a solve of every case. */
#include "common/methods/security/worst_case.h"
#include "library/case/case.h"
#include "tests/support/support.h"

typedef struct {
    const Contingency *uncertainty_set;
    const double *couplings;
    Contingency *contingency;
    long cases;
} Listing;

/* Threats are numbered with the assets first. */
// NOLINTNEXTLINE(misc-no-recursion): as deep as the outages and the budget
static bool withstands_all(Listing *listing, guint first)
{
    const Contingency *uncertainty_set = listing->uncertainty_set;
    const Criterion *criterion = &uncertainty_set->owner->criterion;
    Contingency *contingency = listing->contingency;
    ContingencySlot *subproblem = contingency_slot_new(contingency);
    bool withstood = contingency_slot_solve(subproblem, listing->couplings, true) == SLOT_SOLVED;
    contingency_slot_destroy(subproblem);
    listing->cases++;
    guint assets = uncertainty_set->out->len;
    for (guint i = first;
         withstood && i < assets && (int)contingency->out->len < criterion->outages; i++) {
        g_ptr_array_add(contingency->out, uncertainty_set->out->pdata[i]);
        withstood = withstands_all(listing, i + 1);
        g_ptr_array_remove_index(contingency->out, contingency->out->len - 1);
    }
    for (guint i = MAX(first, assets); withstood && i < assets + uncertainty_set->moves->len; i++) {
        Move move = g_array_index(uncertainty_set->moves, Move, i - assets);
        if ((int)contingency->moves->len == criterion->demand_budget ||
            contingency_shift(contingency, move.site) != 0)
            continue;
        g_array_append_val(contingency->moves, move);
        withstood = withstands_all(listing, i + 1);
        g_array_set_size(contingency->moves, contingency->moves->len - 1);
    }
    return withstood;
}

static WorstCaseOutcome search(const Operator *owner, const double *couplings)
{
    g_autoptr(Contingency) uncertainty_set = contingency_uncertainty_set(owner, 0);
    g_autoptr(GPtrArray) breaches = g_ptr_array_new_with_free_func(contingency_slot_destroy);
    WorstCaseOutcome outcome = worst_case_search(
        &(WorstCaseQuery){uncertainty_set, couplings, true, NULL, NULL}, breaches);
    cr_assert_neq(outcome.status, SLOT_FAILED);
    cr_assert_eq(outcome.status == SLOT_INFEASIBLE, breaches->len > 0);
    return outcome;
}

/* The number of cases if the coupling variables withstand them all, or 0. */
static long list(const Operator *owner, const double *couplings)
{
    g_autoptr(Contingency) uncertainty_set = contingency_uncertainty_set(owner, 0);
    g_autoptr(Contingency) contingency = contingency_new(owner, 0);
    Listing listing = {uncertainty_set, couplings, contingency, 0};
    return withstands_all(&listing, 0) ? listing.cases : 0;
}

static Case *generated(int seed)
{
    const char *folder = test_folder();
    assert_exit(test_coplan("generate --seed %d --buses 6 --nodes 5 --periods 1 --scenarios 1 "
                            "--days 1 --blocks 1 --outages 0 --out %s",
                            seed, test_quoted(folder)),
                0);
    g_autoptr(Faults) faults = faults_new();
    Case *whole = case_read(folder, NULL, faults);
    cr_assert_not_null(whole);
    return whole;
}

/* Every other candidate is built, and everything at the odd seeds. */
static double *some_couplings(const Operator *owner, int seed)
{
    double *couplings = test_keep(g_new0(double, owner->couplings->len + 1), g_free);
    for (guint i = 0; i < owner->couplings->len; i++) {
        const CouplingVar *coupling = &g_array_index(owner->couplings, CouplingVar, i);
        couplings[i] = seed % 2 || coupling->asset->origin.line % 2 ? coupling->upper : 0;
    }
    return couplings;
}

/* Halves its way to the least shortfall that the search accepts. There every case must be
 * withstood, so the search has skipped none that is worse than those it found. Returns whether that
 * shortfall is above 0, without which the comparison shows little. */
static bool assert_agrees_at_the_edge(Operator *owner, const double *couplings)
{
    double broken = 0;
    double secure = 4;
    for (int step = 0; step < 9; step++) {
        owner->criterion.shortfall = (broken + secure) / 2;
        *(search(owner, couplings).status == SLOT_SOLVED ? &secure : &broken) =
            owner->criterion.shortfall;
    }
    owner->criterion.shortfall = secure;
    cr_assert_gt(list(owner, couplings), 0, "a case breaks a shortfall of %g", secure);
    owner->criterion.shortfall = broken;
    cr_assert(broken == 0 || list(owner, couplings) == 0, "no case breaks a shortfall of %g",
              broken);
    return broken > 0;
}

Test(worst_case, finds_a_breach_exactly_if_there_is_one, .timeout = TEST_SECONDS)
{
    static const Criterion criteria[] = {
        {.outages = 2},
        {.demand_rise = 2, .demand_fall = 0.5, .demand_budget = 3},
        {.outages = 1, .demand_rise = 1, .demand_budget = 2},
    };
    int seeds = test_long_run() ? 60 : 3;
    int telling = 0;
    for (int seed = 1; seed <= seeds; seed++) {
        g_autoptr(Case) whole = generated(seed);
        for (int role = 0; role < OPERATOR_COUNT; role++) {
            Operator *owner = whole->operators[role];
            owner->criterion = criteria[(seed + role) % 3];
            telling += assert_agrees_at_the_edge(owner, some_couplings(owner, seed));
        }
    }
    cr_assert_geq(telling, seeds);
}

/* One of twenty plants serves twelve buses, and any of them could even with all demand up. */
Test(worst_case, skips_spare_assets_and_light_demands)
{
    g_autoptr(GString) buses = g_string_new("id,demand\n");
    g_autoptr(GString) lines = g_string_new("id,from,to,reactance,may_fail\n");
    g_autoptr(GString) plants = g_string_new("id,bus,capacity\n");
    for (int i = 0; i < 12; i++)
        g_string_append_printf(buses, "B%d,1\n", i);
    for (int i = 1; i < 12; i++)
        g_string_append_printf(lines, "L%d,B0,B%d,1,no\n", i, i);
    for (int i = 0; i < 20; i++)
        g_string_append_printf(plants, "G%d,B0,100\n", i);
    const char *folder = TEST_CASE(
        "study.yaml", "format: 1\ndays: [{id: d, count: 1}]\nperiods: [{id: p1}]\n",
        "electricity/operator.yaml", "security_outages: 3\ndemand_rise: 0.5\ndemand_budget: 6\n",
        "electricity/buses.csv", buses->str, "electricity/lines.csv", lines->str,
        "electricity/generators.csv", plants->str, "electricity/profile.csv",
        "day,block,hours\nd,all,24\n");
    g_autoptr(Faults) faults = faults_new();
    g_autoptr(Case) whole = case_read(folder, NULL, faults);
    cr_assert_not_null(whole);
    WorstCaseOutcome outcome = search(whole->operators[ROLE_ELECTRICITY], (double[]){0});
    cr_assert_eq(outcome.status, SLOT_SOLVED);
    /* Of 1351 sets of outages, each with 2510 demands. */
    cr_assert_leq(outcome.sets, 4, "%ld sets", outcome.sets);
    cr_assert_leq(outcome.demands, 100, "%ld programs", outcome.demands);
}
