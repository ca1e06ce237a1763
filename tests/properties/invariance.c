/* Changes to a generated case that may not change its plan. */
#include "library/case/operator_formats.h"
#include "tests/support/support.h"

enum { QUICK_SEEDS = 3, LONG_SEEDS = 40 };
static const double SCALE = 1000;

/* A generated table, whose cells hold no commas or quotes. */
typedef struct {
    const TableSpec *spec;
    char **header;
    GPtrArray *rows; /* char ** */
} Csv;

typedef struct {
    const char *name;
    double cost_factor;
    void (*change_table)(Csv *csv, GRand *random);
    /* What multiplies the tariffs, and each operator's curtailment_cost. */
    double tariff;
    double curtailment[OPERATOR_COUNT];
} Change;

static char **cell_of(const Csv *csv, guint row, const char *column)
{
    for (int i = 0; csv->header[i]; i++)
        if (g_str_equal(csv->header[i], column))
            return &((char **)csv->rows->pdata[row])[i];
    return NULL;
}

static bool is_blank(const Csv *csv, guint row, const char *column)
{
    char **cell = cell_of(csv, row, column);
    return !cell || !**cell;
}

static void multiply(const Csv *csv, guint row, const char *column, double factor)
{
    if (is_blank(csv, row, column))
        return;
    char **cell = cell_of(csv, row, column);
    g_autofree char *old = *cell;
    *cell = g_strdup_printf("%.17g", factor * g_ascii_strtod(old, NULL));
}

static void multiply_by_unit(const Csv *csv, const char *prefix, double factor)
{
    const Field *const lists[] = {csv->spec->fields, csv->spec->shared_fields};
    g_autoptr(GHashTable) done = g_hash_table_new(g_str_hash, g_str_equal);
    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++)
        for (const Field *field = lists[i]; field && field->name; field++)
            if (field->unit && g_str_has_prefix(field->unit, prefix) &&
                g_hash_table_add(done, (void *)field->name))
                for (guint row = 0; row < csv->rows->len; row++)
                    multiply(csv, row, field->name, factor);
}

static void scale_money(Csv *csv, G_GNUC_UNUSED GRand *random)
{
    multiply_by_unit(csv, "money", SCALE);
}

static void scale_gas(Csv *csv, G_GNUC_UNUSED GRand *random)
{
    multiply_by_unit(csv, "gas units", SCALE);
    multiply_by_unit(csv, "money per gas unit", 1 / SCALE);
}

/* The profile's order is that of the day. */
static void shuffle_rows(Csv *csv, GRand *random)
{
    for (guint i = csv->rows->len; i > 1 && !g_str_equal(csv->spec->name, "profile"); i--) {
        gint32 other = g_rand_int_range(random, 0, (gint32)i);
        void *row = csv->rows->pdata[i - 1];
        csv->rows->pdata[i - 1] = csv->rows->pdata[other];
        csv->rows->pdata[other] = row;
    }
}

static bool is_plain(const Csv *csv, guint row)
{
    return is_blank(csv, row, "candidate") && is_blank(csv, row, "outage_rate");
}

static void set_cell(const Csv *csv, guint row, const char *column, const char *text)
{
    char **cell = cell_of(csv, row, column);
    g_free(*cell);
    *cell = g_strdup(text);
}

/* The first existing plant, line, supply and pipe, and every candidate line and pipe. */
static void set_capacities(const Csv *csv, const char *text)
{
    bool joins = cell_of(csv, 0, "from") != NULL;
    bool first = true;
    for (guint row = 0; row < csv->rows->len && cell_of(csv, row, "capacity"); row++) {
        bool exists = is_blank(csv, row, "candidate");
        if (exists ? first : joins && g_str_equal(*cell_of(csv, row, "candidate"), "yes"))
            set_cell(csv, row, "capacity", text);
        first = first && !exists;
    }
}

static void set_ample_limits(Csv *csv, G_GNUC_UNUSED GRand *random)
{
    set_capacities(csv, "50000");
}

static void set_huge_limits(Csv *csv, G_GNUC_UNUSED GRand *random)
{
    set_capacities(csv, "1e9");
}

/* Halves of a line have twice its reactance. Under `daily` those of a plant could part ways. */
static void split_rows(Csv *csv, G_GNUC_UNUSED GRand *random)
{
    guint count = csv->rows->len;
    for (guint row = 0; row < count && cell_of(csv, row, "capacity"); row++) {
        if (!is_plain(csv, row) || !is_blank(csv, row, "second_fuel_cost"))
            continue;
        multiply(csv, row, "capacity", 0.5);
        multiply(csv, row, "fixed_cost", 0.5);
        multiply(csv, row, "weymouth", 0.5);
        multiply(csv, row, "reactance", 2);
        g_ptr_array_add(csv->rows, g_strdupv(csv->rows->pdata[row]));
        set_cell(csv, csv->rows->len - 1, "id", test_text("%s-half", *cell_of(csv, row, "id")));
    }
}

