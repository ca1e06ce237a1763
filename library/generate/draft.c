#include "library/generate/draft.h"

#include "common/input/atomic_file.h"

static void free_text(void *text)
{
    g_string_free(text, TRUE);
}

void draft_use_stream(Draft *draft, Stream stream)
{
    g_clear_pointer(&draft->random, g_rand_free);
    draft->random = recipe_stream(draft->recipe, stream);
}

double draft_draw(Draft *draft, double low, double high)
{
    return g_rand_double_range(draft->random, low, high);
}

int draft_draw_index(Draft *draft, int count)
{
    return (int)draft_draw(draft, 0, count);
}

/* Links take the nodes other than the field in turn, from the far end of the tree. */
static void place_plants(Draft *draft)
{
    const Counts *counts = &draft->recipe->counts;
    draft->plants = g_new0(Plant, (guint)counts->links);
    for (int link = 0; link < counts->links; link++) {
        Plant *plant = &draft->plants[link];
        plant->node = counts->nodes - 1 - link % (counts->nodes - 1);
        plant->bus = map_nearest(&draft->grid, draft->pipelines.points[plant->node]);
        plant->capacity = round(draft->unit * draft_draw(draft, 0.7, 1));
        plant->heat_rate = draft_draw(draft, 8.3, 10.6);
    }
}

Draft *draft_new(const Recipe *recipe)
{
    const Counts *counts = &recipe->counts;
    Draft *draft = g_new0(Draft, 1);
    draft->recipe = recipe;
    draft->files = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_text);
    draft->timing = recipe_stream(recipe, STREAM_TIMING);
    draft_use_stream(draft, STREAM_MAP);
    draft->grid = map_draw(draft->random, counts->buses, (counts->buses * 59) / 100);
    draft->pipelines = map_draw(draft->random, counts->nodes, MAX(2, counts->nodes / 7));

    draft->bus_demand = g_new(double, (guint)counts->buses);
    double spread = fmin(1, sqrt(20.0 / counts->buses));
    double total = 0;
    for (int bus = 0; bus < counts->buses; bus++) {
        draft->bus_demand[bus] = round(spread * draft_draw(draft, 60, 260));
        total += draft->bus_demand[bus];
    }
    draft->unit = ceil(total / (1.25 * counts->links));
    place_plants(draft);
    return draft;
}

void draft_destroy(Draft *draft)
{
    g_rand_free(draft->random);
    g_rand_free(draft->timing);
    map_clear(&draft->grid);
    map_clear(&draft->pipelines);
    g_free(draft->bus_demand);
    g_free(draft->plants);
    g_hash_table_unref(draft->files);
    g_free(draft);
}

GString *draft_file(Draft *draft, const char *name, const char *text)
{
    GString *file = g_string_new(text);
    g_hash_table_insert(draft->files, g_strdup(name), file);
    return file;
}

GString *draft_operator(Draft *draft, const char *role, double curtailment_cost)
{
    static const double risk_weights[] = {0, 0.5, 1, 1};
    static const double confidences[] = {0.85, 0.9, 0.95};
    g_autofree char *name = g_strdup_printf("%s/operator.yaml", role);
    GString *file = draft_file(draft, name, "");
    g_string_append_printf(file, "risk_weight: %g\n",
                           risk_weights[draft_draw_index(draft, G_N_ELEMENTS(risk_weights))]);
    g_string_append_printf(file, "confidence: %g\n",
                           confidences[draft_draw_index(draft, G_N_ELEMENTS(confidences))]);
    if (!recipe_must_serve(draft->recipe, role))
        g_string_append_printf(file, "curtailment_cost: %g\n", curtailment_cost);
    return file;
}

static bool write_file(const Draft *draft, const char *folder, const char *name, GError **error)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    const GString *text = g_hash_table_lookup(draft->files, name);
    return atomic_file_write_text(path, text->str, error);
}

/* study.yaml comes last, so that a folder left half written is not taken for a case. */
bool draft_write(const Draft *draft, const char *folder, GError **error)
{
    g_autoptr(GList) names = g_hash_table_get_keys(draft->files);
    for (const GList *name = names; name; name = name->next)
        if (!g_str_equal(name->data, "study.yaml") && !write_file(draft, folder, name->data, error))
            return false;
    return write_file(draft, folder, "study.yaml", error);
}
