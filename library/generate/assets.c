#include "library/generate/assets.h"

GString *draft_assets(Draft *draft, const char *name, const char *columns)
{
    GString *table = draft_file(draft, name, columns);
    g_string_append(table, ",outage_rate,repair_hours,candidate,max_units,capex,life,lead_periods");
    g_string_append(table, draft->recipe->timing
                               ? ",fixed_cost,service_years,salvage,exclusive,replaces\n"
                               : "\n");
    return table;
}

void draft_end_plain(const Draft *draft, GString *table)
{
    g_string_append(table, draft->recipe->timing ? ",,,,,,,,,,,,\n" : ",,,,,,,\n");
}

static bool happens(Draft *draft, double chance)
{
    return g_rand_double(draft->timing) < chance;
}

/* Fills fixed_cost and service_years. What wears out lasts at least through the first period. */
static void add_wear(Draft *draft, GString *table, double upkeep, double chance)
{
    g_string_append_printf(table, ",%.0f,", upkeep * g_rand_double_range(draft->timing, 0, 2));
    if (happens(draft, chance))
        g_string_append_printf(table, "%d",
                               draft_period_years(draft) + g_rand_int_range(draft->timing, 0, 5));
}

void draft_end_existing(Draft *draft, GString *table, int *outages, int *rows, Stock stock)
{
    double rate = draft_draw(draft, 0.005, 0.032);
    if (draft_draw(draft, 0, (*rows)--) < *outages) {
        g_string_append_printf(table, ",%.4f,%d", rate, stock.repair_hours);
        (*outages)--;
    } else {
        g_string_append(table, ",,");
    }
    if (!draft->recipe->timing) {
        g_string_append(table, ",,,,,\n");
        return;
    }
    if (happens(draft, 0.25) || stock.replaceable)
        g_string_append_printf(table, ",retirable,1,%.0f,,", stock.upkeep);
    else
        g_string_append(table, ",,,,,");
    add_wear(draft, table, stock.upkeep, 0.15);
    g_string_append(table, ",,,\n");
}

static void add_timing(Draft *draft, GString *table, Offer offer)
{
    add_wear(draft, table, 0.02 * offer.capex, offer.backup ? 0 : 0.3);
    g_string_append_printf(table, ",%.0f", happens(draft, 0.3) ? 0.1 * offer.capex : 0);
    g_string_append_printf(table, ",%s,%s", offer.rivals ? offer.rivals : "",
                           offer.replaces ? offer.replaces : "");
}

void draft_end_candidate(Draft *draft, GString *table, Offer offer)
{
    const Recipe *recipe = draft->recipe;
    bool late = draft_draw(draft, 0, 1) < 0.35 && !offer.backup && recipe->counts.periods > 1;
    bool sized = draft_draw(draft, 0, 1) < 0.6 && offer.divisible && recipe->sized;
    bool paid_once = draft_draw(draft, 0, 1) < 0.2 && recipe->mix;
    g_string_append_printf(table, ",,,%s,%d,", sized ? "sized" : "yes", offer.max_units);
    /* About half of the annuities fall within a study's horizon. */
    if (paid_once)
        g_string_append_printf(table, "%.0f,", 1000 * round(offer.capex / 2000));
    else
        g_string_append_printf(table, "%.0f,%d", 1000 * round(offer.capex / 1000), offer.life);
    g_string_append_printf(table, ",%d", late);
    if (recipe->timing)
        add_timing(draft, table, offer);
    g_string_append_c(table, '\n');
}

/* A budget buys one to three typical units. It spares the table that holds backups. */
static void add_spending(Draft *draft, const char *role, const char *network, double typical)
{
    bool staged = g_str_equal(draft->recipe->investment, "staged");
    const char *table = recipe_must_serve(draft->recipe, role) ? network : "";
    g_autofree char *capex_name = g_strdup_printf("%s/capex.csv", role);
    g_autofree char *budgets_name = g_strdup_printf("%s/budgets.csv", role);
    GString *capex = draft_file(draft, capex_name, "period,factor\n");
    GString *budgets = draft_file(draft, budgets_name, "period,table,limit\n");
    for (int period = 1; period <= (staged ? draft->period_count : 1); period++) {
        g_string_append_printf(capex, "p%d,%.2f\n", period,
                               g_rand_double_range(draft->timing, 0.7, 1.3));
        if (happens(draft, 0.4))
            g_string_append_printf(budgets, "p%d,%s,%.0f\n", period, table,
                                   typical * g_rand_double_range(draft->timing, 1, 2));
    }
    g_string_append_printf(budgets, ",%s,%.0f\n", table,
                           typical * g_rand_double_range(draft->timing, 1.5, 3));
}

void draft_spending(Draft *draft)
{
    add_spending(draft, "electricity", "lines", 800e3 * draft->unit);
    add_spending(draft, "gas", "pipes", 420e3 * draft->unit);
}