static void change_table(const char *folder, const TableSpec *spec, const Change *change,
                         GRand *random)
{
    const char *name = test_text("%s.csv", spec->name);
    if (!test_exists(folder, name))
        return;
    g_auto(GStrv) lines = g_strsplit(test_read(folder, name), "\n", -1);
    g_auto(GStrv) header = g_strsplit(lines[0], ",", -1);
    g_autoptr(GPtrArray) rows = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    for (char **line = lines + 1; *line && **line; line++)
        g_ptr_array_add(rows, g_strsplit(*line, ",", -1));
    if (rows->len > 0)
        change->change_table(&(Csv){spec, header, rows}, random);
    g_autoptr(GString) text = g_string_new(lines[0]);
    for (guint row = 0; row < rows->len; row++) {
        g_autofree char *line = g_strjoinv(",", rows->pdata[row]);
        g_string_append_printf(text, "\n%s", line);
    }
    test_write(folder, name, g_string_append_c(text, '\n')->str);
}

static void multiply_key(const char *folder, const char *name, const char *key, double factor)
{
    g_auto(GStrv) parts = g_strsplit(test_read(folder, name), key, -1);
    g_autoptr(GString) text = g_string_new(parts[0]);
    for (char **part = parts + 1; *part; part++) {
        char *rest = NULL;
        double value = g_ascii_strtod(*part, &rest);
        g_string_append_printf(text, "%s%.17g%s", key, factor * value, rest);
    }
    test_write(folder, name, text->str);
}

static const char *changed_case(const char *original, const Change *change, guint32 seed)
{
    const char *folder = test_copy(original);
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    multiply_key(folder, "study.yaml", "tariff: ", change->tariff);
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        const char *own = test_path(folder, role_name(role));
        multiply_key(own, "operator.yaml", "curtailment_cost: ", change->curtailment[role]);
        for (const TableSpec *const *spec = operator_formats[role].tables; *spec; spec++)
            change_table(own, *spec, change, random);
    }
    return folder;
}

static double plan_cost(const char *folder, const char *results)
{
    const char *plan = test_quoted(test_path(results, "plan.csv"));
    return test_objective(test_solve(test_text("evaluate --plan %s", plan), folder, ""));
}

/* Plans may tie, so the changed case's plan must be as good as the best in the first case. */
static void assert_invariant(const Change *before, const Change *change)
{
    for (guint32 seed = 1; seed <= (test_long_run() ? LONG_SEEDS : QUICK_SEEDS); seed++) {
        const char *generated = test_folder();
        assert_exit(test_coplan("generate --mix --size tiny --periods 2 --scenarios 2 --seed %u "
                                "--flow %s%s --out %s",
                                seed, seed % 3 == 0 ? "relaxed" : "transport",
                                seed % 2 == 0 ? " --timing" : "", test_quoted(generated)),
                    0);
        const char *first = before ? changed_case(generated, before, seed) : generated;
        const char *second = changed_case(generated, change, seed);
        double optimum = test_objective(test_solve("central", first, ""));
        const char *results = test_solve("central", second, "");
        const double costs[] = {
            test_objective(results) / change->cost_factor, plan_cost(first, results),
            test_objective(test_solve("simulate --quiet", second, "")) / change->cost_factor};
        const double excess[] = {1e-5, 1e-5, 1e-3};
        for (size_t i = 0; i < G_N_ELEMENTS(costs); i++)
            cr_expect(costs[i] >= optimum * (1 - 1e-5) && costs[i] <= optimum * (1 + excess[i]),
                      "seed %u with %s: cost %zu is %.10g, not %.10g", seed, change->name, i,
                      costs[i], optimum);
    }
}

Test(invariance, money_in_a_smaller_unit, .timeout = TEST_SECONDS)
{
    assert_invariant(NULL, &(Change){"money scaled", SCALE, scale_money, SCALE, {SCALE, SCALE}});
}

Test(invariance, gas_in_a_smaller_unit, .timeout = TEST_SECONDS)
{
    assert_invariant(NULL, &(Change){"gas scaled", 1, scale_gas, 1 / SCALE, {1, 1 / SCALE}});
}

Test(invariance, rows_in_another_order, .timeout = TEST_SECONDS)
{
    assert_invariant(NULL, &(Change){"rows shuffled", 1, shuffle_rows, 1, {1, 1}});
}

Test(invariance, an_irrelevant_limit_at_a_billion, .timeout = TEST_SECONDS)
{
    assert_invariant(&(Change){"ample limits", 1, set_ample_limits, 1, {1, 1}},
                     &(Change){"limits at 1e9", 1, set_huge_limits, 1, {1, 1}});
}

Test(invariance, rows_split_in_two, .timeout = TEST_SECONDS)
{
    assert_invariant(NULL, &(Change){"rows split", 1, split_rows, 1, {1, 1}});
}
