#include "tests/reference/rows.h"

static bool is_quick(const char *line, const char *const *quick)
{
    while (*quick && !g_str_has_prefix(line, *quick))
        quick++;
    return *quick != NULL;
}

static void free_rows(struct criterion_test_params *rows)
{
    cr_free(rows->params);
}

/* This runs outside any test, where it cannot assert. */
struct criterion_test_params reference_rows(const char *const *quick)
{
    g_autofree char *file =
        g_canonicalize_filename("tests/reference/expected.csv", g_getenv("COPLAN_ROOT"));
    g_autofree char *text = NULL;
    if (!g_file_get_contents(file, &text, NULL, NULL))
        g_error("cannot read %s", file);
    g_auto(GStrv) lines = g_strsplit(g_strchomp(text), "\n", -1);
    ReferenceRow *rows = cr_calloc(g_strv_length(lines), sizeof *rows);
    size_t count = 0;
    for (char **line = lines + 1; *line; line++)
        if (test_long_run() || is_quick(*line, quick))
            g_strlcpy(rows[count++].line, *line, sizeof rows->line);
    return cr_make_param_array(ReferenceRow, rows, count, free_rows);
}

Known reference_case(const ReferenceRow *row)
{
    g_auto(GStrv) cells = g_strsplit(row->line, ",", 3);
    g_auto(GStrv) settings = g_strsplit(cells[1], " ", -1);
    const char *name = cells[0];
    Known known = {
        .label = row->line,
        .folder = test_exists(test_project("configs"), name)
                      ? test_project(test_text("configs/%s", name))
                      : test_shared(test_text("cases/%s", name)),
        .options = "",
        .optimum = g_ascii_strtod(cells[2], NULL),
        /* The reference draws a pipe's curve under `relaxed` with 24 tangents only. */
        .precision = g_str_has_prefix(name, "pressure") ? 1e-3 : 1e-6,
    };
    for (char **setting = settings; *setting; setting++)
        known.options = test_text("%s --set %s", known.options, *setting);
    return known;
}
