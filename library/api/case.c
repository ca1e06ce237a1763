#include "library/api/case.h"

#include "library/api/error.h"
#include "library/case/description.h"
#include "library/case/operator_formats.h"
#include "library/solve/c_locale.h"

char *api_case_folder(const CoplanCase *input, Role role)
{
    bool is_whole = input->role == ROLE_COORDINATOR;
    return g_build_filename(input->folder, is_whole ? role_name(role) : NULL, NULL);
}

static void list_tables(CoplanCase *input, Role role)
{
    g_autofree char *folder = api_case_folder(input, role);
    bool present = input->role == ROLE_COORDINATOR ? g_file_test(folder, G_FILE_TEST_IS_DIR)
                                                   : input->role == role;
    for (const TableSpec *const *spec = operator_formats[role].tables; present && *spec; spec++)
        g_ptr_array_add(input->tables, g_strconcat(role_name(role), ".", (*spec)->name, NULL));
}

CoplanCase *coplan_case_open(const char *folder, CoplanError **error)
{
    g_auto(CLocale) locale = c_locale_enter();
    g_autoptr(Faults) faults = faults_new();
    if (!case_folder_exists(folder, faults)) {
        api_fail_with_faults(error, g_steal_pointer(&faults));
        return NULL;
    }
    CoplanCase *input = g_new(CoplanCase, 1);
    *input = (CoplanCase){.folder = g_strdup(folder),
                          .role = case_folder_role(folder),
                          .changes = g_ptr_array_new_null_terminated(1, g_free, TRUE),
                          .tables = g_ptr_array_new_null_terminated(1, g_free, TRUE)};
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++)
        list_tables(input, role);
    return input;
}

static void forget_reading(CoplanCase *input)
{
    g_clear_pointer(&input->whole, case_destroy);
    g_clear_pointer(&input->summary, g_free);
}

void coplan_case_destroy(CoplanCase *input)
{
    if (!input)
        return;
    forget_reading(input);
    g_ptr_array_unref(input->tables);
    g_ptr_array_unref(input->changes);
    g_free(input->study_file);
    g_free(input->folder);
    g_free(input);
}

bool coplan_case_use_study(CoplanCase *input, const char *file, CoplanError **error)
{
    if (input->role == ROLE_COORDINATOR)
        return api_refuse(error, "a study is named only for one operator's folder, and %s is none",
                          input->folder);
    forget_reading(input);
    g_free(input->study_file);
    input->study_file = g_strdup(file);
    return true;
}

void coplan_case_set(CoplanCase *input, const char *change)
{
    g_ptr_array_add(input->changes, g_strdup(change));
    forget_reading(input);
}

bool coplan_case_undo(CoplanCase *input)
{
    if (input->changes->len == 0)
        return false;
    g_ptr_array_remove_index(input->changes, input->changes->len - 1);
    forget_reading(input);
    return true;
}

Overrides api_case_overrides(const CoplanCase *input)
{
    return (Overrides)input->changes->pdata;
}

bool api_case_read(CoplanCase *input, Faults *faults)
{
    forget_reading(input);
    Overrides overrides = api_case_overrides(input);
    input->whole =
        input->role == ROLE_COORDINATOR
            ? case_read(input->folder, overrides, faults)
            : case_read_alone(input->folder, input->role, input->study_file, overrides, faults);
    return input->whole != NULL;
}

CoplanFaults *coplan_case_check(CoplanCase *input)
{
    g_auto(CLocale) locale = c_locale_enter();
    Faults *faults = faults_new();
    if (api_case_read(input, faults))
        input->summary = case_description(input->whole);
    return api_faults_new(faults);
}

const char *coplan_case_summary(const CoplanCase *input)
{
    return input->summary;
}

const char *const *coplan_case_tables(const CoplanCase *input)
{
    return (const char *const *)input->tables->pdata;
}
