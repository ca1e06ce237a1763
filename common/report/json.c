#include "common/report/json.h"

json_t *member(const json_t *object, const char *path)
{
    size_t length = strcspn(path, ".");
    json_t *found = json_object_getn(object, path, length);
    if (path[length])
        return member(found, path + length + 1);
    return json_is_null(found) ? NULL : found;
}

double member_number(const json_t *object, const char *path)
{
    const json_t *found = member(object, path);
    return json_is_number(found) ? json_number_value(found) : (double)NAN;
}

const char *member_text(const json_t *object, const char *path)
{
    const char *text = json_string_value(member(object, path));
    return text ? text : "";
}

bool member_is(const json_t *object, const char *path, const char *text)
{
    return g_str_equal(member_text(object, path), text);
}

json_t *number_or_null(double value)
{
    return isfinite(value) ? json_real(value + 0.0) : json_null();
}

void set_number(json_t *object, const char *key, double value)
{
    json_object_set_new(object, key, number_or_null(value));
}

void set_text(json_t *object, const char *key, const char *text)
{
    g_autofree char *valid = text ? g_utf8_make_valid(text, -1) : NULL;
    json_object_set_new(object, key, valid ? json_string(valid) : json_null());
}

void add_number(json_t *object, const char *key, double value)
{
    set_number(object, key, json_number_value(json_object_get(object, key)) + value);
}

json_t *append_object(json_t *array)
{
    json_t *object = json_object();
    json_array_append_new(array, object);
    return object;
}

json_t *object_with(json_t *array, const char *key, const char *text)
{
    EACH (item, array)
        if (member_is(item, key, text))
            return item;
    json_t *added = append_object(array);
    set_text(added, key, text);
    return added;
}

static int larger_first(const void *left, const void *right, void *key)
{
    double a = json_number_value(member(*(json_t *const *)left, key));
    double b = json_number_value(member(*(json_t *const *)right, key));
    return (a < b) - (a > b);
}

void sort_descending(json_t *array, const char *key)
{
    g_autoptr(GPtrArray) items = g_ptr_array_new();
    EACH (item, array)
        g_ptr_array_add(items, json_incref(item));
    g_ptr_array_sort_with_data(items, larger_first, (void *)key);
    for (guint i = 0; i < items->len; i++)
        json_array_set_new(array, i, items->pdata[i]);
}
