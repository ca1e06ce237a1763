#include "common/input/input_limits.h"
#include "tests/input/sample.h"

#include <glib/gstdio.h>
#include <xlsxwriter.h>
#include <zip.h>

static lxw_format *format_of(lxw_workbook *book, const char *code)
{
    lxw_format *format = workbook_add_format(book);
    format_set_num_format(format, code);
    return format;
}

/* A title in row 1, the header in row 3, and the usual plants below. */
static lxw_worksheet *add_plants(lxw_workbook *book, const char *name)
{
    lxw_worksheet *sheet = workbook_add_worksheet(book, name);
    worksheet_merge_range(sheet, 0, 0, 1, 3, "Our plants", NULL);
    static const char *const headings[] = {"ID", "Capacity (MW)", "Outage rate (%)", "cost",
                                           "firm"};
    for (size_t i = 0; i < G_N_ELEMENTS(headings); i++)
        worksheet_write_string(sheet, 2, (lxw_col_t)i, headings[i], NULL);
    worksheet_write_string(sheet, 3, 0, "Süd", NULL);
    worksheet_write_formula_num(sheet, 3, 1, "=3001/2", format_of(book, "#,##0 \"MWh/day\""),
                                1500.5);
    worksheet_write_number(sheet, 3, 2, 0.05, format_of(book, "0.0%"));
    worksheet_write_boolean(sheet, 3, 4, 1, NULL);
    worksheet_write_string(sheet, 5, 0, "b", NULL);
    return sheet;
}

static const char *folder_with(const char *file, const char *sheet, bool inline_texts)
{
    const char *folder = test_folder();
    lxw_workbook *book = workbook_new_opt(test_path(folder, file),
                                          &(lxw_workbook_options){.constant_memory = inline_texts});
    add_plants(book, sheet);
    cr_assert_eq(workbook_close(book), LXW_NO_ERROR);
    return folder;
}

Test(workbook, a_table_is_found_by_its_sheet_or_its_file)
{
    assert_usual_plants(plants_in(folder_with("data.xlsx", "Plants", false)), "shared texts");
    assert_usual_plants(plants_in(folder_with("plants.XLSX", "Tabelle1", true)), "inline texts");
}

Test(workbook, cells_that_would_be_misread_are_faults)
{
    const char *folder = test_folder();
    lxw_workbook *book = workbook_new(test_path(folder, "data.xlsx"));
    lxw_worksheet *sheet = add_plants(book, "plants");
    worksheet_write_number(sheet, 3, 3, 45413, format_of(book, "d.m"));
    worksheet_write_formula(sheet, 5, 1, "=B4", NULL);
    worksheet_write_string(sheet, 5, 3, "1,500", NULL);
    cr_assert_eq(workbook_close(book), LXW_NO_ERROR);
    const char *faults = plants_in(folder).faults;
    assert_contains(faults, "data.xlsx[plants]:4: cost must be a number, not '2024-05-01'");
    assert_contains(faults, "data.xlsx[plants]:6: capacity is a formula without a result");
    assert_contains(faults, "data.xlsx[plants]:6: cost '1,500' is ambiguous");

    book = workbook_new(test_path(folder, "data.xlsx"));
    worksheet_merge_range(add_plants(book, "plants"), 3, 3, 5, 3, "7", NULL);
    cr_assert_eq(workbook_close(book), LXW_NO_ERROR);
    assert_contains(plants_in(folder).faults, ":4: the cells D4:D6 are merged");
}

Test(workbook, a_table_in_two_places_is_a_fault)
{
    const char *folder = folder_with("data.xlsx", "plants", false);
    test_write(folder, "~$data.xlsx", "the lock of an open workbook");
    test_write(folder, "plants.txt", "a note");
    assert_usual_plants(plants_in(folder), "beside a lock and a note");
    test_write(folder, "plants.csv", "id\na\n");
    assert_contains(plants_in(folder).faults, "data.xlsx[plants] holds this table too");
}

static const char *faults_with_sheet(const char *xml, size_t size)
{
    const char *folder = folder_with("data.xlsx", "plants", false);
    zip_t *zip = zip_open(test_path(folder, "data.xlsx"), 0, NULL);
    zip_int64_t index = zip_file_add(zip, "xl/worksheets/sheet1.xml",
                                     zip_source_buffer(zip, xml, size, 0), ZIP_FL_OVERWRITE);
    zip_set_file_compression(zip, (zip_uint64_t)index, ZIP_CM_DEFLATE, 1);
    cr_assert_eq(zip_close(zip), 0);
    return plants_in(folder).faults;
}

Test(workbook, damaged_or_oversized_is_refused)
{
    assert_contains(plants_in(TEST_CASE("data.xlsx", "id\na\n")).faults,
                    "cannot read the workbook");
    static const char *const damaged[] = {"<worksheet><row><c>",
                                          "<row><c t='s'><v>999</v></c></row>"};
    for (size_t i = 0; i < G_N_ELEMENTS(damaged); i++)
        assert_contains(faults_with_sheet(damaged[i], strlen(damaged[i])),
                        "the workbook is damaged");
    g_autofree char *spaces = g_strnfill(MOST_FILE_BYTES + 1, ' ');
    assert_contains(faults_with_sheet(spaces, MOST_FILE_BYTES + 1), "over the limit of 32 MiB");
}

static void move_to_sheet(lxw_workbook *book, const char *folder, const char *table)
{
    lxw_worksheet *sheet = workbook_add_worksheet(book, table);
    const char *file = test_text("%s.csv", table);
    g_auto(GStrv) lines = g_strsplit(test_read(folder, file), "\n", -1);
    for (lxw_row_t row = 0; lines[row]; row++) {
        g_auto(GStrv) cells = g_strsplit(lines[row], ",", -1);
        for (lxw_col_t column = 0; cells[column]; column++) {
            char *end = NULL;
            double number = g_ascii_strtod(cells[column], &end);
            if (*end)
                worksheet_write_string(sheet, row, column, cells[column], NULL);
            else if (*cells[column])
                worksheet_write_number(sheet, row, column, number, NULL);
        }
    }
    cr_assert_eq(g_remove(test_path(folder, file)), 0);
}

static const char *exported(const char *folder)
{
    const char *out = test_folder();
    assert_exit(COPLAN("export", folder, "--mps", test_path(out, "case.mps")), 0);
    return test_read(out, "case.mps");
}

Test(workbook, an_operators_workbook_gives_the_model_of_its_csv_files)
{
    const char *folder = test_copy(test_project("configs/synthetic-1"));
    const char *before = exported(folder);
    lxw_workbook *book = workbook_new(test_path(folder, "electricity/grid.xlsx"));
    static const char *const tables[] = {"buses", "lines", "generators", "profile", "growth"};
    for (size_t i = 0; i < G_N_ELEMENTS(tables); i++)
        move_to_sheet(book, test_path(folder, "electricity"), tables[i]);
    cr_assert_eq(workbook_close(book), LXW_NO_ERROR);
    cr_assert(g_str_equal(exported(folder), before));
}
