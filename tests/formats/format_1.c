/* tests/fixtures/format-1/negotiation holds a case and a run of it as release 0.1.0 wrote them.
 * Beside it, release-0.2.0 has a run at revision 3 of the protocol, with a deal and snapshots.
 * Every later release must open them, so they are never rewritten. Their parties' secret keys are
 * all ones, twos and threes. */
#include "common/wire/certificate.h"
#include "library/case/case.h"
#include "tests/support/support.h"

#include <glib/gstdio.h>

static const char *fixture(const char *name)
{
    return test_project(test_text("tests/fixtures/format-1/negotiation/%s", name));
}

static const char *copy_with_keys(const char *run)
{
    const char *out = test_copy(run);
    for (Role role = 0; role <= ROLE_COORDINATOR; role++) {
        g_autofree char *seed = g_strnfill(64, (char)('1' + role));
        const char *file = test_write(out, test_text("%s/%s.key", role_name(role), role_name(role)),
                                      test_text("coplan-secret-key-1 %s\n", seed));
        cr_assert(g_chmod(file, 0600) == 0);
    }
    return out;
}

Test(format_1, the_case_is_still_the_study_that_was_signed)
{
    g_autoptr(Faults) faults = faults_new();
    g_autoptr(Case) whole = case_read(fixture("case"), NULL, faults);
    g_autoptr(Certificate) certificate = certificate_read(fixture("run/gas/agreement.json"), NULL);
    cr_assert(whole && certificate);
    cr_assert_arr_eq(whole->study->hash, certificate->study, STUDY_HASH_BYTES);
}

Test(format_1, transcripts_and_checkpoints_pass_an_audit)
{
    TestRun audit = assert_exit(COPLAN("audit", fixture("run")), 0);
    assert_contains(audit.out, "all three parties signed");
    assert_contains(audit.out, "period p1, day cold, state normal: ");
    assert_contains(assert_exit(COPLAN("status", fixture("run")), 0).out, "agreed and signed");
}

Test(format_1, a_finished_run_resumes_and_its_results_merge)
{
    const char *out = copy_with_keys(fixture("run"));
    TestRun run = assert_exit(COPLAN("simulate", fixture("case"), "--out", out, "--resume"), 0);
    cr_assert(!strstr(run.out, "residuals"), "it negotiated again:\n%s", run.out);
    cr_assert(test_objective(out) == test_objective(fixture("run")));
    cr_assert_str_eq(test_read(out, "plan.csv"), test_read(fixture("run"), "plan.csv"));
}

Test(format_1, the_plan_still_costs_what_it_did)
{
    const char *out = test_solve("evaluate", fixture("case"),
                                 test_text("--plan %s", test_quoted(fixture("run/plan.csv"))));
    assert_near(test_objective(out), test_objective(fixture("run")), 1e-4);
}

static const char *stored(void)
{
    return test_project("tests/fixtures/format-1/release-0.2.0");
}

static TestRun resume(const char *out)
{
    return assert_exit(COPLAN("simulate", fixture("case"), "--out", out, "--side-payment",
                              "--publish", "plan", "--resume"),
                       0);
}

Test(release_0_2, its_transcripts_pass_an_audit)
{
    assert_contains(assert_exit(COPLAN("audit", stored()), 0).out, "all three parties signed");
    assert_contains(assert_exit(COPLAN("status", stored()), 0).out, "agreed and signed");
}

Test(release_0_2, a_finished_run_resumes_and_its_results_merge)
{
    const char *out = copy_with_keys(stored());
    TestRun run = resume(out);
    cr_assert(!strstr(run.out, "residuals"), "it negotiated again:\n%s", run.out);
    cr_assert(test_objective(out) == test_objective(stored()));
    cr_assert_str_eq(test_read(out, "plan.csv"), test_read(stored(), "plan.csv"));
}

Test(release_0_2, lost_results_are_written_again)
{
    const char *out = copy_with_keys(stored());
    cr_assert(g_remove(test_path(out, "electricity/result.json")) == 0);
    cr_assert(g_remove(test_path(out, "gas/result.json")) == 0);
    resume(out);
    assert_near(test_objective(out), test_objective(stored()), 1e-4);
    cr_assert_str_eq(test_read(out, "plan.csv"), test_read(stored(), "plan.csv"));
}
