#include "common/report/plan_file.h"

#include "common/input/names.h"
#include "common/model/investment.h"
#include "common/report/operator_figures.h"

/* The relative slack of a number that went through a spreadsheet. */
static const double ROUNDING = 1e-9;

typedef struct {
    Origin origin;
    char *table;
    char *id;
    char *period;
    double units;
} Order;

static const TableSpec plan_table = {
    .name = "plan",
    .help = "What is built.",
    .row_size = sizeof(Order),
    .repeats_ids = true,
    .fields =
        (const Field[]){
            {"table", FIELD_TEXT, offsetof(Order, table), .required = true,
             .help = "The table that lists the candidate."},
            {"id", FIELD_TEXT, offsetof(Order, id), .required = true, .help = "The candidate."},
            {"period", FIELD_TEXT, offsetof(Order, period),
             .help = "The period of the order. Blank: the first."},
            {"units", FIELD_NUMBER, offsetof(Order, units), .required = true,
             .help = "How much is ordered; below 0, how many units are retired."},
            {0},
        },
};

#define COMPLAIN(order, ...)                                                                       \
    faults_add(faults, (order)->origin.file, (order)->origin.line, __VA_ARGS__)

static const Asset *find_asset(const Order *order, Operator *const operators[OPERATOR_COUNT],
                               Role *owner, Faults *faults)
{
    g_autofree char *table = names_fold(order->table);
    g_autoptr(GPtrArray) tables = g_ptr_array_new();
    g_autoptr(GPtrArray) ids = g_ptr_array_new();
    g_autoptr(GPtrArray) assets = g_ptr_array_new();
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        for (guint i = 0; operators[role] && i < operators[role]->assets->len; i++) {
            const Asset *asset = operators[role]->assets->pdata[i];
            if (!g_ptr_array_find_with_equal_func(tables, asset->table, g_str_equal, NULL))
                g_ptr_array_add(tables, (char *)asset->table);
            if (!g_str_equal(asset->table, table))
                continue;
            *owner = role;
            g_ptr_array_add(ids, asset->id);
            g_ptr_array_add(assets, (void *)asset);
        }
    }
    int meant = names_find(order->id, ids);
    if (meant >= 0)
        return assets->pdata[meant];
    g_autofree char *hint =
        ids->len ? names_hint(order->id, ids) : names_hint_or_list(order->table, tables);
    if (ids->len)
        COMPLAIN(order, "unknown id '%s' in %s%s", order->id, table, hint);
    else
        COMPLAIN(order, "the case has no assets in a table '%s'%s", order->table, hint);
    return NULL;
}

static int find_period(const Order *order, const Study *study, Faults *faults)
{
    int period = order->period ? study_period(study, order->period) : 0;
    if (period < 0) {
        g_autoptr(GPtrArray) known = g_ptr_array_new();
        for (int i = 0; i < study->period_count; i++)
            g_ptr_array_add(known, study->periods[i].id);
        g_autofree char *hint = names_hint_or_list(order->period, known);
        COMPLAIN(order, "unknown period '%s'%s", order->period, hint);
    } else if (period > 0 && !study->staged && order->units != 0) {
        COMPLAIN(order,
                 "investment is upfront, so every order falls in period '%s'; for a staged plan, "
                 "add --set study.investment=staged",
                 study->periods[0].id);
        return -1;
    }
    return period;
}

static bool is_on_path(const Study *study, const Path *path, int period)
{
    for (int step = 0; step < path->period_count; step++)
        if (path->periods[step] == period)
            return true;
    return !study->staged;
}

/* The most that any path through the tree has of a build's asset, that build included. */
static double most_on_a_path(const Study *study, const GArray *plan, Build added)
{
    double most = 0;
    for (const Path *path = study->paths; path < study->paths + study->path_count; path++) {
        double units = fabs(added.units);
        for (guint i = 0; i < plan->len; i++) {
            const Build *build = &g_array_index(plan, Build, i);
            if (build->asset == added.asset && is_on_path(study, path, build->period))
                units += fabs(build->units);
        }
        most = is_on_path(study, path, added.period) ? fmax(most, units) : most;
    }
    return most;
}

