/* Shorthand over Jansson. Every reader accepts NULL and members that are absent. */
#pragma once

#include "common/json_cleanup.h"

#include <math.h>
#include <stdbool.h>

/* Loops over an array's items; `item##_index` counts them. */
#define EACH(item, array)                                                                          \
    for (size_t item##_index = 0, item##_once = 1; item##_once; item##_once = 0)                   \
        for (json_t *item##_array = (array), *(item);                                              \
             ((item) = json_array_get(item##_array, item##_index)); item##_index++)

/* The member at a dotted path such as "gas.builds"; NULL if it is absent or null. */
json_t *member(const json_t *object, const char *path);

/* NAN if absent. */
double member_number(const json_t *object, const char *path);

/* An empty text if absent. */
const char *member_text(const json_t *object, const char *path);

bool member_is(const json_t *object, const char *path, const char *text);

/* A number, or null unless it is finite. */
json_t *number_or_null(double value);

void set_number(json_t *object, const char *key, double value);

/* NULL sets null. */
void set_text(json_t *object, const char *key, const char *text);

/* Adds to a member that starts at 0. */
void add_number(json_t *object, const char *key, double value);

/* Appends a new object to an array, which owns it. */
json_t *append_object(json_t *array);

/* The first object of an array whose `key` is `text`; it is appended if there is none. */
json_t *object_with(json_t *array, const char *key, const char *text);

/* Sorts an array of objects by a number, largest first. Equal ones keep their order. */
void sort_descending(json_t *array, const char *key);
