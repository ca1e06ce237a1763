#include "library/studies/sweep/sweep.h"

#include "common/report/record.h"

char *sweep_path(const Sweep *sweep, const Variant *variant, const char *name)
{
    return g_build_filename(sweep->solve.out, variant->folder, name, NULL);
}

bool sweep_is_finished(const Sweep *sweep, const Variant *variant)
{
    g_autofree char *mark = sweep_path(sweep, variant, SWEEP_FINISHED_FILE);
    g_autofree char *result = sweep_path(sweep, variant, RESULT_FILE);
    return g_file_test(mark, G_FILE_TEST_EXISTS) && g_file_test(result, G_FILE_TEST_EXISTS);
}
