#include "library/studies/sweep/variants.h"

#include "common/study/study.h"
#include "common/version.h"
#include "library/case/folder_entries.h"

enum { LONGEST_FOLDER_NAME = 60, DIGEST_LETTERS = 10 };

typedef struct {
    Origin origin;
    char *id;
    char *settings;
} VariantRow;

static const TableSpec variant_table = {
    .name = "variants",
    .help = "Named variants of a case.",
    .row_size = sizeof(VariantRow),
    .fields =
        (const Field[]){
            {"id", FIELD_TEXT, offsetof(VariantRow, id), .required = true,
             .help = "The variant's name."},
            {"settings", FIELD_TEXT, offsetof(VariantRow, settings),
             .help = "Overrides as --set takes them, between spaces; quoted as in a shell."},
            {0},
        },
};

static void variant_destroy(void *item)
{
    Variant *variant = item;
    g_free(variant->id);
    g_free(variant->folder);
    g_ptr_array_unref(variant->settings);
    g_free(variant);
}

/* Takes `id` over. */
static Variant *add_variant(GPtrArray *variants, char *id)
{
    Variant *variant = g_new(Variant, 1);
    *variant = (Variant){id, g_ptr_array_new_with_free_func(g_free), NULL};
    g_ptr_array_add(variants, variant);
    return variant;
}

static void read_rows(GPtrArray *variants, const char *file, Faults *faults)
{
    int earlier = faults_count(faults);
    g_autoptr(Table) table = table_read_file(&variant_table, file, faults);
    const VariantRow *rows = table_rows(table);
    if (table_count(table) == 0 && faults_count(faults) == earlier)
        faults_add(faults, file, 0, "it lists no variant");
    for (int i = 0; i < table_count(table); i++) {
        Variant *variant = add_variant(variants, g_strdup(rows[i].id));
        g_auto(GStrv) words = NULL;
        g_autoptr(GError) error = NULL;
        if (rows[i].settings && !g_shell_parse_argv(rows[i].settings, NULL, &words, &error))
            faults_add(faults, file, rows[i].origin.line, "settings: %s", error->message);
        for (char **word = words; word && *word; word++)
            g_ptr_array_add(variant->settings, g_strdup(*word));
    }
}

static GPtrArray *crossed(const GPtrArray *variants, const char *key, char **values)
{
    GPtrArray *product = g_ptr_array_new_with_free_func(variant_destroy);
    for (guint i = 0; i < variants->len && product->len <= MOST_VARIANTS; i++) {
        const Variant *parent = variants->pdata[i];
        for (char **value = values; *value; value++) {
            char *setting = g_strconcat(key, "=", g_strstrip(*value), NULL);
            Variant *variant = add_variant(
                product, g_strconcat(parent->id, *parent->id ? " " : "", setting, NULL));
            for (guint kept = 0; kept < parent->settings->len; kept++)
                g_ptr_array_add(variant->settings, g_strdup(parent->settings->pdata[kept]));
            g_ptr_array_add(variant->settings, setting);
        }
    }
    return product;
}

static bool repeats_a_value(char **values)
{
    for (char **value = values; *value; value++)
        if (g_strv_contains((const char *const *)value + 1, *value))
            return true;
    return false;
}

GPtrArray *variants_list(const char *file, char *const *varied, Faults *faults)
{
    GPtrArray *variants = g_ptr_array_new_with_free_func(variant_destroy);
    if (file)
        read_rows(variants, file, faults);
    else
        add_variant(variants, g_strdup(""));
    g_autoptr(GHashTable) keys = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (; varied && *varied; varied++) {
        const char *equals = strchr(*varied, '=');
        if (!equals || !equals[1] || !g_utf8_validate(*varied, -1, NULL)) {
            faults_add(faults, "--vary", 0, "expected KEY=V1,V2,…, such as gas.risk_weight=0,1");
            continue;
        }
        g_autofree char *key = g_strndup(*varied, (gsize)(equals - *varied));
        g_auto(GStrv) values = g_strsplit(equals + 1, ",", -1);
        g_autoptr(GPtrArray) parents = variants;
        variants = crossed(parents, key, values);
        if (!g_hash_table_add(keys, g_strdup(key)) || repeats_a_value(values))
            faults_add(faults, "--vary", 0, "%s, or one of its values, is given twice", key);
    }
    if (variants->len > MOST_VARIANTS)
        faults_add(faults, "--vary", 0, "a sweep may have at most %d variants", MOST_VARIANTS);
    return variants;
}

GStrv variant_overrides(const Variant *variant, Overrides base)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (; base && *base; base++)
        g_strv_builder_add(builder, *base);
    for (guint i = 0; i < variant->settings->len; i++)
        g_strv_builder_add(builder, variant->settings->pdata[i]);
    return g_strv_builder_end(builder);
}

char *variant_settings_text(const Variant *variant)
{
    g_auto(GStrv) settings = variant_overrides(variant, NULL);
    return g_strjoinv(" ", settings);
}

static void digest_text(GChecksum *digest, const char *text)
{
    g_checksum_update(digest, (const guchar *)text, (gssize)strlen(text) + 1);
}

static void digest_file(GChecksum *digest, const char *folder, const char *name)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_autofree char *bytes = NULL;
    gsize size = 0;
    if (!g_file_get_contents(path, &bytes, &size, NULL))
        return;
    digest_text(digest, name);
    g_checksum_update(digest, (const guchar *)bytes, (gssize)size);
}

static void digest_case(GChecksum *digest, const char *folder)
{
    digest_file(digest, folder, "study.yaml");
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        g_autofree char *path = g_build_filename(folder, role_name(role), NULL);
        g_autoptr(GPtrArray) names = entries_of(path);
        for (guint i = 0; i < names->len; i++) {
            const char *name = names->pdata[i];
            g_autofree char *file = g_build_filename(role_name(role), name, NULL);
            if (*name != '.')
                digest_file(digest, folder, file);
        }
    }
}

void variants_name_folders(GPtrArray *variants, const char *case_folder, Overrides base,
                           const char *manner)
{
    g_autoptr(GChecksum) shared = g_checksum_new(G_CHECKSUM_SHA256);
    digest_text(shared, COPLAN_VERSION);
    digest_text(shared, manner);
    digest_case(shared, case_folder);
    for (guint i = 0; i < variants->len; i++) {
        Variant *variant = variants->pdata[i];
        g_autoptr(GChecksum) digest = g_checksum_copy(shared);
        digest_text(digest, variant->id);
        g_auto(GStrv) overrides = variant_overrides(variant, base);
        for (char **override = overrides; *override; override++)
            digest_text(digest, *override);
        g_autofree char *name = g_strndup(variant->id, LONGEST_FOLDER_NAME);
        g_strcanon(name, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "._=-", '_');
        variant->folder = g_strdup_printf("runs/%s%s-%.*s", *name == '.' ? "_" : "", name,
                                          DIGEST_LETTERS, g_checksum_get_string(digest));
    }
}
