#include "cli/command.h"
#include "common/input/input_limits.h"
#include "common/input/options.h"
#include "common/study/study_file.h"
#include "library/case/operator_formats.h"

static void print_cell(const char *text)
{
    for (; text && *text; text++)
        printf(strchr("|*", *text) ? "\\%c" : "%c", *text);
    printf(" | ");
}

static char *values_of(const Field *field)
{
    static const char *const types[] = {[FIELD_TEXT] = "text",
                                        [FIELD_NUMBER] = "number",
                                        [FIELD_INTEGER] = "whole number",
                                        [FIELD_FLAG] = "`yes`, `no`"};
    if (field->type == FIELD_CHOICE) {
        g_autofree char *words = g_strjoinv("`, `", (char **)field->choices);
        return g_strconcat("`", words, "`", NULL);
    }
    return g_strjoin(", ", types[field->type], field_range_text(field->range), NULL);
}

static void print_fields(const char *kind, const Field *first, const Field *second)
{
    printf("| %s | values | default | unit | meaning |\n|---|---|---|---|---|\n", kind);
    g_autoptr(GPtrArray) fields = fields_join(first, second);
    for (guint i = 0; i < fields->len; i++) {
        const Field *field = fields->pdata[i];
        g_autofree char *values = values_of(field);
        const char *blank = g_strcmp0(field->fallback, "inf") == 0 ? "unlimited" : field->fallback;
        printf("| `%s` | ", field->name);
        print_cell(values);
        print_cell(field->required ? "(required)" : blank);
        print_cell(field->unit);
        g_autoptr(GString) help = g_string_new(field->help);
        g_string_replace(help, "|", "\\|", 0);
        printf("%s |\n", help->str);
    }
    putchar('\n');
}

static void print_table(const char *folder, const TableSpec *spec)
{
    printf("### %s/%s.csv\n\n%s%s", folder, spec->name, spec->help,
           spec->optional ? " Optional." : "");
    bool of_assets = spec->shared_fields == asset_fields;
    puts(of_assets ? " It also has [every asset's columns](#every-assets-columns).\n" : "\n");
    print_fields("column", spec->fields, of_assets ? NULL : spec->shared_fields);
}

static void print_limits(void)
{
    static const struct {
        const char *what;
        int most;
    } limits[] = {
        {"MiB in a table, a workbook, or one of its sheets unpacked", MOST_FILE_BYTES >> 20},
        {"MiB in a YAML file", MOST_YAML_BYTES >> 20},
        {"nested levels in a YAML file", MOST_YAML_DEPTH},
        {"rows in a table", MOST_ROWS},
        {"columns in a table", MOST_COLUMNS},
        {"cells in a table", MOST_CELLS},
        {"bytes in a cell", MOST_CELL_BYTES},
        {"MiB in a line of a CSV file", MOST_LINE_BYTES >> 20},
        {"different texts in a workbook", MOST_SHARED_TEXTS},
        {"periods", MOST_PERIODS},
        {"years on a path", MOST_YEARS},
        {"days", MOST_DAYS},
        {"links", MOST_LINKS},
        {"events", MOST_EVENTS},
        {"copies of a candidate that obeys a flow law", MOST_COPIES},
        {"slots", MOST_SLOTS},
        {"slots times links", MOST_ENTRIES},
    };
    puts("## Limits\n\nInput beyond a limit is refused with exit status 2.\n\n| what | at most |\n"
         "|---|---|");
    for (size_t i = 0; i < G_N_ELEMENTS(limits); i++)
        printf("| %s | %d |\n", limits[i].what, limits[i].most);
    printf("| the size of a number | %g |\n", LARGEST_NUMBER);
}

static void print_reference(void)
{
    puts("# Case reference\n\n"
         "`coplan reference` prints this page from the declarations that the readers use, and\n"
         "`make docs` stores it.\n\n"
         "A case is a folder with `study.yaml`, which all three parties hold, and the private "
         "folders\n`electricity/` and `gas/`. A case with one of them and no links is a "
         "single-network study. Power\nis in MW, money in one currency, and gas in the study's "
         "`gas_unit`. Columns come in any order, and\na blank cell takes the default. "
         "`--set study.KEY=V`, `--set electricity.KEY=V` and\n`--set gas.KEY=V` override a key "
         "for one run. [Input files](input.md) says how files may be saved.\n\n## study.yaml\n");
    print_fields("key", study_fields, NULL);
    for (const StudyList *list = study_lists; list < study_lists + LIST_COUNT; list++) {
        printf("### %s\n\n%s A list%s, with these keys in each entry.\n\n", list->name, list->help,
               list->fewest ? "" : " that may be absent");
        print_fields("key", list->fields, NULL);
    }
    puts("## Every asset's columns\n");
    print_fields("column", asset_fields, NULL);
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        printf("## The %s operator\n\n### %s/operator.yaml\n\n", role_name(role), role_name(role));
        print_fields("key", operator_fields, operator_formats[role].keys);
        for (const TableSpec *const *spec = operator_formats[role].tables; *spec; spec++)
            print_table(role_name(role), *spec);
    }
    print_limits();
}

ExitStatus command_reference(int argc, char **argv)
{
    const Usage usage = {
        .program = "coplan reference",
        .summary = "Prints every key, table, column and limit of a case, as Markdown.",
    };
    g_auto(Arguments) arguments = {0};
    if (!options_parse(&usage, argc, argv, &arguments))
        return arguments.status;
    print_reference();
    return EXIT_DONE;
}
