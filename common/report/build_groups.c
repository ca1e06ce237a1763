#include "common/report/build_groups.h"

#include "common/model/project.h"

static char *id_pattern(const json_t *build)
{
    const char *id = member_text(build, "id");
    size_t length = project_stem(id);
    return id[length] ? g_strdup_printf("%.*s*", (int)length, id) : g_strdup(id);
}

char *build_groups_name(const char *id)
{
    size_t length = project_stem(id);
    while (id[length] && length > 1 && strchr("-_ ", id[length - 1]))
        length--;
    return length > 1 ? g_strndup(id, length) : g_strdup(id);
}

/* Builds that may be added up have the same key. */
static char *group_key(const json_t *build)
{
    g_autofree char *pattern = id_pattern(build);
    g_autoptr(json_t) key =
        json_pack("[s s s f b b]", member_text(build, "table"), pattern,
                  member_text(build, "period"), json_number_value(member(build, "service_year")),
                  json_is_true(member(build, "sized")), member_number(build, "units") < 0);
    return json_dumps(key, JSON_COMPACT);
}

static json_t *sum_of(json_t *builds)
{
    static const char *const summed[] = {"units",
                                         "capacity",
                                         "capex",
                                         "charges",
                                         "earns",
                                         "loss_without",
                                         "unserved_without",
                                         "undelivered_without"};
    json_t *sum = json_copy(json_array_get(builds, 0));
    if (json_array_size(builds) == 1)
        return sum;
    for (size_t i = 0; i < G_N_ELEMENTS(summed); i++) {
        double total = 0;
        EACH (build, builds)
            total += member_number(build, summed[i]);
        set_number(sum, summed[i], total);
    }
    bool at_limit = true;
    EACH (build, builds)
        at_limit &= json_is_true(member(build, "at_limit"));
    json_object_set_new(sum, "at_limit", json_boolean(at_limit));
    g_autofree char *pattern = id_pattern(sum);
    g_autofree char *name = build_groups_name(member_text(sum, "id"));
    set_text(sum, "id", pattern);
    set_text(sum, "name", name);
    g_autoptr(json_t) sites = json_object();
    EACH (build, builds)
        set_text(sites, member_text(build, "from"), NULL);
    g_autofree char *place = g_strdup_printf("%zu sites", json_object_size(sites));
    if (member(sum, "to") || json_object_size(sites) > 1)
        set_text(sum, "from", member(sum, "to") ? NULL : place);
    set_text(sum, "to", NULL);
    return sum;
}

json_t *build_groups(json_t *builds)
{
    if (json_array_size(builds) <= MOST_SINGLE_PROJECTS)
        return json_incref(builds);
    g_autoptr(json_t) members = json_object();
    EACH (build, builds) {
        g_autofree char *key = group_key(build);
        if (!json_object_get(members, key))
            json_object_set_new(members, key, json_array());
        json_array_append(json_object_get(members, key), build);
    }
    json_t *groups = json_array();
    const char *key = NULL;
    json_t *group = NULL;
    json_object_foreach (members, key, group)
        json_array_append_new(groups, sum_of(group));
    return groups;
}
