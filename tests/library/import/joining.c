/* Follows docs/joining.md: its "$ " lines, and then its table of cells as --set. */
#include "tests/support/support.h"

Test(joining, the_guide_leads_to_a_joint_study, .timeout = TEST_SECONDS)
{
    const char *folder = test_folder();
    test_write(folder, "RTS-GMLC.RAW", test_read(test_shared("data/rts-gmlc"), "RTS-GMLC.RAW"));
    test_write(folder, "case-6-ne.m", test_read(test_shared("data/gasmodels"), "case-6-ne.m"));
    g_autofree char *programs = g_path_get_dirname(test_program("coplan"));
    g_auto(GStrv) lines = g_strsplit(test_read(test_project("docs"), "joining.md"), "\n", -1);
    const char *output = "";
    const char *cells = "";
    for (char **line = lines; *line; line++) {
        g_auto(GStrv) parts = g_strsplit_set(*line, "` ", -1);
        const char *script =
            test_text("cd \"$1\" && PATH=\"$2:$PATH\" && %s", *line + (**line == '$'));
        if (g_str_has_prefix(*line, "$ "))
            output = assert_exit(RUN("/bin/sh", "-c", script, "sh", folder, programs), 0).out;
        else if (g_str_has_prefix(*line, "  "))
            assert_contains(output, *line);
        else if (g_str_has_prefix(*line, "| `"))
            cells = test_text("%s --set %s=%s", cells, parts[2], parts[5]);
    }
    const char *joint = test_path(folder, "joint");
    cr_assert_not(strstr(assert_exit(test_coplan("check %s %s", test_quoted(joint), cells), 0).out,
                         "Still missing"));
    json_t *result = test_result(test_solve("simulate", joint, cells));
    cr_assert_gt(test_number(result, "links.0.mean_offtake"), 0.04 * 170);
    assert_near(test_number(result, "objective"),
                test_objective(test_solve("central", joint, cells)), 1e-3);
}
