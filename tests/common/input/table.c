#include "common/input/input_limits.h"
#include "tests/common/input/sample.h"

#include <unistd.h>

static const char PLAIN[] = "id,capacity,outage_rate,firm\nSüd,1500.5,0.05,yes\nb,,,\n";

Test(table, reads_the_same_in_every_encoding)
{
    static const char *const encodings[] = {"UTF-8",    "UTF-16LE", "UTF-16BE",
                                            "UTF-32LE", "UTF-32BE", "WINDOWS-1252"};
    for (size_t i = 0; i < G_N_ELEMENTS(encodings); i++) {
        for (int marked = 0; marked <= (*encodings[i] == 'U'); marked++) {
            gsize size = 0;
            g_autofree char *bytes = g_convert(test_text("%s%s", marked ? "\ufeff" : "", PLAIN), -1,
                                               encodings[i], "UTF-8", NULL, &size, NULL);
            assert_usual_plants(plants_of_bytes(bytes, size), encodings[i]);
        }
    }
}

Test(table, reads_the_same_in_every_layout)
{
    static const char *const variants[] = {
        "id;capacity;outage_rate;firm\r\nSüd;1.500,5;0,05;WAHR\r\nb;;;\r\n",
        "id\tcapacity\toutage_rate\tfirm\rSüd\t1 500,5\t5 %\t1\rb\t\t\t0",
        "sep=|\nid|capacity|outage_rate|firm\nSüd|1500.5|5%|TRUE\nb|unlimited||False\n",
        "Plants, by id; 2030\n\n\"ID\",Capacity (MW),Outage Rate [%],FIRM,,\n"
        ",,,,,\n\"Süd\",\"1,500.5\",5,Yes,,\n\nb,,,,,\n,,,,,\n",
        "# a comment with a \" in it\nfirm , outageRate , notes, capacity , id\n"
        "y , 5e-2 ,\"two\nlines\", \u00a01500.5 , Su\u0308d\u200b\n,,,,b\n",
        ",id,capacity,outage_rate,firm\n,-,MW,%,-\n,Süd,1500.5,5,yes\n,b\n",
        "id,capacity,outage_rate,firm\nSüd,1500.5,0.05,yes,\nb,,,,\n",
        "id,capacity（GW）,outage_rate（％）,firm\nSüd,1.5005,5,yes\nb,,,\n",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(variants); i++)
        assert_usual_plants(plants_of(variants[i]), variants[i]);
}

Test(table, other_numbers_settle_the_decimal_mark)
{
    cr_assert(plants_of("id;capacity;cost\na;1.500;0,5\n").rows[0].capacity == 1500);
    cr_assert(plants_of("id;capacity;cost\na;1,500;0,5\n").rows[0].capacity == 1.5);
    cr_assert(plants_of("id,capacity,cost\na,\"1,500\",0.5\n").rows[0].capacity == 1500);
    cr_assert(plants_of("id,capacity\na,1.500\n").rows[0].capacity == 1.5);
}

