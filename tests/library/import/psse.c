#include "tests/support/support.h"

static const char *version(int number)
{
    return test_project(number == 34 ? "tests/library/import/files/version-34.raw"
                                     : test_text("tests/fuzzing/seeds/version-%d.raw", number));
}

static TestRun import_changed(const char *old, const char *new, const char *options)
{
    g_autoptr(GString) text = g_string_new(test_read(version(33), ""));
    cr_assert(g_string_replace(text, old, new, 1));
    return test_coplan("import psse %s --out %s %s",
                       test_quoted(test_write(test_folder(), "case.raw", text->str)),
                       test_quoted(test_folder()), options);
}

/* Bus 2 draws 102 MW. Bus 1 sends it what puts 15 MW on the line of 0.1 p.u. Beside that lie a
 * transformer of 0.1 p.u., with the ratios 1.05 and 0.95 and a correction of 1.3, and one of three
 * windings with 0.04 p.u. between the first two: 128 MW would pass. So the line is rated at half.
 */
Test(psse, each_version_gives_the_same_flows)
{
    double sent = 15 * 0.1 * (1 / 0.1 + 1 / (0.1 * 1.05 * 0.95 * 1.3) + 1 / 0.040001) + 5 - 3;
    for (int number = 33; number <= 35; number++) {
        const char *folder = test_folder();
        const char *said =
            assert_exit(COPLAN("import", "psse", version(number), "--out", folder), 0).out;
        assert_contains(said, "Still to be filled in:\n");
        assert_contains(said, "variable_cost in electricity/generators.csv");
        const char *out = test_solve("central", folder,
                                     "--set electricity.lines.line-1-2-1.capacity=15 "
                                     "--set electricity.generators.gen-1-1.variable_cost=10 "
                                     "--set electricity.generators.gen-2-1.variable_cost=50");
        assert_near(test_objective(out), 10 * sent + 50 * (102 - sent), 1e-7);
    }
}

/* A table of the version 33 file with one change. */
static const char *table_with(const char *old, const char *new, const char *table, const char *said)
{
    g_autoptr(GString) text = g_string_new(test_read(version(33), ""));
    cr_assert(g_string_replace(text, old, new, 1));
    const char *folder = test_folder();
    const char *file = test_write(test_folder(), "case.raw", text->str);
    assert_contains(assert_exit(COPLAN("import", "psse", file, "--out", folder), 0).out, said);
    return test_read(folder, test_text("electricity/%s.csv", table));
}

Test(psse, a_name_may_hold_an_apostrophe_before_a_space)
{
    static const char *const buses[] = {"3,'12' MAIN',13.8,2,2", "3,'12'' MAIN  ' , 13.8,2,2",
                                        "3,'   '   ',13.8,2,2",
                                        "3 'C' 13.8 2 2 / John's, or the Smiths'"};
    const char *clean = table_with("3 'C'", "3 'C'", "buses", "");
    for (size_t i = 0; i < G_N_ELEMENTS(buses); i++)
        cr_assert_str_eq(table_with("3 'C' 13.8 2 2", buses[i], "buses", ""), clean);
}

