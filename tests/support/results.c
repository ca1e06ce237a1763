#include "tests/support/support.h"

static void destroy_json(void *json)
{
    json_decref(json);
}

json_t *test_json(const char *folder, const char *name)
{
    json_error_t error;
    json_t *result = json_load_file(test_path(folder, name), 0, &error);
    cr_assert(result, "%s/%s: %s", folder, name, error.text);
    return test_keep(result, destroy_json);
}

json_t *test_result(const char *folder)
{
    return test_json(folder, "result.json");
}

json_t *test_member(json_t *json, const char *path)
{
    g_auto(GStrv) keys = g_strsplit(path, ".", -1);
    for (char **key = keys; *key && json; key++)
        json = json_is_array(json) ? json_array_get(json, g_ascii_strtoull(*key, NULL, 10))
                                   : json_object_get(json, *key);
    cr_assert(json, "the result has no %s", path);
    return json;
}

double test_number(json_t *json, const char *path)
{
    json_t *member = test_member(json, path);
    cr_assert(member && json_is_number(member), "%s is not a number", path);
    return json_number_value(member);
}

const char *test_string(json_t *json, const char *path)
{
    const char *text = json_string_value(test_member(json, path));
    cr_assert(text, "%s is not a text", path);
    return text;
}

const char *test_solve(const char *command, const char *folder, const char *options)
{
    const char *out = test_path(test_folder(), "out");
    TestRun run =
        test_coplan("%s %s %s --out %s", command, test_quoted(folder), options, test_quoted(out));
    cr_assert(run.status == 0, "%s %s %s: exit status %d\n%s%s", command, folder, options,
              run.status, run.out, run.err);
    return out;
}

double test_objective(const char *folder)
{
    return test_number(test_result(folder), "objective");
}