Test(table, each_fault_has_its_line_and_cause)
{
    static const char *const cases[][2] = {
        {"id,capacity\na,\"1,500\"\n", ":2: capacity '1,500' is ambiguous: it may be 1.5 or 1500"},
        {"id;capacity\n\na;1.500\n", ":3: capacity '1.500' is ambiguous"},
        {"id,capacity\na,1,500\n", ":2: '500' is in column 3, which has no heading"},
        {"id,capacity,cost,firm\na,1,500,,\nb,2,,\n", ":2: the row has 5 cells and the header 4"},
        {"id,capacity\n\"a\n1\",x\nb,-1\n", ":4: capacity must be 0 or more, not -1"},
        {"id,capacity\na,50%\n", ":2: capacity is an amount"},
        {"id,capacity\na,1e30\n", ":2: capacity 1e30 is over the limit"},
        {"id,outage_rate\na,2\n",
         ":2: outage_rate must be from 0 to below 1, not 2; for a percentage write 2%"},
        {"id,units\na,1.5\n", ":2: units must be a whole number"},
        {"id,firm\na,maybe\n", ":2: firm must be yes or no"},
        {"id,fuel\na,oli\n", ":2: fuel cannot be 'oli'; did you mean 'oil'?"},
        {"id,capacity\n#REF!,1\n", ":2: id is a formula without a result"},
        {"id,capacity\n#BEZUG!,1\n", ":2: id is a formula without a result"},
        {"id,#NAME?\na,1\n", ":1: the heading '#NAME?' is a formula without a result"},
        {"id,#N/A (MW)\na,1\n", ":1: the heading '#N/A (MW)' is a formula"},
        {"id,capacity\n,1\n", ":2: id is blank"},
        {"id,capacity\na,1\na,2\n", ":3: duplicate id 'a': line 2 has it too"},
        {"id,capacty\na,1\n", ":1: unknown column 'capacty'; did you mean 'capacity'?"},
        {"id,cost,Cost\na,1,2\n", ":1: column 'cost' is given twice"},
        {"capacity,cost\n1,2\n", ":1: column 'id' is missing"},
        {"id,capacity\n\"a,1\nb,2\n", ":2: a quote is not closed"},
        {"a,1\nb,2\n", ":1: no row names the columns"},
        {"", "it is empty"},
        {"PK\3\4", "this is no text"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        Plants plants = plants_of(cases[i][0]);
        assert_contains(plants.faults, cases[i][1]);
        cr_assert_gt(plants.errors, 0, "%s", cases[i][0]);
    }
}

Test(table, a_total_is_left_out_aloud_but_a_plant_may_have_its_name)
{
    Plants plants = plants_of("id,capacity\na,1\nb,2\nTotal,3\n");
    cr_assert_eq(plants.count, 2);
    assert_contains(plants.faults, ":4: warning: this row is a total");
    cr_assert_eq(plants_of("id,capacity\na,1\nb,2\nTotal,7\n").count, 3);
    const char *const labels[] = {"جمع کل", "ИТОГО:", "合計", "Summe", "Grand Total"};
    for (size_t i = 0; i < G_N_ELEMENTS(labels); i++)
        cr_assert_eq(plants_of(test_text("id,capacity\na,1\nb,2\n%s,3\n", labels[i])).count, 2,
                     "%s", labels[i]);
}

Test(table, a_stale_or_partial_total_gets_a_warning)
{
    Plants plants =
        plants_of("id,capacity\na,1\nSubtotal north,1\nb,2\nTotal,7\nTotalEnergies,1\n");
    assert_contains(plants.faults, ":3: warning: 'Subtotal north' is read as data");
    assert_contains(plants.faults, ":5: warning: 'Total' is read as data");
    cr_assert_null(strstr(plants.faults, ":6:"));
}

Test(table, a_dash_is_blank_but_may_be_an_id)
{
    Plants plants = plants_of("id,capacity,cost,firm,fuel,\nNA,NA,--,-,n.a.,\n-,n/a,–,N/A,-,-\n");
    cr_assert_str_empty(plants.faults);
    cr_assert(g_str_equal(plants.rows[1].id, "-") && g_str_equal(plants.rows[0].id, "NA"));
    for (const Plant *row = plants.rows; row < plants.rows + 2; row++)
        cr_assert(isinf(row->capacity) && isnan(row->cost) && !row->firm && row->fuel == 0);
}

Test(table, an_id_in_another_letter_case_is_found_if_only_one_fits)
{
    g_autoptr(Faults) faults = faults_new();
    g_autoptr(Table) table =
        table_read(&plant_table, TEST_CASE("plants.csv", "id\nSüd\nab\nAB\n"), NULL, faults);
    cr_assert_eq(table_find(table, "SÜD"), 0);
    cr_assert_eq(table_find(table, "AB"), 2);
    cr_assert_eq(table_find(table, "Ab"), -1);
}

Test(table, a_row_called_total_is_not_left_out_if_it_looks_like_data)
{
    Plants plants = plants_of("id,capacity,cost,fuel\na,1,5,gas\nb,2,,oil\ntotal,7,5,oil\n");
    cr_assert(plants.count == 3 && plants.errors == 0);
    assert_contains(plants.faults, ":4: warning: this row is read as data");
    plants = plants_of("id,capacity,cost\na,1,5\nb,2,\nSum,7,5\n");
    cr_assert_eq(plants.errors, 1);
    assert_contains(plants.faults, ":4: only some of this row's numbers are totals");
    cr_assert_eq(plants_of("id,capacity,notes\na,1,\nb,2,\nTotal,3,of both\n").count, 2);
}

Test(table, a_row_that_starts_like_a_comment_is_refused)
{
    const char *const rows[] = {"# x,5,", "# x, 5", "## x,,oil", "# x,inf,", "```,5,oil"};
    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++) {
        Plants plants = plants_of(test_text("id,capacity,fuel\na,1,gas\n%s\n", rows[i]));
        cr_assert_eq(plants.errors, 1, "%s", rows[i]);
        assert_contains(plants.faults, "starts like a comment, but the line holds a row of data");
    }
    Plants plants = plants_of("# old,5,oil\nid,capacity,fuel\n# in the north, \"by size, roughly\n"
                              "# south,,\n# name,MW,\n\"# x\",5,oil\n");
    cr_assert_str_empty(plants.faults);
    cr_assert(plants.count == 1 && g_str_equal(plants.rows[0].id, "# x"));
}

