#include "common/input/faults.h"

enum { MOST_LISTED = 200, LONGEST_CAUSE = 600 };

typedef struct {
    int file_order; /* files are listed in the order of their first fault */
    int line;
    bool warning;
    char *cause;
    char *text;
} Fault;

struct Faults {
    GPtrArray *listed; /* Fault * */
    GPtrArray *files;  /* char * */
    int errors;
    int warnings;
};

static void fault_destroy(void *data)
{
    Fault *fault = data;
    g_free(fault->cause);
    g_free(fault->text);
    g_free(fault);
}

Faults *faults_new(void)
{
    Faults *faults = g_new0(Faults, 1);
    faults->listed = g_ptr_array_new_with_free_func(fault_destroy);
    faults->files = g_ptr_array_new_with_free_func(g_free);
    return faults;
}

void faults_destroy(Faults *faults)
{
    if (!faults)
        return;
    g_ptr_array_unref(faults->listed);
    g_ptr_array_unref(faults->files);
    g_free(faults);
}

/* A cause quotes the user's text, which must neither flood nor steer the terminal. */
static char *printable_cause(const char *format, va_list values) G_GNUC_PRINTF(1, 0);
static char *printable_cause(const char *format, va_list values)
{
    char cause[LONGEST_CAUSE];
    if (g_vsnprintf(cause, sizeof cause, format, values) >= LONGEST_CAUSE)
        g_strlcpy(cause + LONGEST_CAUSE - sizeof "...", "...", sizeof "...");
    for (char *c = cause; *c; c++)
        if (g_ascii_iscntrl(*c))
            *c = ' ';
    return g_utf8_make_valid(cause, -1);
}

static gboolean is_same(const void *a, const void *b)
{
    return g_str_equal(((const Fault *)a)->text, ((const Fault *)b)->text);
}

/* A fault that several readers meet is listed once. */
static void list(Faults *faults, const char *file, int line, bool warning, char *cause)
{
    const char *kind = warning ? "warning: " : "";
    const char *name = file ? file : "input";
    guint order = faults->files->len;
    if (!g_ptr_array_find_with_equal_func(faults->files, name, g_str_equal, &order))
        g_ptr_array_add(faults->files, g_strdup(name));
    Fault *fault = g_new(Fault, 1);
    fault->file_order = (int)order;
    fault->line = line;
    fault->warning = warning;
    fault->text = line > 0 ? g_strdup_printf("%s:%d: %s%s\n", name, line, kind, cause)
                           : g_strdup_printf("%s: %s%s\n", name, kind, cause);
    fault->cause = cause;
    if (g_ptr_array_find_with_equal_func(faults->listed, fault, is_same, NULL))
        fault_destroy(fault);
    else
        g_ptr_array_add(faults->listed, fault);
}

void faults_add(Faults *faults, const char *file, int line, const char *format, ...)
{
    if (faults->errors++ >= MOST_LISTED)
        return;
    va_list values;
    va_start(values, format);
    list(faults, file, line, false, printable_cause(format, values));
    va_end(values);
}

void faults_warn(Faults *faults, const char *file, int line, const char *format, ...)
{
    if (faults->warnings++ >= MOST_LISTED)
        return;
    va_list values;
    va_start(values, format);
    list(faults, file, line, true, printable_cause(format, values));
    va_end(values);
}

int faults_count(const Faults *faults)
{
    return faults->errors;
}

bool faults_are_full(const Faults *faults)
{
    return faults->errors >= MOST_LISTED;
}

static int compare_places(const void *left, const void *right)
{
    const Fault *a = *(const Fault *const *)left;
    const Fault *b = *(const Fault *const *)right;
    return a->file_order != b->file_order ? a->file_order - b->file_order : a->line - b->line;
}

static GPtrArray *sorted_by_place(const Faults *faults)
{
    GPtrArray *sorted = g_ptr_array_new();
    g_ptr_array_extend(sorted, faults->listed, NULL, NULL);
    g_ptr_array_sort(sorted, compare_places);
    return sorted;
}

GArray *faults_entries(const Faults *faults)
{
    g_autoptr(GPtrArray) sorted = sorted_by_place(faults);
    GArray *entries = g_array_new(FALSE, FALSE, sizeof(FaultEntry));
    for (guint i = 0; i < sorted->len; i++) {
        const Fault *fault = sorted->pdata[i];
        FaultEntry entry = {faults->files->pdata[fault->file_order], fault->line, fault->warning,
                            fault->cause};
        g_array_append_val(entries, entry);
    }
    return entries;
}

char *faults_text_of(const Faults *faults, FaultKinds kinds)
{
    g_autoptr(GPtrArray) sorted = sorted_by_place(faults);
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < sorted->len; i++) {
        const Fault *fault = sorted->pdata[i];
        if (kinds & (fault->warning ? FAULT_WARNINGS : FAULT_ERRORS))
            g_string_append(text, fault->text);
    }
    if ((kinds & FAULT_ERRORS) && faults->errors > MOST_LISTED)
        g_string_append_printf(text, "and %d more errors\n", faults->errors - MOST_LISTED);
    if ((kinds & FAULT_WARNINGS) && faults->warnings > MOST_LISTED)
        g_string_append_printf(text, "and %d more warnings\n", faults->warnings - MOST_LISTED);
    return g_string_free(text, FALSE);
}

char *faults_text(const Faults *faults)
{
    return faults_text_of(faults, FAULT_ALL);
}

char **faults_warnings_about(const Faults *faults, const char *path, const char *name)
{
    g_autoptr(GStrvBuilder) found = g_strv_builder_new();
    size_t length = strlen(path);
    while (length > 1 && path[length - 1] == '/')
        length--;
    g_autoptr(GArray) entries = faults_entries(faults);
    for (guint i = 0; i < entries->len; i++) {
        const FaultEntry *entry = &g_array_index(entries, FaultEntry, i);
        if (!entry->warning || strncmp(entry->file, path, length) != 0 ||
            (entry->file[length] && entry->file[length] != '/'))
            continue;
        g_autofree char *file = g_utf8_make_valid(entry->file + length, -1);
        g_autofree char *text =
            entry->line > 0 ? g_strdup_printf("%s%s:%d: %s", name, file, entry->line, entry->cause)
                            : g_strdup_printf("%s%s: %s", name, file, entry->cause);
        g_strv_builder_add(found, text);
    }
    if (faults->warnings > MOST_LISTED)
        g_strv_builder_add(found, "There are more warnings than are listed.");
    return g_strv_builder_end(found);
}

bool faults_report(const Faults *faults)
{
    g_autofree char *text = faults_text(faults);
    (void)fputs(text, stderr);
    return faults->errors > 0;
}
