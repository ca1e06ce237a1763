#include "tests/library/api/api.h"

void *assert_made(void *object, CoplanError *const *error)
{
    cr_assert(object, "%s", coplan_error_message(*error));
    return object;
}

CoplanCase *open_case(const char *folder)
{
    CoplanError *error = NULL;
    return KEEP(assert_made(coplan_case_open(folder, &error), &error), case);
}

CoplanCase *open_starter(void)
{
    return open_case(test_project("configs/starter"));
}

CoplanOptions *simulate_options(void)
{
    CoplanOptions *options = KEEP(coplan_options_new(), options);
    g_autofree char *folder = g_path_get_dirname(test_program("coplan-gas"));
    cr_assert(coplan_options_set_text(options, "daemons", folder, NULL));
    return options;
}

CoplanResult *run_central(const CoplanCase *input, const CoplanOptions *options)
{
    CoplanError *error = NULL;
    return KEEP(assert_made(coplan_central(input, options, &error), &error), result);
}

CoplanResult *run_simulate(const CoplanCase *input, const CoplanOptions *options)
{
    CoplanError *error = NULL;
    return KEEP(assert_made(coplan_simulate(input, options, &error), &error), result);
}

CoplanTable *case_table(CoplanCase *input, const char *name)
{
    CoplanError *error = NULL;
    return KEEP(assert_made(coplan_case_table(input, name, &error), &error), table);
}

CoplanTable *result_table(const CoplanResult *result, const char *name)
{
    CoplanError *error = NULL;
    return KEEP(assert_made(coplan_result_table(result, name, &error), &error), table);
}

void assert_refused(bool succeeded, CoplanError **error, CoplanErrorCode code, const char *words)
{
    cr_assert(!succeeded, "expected '%s'", words);
    assert_contains(coplan_error_message(*error), words);
    cr_assert_eq(coplan_error_code(*error), code);
    g_clear_pointer(error, coplan_error_destroy);
}
