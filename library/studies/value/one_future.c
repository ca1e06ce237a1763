#include "library/studies/value/one_future.h"

#include "library/case/case_copy.h"

bool one_future_has_mean(const Study *study)
{
    const Path *first = study->paths;
    for (const Path *path = first; path < first + study->path_count; path++) {
        if (path->period_count != first->period_count)
            return false;
        for (int step = 0; step < path->period_count; step++)
            if (study->periods[path->periods[step]].years !=
                study->periods[first->periods[step]].years)
                return false;
    }
    return true;
}

typedef struct {
    const Study *study;
    int path;
} Future;

static GArray *rows_of_future(const TableSpec *spec, const Table *table, const void *context)
{
    const Future *future = context;
    return future_rows(spec, table, future->study, future->path);
}

/* The joint emission cap at a step of one path, or its mean over all paths. */
static double cap_at(const Study *study, int path, int step)
{
    if (path >= 0)
        return study->periods[study->paths[path].periods[step]].emission_cap;
    double mean = 0;
    for (const Path *each = study->paths; each < study->paths + study->path_count; each++)
        mean += each->probability * study->periods[each->periods[step]].emission_cap;
    return mean;
}

bool one_future_write(const Case *whole, const char *folder, int path, const char *target,
                      GError **error)
{
    const Study *study = whole->study;
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        if (!whole->operators[role])
            continue;
        g_autofree char *from = g_build_filename(folder, role_name(role), NULL);
        OperatorCopy copy = {role, whole->operators[role]->notation, rows_of_future,
                             &(Future){study, path}, NULL};
        if (!case_copy_operator(&copy, from, target, error))
            return false;
    }
    const Path *kept = &study->paths[MAX(path, 0)];
    g_autoptr(GPtrArray) periods = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    for (int step = 0; step < kept->period_count; step++) {
        const Period *period = &study->periods[kept->periods[step]];
        g_autofree char *years = g_strdup_printf("%d", period->years);
        char cap[G_ASCII_DTOSTR_BUF_SIZE];
        g_ascii_dtostr(cap, sizeof cap, cap_at(study, path, step));
        char *texts[] = {period->id, "years", years, study->caps_emissions ? "emission_cap" : NULL,
                         cap,        NULL};
        g_ptr_array_add(periods, g_strdupv(texts));
    }
    return case_copy_study(study->file, "periods", periods, target, error);
}
