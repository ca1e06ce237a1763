/* The two libraries of this build, as another program sees them. */
#include "tests/support/support.h"

/* Runs a script in `folder`, with $build the build's folder and $flags its compiler's flags. */
static const char *shell(const char *folder, const char *script)
{
    g_autofree char *programs = g_path_get_dirname(test_program("coplan"));
    const char *whole =
        test_text("cd \"$1\" && build=$2/.. && flags=$(cat \"$build/flags.txt\") && "
                  "export PKG_CONFIG_PATH=\"$build/lib/pkgconfig\" && %s",
                  script);
    return assert_exit(RUN("/bin/sh", "-c", whole, "sh", folder, programs), 0).out;
}

Test(api_linking, the_libraries_export_the_header_and_nothing_else)
{
    const char *folder = test_folder();
    const char *declared = shell(folder, test_text("grep -oP '\\bcoplan_\\w+(?=\\()' %s | sort -u",
                                                   test_quoted(test_project("library/coplan.h"))));
    assert_contains(declared, "coplan_central\n");
    const char *names = "| awk 'NF == 3 { print $3 }' | sort";
    cr_assert_str_eq(
        shell(folder, test_text("nm -D --defined-only \"$build/lib/libcoplan.so\" %s", names)),
        declared);
    cr_assert_str_eq(
        shell(folder, test_text("nm -g --defined-only \"$build/lib/libcoplan.a\" %s", names)),
        declared);
    assert_contains(shell(folder, "readelf -d \"$build/lib/libcoplan.so\""), "[libcoplan.so.0]");
}

/* The program lies far from the daemons, and the PATH does not lead to them. */
static void assert_example_plans(const char *compile)
{
    const char *start = strstr(test_read(test_project("docs"), "library.md"), "```c\n") + 5;
    const char *folder = test_folder();
    test_write(folder, "example.c", test_text("%.*s", (int)(strstr(start, "```") - start), start));
    shell(folder, compile);
    const char *starter = test_project("configs/starter");
    const char *out =
        shell(folder, test_text("PATH=/nowhere LD_LIBRARY_PATH=\"$build/lib\" ./example %s",
                                test_quoted(starter)));
    double expected = test_cbc_optimum(starter, "--set gas.pipes.trunk-loop.capex=6e7");
    assert_contains(out, test_text("objective %.4g\n", expected));
    assert_contains(out, "1 x trunk-loop\n");
}

Test(api_linking, the_example_runs_on_the_shared_library, .timeout = TEST_SECONDS)
{
    assert_example_plans("cc -std=c99 -pedantic $flags example.c "
                         "$(pkg-config --cflags --libs coplan) -o example");
}

Test(api_linking, the_example_runs_on_the_static_library, .timeout = TEST_SECONDS)
{
    assert_example_plans("cc $flags example.c $(pkg-config --cflags --static --libs coplan | "
                         "sed s/-lcoplan/-l:libcoplan.a/) -o example && "
                         "! readelf -d example | grep libcoplan");
}

Test(api_linking, the_example_runs_as_cpp, .timeout = TEST_SECONDS)
{
    assert_example_plans("c++ -x c++ -pedantic $(echo $flags | sed 's/-W[a-z]*-prototypes//g') "
                         "example.c $(pkg-config --cflags --libs coplan) -o example");
}
