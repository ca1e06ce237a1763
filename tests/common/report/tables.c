#include "common/input/sheets/workbook.h"
#include "common/model/cells.h"
#include "common/model/operation.h"
#include "common/report/tables/csv_line.h"
#include "common/report/tables/xlsx.h"
#include "tests/support/support.h"

static void assert_as_printf(double value)
{
    char text[CSV_NUMBER_ROOM + 1];
    char expected[G_ASCII_DTOSTR_BUF_SIZE];
    csv_put_number(text, value)[-1] = '\0';
    g_ascii_formatd(expected, sizeof expected, "%.10g", value == 0 ? 0 : value);
    if (!g_str_equal(text, expected))
        cr_assert_fail("%.17g is written as %s, not %s", value, text, expected);
}

Test(tables, numbers_are_written_as_printf_writes_them)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int exponent = -12; exponent <= 14; exponent++) {
        double power = pow(10, exponent);
        const double edges[] = {1, 0.99999999994, 0.99999999995, 0.99999999996, 1.0000000005, 2.5};
        for (size_t i = 0; i < G_N_ELEMENTS(edges); i++) {
            assert_as_printf(edges[i] * power);
            assert_as_printf(nextafter(edges[i] * power, 0));
            assert_as_printf(-nextafter(edges[i] * power, INFINITY));
        }
        for (int i = 0; i < 2000; i++) {
            double value = g_rand_double_range(random, -10, 10);
            assert_as_printf(value * power);
            assert_as_printf(round(value * 100) * power);
            assert_as_printf((round(value * 1e9) + 0.5) / 1e9 * power);
        }
    }
    assert_as_printf(-G_MAXDOUBLE);
    assert_as_printf(-G_MINDOUBLE);
}

static void put(Cells *cells, int slot, const Reading *listed, guint count)
{
    g_autoptr(GArray) readings = g_array_new(FALSE, FALSE, sizeof(Reading));
    cells_put(cells, slot, g_array_append_vals(readings, listed, count));
}

static const char *slot_text(const Cells *cells, int slot)
{
    g_autoptr(GArray) values = g_array_new(FALSE, FALSE, sizeof(CellValue));
    cells_get(cells, slot, values);
    const char *text = "";
    for (guint i = 0; i < values->len; i++) {
        CellValue value = g_array_index(values, CellValue, i);
        text = test_text("%s%s=%g ", text, cells_at(cells, value.cell)->id, value.value);
    }
    return text;
}

#define OUTPUT(name, amount)                                                                       \
    ((Reading){.sheet = "dispatch", .id = (name), .column = "output", .value = (amount)})

Test(tables, slots_share_their_cells_and_keep_their_own_order_and_sums)
{
    g_autoptr(Cells) cells = cells_new(3);
    put(cells, 2, (Reading[]){OUTPUT("a", 1), OUTPUT("b", 0), OUTPUT("a", 2), OUTPUT("c", 3)}, 4);
    put(cells, 0, (Reading[]){OUTPUT("c", 0), OUTPUT("d", 5), OUTPUT(test_text("a"), 6)}, 3);
    put(cells, 1, NULL, 0);
    cr_assert_eq(cells_count(cells), 4);
    cr_assert_str_eq(slot_text(cells, 0), "c=0 d=5 a=6 ");
    cr_assert_str_eq(slot_text(cells, 1), "");
    cr_assert_str_eq(slot_text(cells, 2), "a=3 b=0 c=3 ");
    cr_assert_eq(cells_find(cells, (Cell){.sheet = "flows", .id = "a", .column = "output"}), -1);
}

/* Enough cells for several passes of the writer, with a last one that is not full. */
Test(tables, a_long_table_is_whole_and_in_order_on_any_number_of_threads)
{
    enum { DAYS = 150, PLANTS = 1000 };
    g_autoptr(GString) study = g_string_new("format: 1\nperiods:\n- {id: p}\ndays:\n");
    g_autoptr(GString) profile = g_string_new("day,block,hours,factor\n");
    g_autoptr(GString) plants = g_string_new("id,bus,capacity,variable_cost\n");
    g_autoptr(GString) expected = g_string_new("period,day,state,outage,block,id,output\n");
    for (int plant = 0; plant < PLANTS; plant++)
        g_string_append_printf(plants, "g%d,town,1,%d\n", plant, plant + 1);
    for (int day = 1; day <= DAYS; day++) {
        g_string_append_printf(study, "- {id: d%d, count: 1}\n", day);
        g_string_append_printf(profile, "d%d,all,24,%d\n", day, day);
        for (int plant = 0; plant < PLANTS; plant++)
            g_string_append_printf(expected, "p,d%d,normal,,all,g%d,%d\n", day, plant, plant < day);
    }
    const char *folder = TEST_CASE("study.yaml", study->str, "electricity/buses.csv",
                                   "id,demand\ntown,1\n", "electricity/profile.csv", profile->str,
                                   "electricity/generators.csv", plants->str);
    for (int threads = 1; threads <= 3; threads += 2) {
        const char *out = test_solve("central", folder, test_text("--threads %d", threads));
        cr_assert(g_str_equal(test_read(out, "electricity/dispatch.csv"), expected->str),
                  "dispatch.csv differs on %d threads", threads);
    }
}

Test(tables, rows_that_a_sheet_cannot_hold_go_on_in_the_next, .timeout = TEST_SECONDS)
{
    static const Column columns[] = {{"id", "Id", CELL_TEXT}, {0}};
    g_autoptr(Listing) listing = listing_new("Outcomes", columns);
    g_autoptr(json_t) blank = json_object();
    for (int row = 0; row < (1 << 20) - 1; row++)
        json_array_append(listing->rows, blank);
    listing_append(listing, blank, "id", "last");
    g_autoptr(GPtrArray) listings = g_ptr_array_new();
    g_ptr_array_add(listings, listing);
    const char *folder = test_folder();
    g_autoptr(Batch) batch = batch_new(folder, "result.json");
    cr_assert(xlsx_add(listings, "results.xlsx", batch, NULL) && batch_commit(batch, blank, NULL));

    g_autoptr(Faults) faults = faults_new();
    Workbook *book = workbook_open(test_path(folder, "results.xlsx"), faults);
    cr_assert_eq(workbook_sheets(book)->len, 2);
    cr_assert_str_eq(workbook_sheets(book)->pdata[1], "Outcomes (2 of 2)");
    Grid *grid = workbook_read(book, 1, faults);
    cr_assert_str_eq(grid_cell(grid, 0, 0), "Id");
    cr_assert_str_eq(grid_cell(grid, 1, 0), "last");
    grid_destroy(grid);
    workbook_destroy(book);
}
