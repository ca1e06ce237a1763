/* The public study, and both operators' growth and profiles over its periods and days. */
#include "library/generate/draft.h"

enum { HORIZON_YEARS = 10, DAYS_A_YEAR = 365 };

typedef struct {
    int parent;
    int depth;
    double weight; /* its probability, up to a factor that its siblings share */
    double electricity;
    double gas;
} TreeNode;

int draft_period_years(const Draft *draft)
{
    return MAX(1, HORIZON_YEARS / draft->recipe->counts.periods);
}

/* Adds periods from below `parent` down to the horizon. Demand ends 5% to 50% above the start. */
static void add_scenario(Draft *draft, GArray *tree, int parent)
{
    int periods = draft->recipe->counts.periods;
    double growth = draft_draw(draft, 0.05, 0.5);
    TreeNode node = parent < 0 ? (TreeNode){.depth = -1, .electricity = 1, .gas = 1}
                               : g_array_index(tree, TreeNode, parent);
    while (++node.depth < periods) {
        double step = node.depth == 0 && periods > 1 ? 0 : growth / MAX(1, periods - 1);
        node.parent = parent;
        node.weight = draft_draw(draft, 1, 3);
        node.electricity += step;
        node.gas += step * draft_draw(draft, 0.7, 1.2);
        parent = (int)tree->len;
        g_array_append_val(tree, node);
    }
}

/* Where a further scenario branches off: a period that is not a last one, or -1 for a new root. */
static int draw_fork(Draft *draft, const GArray *tree)
{
    const TreeNode *nodes = (const TreeNode *)(const void *)tree->data;
    int fork = draft_draw_index(draft, (int)tree->len);
    return nodes[fork].depth == draft->recipe->counts.periods - 1 ? nodes[fork].parent : fork;
}

static void add_period(const Draft *draft, GString *study, const GArray *tree, int index)
{
    const TreeNode *nodes = (const TreeNode *)(const void *)tree->data;
    double siblings = 0;
    for (guint i = 0; i < tree->len; i++)
        siblings += nodes[i].parent == nodes[index].parent ? nodes[i].weight : 0;
    g_string_append_printf(study, "- {id: p%d, years: %d, probability: %.15g, parent: ", index + 1,
                           draft_period_years(draft), nodes[index].weight / siblings);
    if (nodes[index].parent < 0)
        g_string_append(study, "null}\n");
    else
        g_string_append_printf(study, "p%d}\n", nodes[index].parent + 1);
}

static void add_periods(Draft *draft, GString *study)
{
    g_autoptr(GArray) tree = g_array_new(FALSE, FALSE, sizeof(TreeNode));
    for (int i = 0; i < draft->recipe->counts.scenarios; i++)
        add_scenario(draft, tree, i == 0 ? -1 : draw_fork(draft, tree));

    draft->period_count = (int)tree->len;
    GString *electricity = draft_file(draft, "electricity/growth.csv", "period,factor\n");
    GString *gas = draft_file(draft, "gas/growth.csv", "period,factor\n");
    g_string_append(study, "periods:\n");
    for (int i = 0; i < (int)tree->len; i++) {
        const TreeNode *node = &g_array_index(tree, TreeNode, i);
        add_period(draft, study, tree, i);
        g_string_append_printf(electricity, "p%d,%.3f\n", i + 1, node->electricity);
        g_string_append_printf(gas, "p%d,%.3f\n", i + 1, node->gas);
        draft->electricity_peak = fmax(draft->electricity_peak, node->electricity);
        draft->gas_peak = fmax(draft->gas_peak, node->gas);
    }
}

/* Blocks run from a short peak down to a long base. */
static void add_blocks(const Draft *draft, GString *profile, int day, double peak)
{
    int blocks = draft->recipe->counts.blocks;
    int short_hours = MAX(1, 24 / (2 * blocks));
    for (int block = 0; block < blocks; block++)
        g_string_append_printf(profile, "d%d,b%d,%d,%.3f\n", day + 1, block + 1,
                               block < blocks - 1 ? short_hours : 24 - block * short_hours,
                               peak * (blocks == 1 ? 0.9 : 1 - 0.25 * block / (blocks - 1)));
}

/* Days run from the coldest to the mildest; outages fall on the colder half. */
static void add_days(Draft *draft, GString *study)
{
    static const double COLD_GAS = 1.2;
    int days = draft->recipe->counts.days;
    int cold_days = (days + 1) / 2;
    double cold_count = days == 1 ? DAYS_A_YEAR : 80;
    GString *electricity = draft_file(draft, "electricity/profile.csv", "day,block,hours,factor\n");
    GString *gas = draft_file(draft, "gas/profile.csv", "day,factor\n");
    g_string_append(study, "days:\n");
    for (int day = 0; day < days; day++) {
        bool cold = day < cold_days;
        double warmth = (double)day / MAX(1, days - 1);
        g_string_append_printf(study, "- {id: d%d, count: %.10g%s}\n", day + 1,
                               cold ? cold_count / cold_days
                                    : (DAYS_A_YEAR - cold_count) / (days - cold_days),
                               cold ? ", outages: true" : "");
        add_blocks(draft, electricity, day, 1 - warmth * draft_draw(draft, 0.15, 0.25));
        g_string_append_printf(gas, "d%d,%.3f\n", day + 1,
                               COLD_GAS - warmth * draft_draw(draft, 0.4, 0.6));
    }
    draft->gas_peak *= COLD_GAS;
}

void draft_study(Draft *draft)
{
    const Recipe *recipe = draft->recipe;
    draft_use_stream(draft, STREAM_TIME);
    GString *study = draft_file(draft, "study.yaml", "format: 1\n");
    g_string_append_printf(study,
                           "name: Generated, seed %d\ngas_unit: MMBtu\ndiscount_rate: 0.07\n"
                           "investment: %s\n",
                           recipe->seed, recipe->investment);
    add_periods(draft, study);
    add_days(draft, study);
    g_string_append(study, "links:\n");
    for (int link = 0; link < recipe->counts.links; link++)
        g_string_append_printf(study, "- {id: L%d, tariff: 4}\n", link + 1);
}
