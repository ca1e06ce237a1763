#include "common/daemon/inputs.h"

#include "common/input/input_limits.h"
#include "common/study/register.h"

#include <glib/gstdio.h>

void inputs_add(json_t *inputs, const char *name, const void *data, size_t size)
{
    uint8_t hash[HASH_BYTES];
    bytes_hash(data, size, hash);
    g_autofree char *key = g_utf8_make_valid(name, -1);
    json_object_set_new(inputs, key, bytes_to_json(hash, HASH_BYTES));
}

static void add_file(json_t *inputs, const char *name, const char *path)
{
    GStatBuf status;
    g_autofree char *data = NULL;
    gsize size = 0;
    if (g_stat(path, &status) == 0 && S_ISREG(status.st_mode) &&
        status.st_size <= MOST_FILE_BYTES && g_file_get_contents(path, &data, &size, NULL))
        inputs_add(inputs, name, data, size);
}

/* By meaning, as publishing a register again changes its labels and nothing else. */
static void add_register(json_t *inputs, const Study *study, Role role)
{
    g_autoptr(GString) text = g_string_new("");
    for (guint i = 0; study->registers[role] && i < study->registers[role]->len; i++) {
        const RegisterEntry *entry = &g_array_index(study->registers[role], RegisterEntry, i);
        g_string_append_printf(text, "%a %a\n", entry->rate, entry->repair_hours);
    }
    g_autofree char *name = register_path("", role);
    g_autofree char *base = g_path_get_basename(name);
    inputs_add(inputs, base, text->str, text->len);
}

/* Names that start with "." or "~" are an editor's, and a text file may be a note or a log. */
static bool is_table(const char *name, const TableSpec *const *tables)
{
    for (; *tables; tables++) {
        g_autofree char *plain = g_strconcat((*tables)->name, ".txt", NULL);
        if (g_ascii_strcasecmp(name, plain) == 0)
            return true;
    }
    return g_regex_match_simple("^(operator\\.ya?ml|(?!outages-)[^.~].*\\.(csv|tsv|xlsx|xlsm))$",
                                name, G_REGEX_CASELESS | G_REGEX_RAW, 0);
}

void inputs_add_tables(json_t *inputs, const Config *config, const TableSpec *const *tables)
{
    g_autoptr(GDir) folder = g_dir_open(config->data, 0, NULL);
    for (const char *name; folder && (name = g_dir_read_name(folder));) {
        g_autofree char *path = g_build_filename(config->data, name, NULL);
        g_autofree char *label = g_build_filename(role_name(config->role), name, NULL);
        if (is_table(name, tables))
            add_file(inputs, label, path);
    }
}

json_t *inputs_new(const Config *config, const Study *study, const Keyring *keys,
                   Overrides overrides)
{
    json_t *inputs = json_object();
    add_file(inputs, "study.yaml", config->study);
    for (Role role = 0; role <= ROLE_COORDINATOR; role++) {
        g_autofree char *name = g_strconcat(role_name(role), "_key", NULL);
        inputs_add(inputs, name, keys->parties[role].signing, KEY_BYTES);
        if (role != ROLE_COORDINATOR)
            add_register(inputs, study, role);
    }
    /* Only a key's last value counts, but changes to cells build on each other. */
    for (int changes = 0; overrides && *overrides; overrides++) {
        int length = (int)strcspn(*overrides, "=");
        g_autofree char *name =
            override_names_cells(*overrides)
                ? g_strdup_printf("--set %.*s (change %d)", length, *overrides, ++changes)
                : g_strdup_printf("--set %.*s", length, *overrides);
        inputs_add(inputs, name, *overrides, strlen(*overrides));
    }
    return inputs;
}

static bool study_differs(const json_t *before, const json_t *now)
{
    const char *name = NULL;
    json_t *hash = NULL;
    json_object_foreach ((json_t *)now, name, hash) {
        if ((g_str_has_prefix(name, "outages-") || g_str_has_prefix(name, "study.") ||
             g_str_has_prefix(name, "--set study.")) &&
            !json_equal(hash, json_object_get(before, name)))
            return true;
    }
    return false;
}

char *inputs_changes(const json_t *before, const json_t *now)
{
    GString *names = g_string_new("");
    const char *name = NULL;
    json_t *hash = NULL;
    json_object_foreach ((json_t *)now, name, hash) {
        const json_t *earlier = json_object_get(before, name);
        /* Its hash is of the values laid over the study's slots, so it changes with them. */
        if (earlier && g_str_equal(name, INPUT_WARM_START) && study_differs(before, now))
            continue;
        if (!json_equal(hash, earlier))
            g_string_append_printf(names, "%s%s%s", names->len ? ", " : "", name,
                                   earlier ? "" : " (new)");
    }
    json_object_foreach ((json_t *)before, name, hash) {
        if (!json_object_get(now, name))
            g_string_append_printf(names, "%s%s (gone)", names->len ? ", " : "", name);
    }
    return g_string_free(names, names->len == 0);
}
