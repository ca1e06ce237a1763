#include "common/input/units.h"

#include <glib.h>

/* Each family lists sizes of one quantity; each size has its spellings between spaces. */
static const char *const *const FAMILIES[] = {
    (const char *const[]){" w ", " kw kva ", " mw mva ", " gw ", NULL},
    (const char *const[]){" wh ", " kwh ", " mwh ", " gwh ", " twh ", NULL},
    (const char *const[]){" mm ", " cm ", " m ", " km ", " mi mile miles ", " inch inches ",
                          " ft feet ", NULL},
    (const char *const[]){" s sec ", " minutes ", " h hr hrs hour hours ", " d day days ",
                          " week weeks ", " month months ", " y yr yrs year years ", NULL},
    (const char *const[]){" deg degree degrees ", " rad radians ", NULL},
};

static const char MONEY_SCALES[] =
    "(?i)\\b(thousands?|millions?|billions?|mio|mn|mln|bn|cents?|ct|1?000s?)\\b|\u00a2|"
    "\\b(k|m|mm|b) ?(\\p{Sc}|usd\\b|eur\\b|gbp\\b)|(\\p{Sc}|\\busd|\\beur) ?(k|m|mm|b)\\b";

/* The first size of the family that the unit names, or -1. */
static int size_in(const char *unit, const char *const *family)
{
    g_autofree char *lower = g_ascii_strdown(unit, -1);
    g_auto(GStrv) words = g_strsplit_set(lower, " ()[]/,.-", -1);
    for (char **word = words; *word; word++) {
        g_autofree char *spaced = g_strconcat(" ", *word, " ", NULL);
        for (int size = 0; family[size]; size++)
            if (strstr(family[size], spaced))
                return size;
    }
    return -1;
}

bool units_conflict(const char *typed, const char *declared)
{
    if (!declared || !*typed)
        return false;
    for (size_t i = 0; i < G_N_ELEMENTS(FAMILIES); i++) {
        int given = size_in(typed, FAMILIES[i]);
        int wanted = size_in(declared, FAMILIES[i]);
        if (given >= 0 && wanted >= 0 && given != wanted)
            return true;
    }
    /* What follows a slash may be the gas unit, such as "1000 m3". */
    g_autofree char *amount = g_strndup(typed, strcspn(typed, "/"));
    char *per = strstr(amount, " per ");
    if (per)
        *per = '\0';
    return g_str_has_prefix(declared, "money") && g_regex_match_simple(MONEY_SCALES, amount, 0, 0);
}
