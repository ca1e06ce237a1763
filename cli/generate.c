#include "cli/command.h"
#include "common/input/options.h"
#include "library/case/folder_entries.h"
#include "library/generate/draft.h"

#include <stdio.h>

static ExitStatus generate(const Usage *usage, const Recipe *recipe, const char *folder)
{
    g_autoptr(Draft) draft = draft_new(recipe);
    draft_study(draft);
    draft_electricity(draft);
    draft_gas(draft);
    if (recipe->timing)
        draft_spending(draft);
    g_autoptr(GError) error = NULL;
    if (!draft_write(draft, folder, &error))
        return options_fail(usage, error);
    printf("Wrote %s: %d buses, %d gas nodes, %s flow, %s investment.\n", folder,
           recipe->counts.buses, recipe->counts.nodes, recipe->flow, recipe->investment);
    return EXIT_DONE;
}

ExitStatus command_generate(int argc, char **argv)
{
    g_auto(Recipe) recipe = recipe_blank();
    Counts *counts = &recipe.counts;
    g_autofree char *out = NULL;
    const GOptionEntry options[] = {
        {"out", 0, 0, G_OPTION_ARG_FILENAME, &out, "A new or empty folder for the case", "CASE"},
        {"seed", 0, 0, G_OPTION_ARG_INT, &recipe.seed, "Which case to draw (1)", "N"},
        {"size", 0, 0, G_OPTION_ARG_STRING, &recipe.size,
         "tiny, small (default), medium or large: 3, 8, 24 or 118 buses", "SIZE"},
        {"buses", 0, 0, G_OPTION_ARG_INT, &counts->buses, "Buses", "N"},
        {"nodes", 0, 0, G_OPTION_ARG_INT, &counts->nodes, "Gas nodes", "N"},
        {"links", 0, 0, G_OPTION_ARG_INT, &counts->links,
         "Links, each with an existing and a candidate plant", "N"},
        {"candidate-lines", 0, 0, G_OPTION_ARG_INT, &counts->candidate_lines, "Candidate lines",
         "N"},
        {"periods", 0, 0, G_OPTION_ARG_INT, &counts->periods, "Periods in each scenario", "N"},
        {"scenarios", 0, 0, G_OPTION_ARG_INT, &counts->scenarios, "Paths through the tree", "N"},
        {"days", 0, 0, G_OPTION_ARG_INT, &counts->days,
         "Representative days; outages fall on half of them", "N"},
        {"blocks", 0, 0, G_OPTION_ARG_INT, &counts->blocks, "Blocks in a day", "N"},
        {"outages", 0, 0, G_OPTION_ARG_INT, &counts->outages,
         "Assets of each operator that can fail", "N"},
        {"flow", 0, 0, G_OPTION_ARG_STRING, &recipe.flow,
         "transport (default), relaxed or weymouth", "LAW"},
        {"investment", 0, 0, G_OPTION_ARG_STRING, &recipe.investment, "upfront (default) or staged",
         "MODE"},
        {"second-fuel", 0, 0, G_OPTION_ARG_STRING, &recipe.second_fuel,
         "blend (default), daily or off", "MODE"},
        {"must-serve", 0, 0, G_OPTION_ARG_STRING, &recipe.must_serve,
         "Who may not curtail demand: none (default), electricity, gas or both", "WHO"},
        {"sized", 0, 0, G_OPTION_ARG_NONE, &recipe.sized, "Offer some candidates in any amount",
         NULL},
        {"timing", 0, 0, G_OPTION_ARG_NONE, &recipe.timing,
         "Add wear, retirement, upgrades, fixed costs, salvage, budgets and exclusive types", NULL},
        {"mix", 0, 0, G_OPTION_ARG_NONE, &recipe.mix,
         "Draw the features that are not given, but --timing, from the seed", NULL},
        G_OPTION_ENTRY_NULL,
    };
    const Usage usage = {
        .program = "coplan generate",
        .summary = "Writes an invented, feasible case for tests and benchmarks. The same options "
                   "give the same case. A count that is not given follows from the size.",
        .options = options,
        .required = "out",
    };
    g_auto(Arguments) arguments = {0};
    if (!options_parse(&usage, argc, argv, &arguments))
        return arguments.status;
    g_autofree char *wrong = recipe_complete(&recipe);
    if (wrong)
        return options_refuse(&usage, "%s", wrong);
    if (!entries_are_none(out))
        return options_refuse(&usage, "%s exists and is not an empty folder", out);
    return generate(&usage, &recipe, out);
}