Test(table, a_row_that_may_be_cut_short_or_commented_out_gets_a_warning)
{
    assert_contains(plants_of("id,capacity,cost\na,1,2\nb,1,2\nc,1").faults,
                    ":4: warning: the row has 2 cells and the header 3");
    assert_contains(plants_of("id,cost\n#old,1\n").faults, ":2: warning: '#old' is read as data");
}

Test(table, another_code_page_is_not_garbled_in_silence)
{
    assert_contains(plants_of("id,cost\n\xc2\xf3\xe7\xe8,1\n").faults,
                    ":2: warning: read as Windows-1252");
}

Test(table, a_whole_id_is_found_with_or_without_its_point)
{
    g_autoptr(Faults) faults = faults_new();
    g_autoptr(Table) table =
        table_read(&plant_table, TEST_CASE("Plants.CSV", "id\n7\n8.0\n"), NULL, faults);
    cr_assert_eq(table_find(table, "7.0"), 0);
    cr_assert_eq(table_find(table, "7E+00"), 0);
    cr_assert_eq(table_find(table, "8"), 1);
    cr_assert_eq(table_find(table, "7.5"), -1);
}

Test(table, what_is_written_reads_back_and_is_no_formula)
{
    const Plant rows[] = {
        {.id = "=1+1", .capacity = 1.125, .rate = 0.1 + 0.2, .cost = NAN, .units = 1, .fuel = 2},
        {.id = "# \"a\", b;\nمشهد", .capacity = INFINITY, .cost = NAN, .units = 1},
        {.id = "'-x", .cost = NAN, .units = 1},
    };
    const char *folder = test_folder();
    cr_assert(table_write(&plant_table, folder, rows, 3, NULL));
    assert_contains(test_read(folder, "plants.csv"), "id,capacity,outage_rate,fuel\n'=1+1,");
    Plants plants = plants_in(folder);
    cr_assert_str_eq(plants.faults, "");
    cr_assert_eq(plants.count, 3);
    for (int i = 0; i < 3; i++) {
        cr_assert_str_eq(plants.rows[i].id, rows[i].id);
        cr_assert(plants.rows[i].capacity == rows[i].capacity &&
                  plants.rows[i].rate == rows[i].rate && plants.rows[i].fuel == rows[i].fuel);
    }
}

Test(table, input_past_a_limit_is_refused)
{
    const char *folder = TEST_CASE("plants.csv", PLAIN);
    cr_assert_eq(truncate(test_path(folder, "plants.csv"), MOST_FILE_BYTES + 1), 0);
    assert_contains(plants_in(folder).faults, "over the limit of 32 MiB");

    g_autofree char *wide = g_strnfill(MOST_COLUMNS, ',');
    assert_contains(plants_of(test_text("id%s\n", wide)).faults,
                    ":1: over the limit of 1024 columns");
    g_autofree char *long_cell = g_strnfill(MOST_CELL_BYTES + 1, 'a');
    assert_contains(plants_of(test_text("id\n%s\n", long_cell)).faults, ":2: over the limit");
    g_autoptr(GString) tall = g_string_new("id\n");
    for (int i = 0; i < MOST_ROWS; i++)
        g_string_append(tall, "a\n");
    assert_contains(plants_of(tall->str).faults, "over the limit of 500000 rows");
}
