#include "common/input/options.h"

#include "common/input/names.h"
#include "common/version.h"

typedef struct {
    gboolean help;
    gboolean version;
    char **overrides;
} Shared;

ExitStatus options_refuse(const Usage *usage, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    g_autofree char *cause = g_strdup_vprintf(format, values);
    va_end(values);
    (void)fprintf(stderr, "%s: %s\nSee '%s --help'.\n", usage->program, cause, usage->program);
    return EXIT_BAD_INPUT;
}

ExitStatus options_fail(const Usage *usage, const GError *error)
{
    (void)fprintf(stderr, "%s: %s\n", usage->program, error->message);
    return EXIT_RUN_FAILED;
}

int options_choice(const Usage *usage, const char *option, const char *given,
                   const char *const *choices)
{
    g_autoptr(GString) list = g_string_new(NULL);
    for (int i = 0; choices[i]; i++) {
        if (!given || g_str_equal(given, choices[i]))
            return i;
        const char *joint = choices[i + 1] ? ", " : " or ";
        g_string_append_printf(list, "%s%s", i > 0 ? joint : "", choices[i]);
    }
    options_refuse(usage, "--%s must be %s", option, list->str);
    return -1;
}

/* GOption recodes strings from the locale, which fails on UTF-8 under the C locale that these
 * programs keep for the sake of their numbers. File names come through untouched. */
static void add_entry(GArray *entries, GOptionEntry entry)
{
    if (entry.arg == G_OPTION_ARG_STRING)
        entry.arg = G_OPTION_ARG_FILENAME;
    if (entry.arg == G_OPTION_ARG_STRING_ARRAY)
        entry.arg = G_OPTION_ARG_FILENAME_ARRAY;
    g_array_append_val(entries, entry);
}

static GArray *list_entries(const Usage *usage, Shared *shared, Arguments *arguments)
{
    GArray *entries = g_array_new(TRUE, TRUE, sizeof(GOptionEntry));
    for (const GOptionEntry *entry = usage->options; entry && entry->long_name; entry++)
        add_entry(entries, *entry);
    if (usage->takes_overrides)
        add_entry(entries,
                  (GOptionEntry){"set", 0, 0, G_OPTION_ARG_STRING_ARRAY, (void *)&shared->overrides,
                                 "Override a key of study, electricity or gas, or a cell",
                                 "SCOPE.KEY=VALUE"});
    add_entry(entries, (GOptionEntry){"help", 'h', 0, G_OPTION_ARG_NONE, &shared->help,
                                      "Show this help", NULL});
    add_entry(entries, (GOptionEntry){"version", 0, 0, G_OPTION_ARG_NONE, &shared->version,
                                      "Show the version", NULL});
    add_entry(entries, (GOptionEntry){G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY,
                                      (void *)&arguments->operands, NULL, NULL});
    return entries;
}

static void print_help(const Usage *usage, const GOptionEntry *entries)
{
    printf("Usage: %s %s%s[OPTION...]\n\n%s\n\nOptions:\n", usage->program,
           usage->operands ? usage->operands : "", usage->operands ? " " : "", usage->summary);
    for (const GOptionEntry *entry = entries; entry->long_name; entry++) {
        if (!*entry->long_name || (entry->flags & G_OPTION_FLAG_HIDDEN))
            continue;
        char letter[] = {'-', entry->short_name, ',', ' ', 0};
        g_autofree char *form =
            g_strdup_printf("%s--%s %s", entry->short_name ? letter : "", entry->long_name,
                            entry->arg_description ? entry->arg_description : "");
        printf("  %-27s %s\n", form, entry->description);
    }
}

static bool refuse_unknown(const Usage *usage, const GOptionEntry *entries, const GError *error)
{
    const char *typed = strstr(error->message, "--");
    if (!typed || error->code != G_OPTION_ERROR_UNKNOWN_OPTION) {
        options_refuse(usage, "%s", error->message);
        return false;
    }
    g_autofree char *name = g_strndup(typed, strcspn(typed, "="));
    g_autoptr(GPtrArray) known = g_ptr_array_new_with_free_func(g_free);
    for (const GOptionEntry *entry = entries; entry->long_name; entry++)
        if (*entry->long_name && !(entry->flags & G_OPTION_FLAG_HIDDEN))
            g_ptr_array_add(known, g_strconcat("--", entry->long_name, NULL));
    g_autofree char *hint = names_hint(name, known);
    options_refuse(usage, "unknown option %s%s", name, hint);
    return false;
}

static bool has_operands(const Usage *usage, char **operands)
{
    g_auto(GStrv) words = g_strsplit(usage->operands ? usage->operands : "", " ", -1);
    guint wanted = g_strv_length(words);
    guint given = g_strv_length(operands);
    if (given < wanted && words[given][0] != '[') {
        options_refuse(usage, "%s is missing", words[given]);
        return false;
    }
    if (given > wanted && (wanted == 0 || !strstr(words[wanted - 1], "..."))) {
        options_refuse(usage, "unexpected argument '%s'", operands[wanted]);
        return false;
    }
    return true;
}

static bool has_required(const Usage *usage, const GOptionEntry *entries)
{
    g_auto(GStrv) names = g_strsplit(usage->required ? usage->required : "", " ", -1);
    for (const GOptionEntry *entry = entries; entry->long_name; entry++) {
        if (!g_strv_contains((const char *const *)names, entry->long_name))
            continue;
        const char *value = *(char **)entry->arg_data;
        if (!value || !*value) {
            options_refuse(usage, "--%s %s is missing", entry->long_name, entry->arg_description);
            return false;
        }
    }
    return true;
}

bool options_parse(const Usage *usage, int argc, char **argv, Arguments *arguments)
{
    Shared shared = {0};
    *arguments = (Arguments){.status = EXIT_BAD_INPUT};
    g_autoptr(GArray) list = list_entries(usage, &shared, arguments);
    const GOptionEntry *entries = &g_array_index(list, GOptionEntry, 0);
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_option_context_set_help_enabled(context, FALSE);
    g_option_context_add_main_entries(context, entries, NULL);

    /* GOption reorders the vector that it is given. */
    g_autofree char **copy = (char **)g_memdup2((void *)argv, sizeof(char *) * (size_t)argc);
    g_autoptr(GError) error = NULL;
    if (!g_option_context_parse(context, &argc, &copy, &error))
        return refuse_unknown(usage, entries, error);
    arguments->overrides = (Overrides)shared.overrides;
    if (!arguments->operands)
        arguments->operands = g_new0(char *, 1);

    if (shared.help || shared.version) {
        if (shared.help)
            print_help(usage, entries);
        else
            printf("%.*s %s\n", (int)strcspn(usage->program, " "), usage->program, COPLAN_VERSION);
        arguments->status = EXIT_DONE;
        return false;
    }
    return has_operands(usage, arguments->operands) && has_required(usage, entries);
}

void arguments_clear(Arguments *arguments)
{
    g_strfreev(arguments->operands);
    g_strfreev((char **)arguments->overrides);
    *arguments = (Arguments){0};
}
