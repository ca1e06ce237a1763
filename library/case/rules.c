#include "library/case/rules.h"

#include "library/case/operator_formats.h"

/* The keys and columns that set a rule unless they have their default. */
static const char *const RULES[] = {"reserve_margin",
                                    "emission_cap",
                                    "renewable_share",
                                    "unserved_limit",
                                    "security_outages",
                                    "demand_rise",
                                    "demand_fall",
                                    "withhold",
                                    "veto",
                                    "flow",
                                    "must_run",
                                    "min_output",
                                    "ramp_rate",
                                    "daily_energy",
                                    "yearly_energy",
                                    "capacity_factor",
                                    "yearly_capacity_factor",
                                    "angle_min",
                                    "angle_max",
                                    "minimum",
                                    "exclusive",
                                    "lead_periods",
                                    "service_years",
                                    NULL};
static const char *const RULE_TABLES[] = {"reserves", "budgets", NULL};

static void add_rule(GPtrArray *names, char *name)
{
    if (g_ptr_array_find_with_equal_func(names, name, g_str_equal, NULL))
        g_free(name);
    else
        g_ptr_array_add(names, name);
}

/* `table` is NULL for the keys of operator.yaml. */
static void add_fields(GPtrArray *names, const Field *fields, const void *row, const char *table)
{
    for (const Field *field = fields; field && field->name; field++) {
        g_autofree char *set =
            g_strv_contains(RULES, field->name) ? field_format(field, row) : NULL;
        if (set)
            add_rule(names, g_strconcat(field->name, table ? " in " : NULL, table, NULL));
    }
}

static void add_table(GPtrArray *names, const Operator *owner, const TableSpec *spec)
{
    for (guint i = 0; i < owner->assets->len; i++) {
        const Asset *asset = owner->assets->pdata[i];
        if (!g_str_equal(asset->table, spec->name))
            continue;
        add_fields(names, spec->fields, asset, spec->name);
        add_fields(names, spec->shared_fields, asset, spec->name);
    }
    if (!g_strv_contains(RULE_TABLES, spec->name))
        return;
    g_autofree char *case_folder = g_path_get_dirname(owner->study->file);
    g_autofree char *folder = g_build_filename(case_folder, role_name(owner->role), NULL);
    if (table_exists(spec, folder))
        add_rule(names, g_strconcat("the table ", spec->name, NULL));
}

char *rules_text(const Case *whole)
{
    GString *text = g_string_new("");
    for (Role role = 0; role < ROLE_COORDINATOR; role++) {
        const Operator *owner = whole->operators[role];
        if (!owner)
            continue;
        g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
        add_fields(names, operator_formats[role].keys, owner, NULL);
        add_fields(names, operator_fields, owner, NULL);
        for (const TableSpec *const *spec = operator_formats[role].tables; *spec; spec++)
            add_table(names, owner, *spec);
        if (names->len == 0)
            continue;
        g_ptr_array_add(names, NULL);
        g_autofree char *list = g_strjoinv(", ", (char **)names->pdata);
        g_string_append_printf(text, "Rules of %s that may be the cause: %s.\n", role_name(role),
                               list);
    }
    return g_string_free(text, FALSE);
}
