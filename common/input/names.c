#include "common/input/names.h"

enum { LONGEST_COMPARED = 64, SHORTEST_PREFIX = 3 };

static const char *skip_gaps(const char *c)
{
    while (g_ascii_isspace(*c) || *c == '-' || *c == '_' || (c[0] == '\xc2' && c[1] == '\xa0'))
        c += *c == '\xc2' ? 2 : 1;
    return c;
}

char *names_fold(const char *typed)
{
    GString *folded = g_string_new(NULL);
    for (const char *c = skip_gaps(typed); *c;) {
        g_string_append_c(folded, g_ascii_tolower(*c));
        const char *next = skip_gaps(c + 1);
        if (next != c + 1 && *next)
            g_string_append_c(folded, '_');
        c = next;
    }
    return g_string_free(folded, FALSE);
}

bool names_match(const char *a, const char *b)
{
    a = skip_gaps(a);
    b = skip_gaps(b);
    while (*a && g_ascii_tolower(*a) == g_ascii_tolower(*b)) {
        a = skip_gaps(a + 1);
        b = skip_gaps(b + 1);
    }
    return !*a && !*b;
}

const char *names_find_word(const char *list, const char *word)
{
    size_t length = word ? strlen(word) : 0;
    for (const char *at = list; length && at && (at = strstr(at, word)); at++)
        if ((at == list || at[-1] == ' ') && (at[length] == ' ' || !at[length]))
            return at;
    return NULL;
}

bool names_has_word(const char *list, const char *word)
{
    return names_find_word(list, word) != NULL;
}

int names_find(const char *id, const GPtrArray *known)
{
    guint exact = 0;
    if (g_ptr_array_find_with_equal_func((GPtrArray *)known, id, g_str_equal, &exact))
        return (int)exact;
    g_autofree char *folded = g_utf8_casefold(id, -1);
    int found = -1;
    for (guint i = 0; i < known->len; i++) {
        g_autofree char *other = g_utf8_casefold(known->pdata[i], -1);
        if (!g_str_equal(folded, other))
            continue;
        if (found >= 0 && !g_str_equal(known->pdata[found], known->pdata[i]))
            return -1;
        found = found < 0 ? (int)i : found;
    }
    return found;
}

static GPtrArray *keys_of(GHashTable *table)
{
    GPtrArray *keys = g_ptr_array_new();
    GHashTableIter each;
    g_hash_table_iter_init(&each, table);
    for (void *key = NULL; g_hash_table_iter_next(&each, &key, NULL);)
        g_ptr_array_add(keys, key);
    return keys;
}

const char *names_find_key(const char *id, GHashTable *known)
{
    void *key = NULL;
    if (g_hash_table_lookup_extended(known, id, &key, NULL))
        return key;
    g_autoptr(GPtrArray) keys = keys_of(known);
    int index = names_find(id, keys);
    return index < 0 ? NULL : keys->pdata[index];
}

void names_respell(char **id, GHashTable *known)
{
    const char *key = *id ? names_find_key(*id, known) : NULL;
    if (key && !g_str_equal(key, *id)) {
        g_free(*id);
        *id = g_strdup(key);
    }
}

/* The fewest insertions, deletions, replacements and swaps of neighbours, letter case aside. */
static int edit_distance(const char *a, int a_length, const char *b, int b_length)
{
    int cost[LONGEST_COMPARED + 1][LONGEST_COMPARED + 1];
    for (int i = 0; i <= a_length; i++) {
        for (int j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            bool same = g_ascii_tolower(a[i - 1]) == g_ascii_tolower(b[j - 1]);
            int best = MIN(cost[i - 1][j], cost[i][j - 1]) + 1;
            best = MIN(best, cost[i - 1][j - 1] + !same);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                best = MIN(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    }
    return cost[a_length][b_length];
}

const char *names_nearest(const char *typed, const GPtrArray *known)
{
    int length = (int)strnlen(typed, LONGEST_COMPARED + 1);
    if (length > LONGEST_COMPARED)
        return NULL;
    int allowed = length < 3 ? 0 : 1 + length / 5;
    const char *nearest = NULL;
    int least = allowed + 1;
    for (guint i = 0; i < known->len; i++) {
        const char *name = known->pdata[i];
        int name_length = (int)strnlen(name, LONGEST_COMPARED + 1);
        if (name_length > LONGEST_COMPARED)
            continue;
        int distance = edit_distance(typed, length, name, name_length);
        int common = MIN(length, name_length);
        if (common >= SHORTEST_PREFIX && g_ascii_strncasecmp(typed, name, (gsize)common) == 0)
            distance = MIN(distance, allowed);
        if (distance < least) {
            least = distance;
            nearest = name;
        }
    }
    return nearest;
}

char *names_hint(const char *typed, const GPtrArray *known)
{
    const char *nearest = names_nearest(typed, known);
    return nearest ? g_strdup_printf("; did you mean '%s'?", nearest) : g_strdup("");
}

char *names_hint_of_keys(const char *typed, GHashTable *known)
{
    g_autoptr(GPtrArray) names = keys_of(known);
    return names_hint(typed, names);
}

char *names_hint_or_list(const char *typed, const GPtrArray *known)
{
    if (names_nearest(typed, known))
        return names_hint(typed, known);
    GString *list = g_string_new(NULL);
    for (guint i = 0; i < known->len; i++) {
        const char *joint = i + 1 == known->len ? " or " : ", ";
        g_string_append(list, i == 0 ? "; expected " : joint);
        g_string_append(list, known->pdata[i]);
    }
    return g_string_free(list, FALSE);
}
