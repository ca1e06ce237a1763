#include "tests/common/report/browser.h"
#include "tests/support/pipe_case.h"

enum { DESKTOP = 1280, PHONE = 360 };

/* "8.448 billion" or "12,500", as a reader would take it. */
static double number_said(const char *text)
{
    g_autoptr(GString) digits = g_string_new(text);
    g_string_replace(digits, ",", "", 0);
    char *scale = NULL;
    double value = g_ascii_strtod(digits->str, &scale);
    return value * (g_str_equal(scale, " billion")   ? 1e9
                    : g_str_equal(scale, " million") ? 1e6
                                                     : 1);
}

/* Checks a folder's report at both widths against the JSON file beside it, and returns all its
 * text. COPLAN_SCREENSHOTS names a folder for pictures. */
static const char *read_page(Browser *browser, const char *folder, const char *index,
                             const char *name, size_t least_figures)
{
    json_t *figures = test_json(folder, index);
    const char *checks = test_read(test_project("tests/common/report"), "page_checks.js");
    json_t *page = NULL;
    for (int width = DESKTOP; width; width = width == DESKTOP ? PHONE : 0) {
        browser_open(browser, test_path(folder, "report.html"), width);
        if (g_getenv("COPLAN_SCREENSHOTS"))
            browser_screenshot(
                browser, test_text("%s/%s-%d.png", g_getenv("COPLAN_SCREENSHOTS"), name, width));
        page = browser_evaluate(browser, checks);
        cr_assert_str_empty(test_string(page, "faults"), "%s at %d: %s", name, width,
                            test_string(page, "faults"));
        cr_assert_geq(json_array_size(test_member(page, "figures")), least_figures, "%s", name);
        for (size_t i = 0; i < json_array_size(test_member(page, "figures")); i++) {
            json_t *figure = json_array_get(test_member(page, "figures"), i);
            assert_near(number_said(test_string(figure, "text")),
                        test_number(figures, test_string(figure, "path")), 5e-4);
        }
    }

    return test_text("%s\n%s", test_string(page, "text"), test_string(page, "labels"));
}

static const char *read_party(Browser *browser, const char *run, const char *party, size_t figures)
{
    return read_page(browser, test_path(run, party), "result.json", party, figures);
}

/* One test, since starting the browser is most of the time. */
Test(pages, are_readable_inert_private_and_true_to_their_figures, .timeout = TEST_SECONDS)
{
    Browser *browser = browser_start();
    const char *compared = test_solve("compare", test_odd_case(), "");
    assert_contains(read_page(browser, compared, "comparison.json", "compare", 3), ODD_PIPE);
    const char *run = test_path(compared, "agreement");
    const char *joint = read_page(browser, run, "result.json", "odd", 14);
    const char *const parts[] = {
        ODD_TOWN,
        ODD_PLANT,
        ODD_LINK,
        ODD_PIPE,
        "outage of pipe </text></svg>",
        "Order 2 projects now",
        "on their second fuel",
        "expected to go unserved",
        "(VaR)",
        "Gas prices at the links",
        "How the negotiation went",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++)
        assert_contains(joint, parts[i]);

    const char *electricity = read_party(browser, run, "electricity", 7);
    const char *gas = read_party(browser, run, "gas", 5);
    const char *coordinator = read_party(browser, run, "coordinator", 1);
    assert_contains(electricity, "outage gas-1");
    cr_assert(strstr(electricity, ODD_PLANT) && !strstr(electricity, "مشهد"));
    cr_assert(strstr(gas, ODD_PIPE) && !strstr(gas, ODD_PLANT));
    cr_assert(!strstr(coordinator, ODD_PLANT) && !strstr(coordinator, "مشهد"));

    const char *swept =
        test_solve("sweep", test_odd_case(), "--method central --vary gas.risk_weight=0,1");
    assert_contains(read_page(browser, swept, "sweep.json", "sweep", 0), "1,2");
    const char *staged = test_solve("central", test_project("configs/lead-1"), "");
    assert_contains(read_page(browser, staged, "result.json", "staged", 16),
                    "When each project serves");
}

Test(pages, stay_readable_at_118_buses, .timeout = TEST_SECONDS)
{
    test_takes_long();
    const char *folder = test_folder();
    assert_exit(COPLAN("generate", "--size", "large", "--out", folder), 0);
    const char *out = test_solve("central", folder, "--gap 0.01");
    read_page(browser_start(), out, "result.json", "large", 16);
}