Test(psse, records_with_the_same_id_are_all_kept)
{
    static const char *const repeats[][4] = {
        {"0 / END OF BRANCH", "1,2,'1',0,0.7\n", "lines", "line-1-2-1 (2),1,2,0.7"},
        {"0 / END OF GENERATOR", "2,'1',0,0,0,0,1,0,100,0,1,0,0,1,1,100,77,0\n", "generators",
         "gen-2-1 (2),2,77"},
        {"0 / END OF TRANSFORMER", "1,2,3,'1'\n0,0.2,100,0,0.2,100,0,0.2,100\n1\n1\n1\n", "buses",
         "star-1-2-3-1 (2)"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(repeats); i++)
        assert_contains(table_with(repeats[i][0], test_text("%s%s", repeats[i][1], repeats[i][0]),
                                   repeats[i][2], "is a further circuit or unit"),
                        repeats[i][3]);
}

/* MATPOWER writes its tap of 0 so, for a branch that only shifts the phase. */
Test(psse, a_ratio_of_0_is_1)
{
    cr_assert_str_eq(
        table_with("\n1,0,30,50", "\n0,0,30,50", "lines", "a WINDV of 0 is a ratio of 1"),
        table_with("3 'C'", "3 'C'", "lines", ""));
}

Test(psse, faults_name_their_lines)
{
    static const char *const slips[][3] = {
        {" 33,", " 30,", "case.raw:1: REV: RAW versions 33 to 35 are known, not '30'"},
        {"0, 100.00", "1, 100.00", "case.raw:1: IC: the file holds changes"},
        {"1,-2,", "1,-9,", "case.raw:18: J: there is no bus 9"},
        {"1.0D-1", "0.1x", "case.raw:18: X: '0.1x' is not a number"},
        {"4,'DEAD'", "3,'DEAD'", "case.raw:7: bus 3 is already on line 6"},
        {"'DEAD'", "'DEAD", "case.raw:7: a quote is not closed"},
        {"230.0,3", "0,3", "case.raw:22: WINDV: the ratio must be above 0"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(slips); i++)
        assert_contains(assert_exit(import_changed(slips[i][0], slips[i][1], ""), 2).err,
                        slips[i][2]);
    const char *rest = strstr(test_read(version(33), ""), "109.25,115");
    assert_contains(assert_exit(import_changed(rest, "", ""), 2).err,
                    "the file ends in the transformer data");
}

Test(psse, what_can_change_the_flows_needs_consent)
{
    static const char *const devices[][3] = {
        {"'STATCOM',2,0", "'UPFC',2,1", "a FACTS device in series"},
        {"'MESH',1,1,0,0", "'MESH',1,1,0,1", "a multi-terminal DC line"},
        {"30,50,0,0,0", "30,50,0,0,3", "a phase shifter's control"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(devices); i++) {
        const char *said = assert_exit(import_changed(devices[i][0], devices[i][1], ""), 2).err;
        assert_contains(said, devices[i][2]);
        assert_contains(said, "--accept-loss");
        assert_exit(import_changed(devices[i][0], devices[i][1], "--accept-loss"), 0);
    }
}

/* For each row, these columns as one text, to its id. Rows that are alike are numbered. */
static GHashTable *rows_by(const char *folder, const char *table, const char *columns)
{
    GHashTable *rows =
        test_keep(g_hash_table_new(g_str_hash, g_str_equal), (GDestroyNotify)g_hash_table_unref);
    g_auto(GStrv) lines =
        g_strsplit(test_read(folder, test_text("electricity/%s.csv", table)), "\n", -1);
    g_auto(GStrv) header = g_strsplit(lines[0], ",", -1);
    g_auto(GStrv) wanted = g_strsplit(columns, ",", -1);
    for (char **line = lines + 1; **line; line++) {
        g_auto(GStrv) cells = g_strsplit(*line, ",", -1);
        const char *key = "";
        for (char **name = wanted; *name; name++)
            for (int i = 0; header[i]; i++)
                if (g_str_equal(header[i], *name))
                    key = test_text("%s,%s", key, g_str_equal(cells[i], "0") ? "" : cells[i]);
        while (g_hash_table_contains(rows, key))
            key = test_text("%s+", key);
        g_hash_table_insert(rows, (char *)key, (char *)test_text("%s", cells[0]));
    }
    return rows;
}

/* The RAW file has two idle generators in the place of the DC line. */
Test(psse, rts_gmlc_is_the_network_of_its_matpower_file)
{
    static const char *const tables[][2] = {{"buses", "id,demand,region"},
                                            {"lines", "from,to,reactance,capacity,tap"},
                                            {"generators", "bus,capacity,min_output,in_service"}};
    const char *raw = test_folder();
    const char *twin = test_folder();
    assert_exit(COPLAN("import", "psse", test_shared("data/rts-gmlc/RTS-GMLC.RAW"), "--out", raw),
                0);
    assert_exit(
        COPLAN("import", "matpower", test_shared("data/rts-gmlc/RTS_GMLC.m"), "--out", twin), 0);
    g_autoptr(GString) curves = g_string_new(test_read(twin, "electricity/cost_curves.csv"));
    for (int i = 0; i < 3; i++) {
        GHashTable *ours = rows_by(raw, tables[i][0], tables[i][1]);
        GHashTable *theirs = rows_by(twin, tables[i][0], tables[i][1]);
        cr_assert_eq(g_hash_table_size(ours), g_hash_table_size(theirs) + (i == 2 ? 2 : 0));
        GHashTableIter each;
        g_hash_table_iter_init(&each, theirs);
        for (void *key = NULL, *id = NULL; g_hash_table_iter_next(&each, &key, &id);) {
            const char *own = g_hash_table_lookup(ours, key);
            cr_assert(own, "%s has no row %s", tables[i][0], (char *)key);
            if (i == 2)
                g_string_replace(curves, test_text("\n%s,", (char *)id), test_text("\n%s,", own),
                                 0);
        }
    }
    test_write(raw, "electricity/cost_curves.csv", curves->str);
    assert_near(
        test_objective(test_solve("central", raw, "")),
        test_objective(test_solve("central", twin, "--set electricity.dc_lines.in_service=no")),
        1e-8);
}
