#include "common/report/results.h"
#include "tests/support/support.h"

/* Scripts rely on every member that format 1 had. */
static void assert_keeps_members(json_t *now, json_t *then, const char *path)
{
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach (then, key, value) {
        cr_assert(json_object_get(now, key), "%s.%s is gone", path, key);
        assert_keeps_members(json_object_get(now, key), value, test_text("%s.%s", path, key));
    }
    if (json_array_size(then) > 0)
        assert_keeps_members(json_array_get(now, 0), json_array_get(then, 0), path);
}

Test(result_format, results_of_format_1_still_open_and_their_members_stay)
{
    const char *folder = test_project("tests/fixtures/format-1/negotiation/case");
    const char *kept = test_project("tests/fixtures/format-1/negotiation/run");
    assert_contains(test_keep(results_text(kept, NULL), g_free), "Joint objective");
    const char *plan = test_text("--plan %s", test_quoted(test_path(kept, "plan.csv")));
    assert_near(test_objective(test_solve("evaluate", folder, plan)), test_objective(kept), 1e-4);
    assert_keeps_members(test_result(test_solve("simulate", folder, "")), test_result(kept), "");
}

Test(result_format, the_members_that_release_0_2_added_stay)
{
    const char *out =
        test_solve("simulate", test_project("tests/fixtures/format-1/negotiation/case"),
                   "--side-payment --publish plan");
    assert_keeps_members(test_result(out),
                         test_result(test_project("tests/fixtures/format-1/release-0.2.0")), "");
}
