#include "common/input/number.h"
#include "tests/support/support.h"

Test(number, reads_what_has_one_meaning)
{
    static const struct {
        const char *text;
        double value;
    } cases[] = {
        {"12", 12},
        {"-0,5", -0.5},
        {"+.5", 0.5},
        {"0,125", 0.125},
        {"1234,567", 1234.567},
        {"1,5", 1.5},
        {"1,234.5", 1234.5},
        {"1.234,5", 1234.5},
        {"1,234,567", 1234567},
        {"1.234.567", 1234567},
        {"1 234,5", 1234.5},
        {"1\u202f234", 1234},
        {"1'234.5", 1234.5},
        {"12,34,567", 1234567},
        {"1,5E+3", 1500},
        {"2.500e2", 250},
        {"7%", 0.07},
        {"2,06 %", 0.0206},
        {"\u22123", -3},
        {"$1,200.50", 1200.5},
        {"12 \u20ac", 12},
        {"\u06f1\u06f2\u066b\u06f5", 12.5},
        {"\uff13\uff0e\uff15", 3.5},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        Number number = number_parse(cases[i].text, MARK_NONE);
        cr_assert(number.state == NUMBER_VALID && number.value == cases[i].value, "%s gave %.17g",
                  cases[i].text, number.value);
    }
}

Test(number, refuses_what_is_none)
{
    static const char *const texts[] = {"",           "-",      ".",     "%",           "nan",
                                        "inf",        "0x10",   "1e",    "1e999",       "12 MW",
                                        "1 2",        "1,23,4", "1.2.3", "1,234.567,8", "1-3",
                                        "2030-01-31", "(5)",    "--1",   "5 000 00"};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        cr_assert_eq(number_parse(texts[i], MARK_POINT).state, NUMBER_INVALID, "%s", texts[i]);
}

Test(number, three_digits_after_a_mark_need_evidence)
{
    Number number = number_parse("1,500", MARK_NONE);
    cr_assert(number.state == NUMBER_AMBIGUOUS && number.value == 1.5 && number.other == 1500);
    cr_assert_eq(number_parse("1.500", MARK_BOTH).state, NUMBER_AMBIGUOUS);
    cr_assert(number_parse("1,500", MARK_POINT).value == 1500);
    cr_assert(number_parse("1,500", MARK_COMMA).value == 1.5);
    cr_assert(number_parse("1.500", MARK_COMMA).value == 1500);
}

Test(number, what_is_written_reads_back_exactly)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int i = 0; i < 2000; i++) {
        double value = g_rand_double_range(random, -1, 1) * pow(10, i % 36 - 18);
        g_autofree char *text = number_format(value);
        cr_assert(number_parse(text, MARK_POINT).value == value, "%s", text);
    }
}
