#include "common/input/input_limits.h"
#include "tests/common/input/sample.h"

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
    worksheet_write_formula_num(sheet, 3, 1, "=3001/2", format_of(book, "#,##0 \"MW\""), 1500.5);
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

Test(workbook, a_unit_that_a_number_format_shows_counts)
{
    static const struct {
        const char *code;
        double capacity;
    } formats[] = {
        {"#,##0 \"kW\"", 2}, {"0.0\\ \\G\\W;0", 2e6}, {"0.0,\" GW\"", 2000}, {"0\" firm\"", 2000}};
    for (size_t i = 0; i < G_N_ELEMENTS(formats); i++) {
        const char *folder = test_folder();
        lxw_workbook *book = workbook_new(test_path(folder, "data.xlsx"));
        worksheet_write_number(add_plants(book, "plants"), 5, 1, 2000,
                               format_of(book, formats[i].code));
        cr_assert_eq(workbook_close(book), LXW_NO_ERROR);
        cr_assert_eq(plants_in(folder).rows[1].capacity, formats[i].capacity, "%s",
                     formats[i].code);
    }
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

static Plants plants_with_sheet(const char *xml, size_t size)
{
    const char *folder = folder_with("data.xlsx", "plants", false);
    zip_t *zip = zip_open(test_path(folder, "data.xlsx"), 0, NULL);
    zip_int64_t index = zip_file_add(zip, "xl/worksheets/sheet1.xml",
                                     zip_source_buffer(zip, xml, size, 0), ZIP_FL_OVERWRITE);
    zip_set_file_compression(zip, (zip_uint64_t)index, ZIP_CM_DEFLATE, 1);
    static const char unmarked[] = "<workbook><sheet name='plants' r:id='rId1'/></workbook>";
    zip_file_add(zip, "xl/workbook.xml", zip_source_buffer(zip, unmarked, strlen(unmarked), 0),
                 ZIP_FL_OVERWRITE);
    cr_assert_eq(zip_close(zip), 0);
    return plants_in(folder);
}

/* A sheet of rows between semicolons and cells between commas. A cell is a number, a text, or a
 * formula with its stored result, as in "=B2*4=0". A text has | for a comma. `merges` has ranges
 * between spaces. */
static Plants plants_of_sheet(const char *cells, const char *merges)
{
    g_autoptr(GString) xml = g_string_new("<worksheet>");
    g_auto(GStrv) rows = g_strsplit(cells, ";", -1);
    for (char **row = rows; *row; row++) {
        g_auto(GStrv) texts = g_strsplit(*row, ",", -1);
        g_string_append(xml, "<row>");
        for (char **text = texts; *text; text++) {
            const char *result = strrchr(*text, '=');
            if (result)
                g_string_append_printf(xml, "<c><f>%.*s</f><v>%s</v></c>",
                                       (int)(result - *text - 1), *text + 1, result + 1);
            else if (g_ascii_isdigit(**text))
                g_string_append_printf(xml, "<c><v>%s</v></c>", *text);
            else
                g_string_append_printf(xml, "<c t='inlineStr'><is><t>%s</t></is></c>",
                                       g_strdelimit(*text, "|", ','));
        }
        g_string_append(xml, "</row>");
    }
    g_auto(GStrv) ranges = g_strsplit(merges, " ", -1);
    for (char **range = ranges; *range; range++)
        g_string_append_printf(xml, "<mergeCell ref='%s'/>", *range);
    g_string_append(xml, "</worksheet>");
    return plants_with_sheet(xml->str, xml->len);
}

Test(workbook, merged_headings_name_their_columns)
{
    static const char *const sheets[][2] = {
        {"id,capacity,cost;,kW,$/kWh;a,2000,0.03", "A1:A2"},
        {"id,capacity,cost;,,;a,2,30", "A1:A2 B1:B2 C1:C2"},
        {"id,capacity,Money ($/kWh);,,cost;a,2,0.03", "A1:A2 B1:B2 C1:D1"},
        {"Plants (kW);id,capacity,,cost;a,2,,30", "A1:D1 B2:C2 B3:C3"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(sheets); i++) {
        Plants plants = plants_of_sheet(sheets[i][0], sheets[i][1]);
        cr_assert_str_empty(plants.faults, "%s", plants.faults);
        cr_assert(plants.count == 1 && plants.rows->capacity == 2 && plants.rows->cost == 30, "%s",
                  sheets[i][0]);
    }
    assert_contains(plants_of_sheet("id,capacity,cost;a,2,", "B2:C2").faults,
                    ":2: the cells B2:C2 are merged");
    cr_assert_str_empty(plants_of_sheet("id,notes;a,both;b,", "B2:B3").faults);
}

Test(workbook, a_stored_zero_stands_only_if_it_can_have_been_calculated)
{
    static const char *const stale[] = {"=B2*4=0", "=SUM($B$2:B2)/2=0", "=Other!A1=0", "==0"};
    for (size_t i = 0; i < G_N_ELEMENTS(stale); i++)
        assert_contains(plants_of_sheet(test_text("id,cost;a,100;b,%s", stale[i]), "").faults,
                        ":3: cost is a formula without a result");
    assert_contains(plants_of_sheet("id,cost,#work;a,=C2=0,=2+2=0", "").faults, "=C2");
    cr_assert_str_empty(plants_of_sheet("id,cost;a,100;b,=(B2-50*2)^2=0", "").faults);
    cr_assert_str_empty(plants_of_sheet("id,cost;a,=Other!A2=7;b,=Other!A1=0", "").faults);
}

Test(workbook, a_number_typed_as_text_is_settled_by_other_texts_only)
{
    assert_contains(plants_of_sheet("id,capacity,cost;a, 1.400,0.5", "").faults,
                    "'1.400' is ambiguous");
    Plants plants = plants_of_sheet("id,capacity,cost;a, 1.400,1.125;b, 4|5", "");
    cr_assert(plants.errors == 0 && plants.rows->capacity == 1400 && plants.rows->cost == 1.125);
}

Test(workbook, escaped_characters_are_restored)
{
    Plants plants = plants_of_sheet("id,outage_x000D_\nrate;a_x000D_,0.5;b_x005F_x000D_", "");
    cr_assert(plants.errors == 0 && plants.rows->rate == 0.5, "%s", plants.faults);
    cr_assert_str_eq(plants.rows[0].id, "a");
    cr_assert_str_eq(plants.rows[1].id, "b_x000D_");
}

Test(workbook, dates_and_times_are_ids_in_any_format)
{
    static const struct {
        const char *code; /* or NULL, for a built-in format */
        uint8_t built_in;
        double value;
        const char *id;
    } cells[] = {
        {"h:mm", 0, 0, "00:00"},
        {NULL, 20, 6.5 / 24, "06:30"},
        {"[h]:mm", 0, 1, "24:00"},
        {NULL, 32, 0.75, "18:00"},
        {NULL, 22, 45413.25, "2024-05-01 06:00"},
        {NULL, 31, 45414, "2024-05-02"},
        {NULL, 57, 45415, "2024-05-03"},
        {"[$-411]ggge\"年\"", 0, 45416, "2024-05-04"},
        {"0.00E+00", 0, 45417, "45417"},
    };
    const char *folder = test_folder();
    lxw_workbook *book = workbook_new(test_path(folder, "plants.xlsx"));
    lxw_worksheet *sheet = workbook_add_worksheet(book, NULL);
    worksheet_write_string(sheet, 0, 0, "id", NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(cells); i++) {
        lxw_format *format =
            cells[i].code ? format_of(book, cells[i].code) : workbook_add_format(book);
        if (!cells[i].code)
            format_set_num_format_index(format, cells[i].built_in);
        worksheet_write_number(sheet, (lxw_row_t)i + 1, 0, cells[i].value, format);
    }
    cr_assert_eq(workbook_close(book), LXW_NO_ERROR);
    Plants plants = plants_in(folder);
    cr_assert_eq(plants.count, G_N_ELEMENTS(cells));
    for (int i = 0; i < plants.count; i++)
        cr_assert_str_eq(plants.rows[i].id, cells[i].id);
}

Test(workbook, damaged_or_oversized_is_refused)
{
    assert_contains(plants_in(TEST_CASE("data.xlsx", "id\na\n")).faults,
                    "cannot read the workbook");
    static const char *const damaged[] = {"<worksheet><row><c>",
                                          "<row><c t='s'><v>999</v></c></row>"};
    for (size_t i = 0; i < G_N_ELEMENTS(damaged); i++)
        assert_contains(plants_with_sheet(damaged[i], strlen(damaged[i])).faults,
                        "the workbook is damaged");
    g_autofree char *spaces = g_strnfill(MOST_FILE_BYTES + 1, ' ');
    assert_contains(plants_with_sheet(spaces, MOST_FILE_BYTES + 1).faults,
                    "over the limit of 32 MiB");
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
