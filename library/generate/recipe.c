#include "library/generate/recipe.h"

typedef struct {
    const char *name;
    Counts counts;
} Size;

/* In the order of Counts. `large` has the dimensions of Zhao, Conejo and Sioshansi's case study. */
static const Size sizes[] = {
    {"tiny", {3, 3, 2, 1, 2, NOT_GIVEN, 2, 1, 1}},
    {"small", {8, 7, 4, 4, 2, NOT_GIVEN, 2, 2, 5}},
    {"medium", {24, 10, 6, 8, 2, 3, 4, 2, 4}},
    {"large", {118, 14, 12, 18, 1, 9, 10, 1, 0}},
};

Recipe recipe_blank(void)
{
    return (Recipe){.seed = 1,
                    .counts = {NOT_GIVEN, NOT_GIVEN, NOT_GIVEN, NOT_GIVEN, NOT_GIVEN, NOT_GIVEN,
                               NOT_GIVEN, NOT_GIVEN, NOT_GIVEN}};
}

void recipe_clear(Recipe *recipe)
{
    g_free(recipe->size);
    g_free(recipe->flow);
    g_free(recipe->investment);
    g_free(recipe->second_fuel);
    g_free(recipe->must_serve);
}

GRand *recipe_stream(const Recipe *recipe, Stream stream)
{
    const guint32 seeds[] = {(guint32)recipe->seed, stream};
    return g_rand_new_with_seed_array(seeds, G_N_ELEMENTS(seeds));
}

bool recipe_must_serve(const Recipe *recipe, const char *role)
{
    return g_str_equal(recipe->must_serve, role) || g_str_equal(recipe->must_serve, "both");
}

/* `words` lists the choices, the default first; `mixed` lists those that --mix draws from. */
static void choose_word(char **word, const char *option, const char *words, const char *mixed,
                        GRand *random, GString *wrong)
{
    g_auto(GStrv) choices = g_strsplit(words, ", ", -1);
    g_auto(GStrv) pool = g_strsplit(mixed ? mixed : choices[0], " ", -1);
    int drawn = g_rand_int_range(random, 0, (int)g_strv_length(pool));
    if (!*word)
        *word = g_strdup(pool[drawn]);
    if (!g_strv_contains((const char *const *)choices, *word))
        g_string_append_printf(wrong, "\n--%s is \"%s\", but must be one of %s", option, *word,
                               words);
}

static void choose_count(int *count, const char *option, int usual, int least, int most,
                         GString *wrong)
{
    if (*count == NOT_GIVEN)
        *count = usual;
    if (*count < least || *count > most)
        g_string_append_printf(wrong, "\n--%s is %d, but must be from %d to %d", option, *count,
                               least, most);
}

static void choose_counts(Recipe *recipe, Counts usual, GRand *random, GString *wrong)
{
    Counts *counts = &recipe->counts;
    int scenarios = g_rand_int_range(random, 1, recipe->mix ? 4 : 3);
    int periods = g_rand_int_range(random, 1, 4);
    if (usual.scenarios == NOT_GIVEN) {
        usual.scenarios = scenarios;
        usual.periods = recipe->mix ? periods : usual.periods;
    }
    choose_count(&counts->buses, "buses", usual.buses, 2, 2000, wrong);
    choose_count(&counts->nodes, "nodes", usual.nodes, 2, 500, wrong);
    choose_count(&counts->links, "links", usual.links, 1, 200, wrong);
    choose_count(&counts->candidate_lines, "candidate-lines", usual.candidate_lines, 0, 500, wrong);
    choose_count(&counts->periods, "periods", usual.periods, 1, 30, wrong);
    choose_count(&counts->scenarios, "scenarios", usual.scenarios, 1, 100, wrong);
    choose_count(&counts->days, "days", usual.days, 1, 365, wrong);
    choose_count(&counts->blocks, "blocks", usual.blocks, 1, 24, wrong);
    choose_count(&counts->outages, "outages", usual.outages, 0, 500, wrong);
}

char *recipe_complete(Recipe *recipe)
{
    g_autoptr(GRand) random = recipe_stream(recipe, STREAM_FEATURES);
    g_autoptr(GString) wrong = g_string_new("");
    bool mix = recipe->mix;
    choose_word(&recipe->size, "size", "small, tiny, medium, large", NULL, random, wrong);
    const Size *size = sizes;
    for (size_t i = 0; i < G_N_ELEMENTS(sizes); i++)
        if (g_str_equal(sizes[i].name, recipe->size))
            size = &sizes[i];
    choose_counts(recipe, size->counts, random, wrong);
    recipe->sized |= g_rand_int_range(random, 0, 3) == 0 && mix;
    choose_word(&recipe->flow, "flow", "transport, relaxed, weymouth",
                mix ? "transport transport relaxed" : NULL, random, wrong);
    choose_word(&recipe->investment, "investment", "upfront, staged", mix ? "upfront staged" : NULL,
                random, wrong);
    choose_word(&recipe->second_fuel, "second-fuel", "blend, daily, off",
                mix ? "blend blend daily off" : NULL, random, wrong);
    choose_word(&recipe->must_serve, "must-serve", "none, electricity, gas, both",
                mix ? "none none none electricity gas both" : NULL, random, wrong);
    return wrong->len > 0 ? g_strdup(wrong->str + 1) : NULL;
}
