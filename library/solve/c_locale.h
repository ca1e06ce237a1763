/* The C locale for the calling thread, until the end of a block. Numbers are read and written in
 * it.
 *
 *     g_auto(CLocale) locale = c_locale_enter();
 */
#pragma once

#include <glib.h>
#include <locale.h>

typedef struct {
    locale_t before;
} CLocale;

static inline CLocale c_locale_enter(void)
{
    return (CLocale){uselocale(newlocale(LC_ALL_MASK, "C", NULL))};
}

static inline void c_locale_leave(const CLocale *locale)
{
    freelocale(uselocale(locale->before));
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CLocale, c_locale_leave)