static bool is_listed(const GArray *plan, Build added)
{
    for (guint i = 0; i < plan->len; i++)
        if (g_array_index(plan, Build, i).asset == added.asset &&
            g_array_index(plan, Build, i).period == added.period)
            return true;
    return false;
}

static void add_order(const Order *order, Build build, const Study *study, GArray *plan,
                      Faults *faults)
{
    const Asset *asset = build.asset;
    if (asset->candidate != CANDIDATE_SIZED)
        build.units = round(order->units);
    double most = most_on_a_path(study, plan, build);
    if (asset->candidate == CANDIDATE_NO)
        COMPLAIN(order, "'%s' exists already: it is no candidate", asset->id);
    else if (asset->candidate == CANDIDATE_RETIRABLE && order->units > 0)
        COMPLAIN(order, "'%s' exists already: to retire it, give units below 0", asset->id);
    else if (asset->candidate != CANDIDATE_RETIRABLE && order->units < 0)
        COMPLAIN(order, "units must be 0 or more, as '%s' is not retirable", asset->id);
    else if (fabs(build.units - order->units) > ROUNDING * fmax(1, build.units))
        COMPLAIN(order, "'%s' is built in whole units, not %.10g", asset->id, order->units);
    else if (is_listed(plan, build))
        COMPLAIN(order, "'%s' is listed twice for period '%s'", asset->id,
                 study->periods[build.period].id);
    else if (most > asset->max_units * (1 + ROUNDING))
        COMPLAIN(order, "this makes %.10g units of '%s', but its max_units is %.10g", most,
                 asset->id, asset->max_units);
    else if (build_first_year(study, &build) == 0)
        COMPLAIN(order, "'%s' takes %d periods to build, so an order in '%s' would never serve",
                 asset->id, asset->lead_periods, study->periods[build.period].id);
    else
        g_array_append_val(plan, build);
}

static void check_rules(const char *file, const Study *study,
                        Operator *const operators[OPERATOR_COUNT], GArray *plans[OPERATOR_COUNT],
                        Faults *faults)
{
    Investment *investment = investment_new(study, (const Operator *const *)operators);
    g_autofree double *plan = g_new0(double, (guint)investment->count + 1);
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++)
        if (plans[role])
            investment_set_builds(investment, role, plans[role], plan);
    for (guint i = 0; i < investment->rules->len; i++) {
        const Rule *rule = &g_array_index(investment->rules, Rule, i);
        if (!rule_holds(rule, plan))
            faults_add(faults, file, 0, "the %s plan %s", role_name(rule->owner->role), rule->text);
    }
    investment_destroy(investment);
}

void plan_file_read(const char *file, const Study *study, Operator *const operators[OPERATOR_COUNT],
                    GArray *plans[OPERATOR_COUNT], Faults *faults)
{
    for (int role = 0; role < OPERATOR_COUNT; role++)
        plans[role] = operators[role] ? g_array_new(FALSE, FALSE, sizeof(Build)) : NULL;
    g_autoptr(Table) table = table_read_file(&plan_table, file, faults);
    const Order *orders = table_rows(table);
    for (int i = 0; i < table_count(table) && !faults_are_full(faults); i++) {
        const Order *order = &orders[i];
        if (!*order->table || !*order->id || isnan(order->units)) /* already reported */
            continue;
        Role owner = ROLE_ELECTRICITY;
        const Asset *asset = find_asset(order, operators, &owner, faults);
        int period = find_period(order, study, faults);
        if (asset && plans[owner] && period >= 0 && order->units != 0)
            add_order(order, (Build){asset, period, order->units}, study, plans[owner], faults);
    }
    check_rules(file, study, operators, plans, faults);
}

void plans_clear(GArray *plans[OPERATOR_COUNT])
{
    for (int role = 0; role < OPERATOR_COUNT; role++)
        g_clear_pointer(&plans[role], g_array_unref);
}
