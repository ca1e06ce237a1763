#include "library/import/matlab/mfile.h"
#include "tests/support/support.h"

static const char *refusal(const char *text)
{
    g_autoptr(Faults) faults = faults_new();
    cr_assert_null(mfile_parse(text, "case.m", faults));
    return test_keep(faults_text(faults), g_free);
}

Test(mfile, reads_what_matlab_would)
{
    g_autoptr(Faults) faults = faults_new();
    g_autoptr(MFile) file = mfile_parse("function mpc = my-case()\n"
                                        "%{\nmpc.base = 1;\n%}\n"
                                        "mpc.base=1e2 % no semicolon\n"
                                        "mpc.a.b = 'it''s 5% [x]'; mpc.empty = [];\n"
                                        "%column_names% id name\n"
                                        "mpc.rows = {\n"
                                        "  1, \"one\"; 2 ... goes on\n"
                                        "  'two' % ]\n"
                                        "% 9 'gone'\n"
                                        "  -Inf\xC2\xA0'3'\n"
                                        "}\nend",
                                        "case.m", faults);
    cr_assert(file, "%s", faults_text(faults));
    cr_assert_str_eq(file->name, "my-case");
    cr_assert_eq(mfile_number(file, "base", faults), 100);
    cr_assert_str_eq(mfile_text(file, "a.b", faults), "it's 5% [x]");
    cr_assert_eq(mfile_take(file, "empty")->count, 0);
    const MTable *table = mfile_take(file, "rows");
    cr_assert_eq(table->count, 3);
    cr_assert_eq(mtable_column(table, "name"), 1);
    cr_assert_str_eq(table->rows[1].cells[1].text, "two");
    cr_assert_eq(table->rows[2].origin.line, 12);
    cr_assert_eq(table->rows[2].cells[0].number, -INFINITY);
    cr_assert(isnan(table->rows[2].cells[1].number));
    cr_assert_eq(faults_count(faults), 0);
}

Test(mfile, does_arithmetic_on_tables)
{
    g_autoptr(Faults) faults = faults_new();
    g_autoptr(MFile) file =
        mfile_parse("base = 50/3; base = base * 3; mpc.base = -2^2 + base;\n"
                    "mpc.a = [1 2 12/sqrt(4) 4; 5 6 7 8];\n"
                    "[~, TWO, ...\n THREE] = idx_bus;\n"
                    "mpc.a(:, [TWO THREE]) = mpc.a(:, [THREE, TWO]) / mpc.a(1, 2);\n"
                    "define_constants\n"
                    "mpc.a(end, BUS_I:2) = 2.*mpc.a(1, 3:end) .^ 2; %% note\n"
                    "if base - 50\n if 1, k = find(x(end)); end\n mpc.a(1, 1) = 0;\nend\n"
                    "if (true) , mpc.a(1, QD) = cos(pi); end\nreturn\nmpc.a(1, 1) = 0;\n",
                    "case.m", faults);
    cr_assert(file, "%s", faults_text(faults));
    cr_assert_eq(mfile_number(file, "base", faults), 46);
    static const double expected[2][4] = {{1, 3, 1, -1}, {2, 32, 3, 8}};
    for (int i = 0; i < 8; i++)
        cr_assert_eq(mfile_take(file, "a")->rows[i / 4].cells[i % 4].number, expected[i / 4][i % 4],
                     "cell %d", i);
}

Test(mfile, refuses_what_it_would_have_to_run_or_guess)
{
    static const char *const statements[] = {
        "mpc.b(:, 1) = 2",
        "mpc.a(3, 1) = 2",
        "mpc.a(:, PD) = 2",
        "mpc.a(1, :) = []",
        "mpc.a(:, 1) = mpc.a(1, :)",
        "mpc.a(:, :) = mpc.a(:, :) * mpc.a(:, :)",
        "mpc.a(:, :) = 1 / mpc.a(:, :)",
        "mpc.a(:, :) = mpc.a(:, :)^2",
        "mpc.a(1, 1) = sqrt(-1)",
        "mpc.b = mpc.a(:, 1)",
        "mpc = ext2int(mpc)",
        "[a, b] = size(mpc.a)",
        "if 0, x = 1; else, x = 2; end",
        "for k = 1:2, end",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(statements); i++)
        assert_contains(refusal(test_text("mpc.a = [1 2; 3 4];\n%s;\n", statements[i])),
                        "case.m:2: the statement");
    assert_contains(refusal("mpc.a = [1 2]';\n"), "case.m:1: the statement");
    assert_contains(refusal("mpc.a = [\n1 - 2 3];\n"), "case.m:2: '-'");
    assert_contains(refusal("mpc.a = [\n1 2\nmpc.b = [3];\n"),
                    "case.m:1: the table 'a' has no closing");
    assert_contains(refusal("mpc.a = [1 2"), "case.m:1: the table 'a' has no closing");
    assert_contains(refusal("mpc.a = {\n'open\n};\n"), "case.m:2: a quote is not closed");
    assert_contains(refusal("mpc.a = 1;\nmpc.a = 2;\n"), "case.m:2: 'a' was already set on line 1");
}
