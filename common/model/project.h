/* Projects: where a plan has many builds, those that a reader would take for one. */
#pragma once

#include "common/model/result.h"

/* A plan of up to this many builds has a project for each. */
enum { MOST_SINGLE_PROJECTS = 12 };

/* The length of an id without its closing number. */
static inline size_t project_stem(const char *id)
{
    size_t length = strlen(id);
    while (length > 0 && g_ascii_isdigit(id[length - 1]))
        length--;
    return length;
}

/* Whether two assets are of one table, and their ids differ only in a closing number. */
static inline bool project_is_shared(const Asset *a, const Asset *b)
{
    size_t stem = project_stem(a->id);
    return a == b || (a->table == b->table && a->id[stem] && stem == project_stem(b->id) &&
                      b->id[stem] && strncmp(a->id, b->id, stem) == 0);
}
