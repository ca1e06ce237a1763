/* Names as people type them: compared loosely, and corrected when they are near a known one. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* Lower case, with one underscore for each run of spaces, hyphens and underscores. The caller
 * frees it. */
char *names_fold(const char *typed);

/* Whether two names are the same but for letter case, spaces, hyphens and underscores. */
bool names_match(const char *a, const char *b);

/* Where a word first stands in a list between spaces, or NULL. It may hold spaces itself, and
 * either may be NULL. */
const char *names_find_word(const char *list, const char *word);
bool names_has_word(const char *list, const char *word);

/* The place of an id among the known ones (char *), or of the only one that differs from it just in
 * letter case; or -1. */
int names_find(const char *id, const GPtrArray *known);

/* The same among the keys (char *) of a hash table: the key, or NULL. */
const char *names_find_key(const char *id, GHashTable *known);

/* Replaces an id, which may be NULL, with a copy of the key that it finds so. */
void names_respell(char **id, GHashTable *known);

/* The known name (char *) that `typed` is most likely a slip for, or NULL. */
const char *names_nearest(const char *typed, const GPtrArray *known);

/* "; did you mean 'NAME'?", or an empty text if none is near. The caller frees it. */
char *names_hint(const char *typed, const GPtrArray *known);

/* The same among the keys (char *) of a hash table. */
char *names_hint_of_keys(const char *typed, GHashTable *known);

/* Like names_hint, but falls back on "; expected a, b or c". */
char *names_hint_or_list(const char *typed, const GPtrArray *known);
