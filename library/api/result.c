#include "library/api/result.h"

#include "common/report/record.h"
#include "common/report/results.h"
#include "common/wire/failure.h"
#include "library/api/error.h"
#include "library/solve/solve.h"

#include <ftw.h>

CoplanResult *api_result_new(const char *out, GError **error)
{
    char *folder = out ? g_strdup(out) : g_dir_make_tmp("coplan-XXXXXX", error);
    if (!folder)
        return NULL;
    CoplanResult *result = g_new(CoplanResult, 1);
    *result = (CoplanResult){.folder = folder,
                             .is_temporary = !out,
                             .tables = g_ptr_array_new_null_terminated(1, g_free, TRUE)};
    return result;
}

static int remove_entry(const char *path, G_GNUC_UNUSED const struct stat *facts,
                        G_GNUC_UNUSED int type, G_GNUC_UNUSED struct FTW *place)
{
    (void)remove(path);
    return 0;
}

void coplan_result_destroy(CoplanResult *result)
{
    enum { OPEN_FOLDERS = 4 };
    if (!result)
        return;
    if (result->is_temporary)
        nftw(result->folder, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
    g_ptr_array_unref(result->tables);
    coplan_faults_destroy(result->warnings);
    g_free(result->advice);
    g_free(result->summary);
    g_free(result->json);
    g_free(result->folder);
    g_free(result);
}

static char *read_json(const CoplanResult *result, GError **error)
{
    g_autofree char *file = g_build_filename(result->folder, RESULT_FILE, NULL);
    char *text = NULL;
    g_file_get_contents(file, &text, NULL, error);
    return text;
}

/* A party's plan is a part of the joint one. */
static void list_party_tables(CoplanResult *result, Role role)
{
    g_autofree char *folder = g_build_filename(result->folder, role_name(role), NULL);
    g_autoptr(json_t) record = record_read(folder, NULL);
    EACH (file, member(record, "files")) {
        const char *name = json_string_value(file);
        if (name && g_str_has_suffix(name, ".csv") && !g_str_equal(name, "plan.csv"))
            g_ptr_array_add(result->tables, g_strdup_printf("%s.%.*s", role_name(role),
                                                            (int)strcspn(name, "."), name));
    }
}

static CoplanStatus status_in(const json_t *record)
{
    return member_is(record, "status", status_name(STATUS_OPTIMAL))     ? COPLAN_OPTIMAL
           : member_is(record, "status", status_name(STATUS_CONVERGED)) ? COPLAN_CONVERGED
           : member_is(record, "status", status_name(STATUS_LIMIT))     ? COPLAN_LIMIT
                                                                        : COPLAN_INFEASIBLE;
}

bool api_result_load(CoplanResult *result, GError **error)
{
    g_autoptr(json_t) record = record_read(result->folder, error);
    result->json = record ? read_json(result, error) : NULL;
    if (!result->json)
        return false;
    result->summary = results_text_of(record, result->folder);
    result->status = status_in(record);
    result->objective = member_number(record, "objective");
    result->bound = member_number(record, "bound");
    EACH (file, member(record, "files"))
        if (g_strcmp0(json_string_value(file), "plan.csv") == 0)
            g_ptr_array_add(result->tables, g_strdup("plan"));
    for (Role role = 0; role <= ROLE_COORDINATOR; role++)
        list_party_tables(result, role);
    return true;
}

bool api_result_is_in_place(const CoplanResult *result, GError **error)
{
    g_autofree char *json = read_json(result, NULL);
    return g_strcmp0(json, result->json) == 0 ||
           failure_set(error, EXIT_RUN_FAILED, "%s no longer holds this result", result->folder);
}

bool api_result_may_go_to(const char *folder, CoplanError **error)
{
    if (!*folder)
        return api_refuse(error, "the results folder has no name");
    return !solve_out_holds_a_case(folder) ||
           api_refuse(error, "%s holds a case, whose tables the results could overwrite", folder);
}

CoplanStatus coplan_result_status(const CoplanResult *result)
{
    return result->status;
}

double coplan_result_objective(const CoplanResult *result)
{
    return result->objective;
}

double coplan_result_bound(const CoplanResult *result)
{
    return result->bound;
}

const char *coplan_result_summary(const CoplanResult *result)
{
    return result->summary;
}

const char *coplan_result_advice(const CoplanResult *result)
{
    return result->advice ? result->advice : "";
}

const CoplanFaults *coplan_result_warnings(const CoplanResult *result)
{
    return result->warnings;
}

const char *coplan_result_json(const CoplanResult *result)
{
    return result->json;
}

const char *coplan_result_folder(const CoplanResult *result)
{
    return result->folder;
}

const char *const *coplan_result_tables(const CoplanResult *result)
{
    return (const char *const *)result->tables->pdata;
}
