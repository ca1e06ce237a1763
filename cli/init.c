#include "cli/command.h"
#include "common/input/atomic_file.h"
#include "common/input/names.h"
#include "common/input/options.h"
#include "library/case/folder_entries.h"

static const char STARTER[] = "starter";

static bool is_case(const char *folder, const char *name)
{
    g_autofree char *study = g_build_filename(folder, name, "study.yaml", NULL);
    return g_file_test(study, G_FILE_TEST_EXISTS);
}

/* The examples are found from the program's own place, so an installation can be moved. */
static char *find_examples(void)
{
    static const char *const places[] = {"../share/coplan/examples", "../../configs",
                                         "../../../configs"};
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *folder = g_path_get_dirname(program ? program : "");
    for (size_t i = 0; i < G_N_ELEMENTS(places); i++) {
        g_autofree char *relative = g_build_filename(folder, places[i], NULL);
        if (is_case(relative, STARTER))
            return g_canonicalize_filename(relative, NULL);
    }
    return NULL;
}

static GPtrArray *list_examples(const char *examples)
{
    GPtrArray *names = entries_of(examples);
    for (guint i = names->len; i-- > 0;)
        if (!is_case(examples, names->pdata[i]))
            g_ptr_array_remove_index(names, i);
    return names;
}

static bool copy(const char *from, const char *to, GError **error)
{
    if (!g_file_test(from, G_FILE_TEST_IS_DIR))
        return atomic_file_copy(from, to, error);
    g_autoptr(GDir) entries = g_dir_open(from, 0, error);
    for (const char *name; entries && (name = g_dir_read_name(entries));) {
        g_autofree char *source = g_build_filename(from, name, NULL);
        g_autofree char *target = g_build_filename(to, name, NULL);
        if (!copy(source, target, error))
            return false;
    }
    return entries != NULL;
}

static bool is_vacant(const char *folder)
{
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    if (!entries)
        return !g_file_test(folder, G_FILE_TEST_EXISTS);
    for (const char *name; (name = g_dir_read_name(entries));)
        if (*name != '.')
            return false;
    return true;
}

static ExitStatus write_example(const Usage *usage, const char *examples, const char *name,
                                const char *folder)
{
    if (!folder || !*folder)
        return options_refuse(usage, "DIR is missing");
    g_autoptr(GPtrArray) known = list_examples(examples);
    if (!g_ptr_array_find_with_equal_func(known, name, g_str_equal, NULL)) {
        g_autofree char *hint = names_hint_or_list(name, known);
        return options_refuse(usage, "unknown example '%s'%s", name, hint);
    }
    if (!is_vacant(folder))
        return options_refuse(usage, "%s is in use; name a new or an empty folder", folder);
    g_autofree char *source = g_build_filename(examples, name, NULL);
    g_autoptr(GError) error = NULL;
    if (!copy(source, folder, &error))
        return options_fail(usage, error);
    g_autofree char *word =
        strpbrk(folder, " '\"$&;()<>|*?") ? g_shell_quote(folder) : g_strdup(folder);
    printf("Wrote the case '%s'. Next:\n  coplan check %s\n  coplan simulate %s --out results\n",
           name, word, word);
    return EXIT_DONE;
}

ExitStatus command_init(int argc, char **argv)
{
    g_autofree char *example = NULL;
    gboolean list = FALSE;
    const GOptionEntry options[] = {
        {"example", 0, 0, G_OPTION_ARG_STRING, (void *)&example, "Write this example instead",
         "NAME"},
        {"list", 0, 0, G_OPTION_ARG_NONE, &list, "List the examples", NULL},
        G_OPTION_ENTRY_NULL,
    };
    const Usage usage = {
        .program = "coplan init",
        .operands = "[DIR]",
        .summary =
            "Writes a small commented case, which runs as it is, into a new or empty folder.",
        .options = options,
    };
    g_auto(Arguments) arguments = {0};
    if (!options_parse(&usage, argc, argv, &arguments))
        return arguments.status;
    g_autofree char *examples = find_examples();
    if (!examples) {
        (void)fputs("coplan init: the examples are not in ../share/coplan/examples from the "
                    "program; install it with 'make install'\n",
                    stderr);
        return EXIT_RUN_FAILED;
    }
    if (!list)
        return write_example(&usage, examples, example ? example : STARTER, arguments.operands[0]);
    g_autoptr(GPtrArray) known = list_examples(examples);
    for (guint i = 0; i < known->len; i++)
        puts(known->pdata[i]);
    return EXIT_DONE;
}
