#include "common/input/settings.h"

#include "common/input/mapping.h"
#include "common/input/names.h"

void settings_read(const char *file, const Field *fields, const Field *shared_fields, void *target,
                   const char *scope, Overrides overrides, Faults *faults)
{
    MappingSpec spec = {fields, shared_fields, NULL, scope, overrides, NULL};
    mapping_read_file(&spec, file, target, faults);
}

char *override_key(const char *text, const char *scope, const char **value)
{
    size_t length = strlen(scope);
    const char *equals = strchr(text, '=');
    if (!equals || g_ascii_strncasecmp(text, scope, length) != 0 || text[length] != '.' ||
        !g_utf8_validate(text, -1, NULL))
        return NULL;
    *value = equals + 1 + strspn(equals + 1, " ");
    return g_strndup(text + length + 1, (size_t)(equals - text) - length - 1);
}

bool override_names_cells(const char *text)
{
    const char *key = strchr(text, '.');
    return key && key[1 + strcspn(key + 1, ".=")] == '.' &&
           g_ascii_strncasecmp(text, "study.", strlen("study.")) != 0;
}

static void check_override(const char *text, const char *const *scopes, Faults *faults)
{
    g_autoptr(GPtrArray) known = g_ptr_array_new();
    for (; *scopes; scopes++) {
        const char *value = NULL;
        g_autofree char *key = override_key(text, *scopes, &value);
        if (key)
            return;
        g_ptr_array_add(known, (void *)*scopes);
    }
    g_autofree char *place = g_strconcat("--set ", text, NULL);
    g_autofree char *scope = g_strndup(text, strcspn(text, ".="));
    g_autofree char *hint = names_hint_or_list(scope, known);
    if (!g_utf8_validate(text, -1, NULL))
        faults_add(faults, "--set", 0, "this is not valid UTF-8 text");
    else if (text[strlen(scope)] != '.' || !strchr(text, '='))
        faults_add(faults, place, 0, "expected SCOPE.KEY=VALUE, such as study.discount_rate=0.05");
    else
        faults_add(faults, place, 0, "unknown scope '%s'%s", scope, hint);
}

void overrides_check(Overrides overrides, const char *const *scopes, Faults *faults)
{
    for (; overrides && *overrides; overrides++)
        check_override(*overrides, scopes, faults);
}
