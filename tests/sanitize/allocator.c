/* Clp allocates and frees large work arrays in every solve. AddressSanitizer maps and unmaps each
 * one, which makes a run several times slower. So `make test` links these replacements for C++'s
 * new[] and delete[], which hand large arrays out again. Nothing of coplan's own comes through
 * here. */
#include <glib.h>
#include <malloc.h>
#include <stdlib.h>

void *array_new(size_t size) __asm__("_Znam");
void *array_new_nothrow(size_t size, const void *tag) __asm__("_ZnamRKSt9nothrow_t");
void array_delete(void *array) __asm__("_ZdaPv");
void array_delete_sized(void *array, size_t size) __asm__("_ZdaPvm");
const char *__asan_default_options(void);

enum { LARGE = 1 << 12, SIZE_CLASSES = 65 };

/* For each power of two, a list of spare arrays that runs through their first words. */
static void *spare[SIZE_CLASSES];
static GMutex lock;

void *array_new(size_t size)
{
    if (size < LARGE)
        return malloc(MAX(size, 1));
    guint bits = g_bit_storage(size - 1);
    g_mutex_lock(&lock);
    void *array = spare[bits];
    if (array)
        spare[bits] = *(void **)array;
    g_mutex_unlock(&lock);
    return array ? array : malloc((size_t)1 << bits);
}

void *array_new_nothrow(size_t size, G_GNUC_UNUSED const void *tag)
{
    return array_new(size);
}

void array_delete(void *array)
{
    size_t size = malloc_usable_size(array);
    if (size < LARGE) {
        free(array);
        return;
    }
    guint bits = g_bit_storage(size) - 1;
    g_mutex_lock(&lock);
    *(void **)array = spare[bits];
    spare[bits] = array;
    g_mutex_unlock(&lock);
}

void array_delete_sized(void *array, G_GNUC_UNUSED size_t size)
{
    array_delete(array);
}

/* The default quarantine of 256 MB makes every allocation touch fresh pages. */
const char *__asan_default_options(void)
{
    return "quarantine_size_mb=8:malloc_context_size=12";
}
