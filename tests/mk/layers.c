#include "tests/support/support.h"

#define INCLUDE(header) "#include \"" header "\"\n"

static TestRun check_layers(const char *tree)
{
    return RUN("python3", test_project("mk/layers.py"), tree);
}

static void assert_refused(const char *tree, const char *fault)
{
    TestRun run = assert_exit(check_layers(tree), 1);
    assert_contains(run.err, fault);
}

static const char *tree_with_include(const char *file, const char *header)
{
    return TEST_CASE(file, test_text(INCLUDE("%s"), header), header, "");
}

Test(layers, a_folder_includes_only_what_lies_below_it)
{
    assert_exit(check_layers(tree_with_include("library/a.c", "gas_agent/b.h")), 0);
    assert_exit(check_layers(tree_with_include("common/methods/x/a.c", "common/model/b.h")), 0);
    const char *const barred[][2] = {{"common/model/a.c", "common/methods/x/b.h"},
                                     {"library/a.c", "cli/b.h"},
                                     {"gas_agent/a.c", "electricity_agent/b.h"},
                                     {"coordinator/a.c", "common/solver/b.h"}};
    for (size_t i = 0; i < G_N_ELEMENTS(barred); i++)
        assert_refused(tree_with_include(barred[i][0], barred[i][1]),
                       test_text("may not include %s", barred[i][1]));
    assert_refused(TEST_CASE("common/new/a.c", ""), "common/new/ has no place");
    assert_refused(test_folder(), "no sources");
}

Test(layers, circles_are_refused)
{
    assert_refused(TEST_CASE("cli/a.h", INCLUDE("cli/b.h"), "cli/b.h", INCLUDE("cli/a.h")),
                   "circle: cli/a.h cli/b.h");
    const char *tree = test_folder();
    for (int i = 0; i < 4; i++) {
        test_write(tree, test_text("cli/m%d.h", i), "");
        test_write(tree, test_text("cli/m%d.c", i), test_text(INCLUDE("cli/m%d.h"), (i + 1) % 4));
    }
    assert_refused(tree, "circle: cli/m0 cli/m1 cli/m2 cli/m3");
}

Test(layers, a_crowded_folder_is_refused)
{
    const char *tree = test_folder();
    for (int i = 0; i < 22; i++)
        test_write(tree, test_text("cli/m%d.c", i), "");
    assert_exit(check_layers(tree), 0);
    test_write(tree, "cli/last.c", "");
    assert_refused(tree, "cli/ has 23 sources");
}
